// Package island evolves one population by the method of Fayech Chaar and
// Hammadi (e-STA 2005-2): CNH coding under an assignment scheme, stochastic
// remainder selection, two-point column crossover, mutation, ARI and partial
// comparison. Given a Proposer, it also searches round its best individual.
//
// It knows cells, not vehicles, and has no clock: its caller owns time.
package island

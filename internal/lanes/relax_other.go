//go:build !amd64 || purego

package lanes

// Relax works out a hop's label from the labels that follow it.
func Relax(h *Hop) { relaxPlain(h) }

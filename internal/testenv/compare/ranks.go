package main

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/search/ordermoves"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

const (
	// rankedPlans is how many plans of each kind are ranked.
	rankedPlans = 40
	// shortCutSeed picks the days of the short cuts, which are not the judge's.
	shortCutSeed = judgeSeed + 1
	shortCutDays = 2
)

// shortCut is a quick way to tell what a vehicle-by-vehicle plan wins.
type shortCut struct {
	name string
	days int // that it plays for each plan
	gain func(island.Individual) float64
}

// shortCuts starts with the full street on few days, against which the others' speed is given.
func shortCuts(p *problem.Problem, survey *sketch.Model) []shortCut {
	s := street.New(p)
	whole, replayed, player := s.NewService(p.Idle()), s.NewService(p.Idle()), s.NewPlayer()
	outlook, sketcher, forecaster := replayed.Outlook(), survey.NewSketch(), forecast.NewEvaluator(p)
	var drawn []*street.Day
	var recordings []*street.Recording
	var reach street.Reach
	for day := range shortCutDays {
		drawn = append(drawn, s.Day(shortCutSeed, day))
		recordings = append(recordings, player.Record(replayed, drawn[day]))
	}
	return []shortCut{
		{"full street", shortCutDays, func(x island.Individual) (gain float64) {
			whole.Set(x)
			for _, day := range drawn {
				gain -= player.Play(whole, day).Total
			}
			return gain
		}},
		{"replay", shortCutDays, func(x island.Individual) (gain float64) {
			replayed.Set(x)
			replayed.FindReach(&reach, outlook)
			for _, recording := range recordings {
				won, _ := player.Replay(replayed, &reach, recording)
				gain += won
			}
			return gain
		}},
		{"forecast", 1, func(x island.Individual) float64 {
			forecaster.Settle(x)
			return forecaster.GainBeforeCost(x)
		}},
		{"sketch", shortCutDays, func(x island.Individual) (gain float64) {
			for day := range shortCutDays {
				gain += sketcher.Gain(x, day)
			}
			return gain
		}},
	}
}

// plansToRank returns some of the plans that led in searches, and some that are one move from the last of those.
func plansToRank(p *problem.Problem, e *series.Expander, survey *sketch.Model) (leaders, neighbours []island.Individual) {
	var last island.Individual
	for seed := range uint64(*seeds) {
		for _, r := range simulate(p, rig{}, seed+1, *islands, *limit) {
			last = must(e.Scheme.Decode(r.Genes, e.Idle))
			if x := e.Expand(last).Vehicles; !slices.ContainsFunc(leaders, x.Equal) {
				leaders = append(leaders, x)
			}
		}
	}
	rng, proposer := rand.New(rand.NewPCG(1, 1)), ordermoves.New(e, survey)
	rng.Shuffle(len(leaders), func(i, j int) { leaders[i], leaders[j] = leaders[j], leaders[i] })
	for tries := 0; len(neighbours) < rankedPlans && tries < 100*rankedPlans; tries++ {
		if moved := proposer.Propose(last, 0, rng); moved != nil {
			if x := e.Repair(moved).Vehicles; !slices.ContainsFunc(neighbours, x.Equal) {
				neighbours = append(neighbours, x)
			}
		}
	}
	return leaders[:min(rankedPlans, len(leaders))], neighbours
}

// compareRanks prints how well each short cut ranks plans as the full street does on other days.
// Its speed is that of a day of the neighbours, with the work of going from one plan to the next.
func compareRanks(out io.Writer, subjects []subject) error {
	fmt.Fprint(out, "| scenario | way to score | rank correlation, leading plans | rank correlation, one move apart | speed, × the full street's |\n| --- | --- | --: | --: | --: |\n")
	for _, s := range subjects {
		if !s.problem.LimitsOrders() || !sketch.Suits(s.problem) {
			return errors.New(s.name + " needs a limit on orders, and a vehicle that may add a stop")
		}
		j, survey := newJudge(s.problem, *days), sketch.New(s.problem, shortCutSeed)
		leaders, neighbours := plansToRank(s.problem, j.expander, survey)
		far, near := gainsOf(leaders, j.onStreet), gainsOf(neighbours, j.onStreet)
		var fullDay float64
		for i, c := range shortCuts(s.problem, survey) {
			farRanks, began := rankCorrelation(far, gainsOf(leaders, c.gain)), time.Now()
			nearRanks := rankCorrelation(near, gainsOf(neighbours, c.gain))
			day := time.Since(began).Seconds() / float64(c.days)
			if i == 0 {
				fullDay = day
			}
			fmt.Fprintf(out, "| %s | %s | %.2f | %.2f | %.3g |\n", s.name, c.name, farRanks, nearRanks, fullDay/day)
		}
	}
	return nil
}

func gainsOf(plans []island.Individual, gain func(island.Individual) float64) (gains []float64) {
	for _, x := range plans {
		gains = append(gains, gain(x))
	}
	return gains
}

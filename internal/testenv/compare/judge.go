package main

import (
	"runtime"
	"sync"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/island"
)

// judgeSeed picks the days on which plans are judged. No search has it.
const judgeSeed = 0

// judge gives plans the gain that their search is after: the full street's, or with no limit on orders the forecast's.
type judge struct {
	problem  *problem.Problem
	expander *series.Expander
	service  *street.Service
	players  []*street.Player
	days     []*street.Day
	baseline float64
	damage   float64            // on the forecast
	gains    map[string]float64 // by genes
}

func newJudge(p *problem.Problem, days int) *judge {
	j := &judge{problem: p, damage: forecast.NewEvaluator(p).Damage(), gains: map[string]float64{}}
	if !p.LimitsOrders() {
		return j
	}
	s := street.New(p)
	j.expander, j.service = series.New(p).NewExpander(), s.NewService(p.Idle())
	for range runtime.GOMAXPROCS(0) {
		j.players = append(j.players, s.NewPlayer())
	}
	for day := range days {
		j.days = append(j.days, s.Day(judgeSeed, day))
	}
	j.baseline = j.cost(p.Idle())
	return j
}

// gain returns that of the genes in an island's report.
func (j *judge) gain(genes []byte) float64 {
	if _, known := j.gains[string(genes)]; known {
		return j.gains[string(genes)]
	}
	if p := j.problem; p.LimitsOrders() {
		j.gains[string(genes)] = j.onStreet(j.expander.Expand(must(j.expander.Scheme.Decode(genes, j.expander.Idle))).Vehicles)
	} else {
		j.gains[string(genes)] = forecast.NewEvaluator(p).Evaluate(must(p.Scheme().Decode(genes, p.Idle())))
	}
	return j.gains[string(genes)]
}

// onStreet returns the gain of a vehicle-by-vehicle plan.
func (j *judge) onStreet(x island.Individual) float64 { return j.baseline - j.cost(x) }

func (j *judge) cost(x island.Individual) float64 {
	j.service.Set(x)
	costs := make([]float64, len(j.days))
	var playing sync.WaitGroup
	for first, player := range j.players {
		playing.Go(func() {
			for day := first; day < len(costs); day += len(j.players) {
				costs[day] = player.Play(j.service, j.days[day]).Total
			}
		})
	}
	playing.Wait()
	return street.Mean(costs)
}

// must is for what cannot fail unless the search is at fault.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

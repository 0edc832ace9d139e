package island

import (
	"cmp"
	"context"
	"slices"
)

// Emigrants returns up to n different individuals, the best first, and their gains.
func (is *Island) Emigrants(n int) (emigrants []Individual, gains []float64) {
	for _, m := range is.elite(n) {
		emigrants, gains = append(emigrants, m.Individual), append(gains, m.gain)
	}
	return emigrants, gains
}

// elite returns up to n different members, the best first.
func (is *Island) elite(n int) (elite []member) {
	ranked := append([]member{is.best}, is.population...)
	sortByGain(ranked)
	for _, m := range ranked {
		if len(elite) < n && !slices.ContainsFunc(elite, m.same) {
			elite = append(elite, m)
		}
	}
	return elite
}

func sortByGain(members []member) {
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(b.gain, a.gain) })
}

func (m member) same(o member) bool { return m.Equal(o.Individual) }

// Welcome scores a migrant that obeys the scheme, and returns its gain. It is
// accepted if it replaces a worse individual and is no duplicate.
func (is *Island) Welcome(ctx context.Context, migrant Individual) (gain float64, accepted bool) {
	if i := slices.IndexFunc(is.population, member{Individual: migrant}.same); i >= 0 {
		return is.population[i].gain, false
	}
	worst := slices.MinFunc(is.population, func(a, b member) int { return cmp.Compare(a.gain, b.gain) })
	best := is.best
	m := is.score(ctx, migrant, worst.Individual)
	is.count(m, best, Migration)
	accepted = m.feasible() && is.admit(m)
	is.moveToNewBest()
	return m.gain, accepted
}

// admit puts a member in the place of a worse one, if there is any.
func (is *Island) admit(m member) bool {
	place, candidates := -1, 0
	for i, o := range is.population {
		if !m.beats(o) {
			continue
		}
		candidates++
		if place < 0 || is.ReplaceAtRandom && is.rng.IntN(candidates) == 0 || !is.ReplaceAtRandom && o.gain < is.population[place].gain {
			place = i
		}
	}
	if place >= 0 {
		is.population[place] = m
	}
	return place >= 0
}

// Graft copies a donor's vehicles into the best individual, one at a time, and keeps each that
// improves it. It reports whether the result entered the population. Where two islands have each
// solved a part of the network, that joins their answers.
func (is *Island) Graft(ctx context.Context, donor Individual) bool {
	before := is.best
	is.moveTo(is.best)
	for _, v := range is.scheme.differences(is.best.Individual, donor) {
		rival := is.best
		x := slices.Clone(rival.Individual)
		copy(x[v.first:v.end], donor[v.first:])
		is.count(is.score(ctx, x, rival.Individual), rival, Graft)
		is.moveToNewBest()
	}
	return is.best.beats(before) && is.admit(is.best)
}

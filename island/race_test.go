package island

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// counters is a scheme of rows that each hold one number, from -9 to 9.
func counters(rows int) Scheme {
	row := RowScheme{End: 1, Loci: []Locus{{Passage: Firm, Min: -9, Max: 9}, {Passage: Firm}}, Movements: arcs{{0, 1}, {0, 0}}}
	return slices.Repeat(Scheme{row}, rows)
}

func counting(numbers ...int16) (x Individual) {
	for _, n := range numbers {
		x = append(x, counters(1).Idle()[0].WithCell(0, Cell{true, n}))
	}
	return x
}

func numbersOf(x Individual) (numbers []int16) {
	for _, row := range x {
		numbers = append(numbers, row.Cells[0].Epsilon)
	}
	return numbers
}

// firstNumbers returns the first number of each member of the population.
func firstNumbers(is *Island) (numbers []int16) {
	for _, m := range is.population {
		numbers = append(numbers, numbersOf(m.Individual)[0])
	}
	return numbers
}

// scorer gains what its function makes of the sum of an individual's numbers.
type scorer struct {
	gain    func(sum float64) float64
	settled Individual
}

func sumScorer() *scorer { return &scorer{gain: func(sum float64) float64 { return sum }} }

func (*scorer) Repair(Individual)     {}
func (s *scorer) Settle(x Individual) { s.settled = x }

func (s *scorer) Evaluate(x Individual) float64 {
	sum := 0.0
	for _, n := range numbersOf(x) {
		sum += float64(n)
	}
	return s.gain(sum)
}

// quitter is a Racer that gives up on every loser, and flatters it as far as it may.
type quitter struct {
	*scorer
	gaveUp int
}

func (q *quitter) Race(x, rival Individual) float64 {
	if q.Evaluate(x) >= q.Evaluate(rival) {
		return q.Evaluate(x)
	}
	q.gaveUp++
	return q.Evaluate(rival) - 0.01
}

// stepper proposes to add 1 or -1 to a number.
type stepper struct{}

func (stepper) Learn(float64) {}

func (stepper) Propose(x Individual, _ float64, rng *rand.Rand) Individual {
	r := rng.IntN(len(x))
	n := numbersOf(x)[r] + int16(2*rng.IntN(2)-1)
	return x.With(r, counting(min(max(n, -9), 9))[0])
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

func TestRacingChangesNothingButTheWork(t *testing.T) {
	s, settings := counters(8), Settings{Population: 6, PCross: 0.8, PWholeRows: 0.5, PMut: 0.8, Proposer: stepper{}, Moves: 2}
	q := &quitter{scorer: sumScorer()}
	plain, racing := New(s, s.Idle(), sumScorer(), settings, seeded()), New(s, s.Idle(), q, settings, seeded())
	for generation := range 20 {
		for _, is := range []*Island{plain, racing} {
			is.Step(t.Context(), 0)
			is.Graft(t.Context(), counting(-5, 5, -5, 5, -5, 5, -5, 5))
		}
		if !slices.EqualFunc(plain.population, racing.population, func(a, b member) bool { return a.same(b) && a.gain == b.gain }) {
			t.Fatalf("the populations differ in generation %d", generation)
		}
	}
	if q.gaveUp == 0 {
		t.Error("the island never asked for a race that could be given up")
	}
}

func TestRescoreRanksThePopulationAnew(t *testing.T) {
	e := sumScorer()
	is := New(counters(1), counting(1), e, Settings{Population: 4}, seeded())
	is.Seed(t.Context(), []Individual{counting(2), counting(3)})

	e.gain = func(sum float64) float64 { return []float64{1: -1, 2: -2, 3: math.Inf(-1)}[int(sum)] }
	ended, end := context.WithCancel(t.Context())
	end()
	is.Rescore(ended)
	if _, gain := is.Best(); gain != 3 || !slices.Equal(firstNumbers(is), []int16{3, 2, 1, 3}) {
		t.Fatalf("with no time, the population became %v and the best gain %v", firstNumbers(is), gain)
	}

	is.Rescore(t.Context())
	best, gain := is.Best()
	if gain != -1 || !best.Equal(counting(1)) || !e.settled.Equal(best) || !slices.Equal(firstNumbers(is), []int16{1, 2, 1, 2}) {
		t.Errorf("the population is %v, the best gain %v, and the evaluator is at %v", firstNumbers(is), gain, numbersOf(e.settled))
	}
}

func TestWholeRowsCrossWithTheRowsThatContinueThem(t *testing.T) {
	s := counters(4)
	s[2].Continues = true
	is := New(s, s.Idle(), sumScorer(), Settings{Population: 2, PWholeRows: 1}, seeded())
	a, b := counting(1, 2, 3, 4), counting(-1, -2, -3, -4)
	seen := map[[4]int16]bool{}
	for range 200 {
		x, y, _ := is.cross(a, b)
		for r := range s {
			if (x[r] != a[r] || y[r] != b[r]) && (x[r] != b[r] || y[r] != a[r]) || (x[1] == a[1]) != (x[2] == a[2]) {
				t.Fatalf("the children are %v and %v", numbersOf(x), numbersOf(y))
			}
		}
		seen[[4]int16(numbersOf(x))] = true
	}
	if len(seen) != 7 || seen[[4]int16(numbersOf(a))] {
		t.Errorf("three vehicles crossed in %d ways, want the 7 that swap something", len(seen))
	}
}

func TestLineagesKeepTheirPlaces(t *testing.T) {
	for keep, want := range map[bool][]int16{true: {3, 2, 1, 0}, false: {3, 3, 3, 3}} {
		is := New(counters(1), counting(0), sumScorer(), Settings{Population: 4, KeepLineages: keep}, seeded())
		is.Seed(t.Context(), []Individual{counting(1), counting(2), counting(3)})
		for range 20 {
			is.Step(t.Context(), 0)
		}
		if got := firstNumbers(is); !slices.Equal(got, want) {
			t.Errorf("with KeepLineages %v the population becomes %v, want %v", keep, got, want)
		}
	}
}

func TestEveryLineageClimbsAndItsGainsAreCounted(t *testing.T) {
	is := New(counters(1), counting(0), sumScorer(), Settings{Population: 3, KeepLineages: true, Proposer: stepper{}, Moves: 6}, seeded())
	is.Restart(t.Context(), []Individual{counting(-9), counting(-5), counting(-1)})
	if _, gain := is.Best(); gain != -1 {
		t.Errorf("after a restart the best gain is %v", gain)
	}
	for range 50 {
		is.Step(t.Context(), 0)
	}
	want := []Operator{{Name: LocalSearch, Tries: 300, Improvements: 18 + 14 + 10, Gain: 18 + 14 + 10}}
	if got := is.Operators(); !slices.Equal(firstNumbers(is), []int16{9, 9, 9}) || !slices.Equal(got, want) {
		t.Errorf("the population is %v, and the operators are %+v", firstNumbers(is), got)
	}
}

func TestTheLeaderGetsFurtherMoves(t *testing.T) {
	is := New(counters(1), counting(0), sumScorer(), Settings{Population: 2, KeepLineages: true, Proposer: stepper{}, Moves: 2, LeaderMoves: 3}, seeded())
	is.Restart(t.Context(), []Individual{counting(-9), counting(-1)})
	is.Step(t.Context(), 0)
	if got := is.Operators(); got[0].Tries != 2+3 {
		t.Errorf("the operators are %+v", got)
	}
}

func TestCloseKinAreNotCrossed(t *testing.T) {
	for distance, crosses := range map[int]bool{2: true, 3: false} {
		settings := Settings{Population: 2, KeepLineages: true, PCross: 1, PWholeRows: 1, KinDistance: distance}
		is := New(counters(2), counting(0, 0), sumScorer(), settings, seeded())
		is.Restart(t.Context(), []Individual{counting(5, 0), counting(0, 4)})
		for range 20 {
			is.Step(t.Context(), 0)
		}
		if got := is.Operators(); (len(got) > 0) != crosses {
			t.Errorf("individuals two vehicles apart, with a KinDistance of %d: %+v", distance, got)
		}
	}
}

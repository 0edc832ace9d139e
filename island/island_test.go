package island

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSchemeOfTables1And2(t *testing.T) {
	a := []float64{1, 1, 1, 1, 1, 1, 1, 0.5, 1, 0.5, 0.5, 0, 0, 0, 0, 0}
	const u, want = "0000011000000000", "11111***1**00000"
	got := ""
	for i := range a {
		got += string("0*1"[Assignment(a[i], u[i] == '1')])
	}
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// matrix reads rows of "passage,ε" cells.
func matrix(rows ...string) (x Individual) {
	for _, text := range rows {
		row := new(Row)
		for cell := range strings.FieldsSeq(text) {
			row.Cells = append(row.Cells, Cell{cell[0] == '1', int16(cell[2] - '0')})
		}
		x = append(x, row)
	}
	return x
}

func TestCrossoverOfFigure4(t *testing.T) {
	parent1 := matrix("1,0 1,1 1,1 1,3 0,0 1,0 0,0 1,0 1,2 0,0 1,0", "1,0 1,0 1,3 1,0 1,1 1,1 0,0 1,1 0,0 1,2 1,0")
	parent2 := matrix("1,0 1,2 1,0 1,2 1,0 0,0 0,0 1,0 0,0 0,0 1,0", "1,0 1,3 1,1 1,2 0,0 0,0 0,0 1,2 0,0 0,0 1,0")
	child1 := matrix("1,0 1,1 1,1 1,3 1,0 0,0 0,0 1,0 1,2 0,0 1,0", "1,0 1,0 1,3 1,0 0,0 0,0 0,0 1,2 0,0 1,2 1,0")
	child2 := matrix("1,0 1,2 1,0 1,2 0,0 1,0 0,0 1,0 0,0 0,0 1,0", "1,0 1,3 1,1 1,2 1,1 1,1 0,0 1,1 0,0 0,0 1,0")
	var columns RowScheme
	for i := range int32(11) {
		columns.Loci = append(columns.Loci, Locus{Column: i})
	}
	if x, y := (Scheme{columns, columns}).cross(parent1, parent2, 4, 8); !x.Equal(child1) || !y.Equal(child2) {
		t.Errorf("got %v %v and %v %v", x[0], x[1], y[0], y[1])
	}
}

// arcs is a graph of movements, as a matrix of costs that are 0 where there is none.
type arcs [][]int

func (a arcs) Arc(from, to int) (int, bool) { return a[from][to], a[from][to] > 0 }
func (a arcs) Check([]int16) error          { return nil }

func randomScheme(rng *rand.Rand) (s Scheme) {
	for range 2 + rng.IntN(4) {
		rs := RowScheme{End: 1 + rng.IntN(4)}
		cells := rs.End + 1 + rng.IntN(4)
		graph := make(arcs, cells)
		for i := range cells {
			l := Locus{Column: rng.Int32N(12), Passage: Passage(rng.IntN(2)), Min: -int16(rng.IntN(2)), Max: int16(rng.IntN(4))}
			if i <= rs.End {
				l.Passage = Assignment(1, i != 0 && i != rs.End && rng.IntN(2) == 0)
			}
			rs.Loci = append(rs.Loci, l)
			for j := range cells {
				graph[i] = append(graph[i], rng.IntN(4))
				if j == i+1 {
					graph[i][j] = 1
				}
			}
		}
		rs.Movements = graph
		s = append(s, rs)
	}
	return s
}

// inspector gains a point for each served cell and each minute, and fails a
// test that shows it an individual that breaks the scheme.
type inspector struct {
	t      *testing.T
	scheme Scheme
}

func (inspector) Repair(Individual) {}
func (inspector) Settle(Individual) {}

func (in inspector) Evaluate(x Individual) (gain float64) {
	for r, row := range x {
		if err := in.scheme[r].Check(row); err != nil {
			in.t.Fatalf("row %d, %+v: %v", r, *row, err)
		}
		for _, cell := range row.Itinerary {
			gain += float64(1 + row.Cells[cell].Epsilon)
		}
	}
	return gain
}

func newIsland(t *testing.T, seed uint64) *Island {
	rng := rand.New(rand.NewPCG(seed, 0))
	s := randomScheme(rng)
	return New(s, s.Idle(), inspector{t, s}, Settings{Population: 2 + rng.IntN(8), PCross: 0.8, PMut: 0.8}, rng)
}

func TestOperatorsKeepToTheSchemeAndToTheBest(t *testing.T) {
	improved := 0
	for seed := range uint64(200) {
		is := newIsland(t, seed)
		_, first := is.Best()
		for range 30 {
			before := is.population[fittest(is.population)].gain
			is.Step(context.Background(), 0)
			if after := is.population[fittest(is.population)].gain; after < before || len(is.population) != is.Population {
				t.Fatalf("seed %d: the best of %d went from %v to %v", seed, len(is.population), before, after)
			}
		}
		best, gain := is.Best()
		if back, err := is.scheme.Decode(is.scheme.Encode(best), is.scheme.Idle()); err != nil || !back.Equal(best) {
			t.Fatalf("seed %d: the best does not come back from its genes: %v", seed, err)
		}
		if gain > first {
			improved++
		}
	}
	if improved < 190 {
		t.Errorf("only %d of 200 islands improved", improved)
	}
}

func TestMutation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	firm, flexible := Locus{Passage: Firm, Min: -1, Max: 2}, Locus{Passage: Flexible, Max: 2}
	outcomes := func(l Locus, c Cell) string {
		var seen []string
		for range 200 {
			seen = append(seen, fmt.Sprint(l.mutate(c, rng)))
		}
		slices.Sort(seen)
		return strings.Join(slices.Compact(seen), "")
	}
	for _, c := range [][2]string{
		{outcomes(firm, Cell{true, 1}), "{true -1}{true 0}{true 2}"},
		{outcomes(flexible, Cell{true, 1}), "{false 0}"},
		{outcomes(flexible, Cell{}), "{true 0}{true 1}{true 2}"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestSelectionGivesTheFloorOrTheCeiling(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		population := make([]member, 2+rng.IntN(12))
		for i := range population {
			population[i] = member{make(Individual, i), float64(rng.IntN(7)-3) * 10}
		}
		const rounds = 400
		expected, total := expectedCopies(population), make([]float64, len(population))
		for range rounds {
			copies := make([]float64, len(population))
			for _, parent := range selectByRemainder(population, rng) {
				copies[len(parent.Individual)]++
				total[len(parent.Individual)]++
			}
			for i, n := range copies {
				if n < math.Floor(expected[i]-1e-9) || n > math.Ceil(expected[i]+1e-9) {
					t.Fatalf("%v copies where %v are expected", n, expected[i])
				}
			}
		}
		for i := range total {
			if math.Abs(total[i]/rounds-expected[i]) > 0.12 {
				t.Fatalf("%v copies on average where %v are expected", total[i]/rounds, expected[i])
			}
		}
	}
}

func TestAChildMeetsOnlyItsOwnParent(t *testing.T) {
	got := keepBetterOfEachPair([]member{{gain: 9}, {gain: 1}}, []child{{member: member{gain: 8}}, {member: member{gain: 2}}})
	if got[0].gain != 9 || got[1].gain != 2 {
		t.Errorf("kept %v, want 9 and 2", got)
	}
}

func TestMigrants(t *testing.T) {
	ctx, line := context.Background(), RowScheme{End: 1, Loci: []Locus{{Passage: Firm, Min: -3, Max: 3}, {Passage: Firm}}, Movements: arcs{{0, 1}, {0, 0}}}
	s := Scheme{line, line}
	holds := func(a, b int16) Individual {
		return Individual{s.Idle()[0].WithCell(0, Cell{true, a}), s.Idle()[1].WithCell(0, Cell{true, b})}
	}
	is := New(s, holds(2, 0), inspector{t, s}, Settings{Population: 3}, rand.New(rand.NewPCG(1, 1)))
	for _, c := range []struct {
		name     string
		migrant  Individual
		accepted bool
	}{{"worse", holds(-3, 2), false}, {"better", holds(3, 0), true}, {"duplicate", holds(3, 0), false}} {
		if _, accepted := is.Welcome(ctx, c.migrant); accepted != c.accepted {
			t.Errorf("%s migrant: accepted is %v", c.name, accepted)
		}
	}
	is.Graft(ctx, holds(-3, 2))
	if best, _ := is.Best(); !best.Equal(holds(3, 2)) {
		t.Errorf("after grafting, the best has %v and %v; want the better part of each", best[0].Cells, best[1].Cells)
	}
}

func FuzzDecode(f *testing.F) {
	s := randomScheme(rand.New(rand.NewPCG(3, 3)))
	f.Add([]byte{0, 0})
	f.Add(s.Encode(s.Idle().With(1, s.Idle()[1].WithCell(0, Cell{true, 1}))))
	f.Fuzz(func(t *testing.T, genes []byte) {
		if x, err := s.Decode(genes, s.Idle()); err == nil {
			inspector{t, s}.Evaluate(x)
		}
	})
}

func TestMutationSpansTheWidestBounds(t *testing.T) {
	l, rng := Locus{Passage: Firm, Min: math.MinInt16, Max: math.MaxInt16}, rand.New(rand.NewPCG(1, 1))
	var low, high int16
	for range 200 {
		epsilon := l.mutate(Cell{Served: true}, rng).Epsilon
		low, high = min(low, epsilon), max(high, epsilon)
	}
	if low > -30_000 || high < 30_000 {
		t.Errorf("ε ranges only from %d to %d", low, high)
	}
}

func TestGenesOfAnEmptyRowAreRefused(t *testing.T) {
	s := Scheme{{End: 1, Loci: []Locus{{Passage: Flexible}, {Passage: Flexible}}, Movements: arcs{{0, 1}, {0, 0}}}}
	if _, err := s.Decode([]byte{0, 0}, s.Idle()); err == nil {
		t.Error("a row with no itinerary was read")
	}
}

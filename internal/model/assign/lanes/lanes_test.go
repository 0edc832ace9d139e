package lanes

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// randomHop draws costs from a range that is narrow, to make ties, or wide, to
// make sums reach Never.
func randomHop(rng *rand.Rand) Hop {
	limit := []int{3, 500, Never + 1}[rng.IntN(3)]
	cost := func() uint16 { return uint16(rng.IntN(limit)) }
	costs := func() (c Costs) {
		for i := range c {
			c[i] = cost()
		}
		return c
	}
	h := Hop{Finish: new(costs()), Saved: new(Label), Next: 1, Later: 2, Travel: cost(), Dwell: cost(), Gap: cost()}
	for range 12 {
		h.Labels = append(h.Labels, Label{costs(), costs()})
	}
	for range rng.IntN(9) {
		h.Changes = append(h.Changes, Option{1 + rng.Int32N(11), cost()})
	}
	return h
}

func TestRelaxMatchesPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 3000 {
		got := randomHop(rng)
		want := got
		want.Labels, want.Saved = slices.Clone(got.Labels), new(Label)
		// The second pass changes nothing, and the third one lane at most.
		for pass := range 3 {
			if pass == 2 {
				got.Finish[rng.IntN(Width)] = 0
			}
			Relax(&got)
			relaxPlain(&want)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("case %d, pass %d: Relax and relaxPlain differ", i, pass)
			}
			if pass == 1 && (got.RideChanged || got.BestChanged != 0) {
				t.Fatalf("case %d: relaxing twice changed the label", i)
			}
		}
	}
}

func TestAsCheapMatchesPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 3000 {
		h := randomHop(rng)
		current, one, other := h.Finish, &h.Labels[0].Ride, &h.Labels[0].Best
		if got, want := AsCheap(current, one, other, h.Gap), asCheapPlain(current, one, other, h.Gap); got != want {
			t.Fatalf("case %d: got %064b, want %064b", i, got, want)
		}
	}
}

func TestLowerMatchesPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for i := range 3000 {
		h := randomHop(rng)
		got, want, other := *h.Finish, *h.Finish, h.Labels[0].Ride
		Lower(&got, &other, h.Gap)
		lowerPlain(&want, &h.Labels[0].Ride, h.Gap)
		first := min(int(h.Finish[0]), int(other[0])+int(h.Gap))
		if got != want || other != h.Labels[0].Ride || int(got[0]) != first {
			t.Fatalf("case %d: got %v, want %v", i, got, want)
		}
	}
}

func BenchmarkRelax(b *testing.B) {
	h := randomHop(rand.New(rand.NewPCG(1, 2)))
	for name, relax := range map[string]func(*Hop){"chosen": Relax, "plain": relaxPlain} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				h.Travel ^= 1
				relax(&h)
			}
		})
	}
}

func TestSweepMatchesPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for i := range 3000 {
		h, blocks := randomHop(rng), int32(rng.IntN(4))
		got := Step{Labels: h.Labels, Stay: make([]Mask, blocks), Next: blocks, Later: 2 * blocks, Travel: h.Travel, Dwell: h.Dwell, Gap: h.Gap}
		for range blocks {
			got.Finish = append(got.Finish, *randomHop(rng).Finish)
		}
		for _, o := range h.Changes {
			got.Changes = append(got.Changes, Option{(1 + o.Departure%3) * blocks, o.Wait})
		}
		want := got
		want.Labels, want.Stay = slices.Clone(got.Labels), slices.Clone(got.Stay)
		Sweep(&got)
		sweepPlain(&want)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("case %d: Sweep and sweepPlain differ", i)
		}
	}
}

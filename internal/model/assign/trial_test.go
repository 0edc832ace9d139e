package assign

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/archipel/archipel/internal/model/timetable"
	"github.com/archipel/archipel/internal/transit"
)

// randomFixture has stops in twos within a walk, small vehicles, and times in whole minutes, so
// that changes, refusals and ties are common.
func randomFixture(stops int, rng *rand.Rand) *fixture {
	f := &fixture{Spec: Spec{Footpaths: new(Footpaths), DemandEnd: 30 * transit.Minute, End: transit.Hour}}
	anyStop := func() transit.StopIndex { return transit.StopIndex(rng.IntN(stops)) }
	group := func(most float64) Group { return Group{anyStop(), People(most * rng.Float64())} }
	for i := range stops {
		f.Footpaths.Positions = append(f.Footpaths.Positions, transit.Position{Lat: 45 + float64(i/2%6)*0.02 + float64(i%2)*0.001, Lon: 5 + float64(i/12)*0.03})
		if rng.IntN(4) == 0 {
			link := transit.Link{From: transit.StopIndex(i), To: transit.StopIndex(i - i%2)}
			f.Footpaths.Changes = append(f.Footpaths.Changes, Change{link, []transit.Seconds{transit.Forbidden, 180}[rng.IntN(2)]})
		}
		for range 3 {
			start := transit.Seconds(rng.IntN(1800) - 600)
			f.Flows = append(f.Flows, Flow{transit.StopIndex(i), group(2), start, start + transit.Seconds(rng.IntN(1800))})
		}
		f.Crowds = append(f.Crowds, Crowd{anyStop(), group(20)})
	}
	for range 10 + stops/2 {
		run := Run{Capacity: People(float64(10 + rng.IntN(30)))}
		for range 3 + rng.IntN(6) {
			run.Stops = append(run.Stops, anyStop())
		}
		if rng.IntN(3) == 0 {
			run.Aboard = []Group{group(5), group(5)}
		}
		f.Runs, f.times = append(f.Runs, run), append(f.times, randomCalls(run, rng))
	}
	return f
}

// randomCalls returns some of a run's slots, in any sequence. Some may leave after the end.
func randomCalls(run Run, rng *rand.Rand) (calls []timetable.TimedCall) {
	minutes := func(below int) transit.Seconds { return transit.Seconds(rng.IntN(below)) * transit.Minute }
	made := rng.IntN(len(run.Stops) + 1)
	if len(run.Aboard) > 0 {
		made = max(made, 1)
	}
	at := minutes(45)
	for _, slot := range rng.Perm(len(run.Stops))[:made] {
		c := timetable.TimedCall{Slot: int16(slot), NoBoard: rng.IntN(15) == 0, NoAlight: rng.IntN(15) == 0, LostBefore: minutes(2), LostAt: minutes(2)}
		c.Arrival, c.Departure = at, at+c.LostAt
		calls, at = append(calls, c), c.Departure+minutes(5)
	}
	return calls
}

// requireAsInFull compares an assignment with one made from nothing.
func requireAsInFull(t *testing.T, a *Assignment, times [][]timetable.TimedCall, seed uint64, after string) {
	t.Helper()
	full := New(a.Network, times)
	for c, call := range a.calls.at {
		for block := range a.blocks {
			if call.next != none && (a.labels[block][c] != full.labels[block][c] || a.policies[block][c] != full.policies[block][c]) {
				t.Fatalf("seed %d, after %s: the label or policy of node %d differs", seed, after, c)
			}
		}
	}
	if !slices.Equal(a.Journeys(), full.Journeys()) {
		t.Fatalf("seed %d, after %s: the journeys differ", seed, after)
	}
	for c, call := range a.calls.at {
		if call.previous != none && a.TrafficAt(a.runAndSlot(node(c))) != full.TrafficAt(a.runAndSlot(node(c))) {
			t.Fatalf("seed %d, after %s: the traffic at node %d differs: %+v and %+v", seed, after, c, a.flows.at[c], full.flows.at[c])
		}
	}
	if a.totals != full.totals {
		t.Fatalf("seed %d, after %s:\n got %+v\nwant %+v", seed, after, a.Cost(), full.Cost())
	}
}

func (a *Assignment) runAndSlot(c node) (run, slot int) {
	run = int(a.locations[c].run)
	return run, int(c - a.entries[run] - 1)
}

func TestTrialsMatchFullAssignments(t *testing.T) {
	var refused, changes float64
	blocks := 0
	for seed := range uint64(40) {
		rng, stops := rand.New(rand.NewPCG(seed, 1)), 12
		if seed%10 == 0 {
			stops = 90
		}
		f := randomFixture(stops, rng)
		a := f.assign()
		for range 25 {
			times := slices.Clone(f.times)
			for _, run := range rng.Perm(len(times))[:1+rng.IntN(3)] {
				times[run] = randomCalls(f.Runs[run], rng)
				a.Set(run, times[run])
			}
			if rng.IntN(4) == 0 {
				a.Estimate([]Weights{choosersWeights, {1, 3, 2}}[rng.IntN(2)])
				requireAsInFull(t, a, f.times, seed, "Estimate")
				continue
			}
			a.Update()
			requireAsInFull(t, a, times, seed, "Update")
			refused, changes, blocks = refused+a.Cost().Refused, changes+a.Cost().Changes, max(blocks, a.blocks)
			if rng.IntN(2) == 0 {
				a.Commit()
				f.times = times
			} else {
				a.Revert()
				requireAsInFull(t, a, f.times, seed, "Revert")
			}
		}
	}
	if refused == 0 || changes == 0 || blocks < 2 {
		t.Errorf("the cases are too easy: %v refused, %v changes, %d blocks", refused, changes, blocks)
	}
}

func TestNobodyIsLostAndNoVehicleOverfilled(t *testing.T) {
	for seed := range uint64(100) {
		f := randomFixture(12, rand.New(rand.NewPCG(seed, 2)))
		var want Amount
		for _, flow := range f.Flows {
			for at := halfMinute; at < f.DemandEnd; at += transit.Minute {
				if flow.Start <= at && at < flow.End {
					want += flow.Amount
				}
			}
		}
		for _, c := range f.Crowds {
			want += c.Amount
		}
		for _, run := range f.Runs {
			for _, g := range run.Aboard {
				want += g.Amount
			}
		}
		a := f.assign()
		if got := a.Cost().Passengers; got != want.People() {
			t.Errorf("seed %d: %v finish, want %v", seed, got, want.People())
		}
		for c, flow := range a.flows.at {
			if load := flow.through + flow.boarded; load < 0 || load > f.Runs[a.locations[c].run].Capacity {
				t.Errorf("seed %d: node %d leaves with %v on board", seed, c, load.People())
			}
		}
	}
}

func TestBlocksLabelledAtOnceComeOutAsInTurn(t *testing.T) {
	for seed := range uint64(5) {
		f := randomFixture(200, rand.New(rand.NewPCG(seed, 3)))
		a := newUntil(NewNetwork(f.Spec), f.times, slices.Repeat([]transit.Seconds{transit.Forever}, len(f.Runs)))
		if a.blocks < 3 {
			t.Fatalf("seed %d has only %d blocks", seed, a.blocks)
		}
		requireAsInFull(t, a, f.times, seed, "newUntil")
	}
}

package street

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/archipel/archipel/internal/model/assign/lanes"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

// reachOfLanes returns a reach that has all who travel in some lanes of each block, and no run.
func reachOfLanes(s *Street, m lanes.Mask) *Reach {
	r := &Reach{journeys: make([]lanes.Mask, len(s.probes.list)*s.blocks), aboard: make([]lanes.Mask, len(s.runs)*s.blocks)}
	for _, masks := range [][]lanes.Mask{r.journeys, r.aboard} {
		for i := range masks {
			masks[i] = m
		}
	}
	return r
}

func TestAReplayOfNoPlanGainsAboutNothing(t *testing.T) {
	const everyOtherLane = 0x5555555555555555
	var gains, totals float64
	eachTown(t, 10, func(t *testing.T, s *Street, _ *rand.Rand) {
		idle, player, day, reach := s.NewService(s.problem.Idle()), s.NewPlayer(), s.Day(1, 0), new(Reach)
		recording := player.Record(idle, day)
		idle.FindReach(reach, idle.Outlook())
		if gain, played := player.Replay(idle, reach, recording); gain != 0 || played != 0 {
			t.Errorf("%d people are played, and gain %v", played, gain)
		}
		gain, played := player.Replay(idle, reachOfLanes(s, everyOtherLane), recording)
		if played == 0 || played == len(day.travellers) {
			t.Errorf("%d of %d people are played, want some", played, len(day.travellers))
		}
		gains, totals = gains+math.Abs(gain), totals+player.Play(idle, day).Total
	})
	if gains > 0.005*totals {
		t.Errorf("with half of the people played, the gains come to %.0f of %.0f", gains, totals)
	}
}

func TestAReplayOfEverybodyIsAFullDay(t *testing.T) {
	eachTown(t, 10, func(t *testing.T, s *Street, rng *rand.Rand) {
		s.problem.Weights.Transfer, s.problem.Weights.Punctuality = 3, 1.5
		idle, service, player, day := s.NewService(s.problem.Idle()), s.NewService(randomPlan(s.problem, rng)), s.NewPlayer(), s.Day(1, 0)
		baseline := player.Play(idle, day).Total
		want := baseline - player.Play(service, day).Total
		if got, played := player.Replay(service, reachOfLanes(s, lanes.All), player.Record(idle, day)); math.Abs(got-want) > 1e-6*baseline || played != len(day.travellers) {
			t.Errorf("%d of %d people gain %v, want %v", played, len(day.travellers), got, want)
		}
	})
}

// comparison sums how far replays are from full days, plan by plan.
type comparison struct {
	errors, gains  float64 // both without their signs
	played, people int
}

// add compares some random plans over a cycle of days.
func (c *comparison) add(s *Street, rng *rand.Rand) {
	service, player, reach := s.NewService(s.problem.Idle()), s.NewPlayer(), new(Reach)
	outlook, baseline := service.Outlook(), 0.0
	var recordings []*Recording
	for number := range traffic.Cycle {
		recordings = append(recordings, player.Record(service, s.Day(1, number)))
		baseline += player.cost().Total
	}
	for range 4 {
		service.Set(randomPlan(s.problem, rng))
		service.FindReach(reach, outlook)
		replayed, full := 0.0, baseline
		for _, r := range recordings {
			gain, played := player.Replay(service, reach, r)
			replayed, full = replayed+gain, full-player.Play(service, r.day).Total
			c.played, c.people = c.played+played, c.people+len(r.day.travellers)
		}
		c.errors, c.gains = c.errors+math.Abs(replayed-full), c.gains+math.Abs(full)
	}
}

// Those who are not played never lose their place, so a replay is rougher where vehicles are full.
func TestReplaysAgreeWithFullDays(t *testing.T) {
	var roomy, crowded comparison
	for seed := range uint64(10) {
		p := problemtest.Compile(t, problemtest.Town(seed, problemtest.Small).Write(t))
		crowded.add(New(p), rand.New(rand.NewPCG(seed, 1)))
		p.Capacity[transit.Bus], p.Capacity[transit.Tram] = 1000, 1000
		roomy.add(New(p), rand.New(rand.NewPCG(seed, 1)))
	}
	for mostError, c := range map[float64]comparison{0.15: roomy, 0.3: crowded} {
		t.Logf("with %d%% of the people played, the errors are %.2f of the gains and losses; %v is allowed", 100*c.played/c.people, c.errors/c.gains, mostError)
		if c.errors > mostError*c.gains || c.played > c.people*3/4 {
			t.Fail()
		}
	}
}

package finish

import (
	"cmp"
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/island"
)

// trial plays a problem's plans on the street in full, on all cores.
type trial struct {
	problem *problem.Problem
	street  *street.Street
	service *street.Service // nil until a plan is played
	players []*street.Player

	// spent is how long the days played so far took, on one core each.
	spent  atomic.Int64
	played int
}

// mostPlayers bounds the days that are played at once, and so their memory.
const mostPlayers = 8

// Players returns how many days are played at once, which is how many cores the finishing work can keep busy.
func Players() int { return min(runtime.GOMAXPROCS(0), mostPlayers) }

func newTrial(p *problem.Problem) *trial {
	return &trial{problem: p, street: street.New(p), players: make([]*street.Player, Players())}
}

// days is a series of days, with what some plans have cost on the first of them.
type days struct {
	seed  uint64
	first int // the number of its first day

	drawn  []*street.Day
	totals map[string][]float64 // by the genes of a plan
}

// reportedDays returns the series on which every reported gain is measured. No search has
// its seed. It is always the same, so that evaluating a plan gives the figure that it came with.
func reportedDays() *days { return &days{totals: map[string][]float64{}} }

// judgedDays returns the series on which the last choices of a search are made. Its
// islands have played only days with far lower numbers.
func judgedDays(seed uint64) *days {
	return &days{seed: seed, first: traffic.Cycle << 20, totals: map[string][]float64{}}
}

// totals returns what a plan costs on the first n days of a series. If the context ends,
// it returns those that it has. A panic in one of its goroutines is repeated in the caller's.
func (t *trial) totals(ctx context.Context, d *days, x island.Individual, n int) []float64 {
	genes := string(t.problem.Scheme().Encode(x))
	known := d.totals[genes]
	if len(known) >= n || ctx.Err() != nil {
		return known[:min(n, len(known))]
	}
	if t.service == nil {
		t.service = t.street.NewService(x)
	} else {
		t.service.Set(x)
	}
	d.drawn = append(d.drawn, make([]*street.Day, max(0, n-len(d.drawn)))...)
	totals := append(known, make([]float64, n-len(known))...)
	var next atomic.Int64
	next.Store(int64(len(known)))
	guard.Each(len(t.players), func(i int) { t.play(ctx, i, d, totals, &next) })
	totals = totals[:min(n, int(next.Load()))]
	d.totals[genes], t.played = totals, t.played+len(totals)-len(known)
	return totals
}

// play has one player take the next day until there is none left. It finishes each that it takes.
func (t *trial) play(ctx context.Context, player int, d *days, totals []float64, next *atomic.Int64) {
	for ctx.Err() == nil {
		day := int(next.Add(1)) - 1
		if day >= len(totals) {
			return
		}
		if t.players[player] == nil {
			t.players[player] = t.street.NewPlayer()
		}
		began, drawn := time.Now(), d.drawn[day]
		if drawn == nil {
			drawn = t.street.Day(d.seed, d.first+day)
		}
		if day < keptDays && !t.problem.IsLarge() {
			d.drawn[day] = drawn
		}
		totals[day] = t.players[player].Play(t.service, drawn).Total
		t.spent.Add(int64(time.Since(began)))
	}
}

// keptDays is how many days of a series are kept once they are drawn. Later ones, and all of a
// large problem's, are drawn again for each plan, so that memory does not grow with their number.
const keptDays = 2 * traffic.Cycle

// saving returns, day by day, how much less one plan costs than another.
func (t *trial) saving(ctx context.Context, d *days, x, other island.Individual, n int) []float64 {
	before := t.totals(ctx, d, other, n)
	return differences(before, t.totals(ctx, d, x, len(before)))
}

func differences(before, after []float64) []float64 {
	saved := make([]float64, min(len(before), len(after)))
	for day := range saved {
		saved[day] = before[day] - after[day]
	}
	return saved
}

// dayTime returns how long one day has taken on one core, or 0 if none has been played.
func (t *trial) dayTime() time.Duration {
	return time.Duration(t.spent.Load()) / time.Duration(max(t.played, 1))
}

// timeAlone returns the mean time to draw a day and play the last plan on it, while no other
// day is played. Days that are played side by side slow one another down.
func (t *trial) timeAlone(days int) time.Duration {
	player := cmp.Or(t.players...)
	began := time.Now()
	for day := range days {
		player.Play(t.service, t.street.Day(reportedDays().seed, day))
	}
	return time.Since(began) / time.Duration(days)
}

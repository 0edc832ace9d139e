package race

import (
	"math/bits"
	"sync"
	"sync/atomic"
	"time"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/model/sketch"
	"github.com/archipel/archipel/internal/model/street"
	"github.com/archipel/archipel/internal/search/cores"
	"github.com/archipel/archipel/internal/search/series"
)

// Shared is what the islands of one job share within a process: the coding, the survey,
// the recorded days, and the tests of orders. It makes each when it is first needed.
type Shared struct {
	Coding func() *series.Coding
	Street func() *street.Street
	// Survey returns nil for a problem that a sketch does not suit.
	Survey    func() *sketch.Model
	Districts func() Districts
	// Damage returns what the incidents cost on the forecast, for islands that have no evaluator of
	// their own. A process that has one anyway may replace it before its islands start.
	Damage func() float64
	// SketchesOnly says that the problem is so large that its islands score plans on the sketch alone.
	SketchesOnly bool

	problem   *problem.Problem
	seed      uint64
	days      []recordedDay // a power of two of them
	firstDays int
	outlook   *street.Outlook // of the baseline; set before the first recording is returned
	once      sync.Once
	dayTime   atomic.Int64
	calm      calmDay
}

type recordedDay struct {
	mu        sync.Mutex
	recording *street.Recording
}

// NewShared returns what the islands of a job share. The seed picks the days.
func NewShared(p *problem.Problem, seed uint64) *Shared {
	most := 1 << (bits.Len(uint(street.DaysFor(p, recordedPeople))) - 1)
	sh := &Shared{
		Coding: sync.OnceValue(func() *series.Coding { return series.New(p) }),
		Street: sync.OnceValue(func() *street.Street { return street.New(p) }),
		Survey: sync.OnceValue(func() *sketch.Model {
			if !sketch.Suits(p) {
				return nil
			}
			return sketch.New(p, seed)
		}),
		Damage: sync.OnceValue(func() float64 {
			p.Undisturbed() // first, so that the two do not take memory at once
			return forecast.NewEvaluator(p).Damage()
		}),
		SketchesOnly: p.IsLarge() && sketch.Suits(p),
		problem:      p, seed: seed, days: make([]recordedDay, most), firstDays: max(fewestDays, most/growth),
	}
	sh.Districts = sync.OnceValue(sh.findDistricts)
	return sh
}

// DayTime returns how long the quickest recording would have taken on an idle machine, or 0 if there has been none.
func (sh *Shared) DayTime() time.Duration { return time.Duration(sh.dayTime.Load()) }

// recording returns one of the search's days. If nobody has recorded it yet, the evaluator does.
func (sh *Shared) recording(number int, e *Evaluator) *street.Recording {
	d := &sh.days[number]
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.recording == nil {
		e.service.Set(sh.problem.Idle())
		e.loaded = nil
		sh.once.Do(func() { sh.outlook = e.service.Outlook() })
		day := sh.Street().Day(sh.seed, number)
		took := cores.Time(func() { d.recording = e.player.Record(e.service, day) })
		if sh.DayTime() == 0 || took < sh.DayTime() {
			sh.dayTime.Store(int64(took))
		}
	}
	return d.recording
}

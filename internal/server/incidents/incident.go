package incidents

import (
	"context"
	"encoding/json"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/server/networks"
)

// Incident is one incident of a desk.
type Incident struct {
	desk        *Desk
	id, network string
	opened      time.Time // by the real clock

	running context.Context // ends when the desk closes or the incident is deleted
	stop    context.CancelFunc
	wake    chan struct{} // asks for a refresh

	mu        sync.Mutex
	current   *record           // never written to
	changed   chan struct{}     // closed, and replaced, whenever current is
	version   *networks.Version // nil unless it is in use
	published []output.File     // the realtime feeds of its sent orders
	isDeleted bool
	// stopAppraising ends the appraisal that is under way, which a later change makes useless.
	stopAppraising context.CancelFunc

	scoring sync.Mutex // is held while the basis is used
	basis   *basis     // nil unless it is in use
}

func newIncident(d *Desk, r *record) *Incident {
	in := &Incident{
		desk: d, id: r.ID, network: r.Network, opened: r.Timeline[0].Recorded,
		wake: make(chan struct{}, 1), current: r, changed: make(chan struct{}), stopAppraising: func() {},
	}
	in.running, in.stop = context.WithCancel(d.running)
	return in
}

// Done is closed when the incident is deleted or its desk closes.
func (in *Incident) Done() <-chan struct{} { return in.running.Done() }

func (in *Incident) record() *record {
	r, _ := in.watch()
	return r
}

func (in *Incident) watch() (*record, <-chan struct{}) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.current, in.changed
}

// replace makes what next returns, given the current record, the incident's, and saves it.
func (in *Incident) replace(next func(current *record) *record) {
	in.mu.Lock()
	defer in.mu.Unlock()
	r := next(in.current)
	text, err := json.Marshal(r)
	if err != nil {
		in.desk.log.Error("cannot save an incident", "incident", in.id, "error", err)
	} else if !in.isDeleted {
		in.desk.Saved.Put(recordPrefix+in.id, text)
	}
	in.current = r
	close(in.changed)
	in.changed = make(chan struct{})
}

func (in *Incident) discard() {
	in.stop()
	in.mu.Lock()
	defer in.mu.Unlock()
	in.isDeleted = true
	in.desk.Saved.Delete(recordPrefix + in.id)
}

// networkVersion returns the network as it was when the incident was opened.
func (in *Incident) networkVersion(ctx context.Context) (*networks.Version, error) {
	in.mu.Lock()
	v, r := in.version, in.current
	in.mu.Unlock()
	if v != nil {
		return v, nil
	}
	v, err := in.desk.Networks.VersionOf(ctx, in.network, r.Setup)
	in.mu.Lock()
	defer in.mu.Unlock()
	if err == nil && r.isActive() {
		in.version = v
	}
	return v, err
}

// start keeps the incident up to date for as long as it is active, and follows any search that is under way.
func (in *Incident) start() {
	if s := in.record().searchUnderWay(); s != nil {
		in.follow(*s)
	}
	in.resumeAppraisal()
	in.desk.background(in, "keeping it up to date", func() {
		tick := time.NewTicker(in.desk.config.Watch.Interval)
		defer tick.Stop()
		defer in.dropBasisIf(func() bool { return true })
		for in.record().isActive() {
			select {
			case <-in.running.Done():
				return
			case <-tick.C:
			case <-in.wake:
			}
			in.refresh(in.running)
			in.dropStaleBasis()
		}
		in.mu.Lock()
		defer in.mu.Unlock()
		in.version, in.published = nil, nil
	})
}

func (in *Incident) askForRefresh() {
	select {
	case in.wake <- struct{}{}:
	default:
	}
}

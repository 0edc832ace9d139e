package incidents

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/server/storage"
)

// Desk holds a coordinator's incidents.
type Desk struct {
	Networks *networks.Registry
	Saved    *storage.Mirror

	config config.Config
	jobs   *jobs.Manager
	log    *slog.Logger

	running context.Context // ends the work in the background
	stop    context.CancelFunc
	costing chan struct{} // a semaphore, which limits the memory that previews of a cost take

	mu        sync.Mutex
	working   sync.WaitGroup // is added to under mu, and only while running
	incidents map[string]*Incident
	turns     map[string]chan struct{} // by network; each is a lock that a request can give up waiting for
}

// Open takes up the saved incidents. When it returns, all that they had published is published again.
func Open(ctx context.Context, c config.Config, registry *networks.Registry, manager *jobs.Manager, saved *storage.Mirror, log *slog.Logger) *Desk {
	d := &Desk{
		Networks: registry, Saved: saved, config: c, jobs: manager, log: log,
		costing: make(chan struct{}, 1), incidents: map[string]*Incident{}, turns: map[string]chan struct{}{},
	}
	d.running, d.stop = context.WithCancel(ctx)
	for id, content := range saved.Under(recordPrefix) {
		r, err := parseRecord(id, content)
		if err != nil {
			log.Warn("cannot read a saved incident; it stays as it is", "incident", id, "error", err)
			registry.Files.KeepAll()
			continue
		}
		registry.Files.Hold(recordPrefix+id, r.hashes())
		d.incidents[id] = newIncident(d, r)
	}
	registry.Files.AllAreHeld()
	for _, in := range d.List() {
		if in.record().isActive() {
			in.refresh(d.running)
			in.start()
		}
	}
	return d
}

func parseRecord(id string, content []byte) (*record, error) {
	r := new(record)
	err := json.Unmarshal(content, r)
	switch {
	case r.Format > recordFormat:
		return nil, fmt.Errorf("it was saved in format %d, and this archipel reads up to format %d", r.Format, recordFormat)
	case err == nil && (r.ID != id || len(r.Timeline) == 0):
		return nil, fmt.Errorf("its record does not describe it")
	}
	return r, err
}

// Close ends the desk's work. A search that is under way is taken up by the next desk.
func (d *Desk) Close() {
	d.mu.Lock()
	d.stop()
	d.mu.Unlock()
	d.working.Wait()
}

// background runs some work for an incident, unless the desk is closed. The work must end once it is.
func (d *Desk) background(in *Incident, activity string, work func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.running.Err() != nil {
		return
	}
	d.working.Go(func() {
		if err := guard.Run(work); err != nil {
			d.log.Error("recovered from a panic", "incident", in.id, "while", activity, "error", err)
		}
	})
}

// awaitTurn waits until no other incident of a network is being changed.
func (d *Desk) awaitTurn(ctx context.Context, network string) (done func(), err error) {
	d.mu.Lock()
	turn := d.turns[network]
	if turn == nil {
		turn = make(chan struct{}, 1)
		d.turns[network] = turn
	}
	d.mu.Unlock()
	select {
	case turn <- struct{}{}:
		return func() { <-turn }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-d.running.Done():
		return nil, errClosed
	}
}

var errClosed = refusal.Errorf(refusal.ErrUnavailable, "the coordinator is stopping")

// List returns the incidents, the last opened first.
func (d *Desk) List() []*Incident {
	d.mu.Lock()
	list := slices.Collect(maps.Values(d.incidents))
	d.mu.Unlock()
	slices.SortFunc(list, func(a, b *Incident) int { return cmp.Or(b.opened.Compare(a.opened), cmp.Compare(a.id, b.id)) })
	return list
}

// openOn returns the open incidents of a network.
func (d *Desk) openOn(network string) []*Incident {
	return slices.DeleteFunc(d.List(), func(in *Incident) bool { return in.network != network || in.record().Ended != nil })
}

// Find returns the incident with an id.
func (d *Desk) Find(id string) (*Incident, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if in := d.incidents[id]; in != nil {
		return in, nil
	}
	return nil, refusal.Say(refusal.ErrUnknown, "desk.refusal.no_incident", "id", fmt.Sprintf("%.40s", input.Printable(id)))
}

// Delete removes an incident that has ended, or a drill.
func (d *Desk) Delete(ctx context.Context, in *Incident) error {
	done, err := d.awaitTurn(ctx, in.network)
	if err != nil {
		return err
	}
	defer done()
	if r := in.record(); !r.Clock.IsDrill && r.Ended == nil {
		return refusal.Say(refusal.ErrConflict, "desk.refusal.still_open")
	}
	d.mu.Lock()
	delete(d.incidents, in.id)
	d.mu.Unlock()
	in.discard()
	if s := in.record().searchUnderWay(); s != nil {
		d.stopJob(s.Job)
	}
	d.Networks.Files.Hold(recordPrefix+in.id, nil)
	return nil
}

// stopJob ends the job of a search whose result nobody will take, if there is one with that id.
func (d *Desk) stopJob(id string) {
	if j, err := d.jobs.Find(id); err == nil {
		j.Stop()
	}
}

// DeleteNetwork removes a network that has no open incident.
func (d *Desk) DeleteNetwork(ctx context.Context, name string) error {
	if _, err := d.Networks.Find(name); err != nil {
		return err
	}
	done, err := d.awaitTurn(ctx, name)
	if err != nil {
		return err
	}
	defer done()
	if len(d.openOn(name)) > 0 {
		return refusal.Say(refusal.ErrConflict, "desk.refusal.has_incidents", "name", name)
	}
	return d.Networks.Delete(name)
}

package networks

import (
	"context"
	"io"
	"slices"
	"sync/atomic"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/watch"
)

// Live is what a network's realtime sources showed at the last poll. It never changes.
type Live struct {
	// Scenario has the timetable, the predictions and the alerts, as of the data's own time. It is nil if no data can be used.
	Scenario *scenario.Scenario
	Readings []Reading
	Findings []watch.Finding
	Warnings []string
}

// currentFor is how far from a clock the time of realtime data may be, for it to say what is happening.
const currentFor = 15 * time.Minute

// IsCurrent reports whether there is data, and it is of about some time.
func (l *Live) IsCurrent(at time.Time) bool {
	return l != nil && l.Scenario != nil && at.Sub(l.Scenario.Realtime.Timestamp).Abs() <= currentFor
}

// Live returns nil if the network has no realtime sources, or they have not been polled yet.
func (n *Network) Live() *Live {
	if n.live == nil {
		return nil
	}
	return n.live.last.Load()
}

// HasRealtime reports whether the network has realtime sources.
func (n *Network) HasRealtime() bool { return n.live != nil }

// follower polls one network's realtime sources.
type follower struct {
	monitor *watch.Monitor
	sources []scenario.File
	last    atomic.Pointer[Live]
	stop    context.CancelFunc // nil until it has started
}

// newFollower checks that a network's realtime sources may be opened. It returns nil if there are none.
func (r *Registry) newFollower(ctx context.Context, n *Network, v *Version, draft scenario.Draft) (*follower, error) {
	followed := v.bare().Along(draft, "realtime")
	named, err := followed.Files()
	if err != nil {
		return nil, err
	}
	f := &follower{sources: slices.DeleteFunc(named, func(f scenario.File) bool { return f.Role != scenario.RealtimeFile })}
	if len(f.sources) == 0 {
		return nil, nil
	}
	if len(f.sources) > scenario.MaxSources {
		return nil, input.Errorf(fileName(n.Name), 0, "realtime has more entries than the limit of %d", scenario.MaxSources)
	}
	fetcher, uploaded := r.fetcher(n.FromSettings), map[string][]byte{}
	for _, file := range f.sources {
		hash, isListed := n.Setup.Files[file.Name]
		content, found := r.content(hash)
		switch {
		case found:
			uploaded[file.Name] = content
		case file.IsURL() && !isListed:
			err = fetcher.Check(ctx, file)
		case !n.FromSettings:
			err = notUploaded(file)
		}
		if err != nil {
			return nil, err
		}
	}
	disk := r.diskOf(n.Name)
	open := func(ctx context.Context, file scenario.File) (io.ReadCloser, error) {
		if content, found := uploaded[file.Name]; found {
			return reader(content), nil
		}
		if file.IsURL() {
			return fetcher.Fetch(ctx, file)
		}
		return disk.Open(ctx, file) // only a network of the settings gets here
	}
	f.monitor = watch.NewMonitor(fileName(n.Name), followed.Text(), versionFiles{v, open})
	return f, nil
}

// diskOf returns the folder of a network of the settings, or nil.
func (r *Registry) diskOf(name string) *scenario.Disk {
	for _, c := range r.configured {
		if c.name == name {
			return &scenario.Disk{Dir: c.dir}
		}
	}
	return nil
}

func (f *follower) start(r *Registry, network string) {
	var ctx context.Context
	ctx, f.stop = context.WithCancel(r.running)
	r.background(network, "following its realtime sources", func() {
		for wait := time.Duration(0); node.Sleep(ctx, wait); wait = r.config.Watch.Interval {
			live := &Live{}
			if err := guard.Run(func() { live = f.poll(ctx) }); err != nil {
				live.Warnings = []string{err.Error()}
			}
			last := f.last.Swap(live)
			for _, warning := range live.Warnings {
				if ctx.Err() == nil && (last == nil || !slices.Contains(last.Warnings, warning)) {
					r.log.Warn("a realtime source is at fault", "network", network, "error", warning)
				}
			}
		}
	})
}

// end stops a follower, which may be nil.
func (f *follower) end() {
	if f != nil && f.stop != nil {
		f.stop()
	}
}

func (f *follower) poll(ctx context.Context) *Live {
	reading, findings, warnings := f.monitor.Poll(ctx, time.Now())
	live := &Live{Scenario: reading.Scenario, Findings: findings, Warnings: warnings}
	for _, file := range f.sources {
		if data := reading.Data(file); data != nil {
			live.Readings = append(live.Readings, Reading{file.Feed, data})
		}
	}
	return live
}

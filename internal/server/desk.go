package server

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"github.com/archipel/archipel/internal/cluster/node"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
)

const (
	loadRetryEvery = 500 * time.Millisecond
	// lastSaveTimeout is how long a coordinator that is stopping tries to save the desk's last changes.
	lastSaveTimeout = 3 * time.Second
)

// deskKeeper opens the desk as soon as what was saved can be read. Jobs do not wait for that.
type deskKeeper struct {
	stop    context.CancelFunc
	working sync.WaitGroup

	mu    sync.Mutex
	desk  *incidents.Desk
	fault error // why there is no desk
}

func keepDesk(n *node.Node, configured []networks.Configured, library *uploads.Library, manager *jobs.Manager) *deskKeeper {
	ctx, stop := context.WithCancel(context.Background())
	k := &deskKeeper{stop: stop, fault: refusal.Say(refusal.ErrUnavailable, "desk.refusal.opening")}
	k.working.Go(func() {
		if err := guard.Run(func() { k.run(ctx, n, configured, library, manager) }); err != nil {
			n.LogPanic("opening the desk", err)
			k.set(nil, err)
		}
	})
	return k
}

// run opens the desk, and closes it when ctx ends.
func (k *deskKeeper) run(ctx context.Context, n *node.Node, configured []networks.Configured, library *uploads.Library, manager *jobs.Manager) {
	saved := k.load(ctx, n)
	if saved == nil {
		return
	}
	stopSaving := keepSaved(saved, n)
	defer stopSaving()
	registry := networks.Open(ctx, n.Config, configured, library, saved, n.Log)
	defer registry.Close()
	desk := incidents.Open(ctx, n.Config, registry, manager, saved, n.Log)
	defer desk.Close()
	k.set(desk, nil)
	for node.Sleep(ctx, time.Second) {
		n.Metrics.SetDeskUnsaved(saved.Err() != nil)
	}
	n.Metrics.SetDeskUnsaved(false)
	k.set(nil, refusal.Errorf(refusal.ErrUnavailable, "the coordinator is stopping"))
}

// load reads what was saved, and tries until it can. It returns nil if ctx ends first.
func (k *deskKeeper) load(ctx context.Context, n *node.Node) *storage.Mirror {
	var medium storage.Medium
	if n.Store != nil {
		medium = n.Store.Records()
	} else if data := n.Config.Desk.Data; data != "" {
		medium = storage.Folder(filepath.Join(data, "desk"))
	}
	for tries := 0; ; tries++ {
		saved, err := storage.Load(ctx, medium, n.Log)
		if err == nil {
			return saved
		}
		if tries == 0 && ctx.Err() == nil {
			n.Log.Warn("the desk stays closed until its networks and incidents can be read", "error", err)
		}
		k.set(nil, refusal.Say(refusal.ErrUnavailable, "desk.refusal.unread", "fault", err.Error()))
		if !node.Sleep(ctx, loadRetryEvery) {
			return nil
		}
	}
}

// keepSaved saves a mirror's changes until stop is called, which waits for the last of them.
func keepSaved(saved *storage.Mirror, n *node.Node) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var saving sync.WaitGroup
	saving.Go(func() {
		if err := guard.Run(func() { saved.Run(ctx) }); err != nil {
			n.LogPanic("saving the desk", err)
		}
	})
	return func() {
		cancel()
		saving.Wait()
		last, giveUp := context.WithTimeout(context.Background(), lastSaveTimeout)
		defer giveUp()
		if err := saved.LastFlush(last); err != nil {
			n.Log.Error("the last changes to networks or incidents are not saved", "error", err)
		}
	}
}

func (k *deskKeeper) set(desk *incidents.Desk, fault error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.desk, k.fault = desk, fault
}

func (k *deskKeeper) get() (*incidents.Desk, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.desk, k.fault
}

func (k *deskKeeper) close() {
	k.stop()
	k.working.Wait()
}

// Package networks keeps a coordinator's named networks: parsed, saved, and followed live.
//
// A network's text is a scenario without its time and its incidents. A [Situation] supplies those.
package networks

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/archipel/archipel/config"
	"github.com/archipel/archipel/internal/guard"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/server/refusal"
	"github.com/archipel/archipel/internal/server/storage"
	"github.com/archipel/archipel/internal/server/uploads"
)

const (
	mostNetworks = 64
	// recordPrefix starts the key of a network's record, and its name follows.
	recordPrefix = "networks/"
	recordFormat = 1
)

// record is what is saved of a network.
type record struct {
	Format int `json:"format"`
	Setup
	Updated time.Time `json:"updated"`
}

// Registry holds the networks.
type Registry struct {
	Files *Files

	config     config.Config
	configured []Configured
	uploads    *uploads.Library
	saved      *storage.Mirror
	log        *slog.Logger

	running context.Context // ends the work in the background
	stop    context.CancelFunc
	working sync.WaitGroup

	changing sync.Mutex // held while a network is compiled or deleted, so that only one takes memory
	mu       sync.Mutex
	networks map[string]*Network
}

// Open compiles the networks that are saved, and those of the settings. One that cannot be compiled is listed with its fault.
func Open(ctx context.Context, c config.Config, configured []Configured, library *uploads.Library, saved *storage.Mirror, log *slog.Logger) *Registry {
	r := &Registry{Files: newFiles(saved, c.Desk.MaxFilesMiB<<20), config: c, configured: configured, uploads: library, saved: saved, log: log, networks: map[string]*Network{}}
	r.running, r.stop = context.WithCancel(ctx)
	records := saved.Under(recordPrefix)
	for name, content := range records {
		if !slices.ContainsFunc(configured, func(c Configured) bool { return c.name == name }) {
			r.restore(name, content, false)
		}
	}
	for _, c := range configured {
		r.adopt(c, records[c.name])
	}
	return r
}

// Close stops following the networks.
func (r *Registry) Close() {
	r.stop()
	r.working.Wait()
}

// background runs some work until it ends, which it must once the registry is closed.
func (r *Registry) background(network, activity string, work func()) {
	r.working.Go(func() {
		if err := guard.Run(work); err != nil {
			r.log.Error("recovered from a panic", "network", network, "while", activity, "error", err)
		}
	})
}

func parseRecord(content []byte) (saved record, err error) {
	err = json.Unmarshal(content, &saved)
	if saved.Format > recordFormat {
		return saved, fmt.Errorf("it was saved in format %d, and this archipel reads up to format %d", saved.Format, recordFormat)
	}
	return saved, err
}

// restore lists a saved network, and leaves its record as it is.
func (r *Registry) restore(name string, content []byte, fromSettings bool) {
	saved, err := parseRecord(content)
	n := &Network{Name: name, Setup: saved.Setup, Updated: saved.Updated, FromSettings: fromSettings, Fault: err}
	if err != nil {
		r.Files.KeepAll()
	} else if panicked := guard.Run(func() { n.Fault = r.compile(r.running, n) }); panicked != nil {
		n.Fault = panicked
	}
	if n.Fault != nil {
		r.log.Warn("cannot use a saved network; it stays as it is", "network", name, "error", n.Fault)
	}
	r.Files.Hold(recordPrefix+name, slices.Collect(maps.Values(n.Setup.Files)))
	r.install(n)
}

// install lists a network in place of any of its name, and follows it in place of that one.
func (r *Registry) install(n *Network) {
	r.mu.Lock()
	defer r.mu.Unlock()
	old := r.networks[n.Name]
	r.networks[n.Name] = n
	if old != nil && old.live == n.live {
		return
	}
	if old != nil {
		old.live.end()
	}
	if n.live != nil && n.Version != nil {
		n.live.start(r, n.Name)
	}
}

// List returns the networks, by name.
func (r *Registry) List() []*Network {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.SortedFunc(maps.Values(r.networks), func(a, b *Network) int { return strings.Compare(a.Name, b.Name) })
}

// Find returns the network with a name, even if it cannot be used.
func (r *Registry) Find(name string) (*Network, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if n := r.networks[name]; n != nil {
		return n, nil
	}
	return nil, refusal.Say(refusal.ErrUnknown, "desk.refusal.no_network", "name", fmt.Sprintf("%.64s", input.Printable(name)))
}

// Usable is Find for a network that has a Version.
func (r *Registry) Usable(name string) (*Network, error) {
	n, err := r.Find(name)
	if err == nil && n.Version == nil {
		return nil, refusal.Say(refusal.ErrConflict, "desk.refusal.faulty_network", "name", name, "fault", n.Fault.Error())
	}
	return n, err
}

// validName is safe in a URL, and as a file's name on any system.
var validName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,63}$`)

// Put sets up a network whose files have been uploaded, in place of any of that name. If it is refused, nothing changes.
func (r *Registry) Put(ctx context.Context, name string, setup Setup) (n *Network, isNew bool, err error) {
	if !validName.MatchString(name) {
		return nil, false, refusal.Say(refusal.ErrInvalid, "desk.refusal.network_name")
	}
	r.changing.Lock()
	defer r.changing.Unlock()
	old, _ := r.Find(name)
	switch {
	case old != nil && old.FromSettings:
		return nil, false, errFromSettings(name)
	case old == nil && len(r.List()) >= mostNetworks:
		return nil, false, refusal.Errorf(refusal.ErrConflict, "there are %d networks, which is the limit; delete one", mostNetworks)
	}
	n = &Network{Name: name}
	n.Setup, err = setupOf(name, setup)
	if err == nil {
		err = r.set(ctx, n)
	}
	return n, old == nil, err
}

func errFromSettings(name string) error {
	return refusal.Say(refusal.ErrConflict, "desk.refusal.from_settings", "name", name)
}

// setupOf returns a setup with a hash for each file that its text names, and no other. As in a job, a name may be a hash itself.
func setupOf(name string, given Setup) (Setup, error) {
	named, err := scenario.NamedFiles(fileName(name), []byte(given.Scenario))
	setup := Setup{given.Scenario, map[string]string{}}
	for _, file := range named {
		if hash, isListed := given.Files[file.Name]; isListed {
			setup.Files[file.Name] = hash
		} else if !file.IsURL() {
			setup.Files[file.Name] = file.Name
		}
	}
	return setup, err
}

// set compiles, saves and installs a network. The caller holds r.changing.
func (r *Registry) set(ctx context.Context, n *Network) error {
	n.Updated = time.Now().UTC()
	if err := r.compile(ctx, n); err != nil {
		return err
	}
	contents := map[string][]byte{}
	for _, hash := range n.Setup.Files {
		content, found := r.content(hash)
		if !found {
			return refusal.Errorf(refusal.ErrBusy, "an upload made way for others while the network was read; send it again")
		}
		contents[hash] = content
	}
	text, err := json.Marshal(record{recordFormat, n.Setup, n.Updated})
	if err != nil {
		return err
	}
	owner := recordPrefix + n.Name
	if err := r.Files.Replace(owner, contents, func() { r.saved.Put(owner, text) }); err != nil {
		return err
	}
	r.install(n)
	r.log.Info("network set up", "network", n.Name, "last_day", n.LastDay.Format(time.DateOnly))
	return nil
}

// content returns a file that is kept for a network or an incident, or has been uploaded.
func (r *Registry) content(hash string) ([]byte, bool) {
	if content, found := r.Files.Content(hash); found {
		return content, true
	}
	return r.uploads.Content(hash)
}

// Delete removes a network. Its past incidents keep what they need of it.
func (r *Registry) Delete(name string) error {
	r.changing.Lock()
	defer r.changing.Unlock()
	n, err := r.Find(name)
	if err != nil {
		return err
	}
	if n.FromSettings {
		return errFromSettings(name)
	}
	r.mu.Lock()
	delete(r.networks, name)
	n.live.end()
	r.mu.Unlock()
	r.saved.Delete(recordPrefix + name)
	r.Files.Hold(recordPrefix+name, nil)
	return nil
}

// VersionOf returns the version of a network that an incident began on, from that version's Setup.
func (r *Registry) VersionOf(ctx context.Context, name string, setup Setup) (*Version, error) {
	if n, err := r.Usable(name); err == nil && n.Version.Setup.equal(setup) {
		return n.Version, nil
	}
	r.changing.Lock()
	defer r.changing.Unlock()
	draft, err := scenario.ReadDraft(fileName(name), []byte(setup.Scenario))
	if err != nil {
		return nil, err
	}
	return r.newVersion(ctx, draft, setup.Files)
}

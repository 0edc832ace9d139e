package scenario

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/read/demand"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/read/realtime"
	"github.com/archipel/archipel/internal/read/roads"
	"github.com/archipel/archipel/internal/transit"
)

// Load reads a scenario on disk, and the files beside it that it names.
func Load(ctx context.Context, path string) (*Scenario, error) {
	text, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(ctx, path, text, &Disk{Dir: filepath.Dir(path)})
}

// ReadFile returns the text of a scenario on disk, if it is within the limit.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, input.Unreadable(path, err)
	}
	defer f.Close()
	return input.ReadAll(path, f, MaxBytes)
}

// Parse reads a scenario's text, YAML or JSON. The name is for messages.
func Parse(ctx context.Context, name string, text []byte, files Files) (*Scenario, error) {
	return (&parser{ctx: ctx, files: files}).parse(name, text)
}

// Follow is Parse for a scenario that is read again and again as time goes on.
// Its date and now are the realtime data's, whatever the text says, and an
// incident that is over by then is dropped rather than refused.
func Follow(ctx context.Context, name string, text []byte, files Files) (*Scenario, error) {
	return (&parser{ctx: ctx, files: files, following: true, ongoing: true}).parse(name, text)
}

// The defaults of a scenario's keys.
const (
	defaultHorizon    = transit.Hour
	defaultActionCost = 10 // passenger-minutes
)

var (
	defaultWeights  = Weights{Regularity: 2, Transfer: 2, Punctuality: 1}
	defaultCapacity = [transit.Modes]float64{transit.Bus: 90, transit.Tram: 280, transit.Metro: 1000, transit.Rail: 1200, transit.Other: 200}
)

// parser builds a Scenario.
type parser struct {
	*Scenario
	ctx       context.Context
	files     Files
	following bool // the realtime data sets the time
	ongoing   bool // an incident may have ended since it was declared

	doc         *document
	top         object
	feeds       []*gtfs.Feed
	feed        *gtfs.Feed // all of them as one
	day         time.Time
	demandTotal float64 // 0 if the scenario gives none
	listed      int     // stops that the places read so far stand for
	servedStops []bool  // what served returns, once it has been called
	surges      []pendingSurge
	heldUp      []transit.TripIndex // the trips whose predictions come from declared delays

	pairsFile string         // that RoadTimes is asked for, or empty
	pairs     []transit.Link // those in it
	accuracy  *roads.Accuracy

	index    *realtime.Index // these three are nil with no realtime source
	messages []*realtime.Message
	live     *realtime.Live
}

func (p *parser) parse(name string, text []byte) (*Scenario, error) {
	root, err := parseYAML(name, text)
	if err != nil {
		return nil, err
	}
	return p.read(root)
}

func (p *parser) read(root value) (*Scenario, error) {
	p.Scenario, p.doc, p.top = &Scenario{Name: root.doc.name}, root.doc, root.object(scenarioKeys...)
	for _, step := range []func(){
		p.readSettings, p.readFeeds, p.readRealtime, p.cutNetwork, p.applyRealtime, p.readIncidents, p.addLiveIncidents,
		p.readLinks, p.readReserve, p.readFlexibility, p.readRoads, p.readDemand, p.spreadSurges, p.sumUpLateness, p.sumUpRerouting,
	} {
		p.doc.fail(p.ctx.Err())
		if p.doc.err != nil {
			break
		}
		step()
	}
	if p.doc.err != nil {
		return nil, p.doc.err
	}
	return p.Scenario, nil
}

func (p *parser) end() transit.Seconds { return p.Now + p.Horizon }

func (p *parser) warn(at value, format string, args ...any) {
	p.Warnings = append(p.Warnings, input.Printable(at.errorf(format, args...).Error()))
}

// readSettings reads all that needs no other file, so that a mistake there is reported at once.
func (p *parser) readSettings() {
	horizon, now := p.top.get("horizon"), p.top.get("now")
	p.Horizon = positive(horizon, horizon.duration(defaultHorizon, maxHorizon))
	p.day = parsed(p.top.get("date"), time.Time{}, input.Date)
	p.Now = now.clock(0)
	if p.Now >= maxNow {
		now.fail("now must be before %d:00; give a later date", maxNow/transit.Hour)
	}
	if len(p.top.get("realtime").list()) == 0 {
		if p.following {
			p.top.fail("the scenario needs \"realtime\", a source to follow")
		}
		p.top.need("date")
		p.top.need("now")
	}
	p.ActionCost = p.top.get("action_cost").number(defaultActionCost, maxAmount)
	p.MaxActions = p.top.get("max_actions").count(-1, maxAmount)
	p.MaxOrders = readMaxOrders(p.top.get("max_orders"))
	p.Street = readStreet(p.top.get("street").object(streetKeys...))
	if total := p.top.get("demand_total"); total.given() {
		p.demandTotal = positive(total, total.number(0, demand.MaxPerHour))
	}
	p.Language = parsed(p.top.get("language"), "", language.Parse)
	p.Notice = p.top.get("notice").duration(0, maxLength)

	weights := p.top.get("weights").object(weightKeys...)
	p.Weights = Weights{
		Regularity:  weights.get("regularity").number(defaultWeights.Regularity, maxAmount),
		Transfer:    weights.get("transfer").number(defaultWeights.Transfer, maxAmount),
		Punctuality: weights.get("punctuality").number(defaultWeights.Punctuality, maxAmount),
	}
	capacity := p.top.get("capacity").object(modeKeys...)
	for mode, places := range defaultCapacity {
		v := capacity.get(modeKeys[mode]).labelled("the capacity of " + modeKeys[mode])
		p.Capacity[mode] = positive(v, v.number(places, maxAmount))
	}
}

func readMaxOrders(v value) int {
	const usual = 12
	return parsed(v, usual, func(text string) (int, error) {
		if strings.EqualFold(text, "unlimited") {
			return UnlimitedOrders, nil
		}
		n, err := input.Notation{}.Number(text)
		if err != nil || n < 1 || n > maxOrders || n != math.Trunc(n) {
			return 0, fmt.Errorf("%.60q is neither a whole number from 1 to %d nor unlimited", text, maxOrders)
		}
		return int(n), nil
	})
}

func readStreet(street object) Street {
	share := func(key string, otherwise float64) float64 {
		v := street.get(key)
		n := v.number(otherwise, maxAmount)
		if n > 1 {
			v.fail("%s is a share from 0 to 1, such as %v", key, otherwise)
		}
		return n
	}
	usual := UsualStreet()
	return Street{
		Noise: street.get("noise").number(usual.Noise, maxStreetFactor), Dwell: street.get("dwell").number(usual.Dwell, maxStreetFactor),
		Informed: share("informed", usual.Informed), Obeyed: share("obeyed", usual.Obeyed),
	}
}

func (p *parser) readFeeds() {
	for _, v := range p.top.need("feeds").atMost(maxFeeds) {
		name := v.file().Name
		if p.doc.err != nil {
			return
		}
		feed, err := p.files.Feed(p.ctx, name)
		if err != nil {
			p.failAt(v, err)
		} else if slices.Contains(p.feeds, feed) {
			v.fail("%s is listed twice", name)
		}
		p.feeds = append(p.feeds, feed)
	}
	if p.doc.err == nil {
		p.feed = gtfs.Merge(p.feeds[0], p.feeds[1:]...)
		p.Warnings = append(p.Warnings, p.feed.Warnings...)
	}
}

// failAt records the fault of a file that a value names. One that has no line of
// its own is given the scenario's.
func (p *parser) failAt(v value, err error) {
	if bad, ok := errors.AsType[*input.Error](err); ok && bad.Line == 0 {
		err = v.errorf("%w", err)
	}
	p.doc.fail(err)
}

// open hands the file that a value names to a reader.
func (p *parser) open(v value, read func(name string, content io.Reader) error) {
	file := v.file()
	if p.doc.err != nil {
		return
	}
	content, err := p.files.Open(p.ctx, file)
	if err == nil {
		defer content.Close()
		err = read(file.String(), content)
	}
	if err != nil {
		p.failAt(v, err)
	}
}

func (p *parser) cutNetwork() {
	date, from, to := p.top.get("date"), p.Now-transit.WarmUp, p.end()+transit.Tail
	if p.messages != nil {
		from = p.Now - realtime.LookBack
	}
	network, err := p.feed.Cut(p.day, from, to)
	if err != nil {
		p.failAt(p.top.get("feeds"), err)
		return
	}
	p.Network = network
	idle := func(f *gtfs.Feed) bool { return f.TripCounts(p.day, 1)[0] == 0 }
	running := slices.ContainsFunc(network.Trips, func(t gtfs.Trip) bool { return t.Day <= 0 && last(t.Calls).Arrival >= p.Now })
	switch {
	case !running && idle(p.feed):
		p.failAt(date, p.feed.NoService(p.day))
	case len(network.Trips) == 0:
		p.failAsNothingRuns()
	}
	for _, feed := range p.feeds {
		if idle(feed) {
			p.warn(date, "%v", feed.NoService(p.day))
		}
	}
}

func (p *parser) failAsNothingRuns() {
	from, to := p.Now-transit.WarmUp, p.end()+transit.Tail
	p.top.get("now").fail("nothing runs on %s between %s and %s%s", p.Network.Date, from.Clock(), to.Clock(), p.feed.PossibleCause())
}

func (p *parser) readDemand() {
	file, total := p.top.get("demand"), p.top.get("demand_total")
	if !file.given() {
		p.DemandEstimated = true
		p.Demand = demand.Estimate(p.Network, demand.Setting{
			From: p.Now - transit.WarmUp, To: p.end() + transit.CoolDown, Capacity: p.Capacity, Focus: p.neededDestinations(),
			PerHour: p.demandTotal,
		})
		return
	}
	if total.given() {
		total.fail("demand_total is for estimated demand; remove it or demand")
	}
	p.open(file, func(name string, content io.Reader) (err error) {
		var warnings []string
		p.Demand, warnings, err = demand.Read(p.ctx, name, content, p.feed)
		p.Warnings = append(p.Warnings, warnings...)
		return err
	})
	if !slices.ContainsFunc(p.Demand, func(f Flow) bool { return f.Start < p.end()+transit.CoolDown && f.End > p.Now-transit.WarmUp }) {
		p.warn(file, "%s has no passengers around %s, so no plan can gain anything", file.file(), p.Now.Clock())
	}
}

func last[T any](list []T) T { return list[len(list)-1] }

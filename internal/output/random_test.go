package output

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	rt "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/internal/transit"
)

// scrambled returns the outcome of a random plan, not yet put in words.
func scrambled(t *testing.T, p *problem.Problem, rng *rand.Rand) *plan.Outcome {
	t.Helper()
	judge := forecast.NewJudge(p)
	o, _, err := judge.Outcome(judge.WithinLimits(problemtest.Scramble(p, p.Standing(), 12, rng)))
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// Random towns have loops and cut trips, and a second plan inherits detours that are under way.
func TestAnyPlanCanBeSaid(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(40) {
		rng, s := rand.New(rand.NewPCG(seed, 0)), problemtest.Load(t, problemtest.Town(seed, problemtest.Small).Write(t))
		var earlier *plan.Plan
		for range 2 {
			p, err := problem.Compile(s, earlier)
			if err != nil {
				t.Fatal(err)
			}
			o := scrambled(t, p, rng)
			// With only three names, most sentences have stops that share one.
			o.Stops = slices.Clone(o.Stops)
			for i := range o.Stops {
				o.Stops[i].Name = []string{"Ash", "Oak", "Yew"}[i%3]
			}
			words.Describe(o)
			checkSaid(t, o)
			for _, order := range o.Plan.Orders {
				seen[string(order.Kind)]++
				seen[string(order.Status)]++
			}
			earlier, s.Now = o.Plan, s.Now+5*transit.Minute
		}
	}
	for _, what := range []string{"detour", "hold", "shuttle", "kept", "changed"} {
		if seen[what] == 0 {
			t.Errorf("no order was a %s one", what)
		}
	}
}

func checkSaid(t *testing.T, o *plan.Outcome) {
	visible := 0
	for i, order := range o.Plan.Orders {
		if order.Kind != plan.HoldOrder {
			visible++
		}
		if order.Action == "" || strings.Contains(order.Text, "  ") || strings.Contains(order.Text, " ,") || strings.Contains(order.Text, " 0 min") {
			t.Errorf("something is missing from %q", order.Text)
		}
		if order.Kind == plan.DetourOrder {
			way := o.Detour(o.Orders[i])
			names := words.NewStopNames(o).OnDetour(o.Orders[i], way)
			if distinct := slices.Compact(slices.Sorted(maps.Values(names))); len(distinct) < len(names) {
				t.Errorf("two stops have one name in %q", order.Text)
			}
		}
	}
	files, err := Render(o)
	if err != nil {
		t.Fatal(err)
	}
	var message rt.FeedMessage
	if err := proto.Unmarshal(files[slices.Index(Names(), "alerts.pb")].Data, &message); err != nil {
		t.Fatal(err)
	}
	ids := map[string]bool{}
	for _, e := range message.Entity {
		ids[e.GetId()] = true
		if strings.HasPrefix(e.GetId(), "underway:") || strings.HasPrefix(e.GetId(), "split:") {
			visible++
		}
		if text := e.Alert.DescriptionText.Translation[0].GetText(); strings.Contains(text, " .") {
			t.Errorf("something is missing from %q", text)
		}
	}
	if len(ids) != visible || len(message.Entity) != visible {
		t.Errorf("%d alerts with %d ids for %d orders", len(message.Entity), len(ids), visible)
	}
}

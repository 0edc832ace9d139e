//go:build unix

package clustertest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/server/incidents"
	"github.com/archipel/archipel/internal/server/jobs"
	"github.com/archipel/archipel/internal/server/networks"
)

// BenchmarkDesk works a scenario's drill through the API, and measures how long a dispatcher waits at each step.
func BenchmarkDesk(b *testing.B) {
	waited := map[string]time.Duration{}
	step := func(name string, request func()) {
		began := time.Now()
		request()
		waited[name] += time.Since(began)
	}
	d := &desk{node: startNode(b, nil, archipel(b), "coordinator", "--listen", "127.0.0.1:0", "--data", b.TempDir(),
		"--time-limit", benchLimit.String(), "--network", cmp.Or(*benchScenario, demoCity(b)))}
	d.awaitOpen()
	name := getJSON[struct{ Networks []networks.View }](d.node, "/v1/desk/networks").Networks[0].Name
	drill := getJSON[networks.View](d.node, "/v1/desk/networks/"+name).Drill
	opening, err := json.Marshal(incidents.Opening{Network: name, DrillTime: drill.At, Disturbances: drill.Disturbances})
	must(b, err)

	for b.Loop() {
		step("cost", func() { send[incidents.Cost](d.node, "POST /v1/desk/cost", string(opening)) })
		d.incident = "/v1/desk/incidents/" + send[incidents.View](d.node, "POST /v1/desk/incidents", string(opening)).ID
		step("search-start", func() { d.post("/plans", "") })
		Eventually(b, "the plan is taken up", func() bool { return d.view().Plan.State != jobs.Searching })

		orders := d.view().Orders
		i := slices.IndexFunc(orders, func(o incidents.OrderView) bool { return o.Kind == plan.ShuttleOrder })
		if i < 0 {
			b.Fatal("the plan has no shuttle to change")
		}
		order := fmt.Sprintf("/orders/%d", orders[i].Number)
		step("preview", func() { d.post(order+"/preview?street=false", `"buses": 1, `) })
		step("send", func() { d.post(order+"/state", `"state": "sent", `) })
		d.post("/end", "")
	}
	b.ReportMetric(0, "ns/op")
	for name, sum := range waited {
		b.ReportMetric(sum.Seconds()/float64(b.N), name+"-s")
	}
	b.ReportMetric(100*waited["search-start"].Seconds()/float64(b.N)/benchLimit.Seconds(), "%-of-limit-before-searching")
}

//go:build linux

package test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
)

var rulesFile = testenv.Root("deploy", "prometheus", "alerts.yaml")

func TestAlertsFireInTheirStories(t *testing.T) {
	shell{}.run(t, testenv.Tool(t, "promtool"), "test", "rules", "alerts.yaml")
}

func TestEveryAlertHasAStoryAndAdvice(t *testing.T) {
	stories, manual := read(t, "alerts.yaml"), read(t, testenv.Root("docs", "operating.md"))
	for _, alert := range findAll(t, `alert: (\w+)`, read(t, rulesFile)) {
		if !strings.Contains(stories, `"`+alert[1]+`"`) || !strings.Contains(manual, "| `"+alert[1]+"` |") {
			t.Errorf("%s lacks a story, or a row in docs/operating.md", alert[1])
		}
	}
}

// checkAlertsHaveTheirMetrics looks for each series of the rules, with the label that follows the job.
func checkAlertsHaveTheirMetrics(t *testing.T, node client) {
	metrics, _ := node.get("/metrics")
	for _, series := range findAll(t, `(archipel_\w+)(?:\{(?:job=~?"[^"]*"(?:, )?)?([^}]*)\})?`, read(t, rulesFile)) {
		want := series[1]
		if series[2] != "" {
			want += "{" + series[2] + "}"
		}
		if !strings.Contains(metrics, "\n"+want+" ") {
			t.Errorf("the rules use %s, which the node does not have", want)
		}
	}
}

func findAll(t *testing.T, pattern, text string) [][]string {
	found := regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
	if found == nil {
		t.Fatalf("nothing matches %s", pattern)
	}
	return found
}

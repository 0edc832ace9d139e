package archipel

import (
	"strings"
	"testing"
	"time"
)

func TestALatePlanSaysByHowMuchAndWhy(t *testing.T) {
	const s = time.Second
	for cause, c := range map[string]*timing{
		"reading took 21":              {limit: 20 * s, compiled: s, firstAnswer: 2 * s, solved: 2 * s},
		"scoring a first plan took 22": {limit: 20 * s, compiled: -s, firstAnswer: 2 * s, solved: 2 * s},
		"wait for a coordinator":       {limit: 20 * s, hasWaited: true, compiled: s, firstAnswer: 2 * s, solved: 2 * s},
		"scoring the final plan":       {limit: 20 * s, compiled: -s, firstAnswer: -s, solved: 2 * s},
		"making the files":             {limit: 20 * s, compiled: -s, firstAnswer: -s, solved: -s},
	} {
		p := &Plan{Warnings: []string{"another"}}
		c.noteLateness(p, 0)
		if p.Search.LateSeconds != max(0, c.solved.Seconds()) {
			t.Errorf("%s: %v s late before the files", cause, p.Search.LateSeconds)
		}
		c.noteLateness(p, 3*s-c.solved)
		if p.Search.LateSeconds != 3 || len(p.Warnings) != 2 || !strings.Contains(p.Warnings[1], cause) || !strings.Contains(p.Warnings[1], "the answer is 3") {
			t.Errorf("%s: %v s late, with %q", cause, p.Search.LateSeconds, p.Warnings)
		}
	}
}

package sample

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/archipel/archipel/internal/read/scenario"
	"github.com/archipel/archipel/internal/testenv/gtfstest"
)

func load(t *testing.T, tables gtfstest.Tables, edit func([]byte) []byte) *scenario.Scenario {
	t.Helper()
	disk := &scenario.Disk{Dir: t.TempDir()}
	if err := os.WriteFile(filepath.Join(disk.Dir, "my: town.zip"), tables.Zip(t), 0o666); err != nil {
		t.Fatal(err)
	}
	text, err := Scenario(tables.Feed(t), []string{"my: town.zip"}, gtfstest.Day)
	if err != nil {
		t.Fatal(err)
	}
	s, err := scenario.Parse(t.Context(), "scenario.yaml", edit(text), disk)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return s
}

func TestSampleLoadsWhateverTheNames(t *testing.T) {
	for want, tables := range map[string]gtfstest.Tables{
		// Two stops of the bus are named Market, so no name closes it both ways there.
		"Tram 1 is closed between Birch and Dogwood until 09:15":      gtfstest.Town(),
		"Bus 2 is closed between Elm and Mill until 09:15":            gtfstest.Town().Replace("stops.txt", "M2,Market", "M2,Mill"),
		`Tram 1 is closed between Birch and "x": [ # until 09:15`:     gtfstest.Town().Replace("stops.txt", "Dogwood", "\"\"\"x\"\": [\n#\""),
		"Tram 1 is closed between Platform 1 and Dogwood until 09:15": gtfstest.Town().Replace("stops.txt", "B1,Birch", "B1,Platform 1", "B2,Birch", "B2,Platform 2"),
		"Tram 1 is closed between Alder and Cèdre until 09:15":        gtfstest.Town().Replace("stop_times.txt", "D,4", "A,4").Replace("frequencies.txt", "10:00", "07:30"),
	} {
		s := load(t, tables, func(text []byte) []byte { return text })
		if got := s.Incidents[0].Text; got != want || len(s.Reserve) != 1 || s.Warnings != nil {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestCommentedExamplesWork(t *testing.T) {
	example := regexp.MustCompile(`(?m)^( *)# ( *- |(?:flexibility|demand_total|capacity|action_cost|max_actions|max_orders|notice|street):)`)
	s := load(t, gtfstest.Town(), func(text []byte) []byte { return example.ReplaceAll(text, []byte("$1$2")) })
	if len(s.Incidents) != 6 || len(s.Rules) != 2 || s.MaxActions != 40 {
		t.Errorf("got %d incidents, %d rules and at most %d actions", len(s.Incidents), len(s.Rules), s.MaxActions)
	}
	if asWritten := load(t, gtfstest.Town(), bytes.Clone); s.MaxOrders != asWritten.MaxOrders || s.Street != asWritten.Street {
		t.Errorf("the examples %d and %+v are not the defaults", s.MaxOrders, s.Street)
	}
}

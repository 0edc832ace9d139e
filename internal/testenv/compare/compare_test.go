package main

import (
	"encoding/xml"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/search/series"
	"github.com/archipel/archipel/internal/testenv/problemtest"
	"github.com/archipel/archipel/island"
)

func TestEachMeasurePrintsItsTable(t *testing.T) {
	*limit, *seeds, *days, *plotFile = 100*time.Millisecond, 2, 2, filepath.Join(t.TempDir(), "plot.svg")
	closed := subject{"a <closed> section", problemtest.Compile(t, problemtest.ClosedSection("").Write(t))}
	for name, row := range map[string]string{
		"parts":   `\| local search \| -?\d+ ± \d+ \| -?\d+ ± \d+ \| [012] of 2 \|`,
		"islands": `\| 16 \| 0\.0 \| \d+ \| -?\d+ \|`,
		"ranks":   `\| sketch \| \S+ \| \S+ \| \d`,
	} {
		var out strings.Builder
		if err := measures[name](&out, []subject{closed}); err != nil || !regexp.MustCompile(row).MatchString(out.String()) {
			t.Errorf("%s: %v; no row like %s in\n%s", name, err, row, out.String())
		}
	}
	var svg struct {
		Curves []struct{} `xml:"g"`
	}
	if err := xml.Unmarshal(must(os.ReadFile(*plotFile)), &svg); err != nil || len(svg.Curves) != 5 {
		t.Errorf("the plot has %d curves: %v", len(svg.Curves), err)
	}
}

func TestStatistics(t *testing.T) {
	if mean, margin := interval([]float64{1, 2, 3}); mean != 2 || math.Abs(margin-4.30/math.Sqrt(3)) > 1e-9 {
		t.Errorf("the interval is %v ± %v", mean, margin)
	}
	if got := ranks([]float64{7, 1, 7, 3}); !slices.Equal(got, []float64{2.5, 0, 2.5, 1}) {
		t.Errorf("the ranks are %v", got)
	}
	if got := rankCorrelation([]float64{1, 2, 3, 4}, []float64{10, 30, 20, 90}); math.Abs(got-0.8) > 1e-9 {
		t.Errorf("the correlation is %v", got)
	}
	c := curve{points: []point{{1, 10}, {3, 30}, {5, 20}}}
	if c.timeTo(5) != 1 || c.timeTo(15) != 1.5 || !math.IsNaN(c.timeTo(31)) {
		t.Errorf("the times are %v, %v and %v", c.timeTo(5), c.timeTo(15), c.timeTo(31))
	}
}

func TestTheLeaderHasTheBestScoreOnceFewDaysAreMarkedDown(t *testing.T) {
	report := func(at time.Duration, island string, days int, score float64) timedReport {
		return timedReport{plan.IslandReport{Island: island, Days: days, Score: score, Genes: []byte{byte(at)}}, at}
	}
	reports := []timedReport{
		report(1, "a", 0, 90), report(2, "b", 1, 50), report(3, "a", 1, 60), report(4, "a", 1, 40), report(5, "a", 5, 45), report(6, "a", 5, 30),
	}
	for at, want := range map[time.Duration]byte{1: 1, 2: 2, 3: 3, 4: 2, 5: 5, 6: 2} {
		if got := (&judge{damage: 100}).leader(reports, at); got[0] != want {
			t.Errorf("at %d the leader is the plan of time %d, want %d", at, got[0], want)
		}
	}
}

// A rival that seldom found an itinerary would be no fair one.
func TestCheapestInsertionFindsMostOfARIsItineraries(t *testing.T) {
	c, rng := series.New(problemtest.Compile(t, problemtest.Town(1, problemtest.Small).Write(t))), rand.New(rand.NewPCG(1, 1))
	byARI, byInsertion := 0, 0
	for range 500 {
		r := rng.IntN(len(c.Scheme))
		usual, rival, row := c.Scheme[r], c.Scheme[r], &island.Row{Cells: slices.Clone(c.Idle[r].Cells)}
		rival.Movements = inserter{usual.Movements}
		for cell := usual.End + 1; cell < len(row.Cells); cell++ {
			row.Cells[cell].Served = rng.IntN(2) == 0
		}
		if usual.FindItinerary(t.Context(), &island.Row{Cells: row.Cells}, rng) {
			byARI++
		}
		if rival.FindItinerary(t.Context(), row, rng) {
			byInsertion++
			if err := usual.Check(row); err != nil {
				t.Fatal(err)
			}
		}
	}
	if byARI == 0 || byInsertion < byARI*9/10 {
		t.Errorf("ARI finds %d itineraries, and insertion %d", byARI, byInsertion)
	}
}

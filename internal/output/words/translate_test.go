package words

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/model/forecast"
	"github.com/archipel/archipel/internal/model/problem"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

const french language.Language = "fr"

var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ")

func inFrench(oldAndNew ...string) problemtest.Files {
	return town(append(oldAndNew, "flexibility:", "language: fr\nflexibility:")...)
}

func TestOrdersInFrench(t *testing.T) {
	for want, trips := range map[string][]plan.Trip{
		"Ligne 1, course de 8 h 00 vers Elm : attendre 2 min à l’arrêt Le Havre": {bus("08:00", "A B+2 C D E")},

		"Ligne 1 direction Elm, de 8 h 10 à 8 h 20 : écourter de 1 min le stationnement à l’arrêt Opéra": {bus("08:00", "A B C-1 D E"), bus("08:10", "A B C-1 D E")},

		"après Alder, rejoindre directement Dogwood, sans desservir Le Havre et Opéra":                         {bus("08:00", "A D E")},
		"après Alder, desservir dans l’ordre Opéra et Le Havre, puis reprendre l’itinéraire à l’arrêt Dogwood": {bus("08:00", "A C B D E")},
		"après Le Havre, desservir Cross, puis reprendre l’itinéraire à l’arrêt Dogwood, sans desservir Opéra": {bus("08:00", "A B X D E")},
		"attendre 1 min à l’arrêt Cross, sur la déviation":                                                     {bus("08:00", "A B X+1 D E")},

		"Bus de réserve s-1, à 8 h 00 : assurer une course depuis Opéra vers Cross, sans arrêt intermédiaire": {spare("s-1", "C X")},
		"Bus de réserve s-1 et s-2, de 8 h 00 à 8 h 04 : assurer chacun une course depuis Opéra vers Cross":   {spare("s-1", "C X"), spare("s-2", "C+4 X")},

		"faire la navette depuis Opéra vers Cross (retour haut-le-pied), sans arrêt intermédiaire\n" +
			"Bus de réserve s-1, course de 8 h 03 vers Cross : attendre 2 min à l’arrêt Opéra avant le départ": {spare("s-1", "C X"), spare("s-1", "C+2 X")},
		"Bus de réserve s-1 à s-3, de 8 h 00 à 8 h 17 : faire la navette entre Cross et Le Havre, en desservant Opéra": {
			spare("s-1", "C X"), spare("s-1", "X C B"), spare("s-2", "X+1 C B"), spare("s-3", "B C X"),
		},
	} {
		o := described(t, inFrench("06:10:00,06:10:00", "06:09:00,06:10:00", "Birch", "Le Havre", "Cedar", "Opéra"), trips...)
		if got := plainSpaces.Replace(strings.Join(texts(o.Plan.Orders), "\n")); !strings.Contains(got, want) {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestInstructionsInFrench(t *testing.T) {
	o := described(t, inFrench("X,Cross", "X,Cedar"), bus("08:00", "A C X D E"), bus("08:10", "A C B D E"), spare("s-1", "C B"))
	var got string
	for _, in := range o.Plan.Instructions {
		got += plainSpaces.Replace(in.Text) + "\n"
	}
	const want = `Ligne 1, course de 8 h 00 vers Elm : ne pas desservir Birch
Bus de réserve s-1 : assurer une course directe depuis Cedar vers Birch
Ligne 1, course de 8 h 00 vers Elm : après Cedar (arrêt du bus 1), desservir Cedar (arrêt côté est, à 79 m du plus proche), puis reprendre l’itinéraire à l’arrêt Dogwood
Ligne 1, course de 8 h 10 vers Elm : après Alder, desservir dans cet ordre : Cedar, Birch
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestDirectionsInFrench(t *testing.T) {
	got := Directions(french, []roadmap.Step{
		{Street: "Rue Haute", Metres: 1240}, {Move: roadmap.TurnLeft, Metres: 42}, {Move: roadmap.TakeExit, Exit: 2, Street: "Quai Neuf", Metres: 300},
	})
	if want := "Suivre Rue Haute (1,2 km) ; à gauche sur une voie sans nom (40 m) ; au rond-point, sortie n° 2 sur Quai Neuf (300 m)."; plainSpaces.Replace(got) != want {
		t.Errorf("got %q", got)
	}
}

// revised returns an outcome that changes, keeps and withdraws orders, and has an incident and warnings.
func revised(t *testing.T, earlier, later language.Language) *plan.Outcome {
	files := func(l language.Language) problemtest.Files {
		return town("flexibility:", "language: "+l.String()+"\nincidents: [{kind: surge, stops: [D], per_hour: 60}]\nflexibility:")
	}
	first := described(t, files(earlier), bus("08:00", "A B+2 C D E"), bus("08:10", "A D E"), spare("s-1", "C+5 X")).Plan
	p := must(problem.Compile(problemtest.Load(t, files(later).Write(t)), first))
	o := must(forecast.Check(p, &plan.Plan{Trips: []plan.Trip{bus("08:00", "A B+3 C D E"), spare("s-1", "C+5 X")}}))
	Describe(o)
	Supersede(o, first.AsGiven())
	o.Plan.Warnings = append(o.Plan.Warnings, "the feed is old")
	o.Plan.Warn(func(l language.Language) string { return l.Say("warning.no_street") })
	return o
}

func asFile(o *plan.Outcome) string { return string(must(json.Marshal(o.Plan))) }

func TestATranslationIsWhatAScenarioInThatLanguageGives(t *testing.T) {
	english, want := revised(t, language.English, language.English), revised(t, french, french)
	before := asFile(english)
	got := Translate(english, french)
	if asFile(got) != asFile(want) || !reflect.DeepEqual(got.Incidents, want.Incidents) || len(got.Plan.Withdrawn) != 2 {
		t.Errorf("got\n%s\nwant\n%s", asFile(got), asFile(want))
	}
	if asFile(english) != before || english.Incidents[0].Text != english.Plan.Incidents[0] || english.Earlier.Language != language.English {
		t.Error("the original has changed")
	}
	if back := asFile(Translate(got, language.English)); back != before {
		t.Errorf("translated back, it is\n%s\nwant\n%s", back, before)
	}
}

func TestAChangeOfLanguageWithdrawsNothingMore(t *testing.T) {
	if got, want := asFile(revised(t, language.English, french)), asFile(revised(t, french, french)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

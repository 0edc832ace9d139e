package output

import (
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ")

func TestAlertsInFrench(t *testing.T) {
	o := withOrders()
	o.Language = "fr"
	o.Finishing = []plan.Run{{TripID: "finishing", StartTime: eight, Terminus: 4, Prelude: plan.Prelude{Underway: visits("x1 b3")}}}
	o.Incidents = []plan.Incident{{Text: "Bus 1", Routes: []transit.RouteIndex{0}, Section: []transit.Link{{From: 2, To: 3}}}}
	var got []string
	for _, e := range readBack(t, alerts, o) {
		for _, text := range slices.Concat(e.Alert.HeaderText.Translation, e.Alert.DescriptionText.Translation) {
			if got = append(got, plainSpaces.Replace(text.GetText())); text.GetLanguage() != "fr" {
				t.Errorf("%q is tagged %q", text.GetText(), text.GetLanguage())
			}
		}
	}
	want := []string{
		"Ligne 1 direction Elm : déviation entre Alder et Elm",
		"Les bus qui quittent Alder à 8 h 00 et 8 h 10 desservent ensuite Xenia, Dogwood et Cedar, puis rejoignent Elm. Ils ne desservent pas Birch. " +
			"Passages à l’arrêt Xenia : 8 h 03 et 8 h 13. Passages à l’arrêt Dogwood : 8 h 06 et 8 h 16. Passages à l’arrêt Cedar : 8 h 08 et 8 h 18.",
		"Ligne 1, course de 8 h 00 vers Elm : 1 arrêt non desservi", "Le bus qui quitte Cedar à 8 h 04 ne dessert pas Dogwood.",
		"Navette de bus entre Xenia et Yew", "Elle dessert Birch. Départ depuis Xenia vers Yew : 8 h 10. Départ depuis Yew vers Xenia : 8 h 20.",
		"Navette de bus depuis Xenia vers Yew", "Elle dessert Birch. Départ depuis Xenia vers Yew : 8 h 20.",
		"Ligne 1, course de 8 h 00 vers Elm : déviation en cours", "Le bus est en route et dessert Xenia. Passage à l’arrêt Xenia : 8 h 01.",
		"Bus 1", "La circulation est maintenue de part et d’autre du tronçon interrompu, mais aucun véhicule ne le traverse.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestMessagesGoIndexForIndexWithOrders(t *testing.T) {
	var got []string
	for _, m := range Messages(withOrders()) {
		got = append(got, m.Header)
	}
	want := []string{
		"Line 1 towards Elm is diverted between Alder and Elm", "", "Line 1, the 08:00 to Elm, skips 1 stop", "",
		"Shuttle bus between Xenia and Yew", "Shuttle bus from Xenia to Yew",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSummaryInFrench(t *testing.T) {
	p := samplePlan()
	p.Language = "fr"
	got := plainSpaces.Replace(Summary(p))
	for _, want := range []string{
		"la perturbation coûte 55 000 voyageurs-minutes.\nLe plan en récupère 11 000 (20 %) en simulation, avec 3 consignes.\n",
		"  2  23 h 59  Spare bus relay-1, 23:59: make one run from Birch to Cedar, non-stop\n              [1 véhicule]\n  3   0 h 04  Line 1",
		"  régularité          -1 200  attente au départ\n  correspondance           0  attente en correspondance\n",
		"4 200 plans évalués en 1,3 s sur 1 îlot (memetic, graine 7) ; recherche interrompue.\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

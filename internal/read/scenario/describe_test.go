package scenario

import (
	"slices"
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/language"
)

var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ")

func TestIncidentsInFrench(t *testing.T) {
	town := withLinks(t)
	text := strings.NewReplacer("language: en", "language: fr", "per_hour: 400", "per_hour: 1400").Replace(everything)
	english, french := town.parse(t, strings.Replace(text, "language: fr", "", 1)), town.parse(t, text)
	var got []string
	for i, in := range french.Incidents {
		got = append(got, plainSpaces.Replace(in.Text))
		if other := english.Incidents[i]; in.Texts.In(language.English) != other.Text || other.Texts.In(french.Language) != in.Text {
			t.Errorf("%q and %q are not each other's translations", in.Texts, other.Texts)
		}
	}
	want := []string{
		"Tram 1 : circulation interrompue entre Birch et Cèdre jusqu’à 8 h 45",
		"L’arrêt Elm est fermé de 8 h 10 à 8 h 30",
		"Tram 1, course de 8 h 20 vers Alder : retard de 9 min à l’arrêt Cèdre",
		"Bus 2, course de 8 h 10 vers Market : suppression",
		"Tram 1 : circulation ralentie entre Cèdre et Dogwood (temps de parcours multiplié par 1,5)",
		"Bus 2 : route barrée entre Market et Elm",
		"Alder : affluence, 1 400 voyageurs de plus par heure jusqu’à 8 h 20",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestDerivedRulesAreExplainedInFrench(t *testing.T) {
	s := withLinks(t).parse(t, head+"language: fr\nincidents: [{kind: closure, routes: [tram], from: B, to: C}]")
	if !strings.Contains(s.DerivedRules, "# Les véhicules des lignes touchées") || !strings.Contains(s.DerivedTexts.In(language.English), "# The lines") {
		t.Errorf("got %q", s.DerivedTexts)
	}
}

func TestAnUnknownLanguageIsRefused(t *testing.T) {
	_, err := Parse(t.Context(), "s.yaml", []byte(head+"language: klingon"), withLinks(t))
	if err == nil || !strings.HasPrefix(err.Error(), "s.yaml:5: ") || !strings.Contains(err.Error(), `no language has the tag "klingon"; use en`) {
		t.Errorf("got %v", err)
	}
}

package language

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"maps"
	"testing"
	"time"

	bcp47 "golang.org/x/text/language"

	"github.com/archipel/archipel/internal/transit"
)

const french Language = "fr"

func TestNumbersTimesAndLists(t *testing.T) {
	const morning = 8*transit.Hour + 5*transit.Minute
	for _, c := range []struct {
		say    func(Language) string
		en, fr string
	}{
		{func(l Language) string { return l.Number(-1234566.5) }, "-1,234,567", "-1\u202f234\u202f567"},
		{func(l Language) string { return l.Number(-0.2) }, "0", "0"},
		{func(l Language) string { return l.Decimal(1.96, 1) }, "2.0", "2,0"},
		{func(l Language) string { return l.Significant(1.5, 3) }, "1.5", "1,5"},
		{func(l Language) string { return l.Significant(4.0/3, 3) }, "1.33", "1,33"},
		{func(l Language) string { return l.Clock(morning) }, "08:05", "8\u00a0h\u00a005"},
		{func(l Language) string { return l.Clock(24 * transit.Hour) }, "00:00", "0\u00a0h\u00a000"},
		{func(l Language) string { return l.Date(time.Date(2026, 3, 10, 0, 0, 0, 0, time.UTC)) }, "Tuesday 10 March 2026", "mardi 10 mars 2026"},
		{func(l Language) string { return l.Date(time.Date(2026, 8, 1, 0, 0, 0, 0, time.UTC)) }, "Saturday 1 August 2026", "samedi 1er août 2026"},
		{func(l Language) string { return l.Duration(1250100 * time.Microsecond) }, "1.25s", "1,25\u00a0s"},
		{func(l Language) string { return l.Duration(time.Millisecond) }, "1ms", "1\u00a0ms"},
		{func(l Language) string { return l.And(nil) }, "", ""},
		{func(l Language) string { return l.Or([]string{"a", "b", "c"}) }, "a, b or c", "a, b ou c"},
		{func(l Language) string { return l.And([]string{"Town, Hall", "b"}) }, "Town, Hall and b", "Town, Hall et b"},
		{func(l Language) string { return l.And([]string{"Town, Hall", "b", "c"}) }, "Town, Hall; b; and c", "Town, Hall\u00a0; b\u00a0; et c"},
	} {
		if got := Each(c.say); got.In("") != c.en || got.In(french) != c.fr || c.say("") != c.en || c.say("xx") != c.en {
			t.Errorf("got %q, want %q and %q", got, c.en, c.fr)
		}
	}
}

// useCatalogues puts others in place of the real ones, for one test.
func useCatalogues(t *testing.T, texts map[Language]string) {
	real, all := catalogues, map[Language]*catalogue{}
	for l, text := range texts {
		c, err := parseCatalogue(bcp47.MustParse(l.String()), []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		all[l] = c
	}
	catalogues = func() map[Language]*catalogue { return all }
	t.Cleanup(func() { catalogues = real })
}

func TestMessages(t *testing.T) {
	useCatalogues(t, map[Language]string{
		English: `{a: {way: "{from} to {to}", runs: {one: "{count} run", other: "{count} runs"}, days: {one: a day, other: days}}, b: {c: d}}`,
		french:  `{a: {way: "{from} vers {to}", runs: {one: "{count} course", other: "{count} courses"}}}`,
	})
	for _, c := range [][2]string{
		{french.Say("a.way", "from", "{to}", "to", "{from}"), "{to} vers {from}"},
		{french.Say("a.way", "from", "A"), "A vers {to}"},
		{french.Say("a.nothing"), "a.nothing"},
		{English.Count("a.runs", 0), "0 runs"},
		{English.Count("a.runs", -1), "-1 run"},
		{french.Count("a.runs", 0), "0 course"},
		{french.Count("a.runs", 1), "1 course"},
		{french.Count("a.runs", 1200), "1\u202f200 courses"},
		{french.Count("a.days", 0), "days"}, // an English message follows English rules
		{string(french.JSON("a")), `{"a.days":{"one":"a day","other":"days"},"a.runs":{"one":"{count} course","other":"{count} courses"},"a.way":"{from} vers {to}"}`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestParse(t *testing.T) {
	for tag, want := range map[string]Language{"": English, "en": English, "FR": french, "xx": ""} {
		if got, err := Parse(tag); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v", tag, got, err)
		}
	}
}

func TestJSONLeavesOutEnglish(t *testing.T) {
	for l, want := range map[Language]string{"": `{}`, English: `{}`, french: `{"Language":"fr"}`} {
		got, _ := json.Marshal(struct {
			Language Language `json:",omitzero"`
		}{l})
		if string(got) != want {
			t.Errorf("%q: got %s", l, got)
		}
	}
}

func TestATextIsAlwaysStoredAlike(t *testing.T) {
	text := Each(func(l Language) string { return l.Say("language.name") })
	stored := map[string]bool{}
	for range 50 {
		var data bytes.Buffer
		if err := gob.NewEncoder(&data).Encode(text); err != nil {
			t.Fatal(err)
		}
		stored[data.String()] = true
		var back Text
		if err := gob.NewDecoder(&data).Decode(&back); err != nil || !maps.Equal(back, text) {
			t.Fatalf("got %q, %v", back, err)
		}
	}
	if len(stored) != 1 {
		t.Errorf("it is stored in %d ways", len(stored))
	}
}

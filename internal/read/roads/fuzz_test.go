package roads

import (
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/roadmap"
)

// FuzzStreets gives the graph's builder and the router any ways, nodes and relations. Each is a line: its members, a colon, and its tags.
func FuzzStreets(f *testing.F) {
	f.Add("exf:highway=primary oneway=yes\nx:barrier=bollard\nfrom=de via=e to=eb:type=restriction restriction=only_left_turn")
	f.Add("exfcbe:highway=road junction=roundabout\nfrom=de via=exfcbe to=de:type=restriction restriction=no_u_turn")
	f.Add("aa:highway=road\nabe:\neda:\nouter=abe outer=eda outer=abe:type=multipolygon natural=water")
	f.Fuzz(func(t *testing.T, lines string) {
		town := blocks()
		for line := range strings.Lines(lines) {
			switch members, tags, _ := strings.Cut(line, ":"); {
			case strings.Contains(members, "="):
				town.Relation(members, tags)
			case len(members) == 1:
				town.Tag(rune(members[0]), tags)
			default:
				town.Way(members, tags)
			}
		}
		s, err := Read(t.Context(), extractOf(town.Encode()), requestOf(town), new(Cache))
		if input.IsBad(err) {
			return
		}
		if err == nil {
			err = s.Map.Validate()
		}
		if err != nil {
			t.Fatal(err)
		}
		atlas := roadmap.NewAtlas(nil, s.Map)
		for _, d := range s.Drives {
			if hasWay := d.Metres > 0; hasWay != (atlas.Directions(d.Link) != nil) || hasWay != (len(atlas.OffRoute(d.Link)) > 1) {
				t.Errorf("%v: its length, its directions and its path disagree", d)
			}
		}
	})
}

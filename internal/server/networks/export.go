package networks

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/read/gtfs"
	"github.com/archipel/archipel/internal/read/scenario"
)

// Export returns a situation as a scenario of some name, followed by every file that it names.
// None of them has a name that the network's text gave it, since that may be any path or URL.
func (v *Version) Export(name string, s Situation) ([]output.File, error) {
	named, err := v.draft.Files()
	if err != nil {
		return nil, err
	}
	var files []output.File
	local := map[scenario.Role][]string{}
	s.Realtime = slices.Clone(s.Realtime)
	for _, file := range named {
		own := localNames[file.Role]
		if file.Role == scenario.FeedFile { // whose name is part of the ids that it shares with another
			own = path.Join(fmt.Sprintf("feed-%d", len(local[file.Role])+1), gtfs.PlainName(file.String())+".zip")
		}
		for i, r := range s.Realtime {
			if r.Feed == file.Name || r.Feed == path.Base(strings.ReplaceAll(file.Name, `\`, "/")) {
				s.Realtime[i].Feed = own
			}
		}
		local[file.Role], files = append(local[file.Role], own), append(files, output.File{Name: own, Data: v.contents[file.Name]})
	}
	for i, r := range s.Realtime {
		files = append(files, output.File{Name: readingName(i), Data: r.Data})
	}
	d, err := v.draftOf(s)
	for role, names := range local {
		if role == scenario.FeedFile {
			d = scenario.With(d, string(role), names)
		} else {
			d = scenario.With(d, string(role), names[0])
		}
	}
	return slices.Insert(files, 0, output.File{Name: name, Data: d.Text()}), err
}

var localNames = map[scenario.Role]string{scenario.DemandFile: "demand.csv", scenario.LinksFile: "links.csv", scenario.RoadsFile: "streets.osm.pbf"}

package uploads

import (
	"archive/zip"
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/cluster/wire"
	"github.com/archipel/archipel/internal/demo"
)

// addDemo puts the demo city in a new library, with its scenario as an example.
func (l *Library) addDemo() error {
	city := demo.Files()
	var feed bytes.Buffer
	archive := zip.NewWriter(&feed)
	for _, name := range slices.Sorted(maps.Keys(city)) {
		if strings.HasPrefix(name, demo.Feed+"/") {
			if err := pack(archive, name, bytes.NewReader(city[name])); err != nil {
				return err
			}
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	example := &Example{Scenario: string(city[demo.Scenario]), Files: map[string]string{}}
	for name, content := range map[string][]byte{demo.Feed: feed.Bytes(), demo.Demand: city[demo.Demand], demo.Roads: city[demo.Roads]} {
		u := l.put(wire.Hash(content), name, content)
		u.builtIn, example.Files[name] = true, u.Hash
	}
	l.files[example.Files[demo.Feed]].Example = example
	l.demoNetwork = Example{demo.Network, example.Files}
	return nil
}

// DemoNetwork returns the demo city as a desk's network, ready to set up.
func (l *Library) DemoNetwork() Example { return l.demoNetwork }

package roads

import (
	"math"

	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// area is a box on the map, by its corners.
type area struct{ southWest, northEast roadmap.Point }

const (
	// margin is how far beyond the stops a way between them may lead, in degrees of latitude. It is about 2 km.
	margin = 0.02
	// areaStep is the degrees to which an area is rounded outwards, so that scenarios a little apart share a cached graph.
	areaStep = 0.02
)

// areaAround returns the area for ways between some positions, of which there is one at least.
func areaAround(positions []transit.Position) area {
	low, high := positions[0], positions[0]
	for _, p := range positions {
		low.Lat, low.Lon = min(low.Lat, p.Lat), min(low.Lon, p.Lon)
		high.Lat, high.Lon = max(high.Lat, p.Lat), max(high.Lon, p.Lon)
	}
	const nearPole = 85 // degrees
	lonMargin := margin / math.Cos(min(max(-low.Lat, high.Lat), nearPole)*math.Pi/180)
	corner := func(p transit.Position, sign float64) roadmap.Point {
		outwards := func(degrees, margin, limit float64) float64 {
			return sign * min(math.Ceil((sign*degrees+margin)/areaStep)*areaStep, limit)
		}
		return roadmap.PointAt(transit.Position{Lat: outwards(p.Lat, margin, 90), Lon: outwards(p.Lon, lonMargin, 180)})
	}
	return area{corner(low, -1), corner(high, 1)}
}

func (a area) holds(p roadmap.Point) bool {
	return a.southWest.Lat <= p.Lat && p.Lat <= a.northEast.Lat && a.southWest.Lon <= p.Lon && p.Lon <= a.northEast.Lon
}

package demo

import (
	"math"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/read/roads/pbf"
	"github.com/archipel/archipel/internal/roadmap"
	"github.com/archipel/archipel/internal/transit"
)

// Selmouth's streets are a grid, bent so that each stop is at a crossing.

// spot is a point, in km east and north of Central.
type spot struct{ east, north float64 }

func (s spot) position() transit.Position {
	const lat, lon, kmPerDegree = 45.0, -20.0, 111.195 // open sea, so that it is taken for no real place
	return transit.Position{Lat: lat + s.north/kmPerDegree, Lon: lon + s.east/kmPerDegree/math.Cos(lat*math.Pi/180)}
}

var (
	// The bay is a closed ring. It ends within 2 km of the bus lines, as the area that is kept of an extract does.
	bay = []spot{
		{0.5, -1.5}, {0.75, -1.0}, {1.3, -0.65}, {2.0, -0.35}, {2.7, -0.35}, {3.2, -0.8}, {3.7, -1.5}, {4.9, -1.5}, {5.4, -1.0}, {5.5, 0.1},
		{6.1, 1.0}, {6.6, 2.6}, {7.3, 3.4}, {7.3, -4.4}, {0.8, -4.4}, {0.9, -3.9}, {0.85, -3.3}, {0.35, -2.8}, {0.4, -2.2}, {0.5, -1.5},
	}
	river = []spot{{-2.9, 5}, {-2.5, 3.6}, {-2.6, 2.2}, {-2.45, 1.2}, {-2.6, 0.2}, {-2.55, -0.9}, {-2.8, -1.8}, {-2.2, -3.2}, {-0.8, -4.1}, {0.9, -4.3}}

	streetNames = strings.Fields(`Albion Anchor Barley Beacon Bracken Canal Chapel Cherry Compass Dover Eagle Elm Fern Forge Garden
		Harbour Hawthorn Holly Ivy Juniper Keel Lark Laurel Maple Mariner Meadow Mill Nettle Oak Otter Pilot Quarry Raven Rowan
		Sailor Spring Tern Thistle Union Vine Walnut Weaver Willow Yew`)
)

const (
	blockKm     = 0.3 // between two streets
	builtKm     = 0.9 // from a stop, beyond which there are no streets
	gridSize    = 21  // streets on each side of Central
	mainEvery   = 3   // so many streets apart are the main ones, which alone cross the river
	oneWayEvery = 6
)

// crossing is where a street of the grid that runs north meets one that runs east.
type crossing struct{ column, row int }

func (c crossing) id() int64 { return int64((c.row+gridSize)*(2*gridSize+1) + c.column + gridSize + 1) }

// streets returns the city as an OpenStreetMap extract.
func streets() []byte {
	var e extract
	crossings := layCrossings()
	for row := -gridSize; row <= gridSize; row++ {
		for column := -gridSize; column <= gridSize; column++ {
			if at, built := crossings[crossing{column, row}]; built {
				var tags pbf.Tags
				if row%mainEvery == 0 && column%mainEvery == 0 {
					tags = pbf.Tags{{Key: "highway", Value: "traffic_signals"}}
				}
				e.nodes = append(e.nodes, pbf.Node{ID: crossing{column, row}.id(), Point: roadmap.PointAt(at.position()), Tags: tags})
			}
		}
	}
	for n := -gridSize; n <= gridSize; n++ {
		e.addStreet(crossings, n, " Street", func(along int) crossing { return crossing{along, n} })
		e.addStreet(crossings, n, " Road", func(along int) crossing { return crossing{n, along} })
	}
	e.addWater(river, pbf.Tag{Key: "waterway", Value: "river"})
	e.addWater(bay, pbf.Tag{Key: "natural", Value: "water"})
	return pbf.Encode(e.nodes, e.ways, nil)
}

// layCrossings returns those that are on land and near a stop.
func layCrossings() map[crossing]spot {
	crossings := map[crossing]spot{}
	for row := -gridSize; row <= gridSize; row++ {
		for column := -gridSize; column <= gridSize; column++ {
			east, north := float64(column)*blockKm, float64(row)*blockKm
			at := spot{east + 0.05*math.Sin(1.7*north+east), north + 0.05*math.Sin(1.3*east-north)}
			isNear := func(p place) bool { return p.kmTo(place{east: at.east, north: at.north}) < builtKm }
			const farEast = 99
			if isAtSea := crosses(at, spot{farEast, at.north}, bay)%2 == 1; !isAtSea && slices.ContainsFunc(places, isNear) {
				crossings[crossing{column, row}] = at
			}
		}
	}
	for _, p := range places {
		crossings[crossing{int(math.Round(p.east / blockKm)), int(math.Round(p.north / blockKm))}] = spot{p.east, p.north}
	}
	return crossings
}

// crosses counts how often the segment from a to b crosses a line.
func crosses(a, b spot, line []spot) (times int) {
	isLeft := func(from, to, p spot) bool {
		return (to.east-from.east)*(p.north-from.north) > (to.north-from.north)*(p.east-from.east)
	}
	for i, to := range line[1:] {
		if from := line[i]; isLeft(a, b, from) != isLeft(a, b, to) && isLeft(from, to, a) != isLeft(from, to, b) {
			times++
		}
	}
	return times
}

type extract struct {
	nodes []pbf.Node
	ways  []pbf.Way
}

func (e *extract) addWay(nodes []int64, tags ...pbf.Tag) {
	if len(nodes) > 1 {
		e.ways = append(e.ways, pbf.Way{ID: int64(len(e.ways) + 1), Nodes: nodes, Tags: tags})
	}
}

// addStreet adds street number n of one direction, as a way for each unbroken stretch of it.
func (e *extract) addStreet(crossings map[crossing]spot, n int, suffix string, at func(along int) crossing) {
	tags := pbf.Tags{{Key: "name", Value: streetNames[(7*(n+gridSize)+len(suffix))%len(streetNames)] + suffix}, {Key: "highway", Value: "residential"}}
	isMain := n%mainEvery == 0
	if isMain {
		tags[1].Value = "secondary"
	} else if step := (n + 4*oneWayEvery) % oneWayEvery; step < mainEvery {
		tags = append(tags, pbf.Tag{Key: "oneway", Value: []string{1: "yes", 2: "-1"}[step]})
	}
	var stretch []int64
	for along := -gridSize; along <= gridSize; along++ {
		here, built := crossings[at(along)]
		if !built || !isMain && crosses(crossings[at(along-1)], here, river) > 0 {
			e.addWay(stretch, tags...)
			stretch = nil
		}
		if built {
			stretch = append(stretch, at(along).id())
		}
	}
	e.addWay(stretch, tags...)
}

func (e *extract) addWater(line []spot, tag pbf.Tag) {
	var ids []int64
	for i, s := range line {
		if i > 0 && s == line[0] {
			ids = append(ids, ids[0])
			break
		}
		id := max(e.nodes[len(e.nodes)-1].ID, crossing{gridSize, gridSize}.id()) + 1
		e.nodes, ids = append(e.nodes, pbf.Node{ID: id, Point: roadmap.PointAt(s.position())}), append(ids, id)
	}
	e.addWay(ids, tag)
}

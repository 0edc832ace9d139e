package gtfs

import (
	"cmp"
	"maps"
	"slices"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// Shape is the path of some trips. They share it, and it is never changed.
type Shape []shapePoint

// shapePoint is small, since a feed has millions. It is good to a metre or two.
type shapePoint struct {
	sequence int32
	lat, lon float32
}

func (r *reader) readShapes(t *input.Table) error {
	id, lat, lon, sequence := t.Column("shape_id"), t.Column("shape_pt_lat"), t.Column("shape_pt_lon"), t.Column("shape_pt_sequence")
	shapes := map[string]*Shape{}
	for t.Next() {
		at := position(string(t.Bytes(lat)), string(t.Bytes(lon)))
		number, isNumber := wholeNumber(t.Bytes(sequence))
		if !isNumber || !at.IsOnEarth() {
			r.warn(t, "a point needs a position and a whole shape_pt_sequence; it is not drawn")
			continue
		}
		shape, known := lookUp(shapes, t, id)
		if !known {
			shape = new(Shape)
			shapes[t.Text(id)] = shape
		}
		*shape = append(*shape, shapePoint{number, float32(at.Lat), float32(at.Lon)})
	}
	r.shapes = map[string]Shape{}
	for id, shape := range shapes {
		slices.SortStableFunc(*shape, func(a, b shapePoint) int { return cmp.Compare(a.sequence, b.sequence) })
		if len(*shape) > 1 && t.Err() == nil {
			r.shapes[id] = *shape
		}
	}
	return nil
}

// Courses cuts the trips' shapes at their stops, and returns the course of each link that has one, sorted by link.
func (n *Network) Courses() []transit.Course {
	// Past this many comparisons of a stop with a part of a shape, the remaining links are left straight.
	const mostWork, mostForOne = 50_000_000, 2_000_000
	const tolerance = 4 // metres
	type pattern struct {
		shape       *shapePoint
		first, last transit.StopIndex
		calls       int
	}
	courses, seen, paths, work := map[transit.Link][]transit.Position{}, map[pattern]bool{}, map[*shapePoint][]transit.Position{}, 0
	for _, trip := range n.Trips {
		if trip.Shape == nil || work > mostWork {
			continue
		}
		p := pattern{&trip.Shape[0], trip.Calls[0].Stop, trip.Calls[len(trip.Calls)-1].Stop, len(trip.Calls)}
		if seen[p] {
			continue
		}
		seen[p] = true
		if paths[p.shape] == nil {
			paths[p.shape] = transit.Simplify(trip.Shape.positions(), tolerance)
		}
		if size := len(paths[p.shape]) * len(trip.Calls); size <= mostForOne {
			work += size
			n.addCourses(courses, trip.Calls, paths[p.shape])
		}
	}
	var sorted []transit.Course
	for _, link := range slices.SortedFunc(maps.Keys(courses), transit.CompareLinks) {
		sorted = append(sorted, transit.Course{Link: link, Path: courses[link]})
	}
	return sorted
}

func (s Shape) positions() []transit.Position {
	path := make([]transit.Position, len(s))
	for i, p := range s {
		path[i] = transit.Position{Lat: float64(p.lat), Lon: float64(p.lon)}
	}
	return path
}

// addCourses adds the links of some calls that have no course yet, and whose stops both lie near a path.
func (n *Network) addCourses(courses map[transit.Link][]transit.Position, calls []Call, path []transit.Position) {
	const near = 150 // metres
	places := n.placeAlong(calls, path)
	for k, to := range places[1:] {
		from, link := places[k], transit.Link{From: calls[k].Stop, To: calls[k+1].Stop}
		if courses[link] == nil && max(from.distance, to.distance) <= near {
			courses[link] = slices.Concat([]transit.Position{from.on(path)}, path[from.segment+1:to.segment+1], []transit.Position{to.on(path)})
		}
	}
}

// placeOnPath is the point of a path that stands for a stop.
type placeOnPath struct {
	segment         int
	share, distance float64 // of the segment that lies before it; and from the stop, in metres
}

func (p placeOnPath) on(path []transit.Position) transit.Position {
	return path[p.segment].Towards(path[p.segment+1], p.share)
}

// placeAlong puts the stops of some calls on a path, in their order, with the least distance in all.
// The nearest point alone would not do for a path that passes a stop twice.
func (n *Network) placeAlong(calls []Call, path []transit.Position) []placeOnPath {
	plane, flat, segments := transit.NewPlane(path[0]), make([]transit.Vector, len(path)), len(path)-1
	for i, p := range path {
		flat[i] = plane.At(p)
	}
	// For each call and segment: the best segment for the call up to that one, and the least distance of the calls so far.
	best, least := make([]int32, len(calls)*segments), make([]float64, segments)
	for k, call := range calls {
		stop, row := plane.At(n.Stops[call.Stop].Position), best[k*segments:]
		for j := range segments {
			_, distance := stop.NearestOn(flat[j], flat[j+1])
			least[j], row[j] = least[j]+distance, int32(j)
			if j > 0 && least[j-1] <= least[j] {
				least[j], row[j] = least[j-1], row[j-1]
			}
		}
	}
	places := make([]placeOnPath, len(calls))
	for k, j := len(calls)-1, segments-1; k >= 0; k-- {
		j = int(best[k*segments+j])
		share, distance := plane.At(n.Stops[calls[k].Stop].Position).NearestOn(flat[j], flat[j+1])
		places[k] = placeOnPath{j, share, distance}
	}
	return places
}

package transit

import (
	"cmp"
	"math"
)

// metresPerDegree is the length of a degree of latitude.
const metresPerDegree = 111_195

// Vector is a step on a flat map, in metres.
type Vector struct{ East, North float64 }

// Offset returns the step to q, on a flat map that is true at p.
func (p Position) Offset(q Position) Vector { return NewPlane(p).At(q) }

// Plane is a flat map around a position. It is good for the size of a city.
type Plane struct {
	origin       Position
	metresPerLon float64
}

// NewPlane returns the flat map that is true at a position.
func NewPlane(origin Position) Plane {
	return Plane{origin, metresPerDegree * math.Cos(origin.Lat*math.Pi/180)}
}

// At returns the step from the plane's origin to a position.
func (p Plane) At(q Position) Vector {
	east := q.Lon - p.origin.Lon
	if east > 180 || east < -180 {
		east = math.Remainder(east, 360)
	}
	return Vector{east * p.metresPerLon, (q.Lat - p.origin.Lat) * metresPerDegree}
}

// Minus returns the step from w to v.
func (v Vector) Minus(w Vector) Vector { return Vector{v.East - w.East, v.North - w.North} }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) float64 { return v.East*w.East + v.North*w.North }

// Cross is positive if w points to the left of v, and negative if to the right.
func (v Vector) Cross(w Vector) float64 { return v.East*w.North - v.North*w.East }

// Length returns the step's length in metres.
func (v Vector) Length() float64 { return math.Sqrt(v.Dot(v)) }

// AngleTo returns how far w turns from v, in degrees from -180 to 180. A turn to the left is positive.
func (v Vector) AngleTo(w Vector) float64 { return math.Atan2(v.Cross(w), v.Dot(w)) * 180 / math.Pi }

// NearestOn finds the point nearest to v on the segment from a to b. It returns
// the share of the segment that lies before that point, and its distance from v.
func (v Vector) NearestOn(a, b Vector) (share, distance float64) {
	along, to := b.Minus(a), v.Minus(a)
	if squared := along.Dot(along); squared > 0 {
		share = min(max(to.Dot(along)/squared, 0), 1)
	}
	return share, to.Minus(Vector{share * along.East, share * along.North}).Length()
}

// Towards returns the position at a share of the way to q.
func (p Position) Towards(q Position, share float64) Position {
	return Position{p.Lat + share*(q.Lat-p.Lat), p.Lon + share*(q.Lon-p.Lon)}
}

// Simplify returns a path with only the points that it takes to keep within some metres of
// the given one, by the method of Douglas and Peucker.
func Simplify(path []Position, tolerance float64) []Position {
	if len(path) < 3 {
		return path
	}
	plane, flat := NewPlane(path[0]), make([]Vector, len(path))
	for i, p := range path {
		flat[i] = plane.At(p)
	}
	kept := []Position{path[0]}
	// Long stretches are halved first, since the method's time can grow with the square of their length.
	const longest = 1024
	var simplify func(first, last int)
	simplify = func(first, last int) {
		split, furthest := 0, tolerance
		if last-first > longest {
			split = (first + last) / 2
		}
		for i := first + 1; i < last && last-first <= longest; i++ {
			if _, distance := flat[i].NearestOn(flat[first], flat[last]); distance > furthest {
				split, furthest = i, distance
			}
		}
		if split == 0 {
			kept = append(kept, path[last])
			return
		}
		simplify(first, split)
		simplify(split, last)
	}
	simplify(0, len(path)-1)
	return kept
}

// IsOnEarth reports whether the position has a latitude and a longitude in range.
func (p Position) IsOnEarth() bool { return math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180 }

// Course is the way that vehicles take along a link of their route, from stop to stop.
type Course struct {
	Link
	Path []Position
}

// CompareLinks orders links by the stop that they leave, and then by the one that they reach.
func CompareLinks(a, b Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) }

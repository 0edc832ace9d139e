package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/archipel/archipel/internal/model/street"
)

// studentT has the 97.5th percentile of Student's distribution for 1, 2, … degrees of freedom.
// The last stands for any more, which makes an interval a little too wide.
var studentT = []float64{12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.20, 2.18, 2.16, 2.14, 2.13, 2.12, 2.11, 2.10, 2.09}

// interval returns the mean of two figures or more, and half the width of its 95% confidence interval.
func interval(figures []float64) (mean, margin float64) {
	mean, squares, n := street.Mean(figures), 0.0, float64(len(figures))
	for _, f := range figures {
		squares += (f - mean) * (f - mean)
	}
	return mean, studentT[min(len(figures)-2, len(studentT)-1)] * math.Sqrt(squares/(n-1)/n)
}

// rankCorrelation is Spearman's: 1 if two measures put some plans in the same order, and about 0 if they are unrelated.
func rankCorrelation(a, b []float64) float64 {
	x, y := ranks(a), ranks(b)
	middle, xy, xx, yy := float64(len(a)-1)/2, 0.0, 0.0, 0.0
	for i := range x {
		dx, dy := x[i]-middle, y[i]-middle
		xy, xx, yy = xy+dx*dy, xx+dx*dx, yy+dy*dy
	}
	return xy / math.Sqrt(xx*yy)
}

// ranks returns the place of each figure among them all, from 0. Equal ones share their places.
func ranks(figures []float64) (places []float64) {
	sorted := slices.SortedFunc(slices.Values(figures), cmp.Compare)
	for _, f := range figures {
		first, _ := slices.BinarySearch(sorted, f)
		after, _ := slices.BinarySearch(sorted, math.Nextafter(f, math.Inf(1)))
		places = append(places, float64(first+after-1)/2)
	}
	return places
}

package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"time"
)

const (
	// mostIslands is the last row of compareIslands, which doubles from one island.
	mostIslands = 16
	// n islands each get 1/n^shortening of the time of one alone, so that they may show any speed-up above that.
	shortening = 0.55
	// A curve has pointsPerDoubling points each time that the time doubles, from 1/32 of the time of one island.
	pointsPerDoubling = 3
	doublings         = 5
)

// targets are the shares of one island's last gain for which the times are given.
var targets = []float64{0.9, 0.95, 0.98, 1}

// curve is the mean gain, over the seeds, of the best plan so far.
type curve struct {
	islands int
	points  []point
	// scored is how many plans an island had scored or sketched each second.
	scored float64
}

type point struct{ seconds, gain float64 }

// timeTo returns when a curve first reaches a gain, or NaN if it does not.
func (c curve) timeTo(gain float64) float64 {
	for i, p := range c.points {
		switch {
		case p.gain < gain:
		case i == 0:
			return p.seconds
		default:
			before := c.points[i-1]
			return before.seconds + (p.seconds-before.seconds)*(gain-before.gain)/(p.gain-before.gain)
		}
	}
	return math.NaN()
}

func (c curve) last() point { return c.points[len(c.points)-1] }

func measureCurve(s subject, j *judge, islands int) curve {
	c, end := curve{islands: islands}, limit.Seconds()/math.Pow(float64(islands), shortening)
	for step := -doublings * pointsPerDoubling; ; step++ {
		at := min(limit.Seconds()*math.Exp2(float64(step)/pointsPerDoubling), end)
		c.points = append(c.points, point{seconds: at})
		if at == end {
			break
		}
	}
	for seed := range uint64(*seeds) {
		reports := simulate(s.problem, rig{}, seed+1, islands, duration(end))
		for i := range c.points {
			c.points[i].gain += j.gain(j.leader(reports, duration(c.points[i].seconds))) / float64(*seeds)
		}
		for _, r := range reports {
			if r.Done {
				c.scored += float64(r.Evaluations+r.Estimates) / r.at.Seconds() / float64(islands**seeds)
			}
		}
	}
	return c
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// compareIslands simulates more machines, and prints when each number of islands reaches some gains.
func compareIslands(out io.Writer, subjects []subject) error {
	var curves []curve
	for _, s := range subjects {
		j := newJudge(s.problem, *days)
		curves = nil
		for islands := 1; islands <= mostIslands; islands *= 2 {
			curves = append(curves, measureCurve(s, j, islands))
		}
		printCurves(out, s.name, curves)
	}
	if *plotFile == "" {
		return nil
	}
	return os.WriteFile(*plotFile, plot(subjects[len(subjects)-1].name, curves), 0o644)
}

func printCurves(out io.Writer, title string, curves []curve) {
	alone := curves[0]
	fmt.Fprintf(out, "%s\n\n| islands | time (s) | plans a second, each | last gain |", title)
	for _, share := range targets {
		fmt.Fprintf(out, " time to %.0f (s) |", share*alone.last().gain)
	}
	fmt.Fprint(out, "\n| --: | --: | --: | --: |")
	for range targets {
		fmt.Fprint(out, " --: |")
	}
	for _, c := range curves {
		fmt.Fprintf(out, "\n| %d | %.1f | %.0f | %.0f |", c.islands, c.last().seconds, c.scored, c.last().gain)
		for _, share := range targets {
			gain := share * alone.last().gain
			if seconds := c.timeTo(gain); math.IsNaN(seconds) {
				fmt.Fprint(out, " not reached |")
			} else {
				fmt.Fprintf(out, " %.1f (%.1f×) |", seconds, alone.timeTo(gain)/seconds)
			}
		}
	}
	fmt.Fprint(out, "\n\n")
}

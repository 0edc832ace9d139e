package main

import (
	"bytes"
	"fmt"
	"html"
	"math"

	"github.com/archipel/archipel/internal/language"
)

// The plot's size and the edges of its frame, in pixels.
const (
	plotWidth, plotHeight = 720, 400
	frameLeft, frameRight = 80, 600
	frameTop, frameBottom = 40, 350
)

// curveColours go from light to dark, and can be told apart without seeing colour.
var curveColours = []string{"#e69f00", "#56b4e9", "#009e73", "#0072b2", "#000000"}

// plot draws some curves as an SVG image. Time has a logarithmic scale, and gains start at half of the highest.
func plot(title string, curves []curve) []byte {
	first, last, highest := curves[0].points[0].seconds, curves[0].last().seconds, 1.0
	for _, c := range curves {
		for _, p := range c.points {
			highest = max(highest, p.gain)
		}
	}
	step := math.Pow(10, math.Round(math.Log10(highest/10)))
	low, high := step*math.Floor(highest/2/step), step*math.Ceil(highest/step)
	x := func(seconds float64) float64 {
		return frameLeft + (frameRight-frameLeft)*math.Log(seconds/first)/math.Log(last/first)
	}
	y := func(gain float64) float64 { return frameBottom - (frameBottom-frameTop)*(gain-low)/(high-low) }

	var svg bytes.Buffer
	text := func(x, y float64, anchor, words string) {
		fmt.Fprintf(&svg, "<text x=\"%.0f\" y=\"%.0f\" text-anchor=%q>%s</text>\n", x, y, anchor, html.EscapeString(words))
	}
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="13">
<rect width="100%%" height="100%%" fill="white"/>
<clipPath id="frame"><rect width="100%%" height="%d"/></clipPath>
`, plotWidth, plotHeight, frameBottom)
	text(frameLeft, frameTop/2, "start", title+": gain in passenger-minutes, on simulated machines")
	text((frameLeft+frameRight)/2, plotHeight-10, "middle", "seconds of search")
	for gain := low; gain <= high; gain += step {
		fmt.Fprintf(&svg, "<path d=\"M%d %.0fH%d\" stroke=\"#ddd\"/>\n", frameLeft, y(gain), frameRight)
		text(frameLeft-8, y(gain)+4, "end", fmt.Sprintf("%.0f", gain))
	}
	for seconds := math.Exp2(math.Ceil(math.Log2(first))); seconds <= last; seconds *= 2 {
		fmt.Fprintf(&svg, "<path d=\"M%.0f %dV%d\" stroke=\"#ddd\"/>\n", x(seconds), frameTop, frameBottom)
		text(x(seconds), frameBottom+18, "middle", fmt.Sprintf("%g", seconds))
	}
	for i, c := range curves {
		fmt.Fprintf(&svg, `<g fill="none" stroke=%q stroke-width="2"><polyline clip-path="url(#frame)" points="`, curveColours[i])
		for _, p := range c.points {
			fmt.Fprintf(&svg, "%.1f,%.1f ", x(p.seconds), y(p.gain))
		}
		key := float64(frameTop + 22*(len(curves)-i))
		fmt.Fprintf(&svg, "\"/><path d=\"M%d %.0fh20\"/></g>\n", frameRight+14, key)
		text(frameRight+40, key+4, "start", language.English.Count("overview.islands", c.islands))
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

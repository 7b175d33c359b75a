package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// The measures of one panel of the plot, and of the axes inside it.
const (
	panelWidth, panelHeight = 340, 330
	axisLeft, axisRight     = 56, 326
	axisTop, axisBottom     = 56, 286
)

// colours stay distinct under the common kinds of colour blindness.
var colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7"}

// cactus draws, for wall time, CPU time and memory, each tool's solved problems from the cheapest up.
func (rs results) cactus() string {
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="12">`+"\n", 3*panelWidth, panelHeight)
	b.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	for i, tool := range rs.tools() {
		fmt.Fprintf(&b, `<text x="%d" y="20" font-weight="bold" fill="%s">%s: %d solved</text>`+"\n",
			axisLeft+170*i, colours[i%len(colours)], html.EscapeString(tool), len(rs.of(tool).with(solved)))
	}
	rs.panel(&b, 0, "wall time (s)", wallTime)
	rs.panel(&b, 1, "CPU time (s)", cpuTime)
	rs.panel(&b, 2, "peak memory (MB)", memory)
	return b.String() + "</svg>\n"
}

func (rs results) panel(b *strings.Builder, place int, title string, figure func(result) float64) {
	exponent := func(r result) float64 { return math.Log10(max(figure(r), resolution)) }
	least, most := 1.0, 0.0
	for _, r := range rs.with(solved) {
		least, most = min(least, math.Floor(exponent(r))), max(most, math.Ceil(exponent(r)))
	}
	most = max(most, least+1)
	count := len(rs.problems())
	x := func(n int) float64 { return axisLeft + (axisRight-axisLeft)*float64(n)/float64(count) }
	y := func(e float64) float64 { return axisBottom - (axisBottom-axisTop)*(e-least)/(most-least) }
	label := func(x, y float64, anchor, text string) {
		fmt.Fprintf(b, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, text)
	}

	fmt.Fprintf(b, `<g transform="translate(%d)">`+"\n", place*panelWidth)
	label(axisLeft, axisTop-12, "start", title)
	label((axisLeft+axisRight)/2, axisBottom+34, "middle", "problems solved")
	for e := least; e <= most; e++ {
		fmt.Fprintf(b, `<path d="M%d %.1fH%d" stroke="#ddd"/>`+"\n", axisLeft, y(e), axisRight)
		label(axisLeft-6, y(e)+4, "end", fmt.Sprint(math.Pow10(int(e))))
	}
	for n := 0; n <= count; n += tickStep(count) {
		label(x(n), axisBottom+16, "middle", fmt.Sprint(n))
	}
	for i, tool := range rs.tools() {
		var exponents []float64
		for _, r := range rs.of(tool).with(solved) {
			exponents = append(exponents, exponent(r))
		}
		slices.Sort(exponents)
		fmt.Fprintf(b, `<polyline fill="none" stroke-width="2" stroke="%s" points="`, colours[i%len(colours)])
		for n, e := range exponents {
			fmt.Fprintf(b, "%.1f,%.1f ", x(n+1), y(e))
		}
		b.WriteString(`"/>` + "\n")
	}
	b.WriteString("</g>\n")
}

// tickStep returns a round number that divides an axis into at most eight parts.
func tickStep(length int) int {
	for power := 1; ; power *= 10 {
		for _, step := range []int{power, 2 * power, 5 * power} {
			if length <= 8*step {
				return step
			}
		}
	}
}

package picture

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/d2lang/dagro"
)

// The measures, in pixels, of the monospaced text that page.css sets in a graph.
const (
	letterWidth = 6.7
	lineHeight  = 14
	padding     = 8
)

// A drawing is a graph with a place for everything.
type drawing struct {
	*Graph
	Width, Height float64
	Boxes         []box
	Curves        []curve
	Key           []swatch
	Undrawn       int // arcs
}

type box struct {
	Node
	X, Y, Width, Height float64 // X and Y are those of the centre of its top
	Left                float64
	Fill, Caption       string
	Lines               []string
	Open                bool
}

type curve struct {
	arc
	Path, Label string
	X, Y        float64 // of the label
}

type swatch struct{ Fill, Meaning string }

// layOut ranks the nodes from top to bottom, with dagro's port of Dagre.
func layOut(g *Graph) (*drawing, error) {
	arcs := g.arcs()
	d := &drawing{Graph: g, Undrawn: max(0, len(arcs)-maxArcs), Key: g.key()}
	arcs = arcs[:len(arcs)-d.Undrawn]

	whole := dagro.Attrs{"rankdir": "TB", "nodesep": 24, "edgesep": 12, "ranksep": 36, "marginx": 16, "marginy": 16}
	layout := dagro.NewGraph(dagro.GraphOptions{Compound: true, Multigraph: true}).SetGraph(whole)
	places, routes := make([]dagro.Attrs, len(g.Nodes)), make([]dagro.Attrs, len(arcs))
	for i, n := range g.Nodes {
		b := box{Node: n, Fill: g.fill(n), Caption: n.caption(), Lines: n.lines(), Open: n.isOpen()}
		b.Width, b.Height = textWidth(append(slices.Clip(b.Lines), b.Caption)...)+2*padding, float64((len(b.Lines)+1)*lineHeight+padding)
		d.Boxes, places[i] = append(d.Boxes, b), dagro.Attrs{"width": b.Width, "height": b.Height}
		layout.SetNode(strconv.Itoa(i), places[i])
	}
	for i, a := range arcs {
		routes[i] = dagro.Attrs{"width": textWidth(a.label()), "height": lineHeight, "labelpos": "c"}
		layout.SetEdge(strconv.Itoa(a.From), strconv.Itoa(a.To), routes[i], strconv.Itoa(i))
	}
	if len(g.Nodes) == 0 {
		return d, nil
	}
	if err := dagro.Layout(layout); err != nil {
		return nil, fmt.Errorf("cannot lay out the graph: %w", err)
	}

	d.Width, d.Height = number(whole, "width"), number(whole, "height")
	for i := range d.Boxes {
		b := &d.Boxes[i]
		b.X, b.Y, b.Left = number(places[i], "x"), number(places[i], "y")-b.Height/2, -b.Width/2
	}
	for i, a := range arcs {
		points, _ := routes[i]["points"].([]dagro.Point)
		c := curve{arc: a, Label: a.label(), X: number(routes[i], "x"), Y: number(routes[i], "y"), Path: smooth(points)}
		if a.From == a.To {
			c.loopAt(d.Boxes[a.From])
			d.Width = max(d.Width, c.X+textWidth(c.Label)/2+padding)
		}
		d.Curves = append(d.Curves, c)
	}
	return d, nil
}

// loopAt draws an arc from a box to itself in the room that the layout leaves on its right.
func (c *curve) loopAt(b box) {
	const reach, half = 26, 9
	x, y := b.X+b.Width/2, b.Y+b.Height/2
	c.Path = fmt.Sprintf("M%.1f %.1fc%d %d %d %d 0 %d", x, y-half, reach, -half, reach, 3*half, 2*half)
	c.X, c.Y = x+reach-4+textWidth(c.Label)/2, y
}

func number(a dagro.Attrs, key string) float64 {
	n, _ := a[key].(float64)
	return math.Round(n)
}

func textWidth(lines ...string) float64 {
	letters := 0
	for _, line := range lines {
		letters = max(letters, utf8.RuneCountInString(line))
	}
	return math.Ceil(float64(letters) * letterWidth)
}

// smooth rounds the corners of a route.
func smooth(route []dagro.Point) string {
	var path strings.Builder
	for i, p := range route {
		switch i {
		case 0:
			fmt.Fprintf(&path, "M%.1f %.1f", p.X, p.Y)
		case len(route) - 1:
			fmt.Fprintf(&path, "L%.1f %.1f", p.X, p.Y)
		default:
			before, after := route[i-1], route[i+1]
			fmt.Fprintf(&path, "L%.1f %.1fQ%.1f %.1f %.1f %.1f", (before.X+p.X)/2, (before.Y+p.Y)/2, p.X, p.Y, (p.X+after.X)/2, (p.Y+after.Y)/2)
		}
	}
	return path.String()
}

// key explains the fills that occur.
func (g *Graph) key() []swatch {
	var key []swatch
	if slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Goal }) {
		key = append(key, swatch{goalFill, "goal"})
	}
	switch lo, hi := g.levels(); {
	case lo < hi:
		key = append(key, swatch{shade(0, 1), fmt.Sprint("level ", lo)}, swatch{shade(1, 1), fmt.Sprintf("level %d (%s)", hi, g.Scale)})
	case hi != NoLevel:
		key = append(key, swatch{shade(0, 1), fmt.Sprintf("level %d (%s)", hi, g.Scale)})
	}
	if slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Fails }) {
		key = append(key, swatch{failFill, "the policy fails from here"})
	}
	return key
}

// HasEnvironment reports whether the key must explain the arcs of the environment.
func (d *drawing) HasEnvironment() bool {
	return slices.ContainsFunc(d.Curves, func(c curve) bool { return c.Environment })
}

// HasFailing reports whether the key must explain the arcs of a failing run.
func (d *drawing) HasFailing() bool {
	return slices.ContainsFunc(d.Curves, func(c curve) bool { return c.Failing })
}

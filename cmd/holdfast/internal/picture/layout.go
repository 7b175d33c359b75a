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
	Compact       bool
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
	backward    bool // it runs against the ranks
	Path, Label string
	X, Y        float64 // of the label
}

type swatch struct{ Fill, Meaning string }

// A manner is a way to draw a graph.
type manner struct {
	direction string
	rankGap   int
	compact   bool // boxes hold only their captions, and arcs have no labels
}

// layOut takes the most telling manner that fits, or else the narrowest without labels.
func layOut(g *Graph) (best *drawing, err error) {
	for _, m := range []manner{{"TB", 36, false}, {"LR", 110, false}, {"TB", 56, true}, {"LR", 150, true}} {
		d, err := m.draw(g)
		if err != nil || d.Width <= maxWidth && (m.direction == "TB" || d.Height <= maxHeight) {
			return d, err
		}
		if m.compact && (best == nil || d.Width < best.Width) {
			best = d
		}
	}
	return best, nil
}

// draw places the nodes in ranks with dagro, a port of Dagre.
func (m manner) draw(g *Graph) (*drawing, error) {
	arcs := g.arcs()
	d := &drawing{Graph: g, Compact: m.compact, Undrawn: max(0, len(arcs)-maxArcs), Key: g.key()}
	if len(g.Nodes) == 0 {
		return d, nil
	}
	whole := dagro.Attrs{"rankdir": m.direction, "nodesep": 16, "edgesep": 8, "ranksep": m.rankGap, "marginx": 16, "marginy": 16}
	layout := dagro.NewGraph(dagro.GraphOptions{Compound: true, Multigraph: true}).SetGraph(whole)
	var places, routes []dagro.Attrs
	for i, n := range g.Nodes {
		b := box{Node: n, Fill: g.fill(n), Caption: n.caption(), Open: n.isOpen()}
		if !m.compact {
			b.Lines = n.lines()
		}
		b.Width, b.Height = textWidth(append(slices.Clip(b.Lines), b.Caption)...)+2*padding, float64((len(b.Lines)+1)*lineHeight+padding)
		d.Boxes, places = append(d.Boxes, b), append(places, dagro.Attrs{"width": b.Width, "height": b.Height})
		layout.SetNode(strconv.Itoa(i), places[i])
	}
	for i, a := range arcs[:len(arcs)-d.Undrawn] {
		// Nodes are numbered away from the start, so cutting each cycle here ranks the start first.
		c, route := curve{arc: a, backward: a.From > a.To && g.reaches(a.To, a.From)}, dagro.Attrs{}
		if !m.compact {
			c.Label = a.label()
			route = dagro.Attrs{"width": textWidth(c.Label), "height": lineHeight, "labelpos": "c"}
		}
		d.Curves, routes = append(d.Curves, c), append(routes, route)
		if c.backward {
			a.From, a.To = a.To, a.From
		}
		layout.SetEdge(strconv.Itoa(a.From), strconv.Itoa(a.To), route, strconv.Itoa(i))
	}
	if err := dagro.Layout(layout); err != nil {
		return nil, fmt.Errorf("cannot lay out the graph: %w", err)
	}
	d.Width, d.Height = number(whole, "width"), number(whole, "height")
	d.settle(places, routes)
	return d, nil
}

// settle moves each box and each curve to where the layout put it.
func (d *drawing) settle(places, routes []dagro.Attrs) {
	for i, place := range places {
		b := &d.Boxes[i]
		b.X, b.Y, b.Left = number(place, "x"), number(place, "y")-b.Height/2, -b.Width/2
	}
	for i, route := range routes {
		c := &d.Curves[i]
		if c.From == c.To {
			c.loopAt(d.Boxes[c.From])
			d.Width = max(d.Width, c.X+textWidth(c.Label)/2+padding)
			continue
		}
		points, _ := route["points"].([]dagro.Point)
		if c.backward {
			slices.Reverse(points)
		}
		c.X, c.Y, c.Path = number(route, "x"), number(route, "y"), smooth(points)
	}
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

// HasOpen reports whether the key must explain the boxes that lead out of the drawing.
func (d *drawing) HasOpen() bool { return slices.ContainsFunc(d.Nodes, Node.isOpen) }

// HasFailing reports whether the key must explain the arcs of a failing run.
func (d *drawing) HasFailing() bool {
	return slices.ContainsFunc(d.Curves, func(c curve) bool { return c.Failing })
}

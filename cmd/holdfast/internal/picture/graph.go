package picture

import (
	"fmt"
	"slices"
	"strings"
)

// A Graph is a set of states with the outcomes of the moves in each. Stepping starts at the first.
type Graph struct {
	Nodes   []Node
	Scale   string   // what the levels measure
	Labels  string   // what the labels list
	Remarks []string // on what is left out
}

// A Node is a state, or a class of states.
type Node struct {
	Label    []string  `json:"-"` // short lines for the box
	Facts    []string  `json:"facts"`
	Note     string    `json:"note"`
	Level    int       `json:"level"`
	Rule     int       `json:"rule"` // the one that applies, counted from 1, or 0
	Start    bool      `json:"start"`
	Goal     bool      `json:"goal"`
	Fails    bool      `json:"fails"` // the goal is not assured from here, so there is no level
	Outcomes []Outcome `json:"outcomes"`
}

// An Outcome is a move with one of its successors.
type Outcome struct {
	Move        string `json:"move"`
	Changes     string `json:"changes"`
	To          int    `json:"to"` // a node, or LeftOut
	Environment bool   `json:"environment"`
	Failing     bool   `json:"failing"` // the failing run takes it
}

const (
	// LeftOut is the successor that is not among the nodes.
	LeftOut = -1
	// NoLevel is the level of a node that has none.
	NoLevel = -1
)

// An arc stands for all the outcomes that lead from one node to another.
type arc struct {
	From, To             int
	Environment, Failing bool
	moves                []string
}

func (a arc) label() string {
	if len(a.moves) > 1 {
		return fmt.Sprintf("%s +%d", shorten(a.moves[0]), len(a.moves)-1)
	}
	return shorten(a.moves[0])
}

// arcs puts those of the failing run first, and those of the environment last.
func (g *Graph) arcs() []arc {
	var arcs []arc
	for from, n := range g.Nodes {
		index := map[int]int{}
		for _, o := range n.Outcomes {
			if o.To == LeftOut {
				continue
			}
			if _, seen := index[o.To]; !seen {
				index[o.To], arcs = len(arcs), append(arcs, arc{From: from, To: o.To, Environment: true})
			}
			a := &arcs[index[o.To]]
			a.Environment, a.Failing = a.Environment && o.Environment, a.Failing || o.Failing
			if !slices.Contains(a.moves, o.Move) {
				a.moves = append(a.moves, o.Move)
			}
		}
	}
	rank := func(a arc) int {
		switch {
		case a.Failing:
			return 0
		case a.Environment:
			return 2
		}
		return 1
	}
	slices.SortStableFunc(arcs, func(a, b arc) int { return rank(a) - rank(b) })
	return arcs
}

func (g *Graph) reaches(from, to int) bool {
	seen := []int{from}
	for i := 0; i < len(seen); i++ {
		for _, o := range g.Nodes[seen[i]].Outcomes {
			if o.To != LeftOut && !slices.Contains(seen, o.To) {
				seen = append(seen, o.To)
			}
		}
	}
	return slices.Contains(seen, to)
}

// lines returns the text of the box of a node.
func (n Node) lines() []string {
	var lines []string
	for _, line := range atMost(n.Label, labelLines) {
		lines = append(lines, shorten(line))
	}
	return lines
}

// caption says in words what the colour and the border of a node say.
func (n Node) caption() string {
	var words []string
	if n.Start {
		words = append(words, "start")
	}
	switch {
	case n.Goal:
		words = append(words, "goal")
	case n.Fails:
		words = append(words, "fails")
	case n.Level != NoLevel:
		words = append(words, fmt.Sprintf("level %d", n.Level))
	}
	return strings.Join(words, " · ")
}

// isOpen reports whether a successor of n is left out.
func (n Node) isOpen() bool {
	return slices.ContainsFunc(n.Outcomes, func(o Outcome) bool { return o.To == LeftOut })
}

func shorten(text string) string { return cutTo(text, labelWidth) }

func cutTo(text string, length int) string {
	if letters := []rune(text); len(letters) > length {
		return string(letters[:length-1]) + "…"
	}
	return text
}

// The fills of nodes. Dark text can be read on all of them.
const (
	goalFill  = "#a9e5bb"
	failFill  = "#f9c0bb"
	plainFill = "#eef1f5"
)

// levels returns the least and the greatest level outside the goal, which are NoLevel if there is none.
func (g *Graph) levels() (lo, hi int) {
	lo, hi = NoLevel, NoLevel
	for _, n := range g.Nodes {
		if !n.Goal && n.Level != NoLevel {
			hi = max(hi, n.Level)
			if lo == NoLevel || n.Level < lo {
				lo = n.Level
			}
		}
	}
	return lo, hi
}

func (g *Graph) fill(n Node) string {
	switch {
	case n.Goal:
		return goalFill
	case n.Fails:
		return failFill
	case n.Level == NoLevel:
		return plainFill
	}
	lo, hi := g.levels()
	return shade(n.Level-lo, hi-lo)
}

// shade runs from a pale blue at 0 to a violet at the last.
func shade(i, last int) string {
	mix := func(near, far int) int { return near + (far-near)*i/max(last, 1) }
	return fmt.Sprintf("#%02x%02x%02x", mix(0xd9, 0xa3), mix(0xf1, 0x9c), mix(0xfb, 0xf0))
}

// KeepNear drops all but MaxNodes nodes. It keeps the given one, as the first, then
// the nearest that it leads to, and then others with what they lead to.
func (g *Graph) KeepNear(first int) {
	var kept []Node
	places := map[int]int{}
	place := func(old int) int {
		if at, ok := places[old]; ok {
			return at
		}
		if len(kept) == MaxNodes {
			return LeftOut
		}
		places[old], kept = len(kept), append(kept, g.Nodes[old])
		return places[old]
	}
	next := 0
	for i := range g.Nodes {
		for place((first + i) % len(g.Nodes)); next < len(kept); next++ {
			outcomes := kept[next].Outcomes
			for j := range outcomes {
				outcomes[j].To = place(outcomes[j].To)
			}
		}
	}
	g.Nodes = kept
}

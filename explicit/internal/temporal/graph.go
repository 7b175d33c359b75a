package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
)

// A fairGraph is a digraph with conditions on which of its arcs a fair path repeats.
type fairGraph struct {
	*watch
	space.Digraph
	justice []set
	assumed assumptions
}

// A pair says that a path that repeats a request repeats a response too.
type pair struct{ request, response set }

func (g *fairGraph) states(holds func(s int) bool) set { return g.setOf(g.Len(), holds) }

func (g *fairGraph) everywhere() set { return g.states(func(int) bool { return true }) }

func (g *fairGraph) eachArc(visit func(tail space.ID, arc uint32)) {
	for tail := range space.ID(g.Len()) {
		g.tick()
		for arc := g.First[tail]; arc < g.First[tail+1]; arc++ {
			visit(tail, arc)
		}
	}
}

func (g *fairGraph) arcs(holds func(tail space.ID, arc uint32) bool) set {
	arcs := must(space.Allocate[bool](g.ctx, len(g.Heads)))
	g.eachArc(func(tail space.ID, arc uint32) { arcs[arc] = holds(tail, arc) })
	return arcs
}

// within returns the arcs that leave the given states.
func (g *fairGraph) within(states set) set {
	return g.arcs(func(tail space.ID, _ uint32) bool { return states[tail] })
}

// tails returns the states that the given arcs leave.
func (g *fairGraph) tails(arcs set) set {
	return g.states(func(s int) bool { return slices.Contains(arcs[g.First[s]:g.First[s+1]], true) })
}

// fairCycles returns those of the arcs (of all, if nil) that lie on a fair cycle of them.
// They form separate components, each of which is fair as a whole.
func (g *fairGraph) fairCycles(arcs set, compassion []pair) set {
	for {
		components := must(g.Components(g.ctx, arcs))
		of := components.Of
		arcs = g.arcs(func(tail space.ID, arc uint32) bool {
			return (arcs == nil || arcs[arc]) && of[tail] == of[g.Heads[arc]]
		})
		// dropUnless drops the doomed arcs (all, if nil) of the components without a needed one.
		dropUnless := func(needed, doomed set) (dropped bool) {
			has := make([]bool, components.Count)
			for arc, head := range g.Heads {
				has[of[head]] = has[of[head]] || arcs[arc] && needed[arc]
			}
			for arc, head := range g.Heads {
				if arcs[arc] && !has[of[head]] && (doomed == nil || doomed[arc]) {
					arcs[arc], dropped = false, true
				}
			}
			return dropped
		}
		for _, just := range g.justice {
			dropUnless(just, nil)
		}
		split := false
		for _, p := range compassion {
			split = dropUnless(p.response, p.request) || split
		}
		for _, a := range g.assumed.list {
			split = g.sift(a, arcs, components) || split
		}
		if !split {
			return arcs
		}
	}
}

// A hop is an arc with its tail.
type hop struct {
	tail space.ID
	arc  uint32
}

// leave returns the first of the arcs that leaves s, of which there must be one.
func (g *fairGraph) leave(s space.ID, arcs set) hop {
	return hop{s, g.First[s] + uint32(slices.Index(arcs[g.First[s]:], true))}
}

// shortest returns a shortest path along the arcs (any, if nil) from one of the
// starts to one of the targets, and where it ends.
func (g *fairGraph) shortest(starts []space.ID, arcs, targets set) (path []hop, end space.ID, found bool) {
	type visit struct {
		state space.ID
		from  uint32 // the place of the tail in the queue
		arc   uint32
	}
	seen := must(space.Allocate[bool](g.ctx, g.Len()))
	var queue []visit
	for _, s := range starts {
		seen[s], queue = true, append(queue, visit{state: s})
	}
	for i := 0; i < len(queue); i++ {
		g.tick()
		s := queue[i].state
		if targets[s] {
			for ; i >= len(starts); i = int(queue[i].from) {
				path = append(path, hop{queue[queue[i].from].state, queue[i].arc})
			}
			slices.Reverse(path)
			return path, s, true
		}
		for arc := g.First[s]; arc < g.First[s+1]; arc++ {
			if head := g.Heads[arc]; !seen[head] && (arcs == nil || arcs[arc]) {
				seen[head], queue = true, append(queue, visit{head, uint32(i), arc})
			}
		}
	}
	return nil, 0, false
}

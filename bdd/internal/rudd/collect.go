package rudd

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// AddVars implements engine.Engine.
func (e *Engine) AddVars(levels []int) {
	known := len(e.literals)
	if len(levels) > 0 && levels[0] < known || known+len(levels) > e.lib.Varnum() {
		live := e.live()
		e.order.Insert(levels)
		e.move(live)
	} else {
		e.order.Insert(levels)
	}
	for _, level := range e.order.LevelOf[known:] {
		e.literals = append(e.literals, [2]engine.Ref{e.ref(e.lib.NIthvar(int(level))), e.ref(e.lib.Ithvar(int(level)))})
	}
}

// Collect implements engine.Engine.
func (e *Engine) Collect() { e.move(e.live()) }

// live opens and returns all that the caller's references, the literals and the extra ones reach,
// children first.
func (e *Engine) live(extra ...engine.Ref) (live []engine.Ref) {
	roots := slices.AppendSeq(extra, e.config.Roots)
	for _, pair := range e.literals {
		roots = append(roots, pair[:]...)
	}
	e.walk(roots, func(f engine.Ref) { live = append(live, f) })
	return live
}

// move copies the live functions to a fresh instance, under the same references, and frees the rest.
func (e *Engine) move(live []engine.Ref) {
	old := e.entries
	e.entries = make([]entry, len(old))
	e.restart(2*len(live) + spareNodes)
	for _, f := range live {
		at := old[f>>1]
		at.node = e.pin(e.lib.Ite(e.lib.Ithvar(e.level(at.top)), e.node(at.high), e.node(at.low)))
		e.entries[f>>1], e.refs[*at.node] = at, f
	}
	e.free = e.free[:0]
	for i := len(e.entries) - 1; i > 0; i-- {
		if e.entries[i].node == nil {
			e.free = append(e.free, engine.Ref(2*i))
		}
	}
	e.account()
	e.stats.Collections++
	e.stats.LiveNodes = len(live)
	e.schedule()
}

func (e *Engine) schedule() {
	e.collectAt = max(4*e.stats.Nodes, firstCollection)
	if e.config.Stress {
		e.collectAt = 0
	}
}

func (e *Engine) overLimit() bool {
	c := e.config
	return c.MaxBytes > 0 && e.stats.Bytes > c.MaxBytes || c.MaxNodes > 0 && e.stats.Nodes > c.MaxNodes
}

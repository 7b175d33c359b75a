// Package rudd is the second BDD engine, on github.com/dalzilio/rudd. It shares no algorithm with
// the native kernel, which makes it that kernel's oracle. It never reorders, and heeds limits only
// between calls into the library.
//
// The library has a fixed number of variables, and releases nodes from finalizers that race with
// its operations. So every node that it returns is pinned, and both collecting and inserting a
// variable copy the live functions into a fresh instance.
package rudd

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"

	lib "github.com/dalzilio/rudd"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

const (
	// nodeBytes is a node with its share of the library's map and caches.
	nodeBytes = 128
	// cacheRatio is the size of each of the library's caches, in percent of its nodes.
	cacheRatio = 25
	// An instance starts with room for spareNodes nodes and at least minLevels variables.
	spareNodes, minLevels = 500, 32
	// firstCollection is the least number of nodes at which a collection is due.
	firstCollection = 1 << 19
)

// Engine implements engine.Engine. A reference other than a constant is twice an index into entries.
type Engine struct {
	config engine.Config
	order  engine.Order
	stats  engine.Stats

	lib *lib.BDD
	// produced is the number of nodes that lib had made when it was last asked.
	produced  int
	collectAt int
	replacers map[replacement]lib.Replacer

	entries []entry
	free    []engine.Ref
	// refs maps the library's numbers to references.
	refs     map[int]engine.Ref
	literals [][2]engine.Ref
}

// entry is a function that has been handed out. Its cofactors are equal until it is first opened.
type entry struct {
	node      lib.Node
	top       engine.Var
	low, high engine.Ref
}

// New returns an engine without variables.
func New(config engine.Config) *Engine {
	e := &Engine{config: config, entries: make([]entry, 1)}
	e.restart(spareNodes)
	e.account()
	e.schedule()
	return e
}

// restart replaces the library's instance by an empty one with room for so many nodes.
func (e *Engine) restart(nodes int) {
	levels := max(2*len(e.order.VarAt), minLevels)
	instance, err := lib.New(levels, lib.Nodesize(2*levels+nodes), lib.Cachesize(nodes*cacheRatio/100), lib.Cacheratio(cacheRatio))
	if err != nil {
		panic(fmt.Errorf("rudd: %w", err))
	}
	e.lib, e.produced = instance, 0
	e.refs, e.replacers = map[int]engine.Ref{}, map[replacement]lib.Replacer{}
}

// pin takes a result of the library, and keeps it from ever releasing that node.
func (e *Engine) pin(n lib.Node) lib.Node {
	if e.lib.Errored() {
		panic("rudd: " + e.lib.Error())
	}
	if *n > 1 {
		runtime.SetFinalizer((*int)(n), nil)
	}
	return n
}

func (e *Engine) node(f engine.Ref) lib.Node {
	if f <= engine.True {
		return e.lib.From(f == engine.True)
	}
	return e.entries[f>>1].node
}

// ref pins a result of the library and returns its reference.
func (e *Engine) ref(n lib.Node) engine.Ref {
	if *e.pin(n) <= 1 {
		return engine.Ref(*n)
	}
	f, known := e.refs[*n]
	if known {
		return f
	}
	if last := len(e.free) - 1; last >= 0 {
		f, e.free = e.free[last], e.free[:last]
	} else {
		f, e.entries = engine.Ref(2*len(e.entries)), append(e.entries, entry{})
	}
	e.entries[f>>1], e.refs[*n] = entry{node: n}, f
	return f
}

// account brings the statistics up to date, and returns the number of nodes made since the last
// call. The library tells its figures only as text.
func (e *Engine) account() (made int) {
	text := e.lib.Stats()
	figure := func(label string) int {
		_, rest, _ := strings.Cut(text, label)
		rest = strings.TrimLeft(rest, " ")
		n, err := strconv.Atoi(rest[:max(strings.IndexAny(rest, " \n"), 0)])
		if err != nil {
			panic(fmt.Errorf("rudd: no figure for %q: %w", label, err))
		}
		return n
	}
	made = figure("Produced:") - e.produced
	e.produced += made
	s := &e.stats
	s.Nodes, s.Bytes = figure("Used:"), int64(figure("Allocated:"))*nodeBytes
	s.PeakNodes, s.PeakBytes = max(s.PeakNodes, s.Nodes), max(s.PeakBytes, s.Bytes)
	return made
}

// Branch implements engine.Engine.
func (e *Engine) Branch(f engine.Ref) (v engine.Var, low, high engine.Ref) {
	at := e.entries[f>>1]
	if at.low == at.high {
		at.top, at.low, at.high = e.order.VarAt[e.lib.Label(at.node)], e.ref(e.lib.Low(at.node)), e.ref(e.lib.High(at.node))
		e.entries[f>>1] = at
	}
	return at.top, at.low, at.high
}

// walk calls visit on each decision under fs once, children first.
func (e *Engine) walk(fs []engine.Ref, visit func(engine.Ref)) {
	seen := map[engine.Ref]bool{engine.False: true, engine.True: true}
	var descend func(f engine.Ref)
	descend = func(f engine.Ref) {
		if !seen[f] {
			seen[f] = true
			_, low, high := e.Branch(f)
			descend(low)
			descend(high)
			visit(f)
		}
	}
	for _, f := range fs {
		descend(f)
	}
}

// Measure implements engine.Engine.
func (e *Engine) Measure(fs []engine.Ref, support []bool) (size int) {
	e.walk(fs, func(f engine.Ref) {
		size++
		if support != nil {
			support[e.entries[f>>1].top] = true
		}
	})
	return size
}

// Literal implements engine.Engine.
func (e *Engine) Literal(v engine.Var, value bool) engine.Ref {
	if value {
		return e.literals[v][1]
	}
	return e.literals[v][0]
}

// Order implements engine.Engine.
func (e *Engine) Order() *engine.Order { return &e.order }

// Group implements engine.Engine.
func (e *Engine) Group(level, n int) { e.order.Tie(level, n) }

// SetAutoReorder implements engine.Engine. The order is fixed.
func (*Engine) SetAutoReorder(bool) {}

// Reorder implements engine.Engine. The order is fixed.
func (*Engine) Reorder() {}

// Stats implements engine.Engine.
func (e *Engine) Stats() engine.Stats { return e.stats }

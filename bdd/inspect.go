package bdd

import (
	"math/big"
	"runtime"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// Size returns the number of decision nodes that the engine spends on f. Constants have none.
func (f BDD) Size() int { return f.Manager().Size(f) }

// Size returns the number of decision nodes of fs together, counting shared ones once.
func (m *Manager) Size(fs ...BDD) int {
	refs := make([]engine.Ref, len(fs))
	for i, f := range fs {
		refs[i] = m.own(f)
	}
	return m.engine.Measure(refs, nil)
}

// Support returns the variables that f depends on.
func (f BDD) Support() VarSet {
	m := f.Manager()
	support := make([]bool, m.NumVars())
	m.engine.Measure([]engine.Ref{f.ref}, support)
	var vars []engine.Var
	for v, occurs := range support {
		if occurs {
			vars = append(vars, engine.Var(v))
		}
	}
	return m.set(vars)
}

// Eval returns the value of f under an assignment, which is asked only for the variables on one path.
func (f BDD) Eval(value func(Var) bool) bool {
	m := f.Manager()
	defer m.holdOrder()()
	at := f.ref
	for at > engine.True {
		v, low, high := m.engine.Branch(at)
		at = low
		if value(Var(v)) {
			at = high
		}
	}
	runtime.KeepAlive(f)
	return at == engine.True
}

// Branch returns the top variable of f, which must not be constant, and the cofactors by it.
// An operation may reorder, so a recursion that computes as it descends should use Nodes instead.
func (f BDD) Branch() (v Var, low, high BDD) {
	if f.IsFalse() || f.IsTrue() {
		panic("bdd: a constant has no branches")
	}
	m := f.Manager()
	top, l, h := m.engine.Branch(f.ref)
	return Var(top), m.wrap(l), m.wrap(h)
}

// Node is a decision in the list that [Manager.Nodes] returns. Low and High are indices into it.
type Node struct {
	Var       Var
	Low, High int
}

// Nodes returns the diagram of fs without complement edges, and the index of each function in it.
// Entries 0 and 1 stand for false and true, and children come before their parents. The result
// depends only on the functions and the variable order.
func (m *Manager) Nodes(fs ...BDD) (nodes []Node, roots []int) {
	nodes = []Node{{Var: -1}, {Var: -1, Low: 1, High: 1}}
	indices := map[engine.Ref]int{engine.False: 0, engine.True: 1}
	var visit func(engine.Ref) int
	visit = func(f engine.Ref) int {
		if i, ok := indices[f]; ok {
			return i
		}
		m.meter.Charge(1)
		v, low, high := m.engine.Branch(f)
		n := Node{Var(v), visit(low), visit(high)}
		indices[f] = len(nodes)
		nodes = append(nodes, n)
		return len(nodes) - 1
	}
	for _, f := range fs {
		roots = append(roots, visit(m.own(f)))
	}
	return nodes, roots
}

// Count returns the number of assignments to vars that satisfy f. The set must hold the support of f.
func (f BDD) Count(vars VarSet) *big.Int {
	m := f.Manager()
	rank := make([]int, m.NumVars()) // from 1 at the top of vars; 0 outside
	for i, v := range m.byLevel(vars) {
		rank[v] = i + 1
	}
	nodes, roots := m.Nodes(f)
	// counts[i] ranges over the variables from that of node i down.
	counts := make([]big.Int, len(nodes))
	counts[1].SetInt64(1)
	below := func(z *big.Int, above, i int) *big.Int {
		top := vars.Len() + 1
		if i > 1 {
			top = rank[nodes[i].Var]
		}
		if top == 0 {
			panic("bdd: Count over a set that lacks a variable of the function")
		}
		return z.Lsh(&counts[i], uint(top-above-1))
	}
	var low, high big.Int
	for i := 2; i < len(nodes); i++ {
		m.meter.Charge(1)
		n := nodes[i]
		counts[i].Add(below(&low, rank[n.Var], n.Low), below(&high, rank[n.Var], n.High))
	}
	return below(new(big.Int), 0, roots[0])
}

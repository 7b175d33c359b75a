package pddl

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A world is a set of true atoms. The functions on it interpret a sample by the
// definitions, trying every binding.
type world map[string]bool

type binding map[string]string

func (w world) String() string { return strings.Join(slices.Sorted(maps.Keys(w)), " ") }

func spelt(head string, args []string) string { return sexp{head: head, terms: args}.String() }

func (b binding) objects(terms []string) []string {
	objects := slices.Clone(terms)
	for i, t := range terms {
		if o, ok := b[t]; ok {
			objects[i] = o
		}
	}
	return objects
}

func (b binding) atom(s sexp) string { return spelt(s.head, b.objects(s.terms)) }

func (b binding) extensions(variables []typed) []binding {
	if len(variables) == 0 {
		return []binding{b}
	}
	var all []binding
	for _, o := range members[variables[0].sort] {
		wider := maps.Clone(b)
		wider[variables[0].name] = o
		all = append(all, wider.extensions(variables[1:])...)
	}
	return all
}

func (w world) holds(c sexp, b binding) bool {
	switch c.head {
	case "and":
		return w.holds(c.parts[0], b) && w.holds(c.parts[1], b)
	case "or":
		return w.holds(c.parts[0], b) || w.holds(c.parts[1], b)
	case "imply":
		return !w.holds(c.parts[0], b) || w.holds(c.parts[1], b)
	case "not":
		return !w.holds(c.parts[0], b)
	case "exists":
		return slices.ContainsFunc(b.extensions(c.bound), func(b binding) bool { return w.holds(c.parts[0], b) })
	case "forall":
		return !slices.ContainsFunc(b.extensions(c.bound), func(b binding) bool { return !w.holds(c.parts[0], b) })
	case "=":
		objects := b.objects(c.terms)
		return objects[0] == objects[1]
	}
	return w[b.atom(c)]
}

// derived returns w with the derived atoms that hold in it.
func (w world) derived(s sample) world {
	w = maps.Clone(w)
	for _, axiom := range []sexp{list("near", s.near), list("near", s.near), list("near", s.near), list("far", s.far)} {
		for _, o := range members["object"] {
			if w.holds(axiom.parts[0], binding{"?x": o}) {
				w[spelt(axiom.head, []string{o})] = true
			}
		}
	}
	return w
}

type change struct{ added, deleted []string }

func (w world) changes(e sexp, b binding) []change {
	all := []change{{}}
	combine := func(part sexp, b binding) {
		var product []change
		for _, y := range w.changes(part, b) {
			for _, x := range all {
				product = append(product, change{slices.Concat(x.added, y.added), slices.Concat(x.deleted, y.deleted)})
			}
		}
		all = product
	}
	switch e.head {
	case "and", "forall":
		for _, b := range b.extensions(e.bound) {
			for _, part := range e.parts {
				combine(part, b)
			}
		}
	case "when":
		if w.holds(e.parts[0], b) {
			combine(e.parts[1], b)
		}
	case "oneof":
		return slices.Concat(w.changes(e.parts[0], b), w.changes(e.parts[1], b))
	case "not":
		return []change{{deleted: []string{b.atom(e.parts[0])}}}
	default:
		return []change{{added: []string{b.atom(e)}}}
	}
	return all
}

// transitions returns a set of "action: successor".
func (w world) transitions(s sample) map[string]bool {
	found, full := make(map[string]bool), w.derived(s)
	for _, a := range s.actions {
		for _, b := range (binding{}).extensions(a.bound) {
			if !full.holds(a.parts[0], b) {
				continue
			}
			var args []string
			for _, v := range a.bound {
				args = append(args, b[v.name])
			}
			for _, c := range full.changes(a.parts[1], b) {
				next := maps.Clone(w)
				for _, atom := range c.deleted {
					delete(next, atom)
				}
				for _, atom := range c.added {
					next[atom] = true
				}
				found[spelt(a.head, args)+": "+next.String()] = true
			}
		}
	}
	return found
}

func (s sample) starts() []string {
	start := func(facts ...sexp) string {
		w := make(world)
		for _, f := range slices.Concat(s.facts, facts) {
			w[f.String()] = true
		}
		return w.String()
	}
	if s.oneof == nil {
		return []string{start()}
	}
	var starts []string
	for _, f := range s.oneof {
		starts = append(starts, start(f))
	}
	return starts
}

// worldOf names the true atoms of a state of a ground problem, the derived ones on request.
func worldOf(p *domain.Problem, s domain.State, derived bool) world {
	w := make(world)
	for i, v := range p.Fluents {
		if s[i] != 0 {
			w[spelt(v.Name, v.Args)] = true
		}
	}
	for _, d := range p.Definitions {
		if (derived || slices.Contains(basic, d.Name)) && d.Expr.Holds(s) {
			w[spelt(d.Name, d.Args)] = true
		}
	}
	return w
}

// compareFrom checks the first few states that the given ones lead to.
func compareFrom(t *testing.T, s sample, p *domain.Problem, states []domain.State) {
	system := stepperOf(t, p)
	for i := 0; i < min(len(states), 12); i++ {
		w, got := worldOf(p, states[i], false), make(map[string]bool)
		require.Equal(t, w.derived(s), worldOf(p, states[i], true), "derived atoms in %s of\n%s", w, s)
		require.Equal(t, w.derived(s).holds(s.goal, binding{}), p.Goal.Holds(states[i]), "the goal in %s of\n%s", w, s)
		for j, a := range p.Actions {
			err := system.EachOutcome(t.Context(), states[i], domain.Move{Action: j}, func(next domain.State) bool {
				got[spelt(a.Name, a.Args)+": "+worldOf(p, next, false).String()] = true
				if !slices.ContainsFunc(states, func(old domain.State) bool { return slices.Equal(old, next) }) {
					states = slices.Insert(states, i+1, next)
				}
				return true
			})
			require.NoError(t, err)
		}
		require.Equal(t, w.transitions(s), got, "the moves from %s of\n%s", w, s)
	}
}

func TestGroundingAgreesWithTheCrossProduct(t *testing.T) {
	for seed := range uint64(samples) {
		s := newSample(seed)
		p := mustRead(t, s.String()).Problem
		system := stepperOf(t, p)
		var states []domain.State
		var starts []string
		require.NoError(t, system.EachInitial(t.Context(), func(state domain.State) bool {
			states, starts = append(states, state), append(starts, worldOf(p, state, false).String())
			return true
		}))
		require.ElementsMatch(t, s.starts(), starts, "the initial states of\n%s", s)
		compareFrom(t, s, p, states)
	}
}

func TestGroundingForAnyInitAgreesInAnyState(t *testing.T) {
	for seed := range uint64(samples / 4) {
		s := newSample(seed)
		m := mustReadForAnyInit(t, s)
		state := make(domain.State, len(m.Problem.Fluents))
		for i := range state {
			state[i] = domain.Value(seed * 0x9E3779B97F4A7C15 >> (63 - i) & 1)
		}
		compareFrom(t, s, m.Problem, []domain.State{state})
	}
}

func mustReadForAnyInit(t *testing.T, s sample) *lang.Model {
	t.Helper()
	m, err := ReadForAnyInit(t.Context(), []*source.File{source.New("f.pddl", s.String())})
	require.NoError(t, err)
	return m
}

const samples = 600

func stepperOf(t *testing.T, p *domain.Problem) backend.Stepper {
	t.Helper()
	stepper, err := backend.Open(backend.Explicit, backend.Options{}).Stepper(t.Context(), p)
	require.NoError(t, err)
	return stepper
}

func TestLinearRecursionIsReachability(t *testing.T) {
	const nodes = 7
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		var edges [][2]int
		var facts strings.Builder
		for range 12 {
			e := [2]int{random.IntN(nodes), random.IntN(nodes)}
			edges = append(edges, e)
			fmt.Fprintf(&facts, " (open n%d n%d)", e[0], e[1])
		}
		p := mustRead(t, `(define (domain d) (:requirements :adl :derived-predicates)
  (:predicates (open ?a ?b) (source ?a) (live ?a))
  (:derived (live ?b) (or (source ?b) (exists (?a) (and (open ?a ?b) (live ?a)))))
  (:action cut :parameters (?a ?b) :precondition (open ?a ?b) :effect (not (open ?a ?b)))
  (:action feed :parameters (?a) :effect (source ?a)))
(define (problem p) (:domain d) (:objects n0 n1 n2 n3 n4 n5 n6) (:init`+facts.String()+`) (:goal (live n0)))`).Problem
		for range 50 {
			state, holds := make(domain.State, len(p.Fluents)), map[string]bool{}
			for i, v := range p.Fluents {
				if random.IntN(8) < map[string]int{"open": 6, "source": 1}[v.Name] {
					state[i], holds[v.String()] = 1, true
				}
			}
			for i := range nodes * len(edges) {
				from, to := edges[i%len(edges)][0], edges[i%len(edges)][1]
				if holds[fmt.Sprintf("open(n%d, n%d)", from, to)] && holds[fmt.Sprintf("source(n%d)", from)] {
					holds[fmt.Sprintf("source(n%d)", to)] = true
				}
			}
			for _, d := range p.Definitions {
				if d.Name == "live" {
					require.Equal(t, holds["source("+d.Args[0]+")"], d.Expr.Holds(state), "seed %d", seed)
				}
			}
		}
	}
}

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
)

func TestTracesNameLabelledOutcomes(t *testing.T) {
	p := mustRead(t, `(define (domain d) (:predicates (heads) (six))
		(:action play :effect (and
			(labeled-oneof coin (outcome heads (heads)) (outcome tails (not (heads))))
			(labeled-oneof die (outcome six (six)) (outcome less))))
		(:action cheat :effect (oneof (heads) (six))))
		(define (problem p) (:domain d) (:goal (six)))`).Problem
	play, cheat := &domain.Move{Action: 0}, &domain.Move{Action: 1}
	trace := &domain.Trace{Steps: []domain.Step{
		{State: domain.State{0, 0}, Move: cheat}, {State: domain.State{1, 0}, Move: play}, {State: domain.State{0, 0}, Move: play}, {State: domain.State{1, 1}},
	}}
	require.NoError(t, p.Replay(trace))
	for i, want := range []string{"", "tails, less", "heads, six", ""} {
		require.Equal(t, want, p.FormatOutcome(trace, i))
	}
}

// chance returns a random part of :init, and the sets of atoms that it may add.
func (a author) chance(depth int) (text string, outcomes []world) {
	if depth == 0 {
		atom := oneOf(a, []string{"(p)", "(q)", "(r)", "(s)", "(t)"})
		return atom, []world{{atom: true}}
	}
	left, these := a.chance(a.IntN(depth))
	right, those := a.chance(a.IntN(depth))
	switch a.IntN(4) {
	case 0:
		return fmt.Sprintf("(probabilistic 0.25 %s 3/4 %s)", left, right), slices.Concat(these, those)
	case 1:
		return fmt.Sprintf("(probabilistic 0.25 %s .5 %s)", left, right), slices.Concat(these, those, []world{{}})
	case 2:
		return fmt.Sprintf("(probabilistic 0 %s 0.5 %s)", left, right), append(those, world{})
	}
	for _, this := range these {
		for _, that := range those {
			both := maps.Clone(this)
			maps.Copy(both, that)
			outcomes = append(outcomes, both)
		}
	}
	return fmt.Sprintf("(and %s %s)", left, right), outcomes
}

func TestChancesInInitGiveEveryJointOutcome(t *testing.T) {
	for seed := range uint64(samples) {
		text, outcomes := author{rand.New(rand.NewPCG(seed, 0))}.chance(4)
		want, got := make(map[string]bool), make(map[string]bool)
		for _, w := range outcomes {
			want[w.String()] = true
		}
		p := mustRead(t, `(define (domain d) (:predicates (p) (q) (r) (s) (t)) (:action a :effect (and (not (p)) (not (q)) (not (r)) (not (s)) (not (t)))))
			(define (problem p) (:domain d) (:goal (p)) (:init `+text+`))`).Problem
		require.NoError(t, stepperOf(t, p).EachInitial(t.Context(), func(s domain.State) bool {
			got[worldOf(p, s, false).String()] = true
			return true
		}))
		require.Equal(t, want, got, text)
	}
}

func TestLocalVariablesFollowTheParameters(t *testing.T) {
	p := mustRead(t, `(define (domain d) (:predicates (at ?p) (road ?a ?b))
		(:action go :vars (?from) :parameters (?to) :precondition (and (at ?from) (road ?from ?to)) :effect (at ?to)))
		(define (problem p) (:domain d) (:objects a b) (:init (at a) (road a b)) (:goal (at b)))`).Problem
	require.Equal(t, []string{"go(b, a)"}, actionNames(p))
}

func TestOddCostsAreDroppedAndRemembered(t *testing.T) {
	p := mustRead(t, roads, strings.Replace(trip, "3.0", "3.5", 1)).Problem
	require.False(t, p.HasCosts)
	require.ErrorContains(t, p.CostError, "f.pddl:2:")
}

func TestIndependentVariablesAreNotMultipliedOut(t *testing.T) {
	const objects, variables = 40, 5
	var names strings.Builder
	for i := range objects {
		fmt.Fprintf(&names, " o%d", i)
	}
	for _, goal := range []string{
		"(exists (?a ?b ?c ?d ?e) (and (up ?a) (up ?b) (up ?c) (up ?d) (up ?e)))",
		"(exists (?a ?b ?c ?d ?e) (or (up ?a) (and (up ?b) (up ?c)) (up ?d) (up ?e)))",
		"(forall (?a ?b ?c ?d ?e) (and (up ?a) (imply (up ?b) (up ?c)) (up ?d) (up ?e)))",
		"(not (exists (?a) (exists (?b ?c) (and (up ?a) (up ?b) (exists (?d ?e) (and (up ?c) (up ?d) (up ?e)))))))",
	} {
		p := mustRead(t, `(define (domain d) (:predicates (up ?x)) (:action raise :parameters (?x) :effect (up ?x)))
			(define (problem p) (:domain d) (:objects`+names.String()+`) (:goal `+goal+`))`).Problem
		require.Equal(t, objects*variables, occurrences(p.Goal), goal)
	}
}

func occurrences(e *domain.Expr) (n int) {
	if e.Var() != nil {
		return 1
	}
	for _, arg := range e.Args() {
		n += occurrences(arg)
	}
	return n
}

// The conditions of the samples are too shallow for a quantifier to move far.
func TestDeepConditionsKeepTheirMeaning(t *testing.T) {
	for seed := range uint64(samples) {
		s, a := newSample(seed), author{rand.New(rand.NewPCG(seed, 2))}
		bound := a.variables(3)
		s.goal = sexp{head: oneOf(a, []string{"exists", "forall"}), bound: bound, parts: []sexp{a.condition(bound, basic, 3)}}
		p := mustReadForAnyInit(t, s).Problem
		for range 4 {
			state := make(domain.State, len(p.Fluents))
			for i := range state {
				state[i] = domain.Value(a.IntN(2))
			}
			w := worldOf(p, state, false)
			require.Equal(t, w.holds(s.goal, binding{}), p.Goal.Holds(state), "the goal in %s of\n%s", w, s)
		}
	}
}

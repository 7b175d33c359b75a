package lift

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

const (
	depot = `(define (domain depot) (:requirements :adl :derived-predicates)
  (:types crate van - thing place) (:constants hub - place)
  (:predicates (at ?t - thing ?p - place) (in ?c - crate ?v - van) (road ?a ?b - place) (busy ?v - van) (open))
  (:derived (busy ?v - van) (exists (?c - crate) (in ?c ?v)))
  (:action drive :parameters (?v - van ?a ?b - place) :precondition (and (at ?v ?a) (road ?a ?b)) :effect (and (not (at ?v ?a)) (at ?v ?b)))
  (:action load :parameters (?c - crate ?v - van ?p - place) :precondition (and (at ?c ?p) (at ?v ?p) (not (open))) :effect (and (not (at ?c ?p)) (in ?c ?v)))
  (:action unload :parameters (?c - crate ?v - van) :precondition (and (in ?c ?v) (at ?v hub)) :effect (and (at ?c hub) (not (in ?c ?v)) (open)))
  (:action shut :parameters () :effect (not (open))))
(define (problem two) (:domain depot) (:objects c d - crate v w - van 1st farm - place)
  (:init (at c farm) (at d 1st) (at v hub) (at w farm) (road hub 1st) (road 1st hub) (road 1st farm) (road farm hub))
  (:goal (and (at c hub) (at d hub))))`

	cells = `-- holdfast: --goal done
MODULE cell VAR load : 0..3; mode : {idle, busy};
MODULE main
IVAR act : {fill, move}; which : 0..3;
VAR c : array 1..3 of cell; seen : array 0..1 of array 1..3 of boolean; head : 1..3;
ASSIGN next(c[1].load) := act = fill & which = 1 ? 3 : c[1].load; next(head) := act = move ? 2 : head;
DEFINE done := c[1].load = 3;`
)

// TestARuleIsReadAsItWasMeant holds the learner's own evaluation of random rules against the reader of rule files.
func TestARuleIsReadAsItWasMeant(t *testing.T) {
	for _, text := range []string{depot, cells} {
		file, err := source.Decode("model", []byte(text))
		require.NoError(t, err)
		m, err := load.Read(t.Context(), []*source.File{file}, load.Options{})
		require.NoError(t, err)
		p := m.Problem
		task := Task{Objective: backend.Objective{Problem: p}, Runner: backend.Open(backend.Explicit, backend.Options{})}
		teacher, err := newTeacher(task, nil, newVocabulary(p, newWork(t.Context(), tuning.LiftOnRequest.Learning*100)))
		require.NoError(t, err)
		l := &learner{teacher: teacher}
		testkit.Check(t, 300, func(t *rapid.T) {
			some := domain.Move{Action: rapid.IntRange(0, len(p.Actions)-1).Draw(t, "action"), Inputs: drawValues(t, p.Inputs)}
			r := rule{table: &table{schema: l.schemaOf(some)}}
			for range rapid.IntRange(0, 2).Draw(t, "tests") {
				features := l.features(r.sorts, rapid.IntRange(1, 2).Draw(t, "literals"))
				r.tests = append(r.tests, test{features[rapid.IntRange(0, len(features)-1).Draw(t, "feature")], rapid.Bool().Draw(t, "negated")})
			}
			line, _ := l.spell(r)
			policy := l.read([]rule{r})
			require.NoError(t, l.err, line)
			for range 10 {
				state := drawValues(t, p.Fluents)
				e := &example{state: state, truth: l.truthIn(state)}
				var want, got []int
				for _, o := range l.options(r.schema, e, func(args []object) bool { return r.passes(l.work, e.truth, args) }) {
					if _, exists := r.move(o.args); exists {
						want = append(want, code(l.canonical(o.move)))
					}
				}
				for m := range policy.Moves(state) {
					got = append(got, code(l.canonical(m)))
				}
				slices.Sort(want)
				slices.Sort(got)
				require.Equal(t, slices.Compact(want), slices.Compact(got), "%s in %s", line, p.FormatState(state))
			}
		})
	}
}

func drawValues(t *rapid.T, vars []*domain.Var) (values []domain.Value) {
	for _, v := range vars {
		values = append(values, v.Decode(rapid.Uint64Range(0, v.LastCode()).Draw(t, "value")))
	}
	return values
}

// code numbers the moves of the two models.
func code(m domain.Move) int {
	n := m.Action
	for _, value := range m.Inputs {
		n = 16*n + int(value&15)
	}
	return n
}

package mutex_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/mutex"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func holding(atoms []*domain.Var, s domain.State) (n int) {
	for _, v := range atoms {
		n += int(s[v.Index()])
	}
	return n
}

func TestInvariantsHoldInEveryReachableState(t *testing.T) {
	groups := 0
	testkit.Check(t, 1500, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		found, err := mutex.Infer(context.Background(), p)
		require.NoError(t, err)
		groups += len(found.Cover)
		for _, s := range testkit.Enumerate(p, false).States {
			for _, g := range append(found.Cover, found.Groups...) {
				n := holding(g.Atoms, s)
				require.True(t, n == 1 || n == 0 && !g.ExactlyOne, "%v in %s\n%s", g, p.FormatState(s), testkit.Describe(p))
			}
			for _, v := range p.Fluents {
				require.True(t, s[v.Index()] == 0 || holding(found.Excluded(v), s) == 0, "%s in %s", v, p.FormatState(s))
			}
		}
	})
	assert.Greater(t, groups, 200)
}

func TestCover(t *testing.T) {
	for name, test := range map[string]struct{ effect, init, want string }{
		"a cycle":               {"(and (not (p)) (q))", "(p)", "[{[p q r] true}]"},
		"outcomes":              {"(and (not (p)) (oneof (q) (r)))", "(p)", "[{[p q r] true}]"},
		"deleted in each":       {"(and (q) (oneof (not (p)) (and (not (p)) (s))))", "(p)", "[{[p q r] true}]"},
		"an outcome may lose":   {"(and (not (p)) (oneof (q) (and)))", "(p)", "[{[p q r] false}]"},
		"opposite conditions":   {"(and (not (p)) (when (s) (q)) (when (not (s)) (r)))", "(p)", "[{[p q r] false}]"},
		"one of several starts": {"(and (not (p)) (q))", "(oneof (p) (q))", "[{[p q r] true}]"},
		"a token is copied":     {"(q)", "(p)", "[]"},
		"two tokens":            {"(and (not (p)) (q))", "(p) (q)", "[]"},
	} {
		text := fmt.Sprintf(`(define (domain d) (:predicates (p) (q) (r) (s))
			(:action a :precondition (p) :effect %s)
			(:action b :precondition (q) :effect (and (not (q)) (r)))
			(:action c :precondition (r) :effect (and (not (r)) (p) (s))))
			(define (problem p) (:domain d) (:init %s) (:goal (r)))`, test.effect, test.init)
		m, err := pddl.Read(t.Context(), []*source.File{source.New("d.pddl", text)})
		require.NoError(t, err, name)
		found, err := mutex.Infer(t.Context(), m.Problem)
		require.NoError(t, err, name)
		assert.Equal(t, test.want, fmt.Sprint(found.Cover), name)
	}
}

package temporal_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/temporal"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

func TestACheckerOutlivesACancelledCall(t *testing.T) {
	p := &domain.Problem{Init: domain.True()}
	x := p.AddFluent(domain.Var{Name: "x"})
	checker, spec := temporal.New(backend.Checking{Problem: p, Fairness: backend.Fairness{}}), backend.Spec{Kind: backend.Invariant, Formula: &ctl.Formula{Expr: x.Expr()}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := checker.Check(ctx, spec, false)
	require.ErrorIs(t, err, context.Canceled)
	got, err := checker.Check(t.Context(), spec, false)
	require.NoError(t, err)
	require.False(t, got.Holds)
}

// The automaton must stay small where windows overlap, and tell each from one that is a step shorter.
func TestOverlappingWindows(t *testing.T) {
	p := &domain.Problem{Init: domain.True()}
	request, response := p.AddFluent(domain.Var{Name: "request"}), p.AddFluent(domain.Var{Name: "response"})
	p.Actions = []domain.Action{{Changes: p.Fluents}}
	apply := func(op ctl.Op, args ...*ctl.Formula) *ctl.Formula { return &ctl.Formula{Op: op, Args: args} }
	rule := func(op ctl.Op, steps int) *ctl.Formula {
		within := apply(op, &ctl.Formula{Expr: response.Expr()})
		within.Window = &ctl.Window{To: steps}
		return apply(ctl.Always, apply(ctl.Implies, &ctl.Formula{Expr: request.Expr()}, within))
	}
	for _, op := range []ctl.Op{ctl.Eventually, ctl.Always} {
		for _, steps := range []int{39, 40, 41} {
			spec := backend.Spec{Kind: backend.LTL, Formula: apply(ctl.Implies, rule(op, 40), rule(op, steps))}
			got, err := temporal.New(backend.Checking{Problem: p, Fairness: backend.Fairness{}}).Check(t.Context(), spec, false)
			require.NoError(t, err)
			require.Equal(t, steps == 40 || (steps > 40) == (op == ctl.Eventually), got.Holds, "operator %d, %d steps", op, steps)
		}
	}
}

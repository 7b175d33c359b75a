package portfolio

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/qnp"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// Judge decides whether a policy meets an objective. A fault comes with its reason, and its run has been replayed.
func (p *Portfolio) Judge(ctx context.Context, policy *rules.Policy, o backend.Objective) (backend.Verification, error) {
	if !o.IsPlain() {
		v, err := p.VerifyObjective(ctx, policy, o)
		if err != nil || v.Fault == nil {
			return v, err
		}
		return v, backend.Replay(o.Problem, v.Fault.Trace)
	}
	v, err := p.verify(ctx, policy, o.Question)
	if err != nil || v.Fault == nil {
		return v, err
	}
	if err := v.Fault.Confirm(policy, o.Question); err != nil {
		return v, fmt.Errorf("%w: %w", backend.ErrInternal, err)
	}
	v.Fault.Reason = backend.ExplainFault(policy, o.Question, v)
	if o.EndsAvoided(v.Fault.Trace) {
		v.Fault = backend.AvoidedAt(v.Fault.Trace)
	}
	return v, nil
}

func (p *Portfolio) verify(ctx context.Context, policy *rules.Policy, q backend.Question) (v backend.Verification, err error) {
	proved := false
	if p.induction {
		proved, err = proves(ctx, policy, q.Kind)
		if err != nil {
			return v, err
		}
	}
	if !proved {
		return p.explore(ctx, policy, q, 0)
	}
	// The verdict is known, so no limit on the figures can take it back.
	v, err = p.explore(ctx, policy, q, figureSteps)
	switch {
	case errors.Is(err, schedule.ErrUnfinished), limit.IsReached(err):
		return backend.Verification{Method: "induction"}, nil
	case err == nil && v.Fault != nil:
		return v, fmt.Errorf("%w: induction proves the policy, and %s refutes it", backend.ErrInternal, v.Method)
	}
	return v, err
}

// explore verifies a policy on its closure, within a budget unless that is 0.
func (p *Portfolio) explore(ctx context.Context, policy *rules.Policy, q backend.Question, budget int64) (backend.Verification, error) {
	by := func(b backend.Backend) schedule.Method[backend.Verification] {
		return schedule.Method[backend.Verification]{Run: func(ctx context.Context) (backend.Verification, error) { return b.Verify(ctx, policy, q) }}
	}
	methods := []schedule.Method[backend.Verification]{by(p.Backend)}
	if p.enumeration != nil {
		enumeration := by(p.enumeration)
		enumeration.Share, enumeration.Until = enumerationShare, enumerationSteps/enumerationShare
		if max(len(policy.Problem.Actions), len(policy.Rules)) > largeForBDDs {
			methods[0].After, enumeration.Share, enumeration.Until = enumerationSteps, 1, enumerationSteps
		}
		methods = append(methods, enumeration)
	}
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: verifyTurn, Budget: budget}, methods...)
	return answer.Value, err
}

// proves reports whether induction over the rules of a policy goes through.
func proves(ctx context.Context, policy *rules.Policy, kind backend.Kind) (bool, error) {
	if kind == backend.Fair && qnp.InStages(policy) {
		kind = backend.StrongCyclic
	}
	return induction.Proves(ctx, policy, kind)
}

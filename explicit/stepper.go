package explicit

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
)

// A stepper is a [backend.Stepper].
type stepper struct {
	problem *domain.Problem
	system  *space.System
}

func (s stepper) EachInitial(ctx context.Context, visit func(domain.State) bool) error {
	return s.system.EachState(ctx, s.problem.Init, func(state space.Packed) bool { return visit(s.system.Unpack(state)) })
}

func (s stepper) EachTransition(ctx context.Context, from domain.State, action int, visit func(domain.Move, domain.State) bool) error {
	more := true
	return s.system.EachSuccessor(ctx, s.system.Pack(from), action, func(label space.Label, to space.Packed) {
		more = more && visit(s.system.Move(label), s.system.Unpack(to))
	})
}

func (s stepper) EachOutcome(ctx context.Context, from domain.State, m domain.Move, visit func(domain.State) bool) error {
	outcomes, err := s.system.Successors(ctx, from, m)
	slices.Values(outcomes)(visit)
	return err
}

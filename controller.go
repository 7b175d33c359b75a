package holdfast

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// IsGame reports whether the model is a circuit that [LoadOptions.Game] has made a safety game.
func (m *Model) IsGame() bool { return m.read.Avoid != nil }

// Controller returns the circuit of a game that is won, with each input of the agent redefined as a gate.
// That is the form of a solution in SYNTCOMP. It is in AIGER, as text unless binary is set.
func (s *Solution) Controller(ctx context.Context, binary bool) ([]byte, error) {
	switch {
	case !s.model.IsGame() || s.Kind != Safety:
		return nil, errors.New("a controller is written for the safety game of a circuit; any other model converts to aiger under its policy")
	case !s.Wins:
		return nil, errors.New("no policy wins")
	}
	policy, err := s.inner.Policy(ctx, rules.AsFunctions)
	if err != nil {
		return nil, err
	}
	return convert.Controller(s.model.read.Model, policy, binary), nil
}

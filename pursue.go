package holdfast

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	"github.com/holdfast-mc/holdfast/internal/symbolic/extract"
)

// pursue solves for the goals of the model on the chosen backend, and shapes the policy.
func (m *Model) pursue(ctx context.Context, q backend.Question, w objective.Options, o Options) (objective.Solution, error) {
	p, header := m.Problem(), rules.Header{Kind: q.Kind}
	if q.Kind == backend.Maintain {
		header.K = &q.K
	}
	if o.Backend != Explicit {
		a, err := symbolic.NewArena(ctx, p, q.AllStates, m.encoding(o))
		if err != nil {
			return nil, err
		}
		return objective.Solve(ctx, a, m.objective(q), w,
			func(ctx context.Context, matters bdd.BDD, moves symbolic.Moves, form extract.Form) (*rules.Policy, error) {
				return extract.FromMoves(ctx, a.System, matters, moves, header, form)
			})
	}
	a, err := explicit.NewArena(ctx, p, q.AllStates)
	if err != nil {
		return nil, err
	}
	return objective.Solve(ctx, a, m.objective(q), w,
		func(ctx context.Context, matters explicit.States, moves explicit.Moves, form extract.Form) (*rules.Policy, error) {
			system, err := encode.New(ctx, p, encode.Options{Mutexes: !q.AllStates, FixedOrder: true})
			if err != nil {
				return nil, err
			}
			return extract.FromListing(ctx, system, func(yield func(domain.State, []domain.Move) bool) {
				a.Each(matters)(func(s domain.State) bool { return yield(s, a.MovesAt(moves, s)) })
			}, header, form)
		})
}

// grant shapes the policy of a solution that the solvers of one goal have found.
func (s *Solution) grant(ctx context.Context, w objective.Options) (err error) {
	q := s.question
	if s.K != nil {
		q.K = *s.K
	}
	if s.shaped, err = s.model.pursue(ctx, q, w, s.options); err != nil {
		return err
	}
	if s.shaped.Summary().Wins != s.Wins {
		return fmt.Errorf("%w: shaping the policy changed the verdict", ErrInternal)
	}
	if w.LeastCost && s.Wins {
		s.Cost = new(s.shaped.Cost())
	}
	return nil
}

func (s *Solution) pursuedDefeat(ctx context.Context) (*Defeat, error) {
	fault, err := s.shaped.Defeat(ctx)
	if err != nil {
		return nil, err
	}
	if fault == nil {
		return nil, fmt.Errorf("%w: no policy was to win, but one does", ErrInternal)
	}
	d := &Defeat{Reason: s.plainReason(), Trace: fault.Trace}
	switch g := s.model.goals; {
	case g.Recur:
		d.Reason += " that returns to the goal for ever"
	case g.Else != nil:
		d.Reason = "from the initial state below, no policy both tries for the goal and can fall back on the other"
	case len(g.Then) > 0:
		d.Reason = "from the initial state below, no policy reaches the goals in turn"
	}
	d.Story = s.model.tell(fault.Trace, nil) + "(this policy makes for the goal: " + fault.Reason + "; every other policy fails too)"
	return d, nil
}

// verifyPursuit judges a policy for the goals of the model.
func (m *Model) verifyPursuit(ctx context.Context, p *rules.Policy, q backend.Question, o Options, v *Verification) error {
	fault, err := m.judgePursuit(ctx, p, q, o, v)
	if v.Wins = fault == nil; err != nil || v.Wins {
		return err
	}
	v.Cause, v.Reason, v.Trace, v.From = Cause(fault.Cause), fault.Reason, fault.Trace, fault.Trace.Loop
	return m.replay(v.Trace)
}

func (m *Model) judgePursuit(ctx context.Context, p *rules.Policy, q backend.Question, o Options, v *Verification) (fault *objective.Fault, err error) {
	if o.Backend == Explicit {
		a, err := explicit.NewArena(ctx, m.Problem(), false)
		if v.Method = "enumeration"; err == nil {
			fault, v.States, err = objective.Verify(ctx, a, m.objective(q), p)
		}
		return fault, err
	}
	a, err := symbolic.NewArena(ctx, m.Problem(), false, m.encoding(o))
	if v.Method = "fixpoints"; err == nil {
		fault, v.States, err = objective.Verify(ctx, a, m.objective(q), p)
	}
	return fault, err
}

// Package explain tells why a game is lost, as one run that a person can follow.
// It asks a solver of either backend about the few states that it visits, and
// decides nothing itself.
package explain

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Solver answers further questions about the same problem.
type Solver func(ctx context.Context, q backend.Question) (backend.Solution, error)

// An Ending says why the last state of a run is bad for the agent.
type Ending uint8

// The endings.
const (
	Unfinished Ending = iota // the run was cut short
	Stuck                    // the agent has no action
	Hopeless                 // no run of the agent reaches the goal
	Loops                    // the outcomes may repeat forever
	TooFar                   // the goal is more than k steps away
)

// A Reason shows how an initial state loses.
type Reason struct {
	Question backend.Question

	// LeastK is the least window that works if a smaller one was asked for, and otherwise game.LeastK.
	LeastK int

	// Trace starts in the losing state. The agent takes a shortest way to the
	// goal; the outcomes and the environment are against it.
	Trace  domain.Trace
	Ending Ending

	// Distance is the least worst-case number of steps to the goal, if the ending is TooFar.
	Distance int

	// Missing lists conjuncts of the goal that no run from a Hopeless ending makes true.
	Missing []*domain.Expr

	// Obstacle is a conjunct of the goal that loses by itself, if an Unfinished ending knows one.
	Obstacle *domain.Expr

	problem *domain.Problem

	// chancy marks the steps whose move has other outcomes too.
	chancy []bool
}

// Defeat explains a solution that does not win, of any kind but Fair. It may ask
// solve for the weak and the strong solution, and for the least window.
func Defeat(ctx context.Context, p *domain.Problem, q backend.Question, lost backend.Solution, solve Solver) (*Reason, error) {
	summary := lost.Summary()
	if summary.Wins {
		return nil, errors.New("there is no defeat to explain")
	}
	r := &Reason{Question: q, LeastK: backend.LeastK, problem: p}
	r.Trace.Steps = []domain.Step{{State: summary.Loser}}
	n := narrator{Reason: r, ctx: ctx, solve: solve, stepper: lost.Stepper()}
	if summary.Partial { // whole regions were too hard to come by, so it is no use to ask for more
		r.Obstacle = summary.Obstacle
		return r, nil
	}
	var err error
	switch q.Kind {
	case backend.Weak:
		err = n.explainWeak()
	case backend.Strong:
		err = n.explainStrong(lost)
	case backend.StrongCyclic:
		err = n.explainStrongCyclic(lost)
	case backend.Maintain:
		err = n.explainMaintain(lost)
	default:
		err = fmt.Errorf("no run explains the kind %s", q.Kind)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// A narrator extends the trace of a reason until it has an ending.
type narrator struct {
	*Reason
	ctx     context.Context
	stepper backend.Stepper
	solve   Solver
}

func (n *narrator) here() domain.State { return n.Trace.Steps[len(n.Trace.Steps)-1].State }

func (n *narrator) ask(kind backend.Kind) (backend.Solution, error) {
	return n.solve(n.ctx, backend.Question{Kind: kind, K: backend.LeastK, AllStates: n.Question.AllStates})
}

func (n *narrator) take(steps ...step) {
	for _, s := range steps {
		n.Trace.Steps[len(n.Trace.Steps)-1].Move = &s.move
		n.Trace.Steps = append(n.Trace.Steps, domain.Step{State: s.to})
		n.chancy = append(n.chancy, s.chancy)
	}
}

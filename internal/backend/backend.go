// Package backend is the interface that the symbolic and the explicit backend both
// implement, with its questions and answers. It decides nothing. Its tests are the
// conformance suite: they put the same random questions to each backend, and judge the
// answers by the definitions.
//
// The backends are public packages that export almost nothing, so they hand over their
// implementations by [Register], as the drivers of database/sql do.
package backend

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A Backend answers questions about valid problems. It keeps nothing from one call to
// the next, and is safe for concurrent use; what it returns is not.
type Backend interface {
	// Region computes the whole winning region of a problem that has a goal.
	Region(ctx context.Context, p *domain.Problem, q Question) (Solution, error)
	// Shortcuts returns further methods, for a caller that needs only a verdict and one policy.
	Shortcuts(p *domain.Problem, q Question) Shortcuts
	// SolveObjective solves for richer goals, and shapes the policy.
	SolveObjective(ctx context.Context, o Objective, s Shaping) (ObjectiveSolution, error)

	// Verify judges a policy for the goal of its problem.
	Verify(ctx context.Context, p *rules.Policy, q Question) (Verification, error)
	// VerifyObjective judges a policy for richer goals, of any kind but Maintain.
	VerifyObjective(ctx context.Context, p *rules.Policy, o Objective) (Verification, error)
	// VerifyReactive answers all questions about a reactive policy.
	VerifyReactive(ctx context.Context, q reactive.Question) (*reactive.Answer, error)
	// ControlReactive plans for the equalized states that runs of a reactive policy reach, or for all.
	ControlReactive(ctx context.Context, q reactive.Question, everywhere bool) (*reactive.Controller, error)

	// Checkers returns one checker for each method that the backend has. None has done any work yet.
	Checkers(s Checking) []Checker

	// Plan returns a shortest solution of a query, or nil if it has none.
	Plan(ctx context.Context, p *domain.Problem, q Query, count bool) (*Plan, error)
	// Conformant returns a shortest sequence of at most maxSteps moves of the agent,
	// each possible in every state that those before may lead to, that surely ends
	// in the goal. It reports whether there is one; without initial states there is none.
	Conformant(ctx context.Context, p *domain.Problem, maxSteps int) ([]domain.Move, bool, error)
	// Monitor prepares to diagnose the execution of a plan.
	Monitor(ctx context.Context, b *Background) (Monitor, error)

	// Census counts the reachable states and, with allStates, all legal states and transitions.
	Census(ctx context.Context, p *domain.Problem, allStates bool) (Census, error)
	// Stepper lists the states and transitions of a problem. Of some moves that have the
	// same outcomes and agree on the observed expressions, it may list only one.
	Stepper(ctx context.Context, p *domain.Problem, observed ...*domain.Expr) (Stepper, error)
}

// A DeadEndFinder is a backend that can also state, as a condition on fluents, which
// legal states have no move.
type DeadEndFinder interface {
	DeadEnds(ctx context.Context, p *domain.Problem) (*domain.Expr, error)
}

// A Name is that of a backend.
type Name string

// The backends.
const (
	Symbolic Name = "symbolic"
	Explicit Name = "explicit"
)

// Options say how to hold a problem as BDDs, and never change a verdict.
type Options struct {
	Rudd bool // in place of the native engine
	// Order names the variables to put first, from the root down. A name may end
	// in the number of a bit, as in "x.0"; names of no variable are ignored.
	Order []string
	// Stress collects, and reorders, before every operation. It is for tests.
	Stress bool
	// Levels fixes how the levels of a region are found. It is for tests.
	Levels LevelForm
}

// A LevelForm is a way to hold the levels of a region.
type LevelForm uint8

// The forms.
const (
	Quickest LevelForm = iota
	AsRings
	AsDiagram // where the engine has them
)

var registered = map[Name]func(Options) Backend{}

// Register makes a backend available. Its package calls this from init.
func Register(name Name, open func(Options) Backend) { registered[name] = open }

// Open returns a backend, whose package the program must import.
func Open(name Name, options Options) Backend {
	open, ok := registered[name]
	if !ok {
		panic("backend: the package " + string(name) + " is not imported")
	}
	return open(options)
}

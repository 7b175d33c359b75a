package holdfast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// PlanOptions say what kind of plan to look for.
type PlanOptions struct {
	Options

	// Query is one of [Model.Queries]. Its conditions take the place of the initial
	// states and the goal, and its solutions are counted.
	Query string

	// Conformant asks for a plan that reaches the goal from every initial state
	// under every outcome. Otherwise some initial state and some outcomes will do.
	Conformant bool
}

// A PlanResult is a shortest plan, or word that there is none.
type PlanResult struct {
	Found bool
	Moves []domain.Move

	// Trace is a run of the plan that reaches the goal. A conformant plan has none,
	// since every run does.
	Trace *domain.Trace

	// Solutions counts the trajectories of the plan's length that meet the query.
	// It is nil without a query and for a conformant plan. If counting took too
	// long, AtLeast is set and Solutions is a lower bound.
	Solutions *big.Int
	AtLeast   bool

	Warnings []string
}

// Queries returns the labels of the queries in the files of the model, in their
// order. The first that its file leaves without a label has the label "unlabelled".
func (m *Model) Queries() []string {
	var labels []string
	for _, q := range m.read.Queries {
		labels = append(labels, q.Label)
	}
	return labels
}

// Plan looks for a shortest sequence of the agent's moves that reaches the goal or answers a query.
func (m *Model) Plan(ctx context.Context, opts PlanOptions) (*PlanResult, error) {
	p, err := m.portfolio(opts.Options)
	if err != nil {
		return nil, err
	}
	return m.plan(ctx, p, opts)
}

func (m *Model) plan(ctx context.Context, p *portfolio.Portfolio, opts PlanOptions) (*PlanResult, error) {
	q, err := m.query(opts.Query)
	if err := cmp.Or(err, m.needPlainGoal("a plan")); err != nil {
		return nil, err
	}
	r := &PlanResult{}
	if m.Problem().HasEnvironment() {
		r.Warnings = append(r.Warnings, "a plan leaves the environment's actions out; solve takes them into account")
	}
	if q.FromInitial {
		r.Warnings = append(r.Warnings, m.warnOfNoStart(ctx, "there is no plan")...)
	}
	if opts.Conformant {
		return m.planConformant(ctx, p, q, opts.Query, r)
	}
	found, err := p.Shortest(ctx, m.Problem(), q, opts.Query != "")
	switch {
	case err != nil:
		return nil, err
	case found != nil:
		r.Found, r.Moves, r.Trace, r.Solutions, r.AtLeast = true, backend.Moves(found.Trace), found.Trace, found.Solutions, found.AtLeast
	case opts.Query != "":
		r.Solutions = new(big.Int)
	}
	return r, nil
}

func (m *Model) planConformant(ctx context.Context, p *portfolio.Portfolio, q backend.Query, label string, r *PlanResult) (*PlanResult, error) {
	from, to, plain := q.Ends()
	if !plain {
		return nil, fmt.Errorf("a conformant plan needs a query with conditions on the state at 0 and at maxstep, and no others; query %s is not one", label)
	}
	problem := m.Problem().Clone()
	problem.Init, problem.Goal = from, to
	moves, found, err := p.Conformant(ctx, problem, q.MaxSteps)
	if err != nil {
		return nil, err
	}
	r.Moves, r.Found = moves, found
	if found && len(moves) < q.MinSteps {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the plan is shorter than the %d steps that the query asks for", q.MinSteps))
	}
	return r, nil
}

func (m *Model) query(label string) (backend.Query, error) {
	labels := m.Queries()
	switch i, p := slices.Index(labels, label), m.Problem(); {
	case i >= 0:
		return m.read.Queries[i].Query, nil
	case label == "" && p.Goal == nil:
		return backend.Query{}, errNoGoal
	case label == "":
		q := backend.Reach(p.Init, p.Goal)
		q.FromInitial = true
		return q, nil
	case len(labels) == 0:
		return backend.Query{}, errors.New("the model has no queries")
	}
	return backend.Query{}, fmt.Errorf("unknown query %q (there are %s)%s", label, strings.Join(labels, ", "), source.Suggest(label, labels))
}

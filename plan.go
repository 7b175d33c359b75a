package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit/plan"
	"github.com/holdfast-mc/holdfast/internal/source"
	symbolicplan "github.com/holdfast-mc/holdfast/internal/symbolic/plan"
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
	q, err := m.query(opts.Query)
	if err := errors.Join(opts.validate(), err); err != nil {
		return nil, err
	}
	if m.goals != nil {
		return nil, errPlainGoalOnly("a plan")
	}
	r := &PlanResult{}
	if m.Problem().HasEnvironment() {
		r.Warnings = append(r.Warnings, "a plan leaves the environment's actions out; solve takes them into account")
	}
	if opts.Conformant {
		err = m.planConformant(ctx, q, opts, r)
	} else {
		err = m.planTrajectory(ctx, q, opts, r)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// errPlainGoalOnly refuses a model from [Model.WithGoals], whose goals an answer would not heed.
func errPlainGoalOnly(subject string) error {
	return errors.New("--then, --else, --recur and --avoid do not go with " + subject)
}

func (m *Model) query(label string) (backend.Query, error) {
	labels := m.Queries()
	switch i, p := slices.Index(labels, label), m.Problem(); {
	case i >= 0:
		return m.read.Queries[i].Query, nil
	case label == "" && p.Goal == nil:
		return backend.Query{}, errNoGoal
	case label == "":
		return backend.Reach(p.Init, p.Goal), nil
	case len(labels) == 0:
		return backend.Query{}, errors.New("the model has no queries")
	}
	return backend.Query{}, fmt.Errorf("unknown query %q (there are %s)%s", label, strings.Join(labels, ", "), source.Suggest(label, labels))
}

func (m *Model) planTrajectory(ctx context.Context, q backend.Query, opts PlanOptions, r *PlanResult) (err error) {
	p, count := m.Problem(), opts.Query != ""
	var answer *backend.Plan
	if opts.Backend == Explicit {
		answer, err = plan.Solve(ctx, &p.Domain, q, count)
	} else {
		encoding := m.encoding(opts.Options)
		encoding.Mutexes = opts.Query == "" // a query may start in any state
		answer, err = symbolicplan.Solve(ctx, p, q, count, encoding)
	}
	switch {
	case err != nil:
		return err
	case answer == nil && count:
		r.Solutions = new(big.Int)
	case answer != nil:
		if err := errors.Join(p.Replay(answer.Trace), q.Check(answer.Trace)); err != nil {
			return fmt.Errorf("%w: the plan that was found is wrong: %w", ErrInternal, err)
		}
		r.Found, r.Moves, r.Trace, r.Solutions, r.AtLeast = true, backend.Moves(answer.Trace), answer.Trace, answer.Solutions, answer.AtLeast
	}
	return nil
}

func (m *Model) planConformant(ctx context.Context, q backend.Query, opts PlanOptions, r *PlanResult) (err error) {
	p, plain := m.Problem().Clone(), false
	if p.Init, p.Goal, plain = q.Ends(); !plain {
		return fmt.Errorf("a conformant plan needs a query with conditions on the state at 0 and at maxstep, and no others; query %s is not one", opts.Query)
	}
	if opts.Backend == Explicit {
		r.Moves, r.Found, err = plan.Conformant(ctx, p, q.MaxSteps)
	} else {
		encoding := m.encoding(opts.Options)
		encoding.Mutexes = true
		r.Moves, r.Found, err = symbolicplan.Conformant(ctx, p, q.MaxSteps, encoding)
	}
	if r.Found && len(r.Moves) < q.MinSteps {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the plan is shorter than the %d steps that the query asks for", q.MinSteps))
	}
	return err
}

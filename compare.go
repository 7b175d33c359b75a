package holdfast

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/policy"
)

// A Comparison sets the answers of the two backends side by side. Each has worked alone,
// without the planner, the SAT solver, induction or the other backend.
type Comparison struct {
	Symbolic, Explicit Attempt
	// Default is the answer under the zero [Options], where those allow further methods:
	// for Solve, Verify and Plan. Otherwise it is nil.
	Default *Attempt
	// Difference names the first thing on which they disagree, and is empty if there is none.
	Difference string
	// State is the state on which they differ, if it is one.
	State domain.State
	// Shared names the code that both backends ran. Their agreement is no evidence about that.
	Shared []string
}

// An Attempt is the part of one side in a comparison.
type Attempt struct {
	Verdict bool
	Time    time.Duration
	Says    string // about the difference, if this side has a part in it
}

// A comparer puts one question to each side.
type comparer[T any] struct {
	ask     func(Options, *portfolio.Portfolio) (T, error)
	verdict func(T) bool
	differ  func(a, b T) (*backend.Difference, error)
	// askDefault, if set, is ask for the third side. Its answer is held against the explicit one.
	askDefault    func(Options, *portfolio.Portfolio) (T, error)
	differDefault func(a, explicit T) (*backend.Difference, error)
	shared        []string
}

// compare also returns the symbolic answer.
func (c comparer[T]) compare(m *Model, o Options) (_ *Comparison, symbolic T, err error) {
	if err := o.validate(); err != nil {
		return nil, symbolic, err
	}
	attempt := func(side *Attempt, name Backend, open func(backend.Name, backend.Options, int) *portfolio.Portfolio, ask func(Options, *portfolio.Portfolio) (T, error)) (answer T) {
		if err != nil {
			return answer
		}
		o.Backend = name
		started := time.Now()
		answer, err = ask(o, open(backend.Name(name), m.encoding(o), o.Jobs))
		side.Time, side.Verdict = time.Since(started), err == nil && c.verdict(answer)
		return answer
	}
	r := &Comparison{Shared: append([]string{"the readers"}, c.shared...)}
	symbolic = attempt(&r.Symbolic, Symbolic, portfolio.Alone, c.ask)
	explicit := attempt(&r.Explicit, Explicit, portfolio.Alone, c.ask)
	var third T
	if c.askDefault != nil {
		r.Default = &Attempt{}
		third = attempt(r.Default, Symbolic, portfolio.New, c.askDefault)
	}
	if err != nil {
		return nil, symbolic, err
	}
	found, err := c.differ(symbolic, explicit)
	dissenter := &r.Symbolic
	if found == nil && err == nil && r.Default != nil {
		found, err = c.differDefault(third, explicit)
		dissenter = r.Default
	}
	if err != nil {
		return nil, symbolic, err
	}
	if found != nil {
		r.Difference, r.State, dissenter.Says, r.Explicit.Says = found.Subject, found.State, found.Says[0], found.Says[1]
	}
	return r, symbolic, nil
}

const sharedObjectives = "the fixpoints of richer goals and shapes"

// CompareSolve computes the region on both backends, and compares verdicts, regions, levels and
// policies state by state. The default method must give the same verdict, and a policy that
// the explicit backend verifies. It also returns the symbolic solution.
func (m *Model) CompareSolve(ctx context.Context, opts SolveOptions) (*Comparison, *Solution, error) {
	opts.Region = true
	c := comparer[*Solution]{
		ask:     func(_ Options, p *portfolio.Portfolio) (*Solution, error) { return m.solve(ctx, p, opts) },
		verdict: func(s *Solution) bool { return s.Wins },
		differ: func(a, b *Solution) (*backend.Difference, error) {
			// These two shapes choose among moves that are equally good.
			chooses := opts.Shape == Deterministic || opts.Shape == Lean
			found, err := portfolio.CompareSolutions(ctx, a.inner, b.inner, chooses)
			return cmp.Or(found, backend.Differ("the cost", value(a.Cost), value(b.Cost))), err
		},
		askDefault: func(_ Options, p *portfolio.Portfolio) (*Solution, error) {
			return m.solve(ctx, p, SolveOptions{Kind: opts.Kind, Window: opts.Window, LeastCost: opts.LeastCost})
		},
		differDefault: func(a, b *Solution) (*backend.Difference, error) { return portfolio.Audit(ctx, a.inner, b.inner) },
	}
	comparison, s, err := c.compare(m, opts.Options)
	if err != nil {
		return nil, nil, err
	}
	if s.inner.Shaped != nil {
		comparison.Shared = append(comparison.Shared, sharedObjectives)
	}
	return comparison, s, nil
}

// value spells what a pointer holds.
func value[T any](p *T) string {
	if p == nil {
		return "none"
	}
	return fmt.Sprint(*p)
}

// CompareCheck checks on both backends, and compares each verdict and delay, the
// lengths of shortest traces, and the warnings. It also returns the symbolic report.
func (m *Model) CompareCheck(ctx context.Context, opts CheckOptions) (*Comparison, *Report, error) {
	comparison, r, err := comparer[*Report]{
		ask: func(_ Options, p *portfolio.Portfolio) (*Report, error) {
			r, err := m.check(ctx, p, opts)
			return r, cmp.Or(err, context.Cause(ctx))
		},
		verdict: func(r *Report) bool { return r.Holds },
		differ: func(x, y *Report) (found *backend.Difference, _ error) {
			for i, a := range x.Specs {
				b := y.Specs[i]
				found = cmp.Or(found, backend.Differ("the verdict on "+a.Text, a.Holds, b.Holds), backend.Differ("the value of "+a.Text, a.Delay, b.Delay))
				if found == nil && a.Logic == Invariant && !a.Holds {
					found = backend.Differ("the length of a shortest run that breaks "+a.Text, len(a.Trace.Steps), len(b.Trace.Steps))
				}
			}
			return cmp.Or(found, backend.Differ("the warnings", x.Warnings, y.Warnings)), nil
		},
	}.compare(m, opts.Options)
	if err != nil {
		return nil, nil, err
	}
	if slices.ContainsFunc(r.Specs, func(s Spec) bool { return s.Logic == CTL || s.Logic == Compute }) {
		comparison.Shared = append(comparison.Shared, "the reduction of CTL to EX, EU and EG")
	}
	return comparison, r, nil
}

// CompareVerify verifies a policy on both backends and by the default methods, and compares
// the verdicts, k and the figures of the closure. It also returns the symbolic verification.
func (m *Model) CompareVerify(ctx context.Context, p *policy.Policy, opts VerifyOptions) (*Comparison, *Verification, error) {
	ask := func(_ Options, methods *portfolio.Portfolio) (*Verification, error) {
		return m.verify(ctx, methods, p, opts)
	}
	differ := func(a, b *Verification) (*backend.Difference, error) {
		found := cmp.Or(backend.Differ("the verdict", a.Wins, b.Wins), backend.Differ("k", value(a.K), value(b.K)))
		if a.States == nil || b.States == nil {
			return found, nil
		}
		return cmp.Or(found,
			backend.Differ("the number of states that runs reach", a.States, b.States),
			backend.Differ("the steps to the goal", a.Steps, b.Steps),
			backend.Differ("the rules that never fire", a.IdleRules, b.IdleRules)), nil
	}
	c := comparer[*Verification]{ask: ask, verdict: func(v *Verification) bool { return v.Wins }, differ: differ, askDefault: ask, differDefault: differ}
	if q, _, err := m.question(opts.Kind, opts.Window); err == nil && !q.IsPlain() {
		c.shared = []string{sharedObjectives}
	}
	return c.compare(m, opts.Options)
}

// ComparePlan plans on both backends and by the default methods, and compares the lengths
// of the plans and the numbers of solutions. It also returns the symbolic result.
func (m *Model) ComparePlan(ctx context.Context, opts PlanOptions) (*Comparison, *PlanResult, error) {
	ask := func(_ Options, p *portfolio.Portfolio) (*PlanResult, error) { return m.plan(ctx, p, opts) }
	differ := func(a, b *PlanResult) (*backend.Difference, error) {
		found := cmp.Or(backend.Differ("the verdict", a.Found, b.Found), backend.Differ("the length of a shortest plan", len(a.Moves), len(b.Moves)))
		if a.AtLeast || b.AtLeast {
			return found, nil
		}
		return cmp.Or(found, backend.Differ("the number of solutions", a.Solutions, b.Solutions)), nil
	}
	return comparer[*PlanResult]{
		ask: ask, verdict: func(r *PlanResult) bool { return r.Found }, differ: differ, askDefault: ask, differDefault: differ,
	}.compare(m, opts.Options)
}

// CompareDiagnose diagnoses on both backends, and compares the verdicts, the points of
// failure, the explanations and the lengths of the recoveries. It also returns the symbolic diagnosis.
func (m *Model) CompareDiagnose(ctx context.Context, observations []Observation, opts DiagnoseOptions) (*Comparison, *Diagnosis, error) {
	if opts.PlanFile == "-" {
		return nil, nil, errPlanReadTwice
	}
	point := func(p *FailurePoint) string {
		if p == nil {
			return "none"
		}
		return fmt.Sprintf("%s at stage %d", report.Many(p.Count, "state"), p.Stage)
	}
	explanation := func(e *Explanation) string {
		if e == nil {
			return "none"
		}
		return fmt.Sprintf("%s among the actions and stages %v", report.Plural(e.Moves, "move"), e.Events)
	}
	recovery := func(r *Recovery) string {
		if r.Trace == nil {
			return string(r.Kind)
		}
		return fmt.Sprintf("%s in %s", r.Kind, report.Plural(len(r.Trace.Steps)-1, "step"))
	}
	return comparer[*Diagnosis]{
		ask: func(o Options, _ *portfolio.Portfolio) (*Diagnosis, error) {
			opts.Options = o
			return m.Diagnose(ctx, observations, opts)
		},
		verdict: func(d *Diagnosis) bool { return !d.Discrepancy },
		differ: func(a, b *Diagnosis) (*backend.Difference, error) {
			found := cmp.Or(
				backend.Differ("the discrepancy", a.Discrepancy, b.Discrepancy),
				backend.Differ("the state-oriented point of failure", point(a.StateOriented), point(b.StateOriented)),
				backend.Differ("the history-oriented point of failure", point(a.HistoryOriented), point(b.HistoryOriented)),
				backend.Differ("the moves of the environment", explanation(a.Explanation), explanation(b.Explanation)),
				backend.Differ("the reason", a.Reason, b.Reason),
				backend.Differ("the warnings", a.Warnings, b.Warnings))
			if found != nil || a.Recovery == nil || a.Recovery.Kind == RecoveryAbandoned || b.Recovery.Kind == RecoveryAbandoned {
				return found, nil
			}
			return backend.Differ("the recovery", recovery(a.Recovery), recovery(b.Recovery)), nil
		},
	}.compare(m, opts.Options)
}

// CompareReactive verifies a reactive policy on both backends, and compares the verdicts, the
// counts and the findings about the profile. It also returns the symbolic verification.
func (m *Model) CompareReactive(ctx context.Context, p *ReactivePolicy, opts ReactiveOptions) (*Comparison, *ReactiveVerification, error) {
	counts := func(v *ReactiveVerification) []*big.Int {
		return []*big.Int{v.States, v.Initial, v.Profiles, v.Equalized, v.Reachable}
	}
	holds := func(f *ReactiveFinding) bool { return f == nil || f.Holds }
	return comparer[*ReactiveVerification]{
		ask: func(o Options, _ *portfolio.Portfolio) (*ReactiveVerification, error) {
			opts.Options = o
			return m.VerifyReactive(ctx, p, opts)
		},
		verdict: func(v *ReactiveVerification) bool { return v.Run == nil },
		differ: func(a, b *ReactiveVerification) (*backend.Difference, error) {
			return cmp.Or(
				backend.Differ("whether the policy works", a.Works, b.Works),
				backend.Differ("whether a run of the model fails", a.Trace != nil, b.Trace != nil),
				backend.Differ("the most plans to the goal", a.Level, b.Level),
				backend.Differ("the numbers of states, initial states, profiles, equalized and reached states", counts(a), counts(b)),
				backend.Differ("the rules that never fire", a.IdleRules, b.IdleRules),
				backend.Differ("the warnings", a.Warnings, b.Warnings),
				backend.Differ("whether the profile is proper", a.Proper.Holds, b.Proper.Holds),
				backend.Differ("whether the profile is faithful", a.Faithful.Holds, b.Faithful.Holds),
				backend.Differ("whether the initial states are clustered cleanly", a.Clean.Holds, b.Clean.Holds),
				backend.Differ("whether the supplied plans are sound", holds(a.Sound), holds(b.Sound)),
				backend.Differ("whether the supplied plans are complete", holds(a.Complete), holds(b.Complete))), nil
		},
	}.compare(m, opts.Options)
}

package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/policy"
)

// VerifyOptions say what a policy must achieve.
type VerifyOptions struct {
	Options

	Kind   Kind // by default the model decides, as for Solve
	Window Window
}

// A Cause is a way in which a policy fails.
type Cause string

// The causes.
const (
	NoRule     Cause = "no-rule"    // outside the goal the policy offers nothing, though the agent could act
	DeadEnd    Cause = "dead-end"   // outside the goal the agent cannot act
	Impossible Cause = "impossible" // the policy offers an action that is not possible
	Loop       Cause = "loop"       // a run goes round without reaching the goal
	TooSlow    Cause = "too-slow"   // the goal takes more than k steps
	Avoided    Cause = "avoided"    // a run meets a condition of Goals.Avoid
	GivesUp    Cause = "gives-up"   // under Goals.Else the goal is within reach, and no run reaches it
)

// A Verification says whether a policy wins.
type Verification struct {
	Wins bool
	Kind Kind

	// K is, for Maintain, the window that was asked for, or else the least that works if one does.
	K *int

	// Cause, Reason and Trace explain a failure. For Loop and TooSlow, From is the
	// step of the trace from which the policy acts without interference.
	Cause  Cause
	Reason string
	Trace  *domain.Trace
	From   int

	// Method names how the verdict was reached: "fixpoints", "enumeration" or "induction".
	Method string

	// States counts the states that runs of the policy reach. It is nil if the
	// verdict came without them, and then Steps and IdleRules say nothing.
	States *big.Int

	// Steps is, if the policy wins, the distance to the goal: the shortest from the
	// farthest initial state for Weak and StrongCyclic, and the longest for Strong and Maintain.
	// It is -1, and IdleRules says nothing, for Goals other than Avoid and for Weak with Avoid.
	Steps int

	// Termination proves, for Fair, that every loop ends. Each round names numeric
	// features, or sets of fair actions, that end the loops which earlier rounds left.
	Termination [][]string

	// IdleRules lists the rules that apply in none of those states.
	IdleRules []Rule

	Warnings []string
}

// A Rule is a line of a policy.
type Rule struct {
	Number int    // its place among the rules, from 1
	Line   int    // in the file; 0 if the policy was not read from one
	Text   string // as it was written, if it was
}

// Verify decides whether a policy, which was loaded for the problem of m, wins
// from every initial state. A failure comes with a run that has been replayed.
func (m *Model) Verify(ctx context.Context, p *policy.Policy, opts VerifyOptions) (*Verification, error) {
	methods, err := m.portfolio(opts.Options)
	if err != nil {
		return nil, err
	}
	return m.verify(ctx, methods, p, opts)
}

func (m *Model) verify(ctx context.Context, methods *portfolio.Portfolio, p *policy.Policy, opts VerifyOptions) (*Verification, error) {
	inner, err := m.own(p)
	if err != nil {
		return nil, err
	}
	q, warnings, err := m.question(opts.Kind, opts.Window)
	if err != nil {
		return nil, err
	}
	if opts.Kind == "" && inner.Kind != "" && inner.Kind != q.Kind {
		warnings = append(warnings, fmt.Sprintf("the policy was made for the kind %s, but is checked for %s; choose with VerifyOptions.Kind", inner.Kind, q.Kind))
	}
	warnings = append(warnings, m.warnOfNoStart(ctx, "any policy wins")...)
	found, err := methods.Judge(ctx, inner, q)
	if err != nil {
		return nil, err
	}
	v := &Verification{
		Wins: found.Fault == nil, Kind: Kind(q.Kind), Method: found.Method, States: found.States,
		IdleRules: idleRules(inner, found.Fired), Warnings: warnings,
	}
	if v.Wins || !q.IsPlain() {
		v.Steps, v.Termination = found.Steps, backend.Termination(&m.Problem().Domain, found.Rounds)
	}
	if fault := found.Fault; fault != nil {
		v.Cause, v.Reason, v.Trace, v.From = Cause(fault.Cause), fault.Reason, fault.Trace, fault.From
	}
	if q.Kind == backend.Maintain && q.K != backend.LeastK {
		v.K = &q.K
	} else if q.Kind == backend.Maintain && v.Wins {
		v.K = &found.Steps
	}
	return v, nil
}

// own returns the inside of a policy, which must have been loaded for the problem of m.
func (m *Model) own(p *policy.Policy) (*rules.Policy, error) {
	if p == nil || rules.Of(p) == nil || rules.Of(p).Problem != m.Problem() {
		return nil, errors.New("the policy was not loaded for this model")
	}
	return rules.Of(p), nil
}

func idleRules(p *rules.Policy, fired []bool) []Rule {
	var idle []Rule
	lines := p.Lines()
	for i, fires := range fired {
		// A rule that only stops says nothing, so it is no loss if it never applies.
		if rule := p.Rules[i]; !fires && !rule.OnlyStops() {
			r := Rule{Number: i + 1, Line: lines[i]}
			if rule.At.File != nil {
				r.Text = rule.At.Text()
			}
			idle = append(idle, r)
		}
	}
	return idle
}

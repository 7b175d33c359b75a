package portfolio

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/cone"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// A Checker puts each question about a system to all the methods, on its cone of influence,
// and replays the traces on the whole. Ask it each specification once, and then for the findings.
type Checker struct {
	backend.Checking
	portfolio   *Portfolio
	split       *cone.Split
	teams       map[*cone.Part]*team
	allowance   int64 // the steps that are left for warnings
	allWarnings bool  // lifts that bound
}

// A team is the methods that work on one part.
type team struct {
	methods []backend.Checker // those of the backend, their last winner first, and then the SAT solver
	satWon  bool              // the last question
	asked   int               // specifications
}

// An Outcome is that of a backend, with its grounds for warnings.
type Outcome struct {
	backend.Outcome
	// Unreached lists, if the specification holds, those of its antecedents that no reachable
	// state satisfies, or no step from one. CutShort is the limit that ended the search for them.
	Unreached []*ctl.Formula
	CutShort  error
	// Unclosed says that the trace stands for a lasso whose loop is too long to show.
	Unclosed bool
}

// Checker returns one for a system. Unless all warnings are wanted, their search ends with a limit once it has outlasted the verdicts.
func (p *Portfolio) Checker(ctx context.Context, c backend.Checking, allWarnings bool) (_ *Checker, err error) {
	split := cone.Whole(c)
	if p.cones {
		split, err = cone.Of(ctx, c)
	}
	return &Checker{Checking: c, portfolio: p, split: split, teams: make(map[*cone.Part]*team), allWarnings: allWarnings, allowance: warningSteps}, err
}

// Check answers the specification with an index.
func (c *Checker) Check(ctx context.Context, index int, witness bool) (o Outcome, err error) {
	spec, part := c.Specs[index], c.split.Specs[index]
	defer c.release(part)
	check := func(spec backend.Spec) func(context.Context, backend.Checker) (backend.Outcome, error) {
		return func(ctx context.Context, method backend.Checker) (backend.Outcome, error) {
			return method.Check(ctx, part.Spec(spec), witness)
		}
	}
	answer, err := ask(ctx, c, part, 0, check(spec))
	if err != nil {
		return o, err
	}
	c.allowance += answer.Steps
	if o, err = c.onTheWhole(ctx, part, spec, answer.Value); err != nil || !o.Holds || spec.Final != nil {
		return o, err
	}
	for _, antecedent := range ctl.Antecedents(spec.Formula) {
		met, err := askForWarning(ctx, c, part, check(backend.Spec{Kind: backend.Reachable, Formula: antecedent}))
		if err != nil && !limit.IsReached(err) {
			return o, err
		}
		o.CutShort = cmp.Or(o.CutShort, err)
		if err == nil && !met.Holds {
			o.Unreached = append(o.Unreached, antecedent)
		}
	}
	return o, nil
}

// onTheWhole restates an outcome of a part.
func (c *Checker) onTheWhole(ctx context.Context, part *cone.Part, spec backend.Spec, found backend.Outcome) (o Outcome, err error) {
	o.Outcome = found
	if found.Trace == nil {
		return o, nil
	}
	o.Culprit.Formula = part.Original(found.Culprit.Formula)
	o.Trace, err = part.Complete(ctx, found.Trace)
	if err == nil && spec.Kind == backend.LTL && !found.Trace.Loops {
		o.Trace, err = part.Close(ctx, o.Trace)
	}
	if err != nil {
		return o, err
	}
	o.Unclosed = !o.Trace.Loops && (found.Trace.Loops || spec.Kind == backend.LTL)
	if err := backend.Replay(c.Problem, o.Trace); err != nil {
		return o, fmt.Errorf("%s: %w", spec.Text, err)
	}
	return o, nil
}

// Findings looks for what could make a verdict vacuous.
func (c *Checker) Findings(ctx context.Context) (backend.Findings, error) {
	part := c.split.Findings
	found, err := askForWarning(ctx, c, part, func(ctx context.Context, method backend.Checker) (backend.Findings, error) {
		return method.Findings(ctx)
	})
	if err != nil {
		return found, err
	}
	found.Deadlock, err = part.Complete(ctx, found.Deadlock)
	return found, cmp.Or(err, backend.Replay(c.Problem, found.Deadlock))
}

func (c *Checker) team(part *cone.Part) *team {
	t := c.teams[part]
	if t == nil {
		t = &team{methods: c.portfolio.Checkers(part.Checking)}
		if c.portfolio.sat {
			t.methods = append(t.methods, satplan.Checker{Checking: part.Checking, RunsGoOn: part.RunsGoOn()})
		}
		c.teams[part] = t
	}
	return t
}

// release lets go of the methods of a part after its last question.
func (c *Checker) release(part *cone.Part) {
	t := c.team(part)
	t.asked++
	if t.asked == len(part.Specs) && part != c.split.Findings {
		delete(c.teams, part)
	}
}

func askForWarning[T any](ctx context.Context, c *Checker, part *cone.Part, question func(context.Context, backend.Checker) (T, error)) (T, error) {
	budget := max(c.allowance, leastWarningSteps)
	if c.allWarnings {
		budget = 0
	}
	answer, err := ask(ctx, c, part, budget, question)
	c.allowance -= answer.Steps
	if errors.Is(err, schedule.ErrUnfinished) {
		c.allowance -= budget
		err = fmt.Errorf("%w: it needs far more work than the verdicts", limit.ErrReached)
	}
	return answer.Value, err
}

func ask[T any](ctx context.Context, c *Checker, part *cone.Part, budget int64, question func(context.Context, backend.Checker) (T, error)) (schedule.Answer[T], error) {
	t := c.team(part)
	methods := make([]schedule.Method[T], len(t.methods))
	for i, method := range t.methods {
		m := &methods[i]
		m.Run = func(ctx context.Context) (T, error) { return question(ctx, method) }
		switch {
		case isSAT(method) && t.satWon:
			m.Handicap = fading(satShare)
		case isSAT(method):
			m.After, m.Handicap = satStart, fading(satShare)
		case i > 0:
			m.After, m.Share = secondStart, secondShare
		}
	}
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: checkTurn, Budget: budget, Parallel: c.portfolio.parallel}, methods...)
	if err != nil {
		return answer, err
	}
	t.satWon = isSAT(t.methods[answer.Method])
	if !t.satWon {
		t.methods[0], t.methods[answer.Method] = t.methods[answer.Method], t.methods[0]
	}
	return answer, nil
}

func isSAT(method backend.Checker) bool {
	_, is := method.(satplan.Checker)
	return is
}

// fading returns the handicaps 1, 1/2, 1/3 and so on, down to a least one.
func fading(least float64) func() float64 {
	turns := 0.0
	return func() float64 {
		turns++
		return max(1/turns, least)
	}
}

package holdfast

import (
	"cmp"
	"context"
	"time"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Comparison sets the answers of the two backends side by side.
type Comparison struct {
	Symbolic, Explicit Attempt

	// Difference names the first thing on which they disagree, and is empty if there is none.
	Difference string

	// State is the state on which they differ, if it is one.
	State domain.State
}

// An Attempt is the part of one backend in a comparison.
type Attempt struct {
	Verdict bool
	Time    time.Duration
	Says    string // about the difference
}

// CompareSolve computes the region on both backends, and compares verdicts,
// regions, levels and maximal policies state by state. It also returns the symbolic solution.
func (m *Model) CompareSolve(ctx context.Context, opts SolveOptions) (*Comparison, *Solution, error) {
	opts.Region = true
	both, c, err := onBoth(&opts.Options, func() (*Solution, error) { return m.Solve(ctx, opts) })
	if err != nil {
		return nil, nil, err
	}
	found, err := backend.CompareSolutions(ctx, &m.Problem().Domain, both[0].question.Kind, [2]backend.Solution{both[0].solved, both[1].solved})
	if err != nil {
		return nil, nil, err
	}
	c.Symbolic.Verdict, c.Explicit.Verdict = both[0].Wins, both[1].Wins
	c.record(found)
	return c, both[0], nil
}

// CompareCheck checks on both backends, and compares each verdict and delay, the
// lengths of shortest traces, and the warnings. It also returns the symbolic report.
func (m *Model) CompareCheck(ctx context.Context, opts CheckOptions) (*Comparison, *Report, error) {
	both, c, err := onBoth(&opts.Options, func() (*Report, error) {
		r, err := m.Check(ctx, opts)
		return r, cmp.Or(err, context.Cause(ctx))
	})
	if err != nil {
		return nil, nil, err
	}
	var found *backend.Difference
	for i, a := range both[0].Specs {
		b := both[1].Specs[i]
		found = cmp.Or(found, backend.Differ("the verdict on "+a.Text, a.Holds, b.Holds), backend.Differ("the value of "+a.Text, a.Delay, b.Delay))
		if found == nil && a.Logic == Invariant && !a.Holds {
			found = backend.Differ("the length of a shortest run that breaks "+a.Text, len(a.Trace.Steps), len(b.Trace.Steps))
		}
	}
	c.Symbolic.Verdict, c.Explicit.Verdict = both[0].Holds, both[1].Holds
	c.record(cmp.Or(found, backend.Differ("the warnings", both[0].Warnings, both[1].Warnings)))
	return c, both[0], nil
}

// onBoth times a call under each backend in turn, which it sets in the options.
func onBoth[T any](options *Options, call func() (T, error)) (answers [2]T, c *Comparison, err error) {
	c = &Comparison{}
	for i, attempt := range []*Attempt{&c.Symbolic, &c.Explicit} {
		options.Backend = []Backend{Symbolic, Explicit}[i]
		started := time.Now()
		if answers[i], err = call(); err != nil {
			return answers, nil, err
		}
		attempt.Time = time.Since(started)
	}
	return answers, c, nil
}

func (c *Comparison) record(d *backend.Difference) {
	if d != nil {
		c.Difference, c.State, c.Symbolic.Says, c.Explicit.Says = d.Subject, d.State, d.Says[0], d.Says[1]
	}
}

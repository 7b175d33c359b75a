package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/report"
)

func init() { subcommands = append(subcommands, compareCommand) }

func compareCommand(s *session) *cobra.Command {
	var solving solveFlags
	var checking checkFlags
	cmd := &cobra.Command{
		Use:   "compare MODEL...",
		Short: "Answer on both backends, and show where they differ",
		Long: `compare takes the flags of solve, or those of check. Without either it solves a model
that has a goal and no specifications, and checks any other. It exits with the
verdict if the backends agree, and with 4 if they do not.`,
		Example: `  holdfast example buffers 20 | holdfast compare - -k min
  holdfast compare model.smv --ltl 'G F ready'`,
		Args: needsModel,
	}
	given := func(flags ...string) bool { return slices.ContainsFunc(flags, cmd.Flags().Changed) }
	cmd.Run = s.runs(func(ctx context.Context, paths []string) (result, error) {
		solves, checks := given("kind", "window", "region", "list", "all-states"), given("ctl", "ltl", "invar", "policy", "witness")
		if solves && checks {
			return nil, errors.New("compare takes the flags of solve or those of check, not both")
		}
		m, err := s.load(ctx, paths)
		if err != nil {
			return nil, err
		}
		if solves || !checks && m.Problem().Goal != nil && (given("goal") || !m.HasSpecs()) {
			return compareSolve(ctx, s, m, &solving)
		}
		return compareCheck(ctx, s, m, &checking)
	})
	solving.addQuestionTo(cmd, s)
	checking.addTo(cmd)
	return cmd
}

// A comparison holds the keys that compare adds to those of solve or check.
type comparison struct {
	Agree      bool        `json:"agree"`
	Symbolic   attempt     `json:"symbolic"`
	Explicit   attempt     `json:"explicit"`
	Difference *difference `json:"difference"`
}

type attempt struct {
	Verdict verdict `json:"verdict"`
	Seconds float64 `json:"seconds"`
}

type difference struct {
	Subject  string            `json:"subject"`
	State    *report.Valuation `json:"state"`
	Symbolic string            `json:"symbolic"`
	Explicit string            `json:"explicit"`
}

// newComparison returns an error beside the comparison if the backends disagree.
func newComparison(m *holdfast.Model, c *holdfast.Comparison) (comparison, error) {
	side := func(a holdfast.Attempt) attempt { return attempt{answer(a.Verdict).Verdict, a.Time.Seconds()} }
	r := comparison{Agree: c.Difference == "", Symbolic: side(c.Symbolic), Explicit: side(c.Explicit)}
	if r.Agree {
		return r, nil
	}
	r.Difference = &difference{Subject: c.Difference, Symbolic: c.Symbolic.Says, Explicit: c.Explicit.Says}
	if c.State != nil {
		r.Difference.State = new(report.State(&m.Problem().Domain, c.State))
	}
	return r, fmt.Errorf("%w: the backends disagree on %s", holdfast.ErrInternal, c.Difference)
}

// printAfter prints the answer, unless it is in doubt, and then the two sides.
func (c comparison) printAfter(p *report.Printer, answer result) {
	rows := [][]string{
		{"symbolic", string(c.Symbolic.Verdict), fmt.Sprintf("%.3f s", c.Symbolic.Seconds)},
		{"explicit", string(c.Explicit.Verdict), fmt.Sprintf("%.3f s", c.Explicit.Seconds)},
	}
	if c.Agree {
		answer.print(p)
		p.Linef("the backends agree")
	} else {
		p.Linef("%s on %s", p.Paint(report.Bad, "the backends disagree"), c.Difference.Subject)
		rows[0], rows[1] = append(rows[0], c.Difference.Symbolic), append(rows[1], c.Difference.Explicit)
	}
	p.Table(rows)
}

type comparedSolve struct {
	*solveResult
	comparison
}

func (r comparedSolve) print(p *report.Printer) { r.printAfter(p, r.solveResult) }

func compareSolve(ctx context.Context, s *session, m *holdfast.Model, flags *solveFlags) (result, error) {
	c, solution, err := m.CompareSolve(ctx, flags.options(s))
	if err != nil {
		return nil, err
	}
	s.warn(solution.Warnings...)
	r := comparedSolve{solveResult: newSolveResult(&m.Problem().Domain, solution)}
	if r.comparison, err = newComparison(m, c); err == nil && flags.list {
		err = r.addList(ctx)
	}
	return r, err
}

type comparedCheck struct {
	*checkResult
	comparison
}

func (r comparedCheck) print(p *report.Printer) { r.printAfter(p, r.checkResult) }

func compareCheck(ctx context.Context, s *session, m *holdfast.Model, flags *checkFlags) (result, error) {
	opts, err := flags.options(ctx, s, m)
	if err != nil {
		return nil, err
	}
	c, checked, err := m.CompareCheck(ctx, opts)
	if err != nil {
		return nil, err
	}
	s.warn(checked.Warnings...)
	r := comparedCheck{checkResult: newCheckResult(&m.Problem().Domain, checked)}
	r.comparison, err = newComparison(m, c)
	return r, err
}

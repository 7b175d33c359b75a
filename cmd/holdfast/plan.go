package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang/planfile"
	"github.com/holdfast-mc/holdfast/internal/report"
)

func init() { subcommands = append(subcommands, planCommand) }

func planCommand(s *session) *cobra.Command {
	var opts holdfast.PlanOptions
	var output, form string
	cmd := &cobra.Command{
		Use:   "plan MODEL...",
		Short: "Find a shortest plan, or answer a query of a C+ description",
		Example: `  holdfast plan domain.pddl problem.pddl -o steps.plan
  holdfast example ferry | holdfast plan - --query across
  holdfast example bomb 3 | holdfast plan - --conformant`,
		Args: cobra.MinimumNArgs(1),
		Run: s.runs(func(ctx context.Context, args []string) (result, error) {
			if form != "" && output == "" {
				return nil, errors.New("--form is that of the plan file; give one with -o")
			}
			m, err := s.load(ctx, args)
			if err != nil {
				return nil, err
			}
			write, err := planfile.NewWriter(&m.Problem().Domain, cmp.Or(form, "moves"))
			if err != nil {
				return nil, err
			}
			opts.Options = s.options
			if opts.Query, err = s.chooseQuery(m, opts); err != nil {
				return nil, err
			}
			found, err := m.Plan(ctx, opts)
			if err != nil {
				return nil, err
			}
			s.warn(found.Warnings...)
			r := newPlanResult(&m.Problem().Domain, found, opts)
			if output != "" && found.Found {
				err = s.save(output, func(w io.Writer) error { return write(w, found.Moves) })
			}
			return r, err
		}),
	}
	addPlanFlags(cmd, &opts)
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the plan to this `file`, one step a line; - is standard output")
	cmd.Flags().StringVar(&form, "form", "", "the `form` of the steps in that file: moves (default), or pddl for (move a b), which VAL reads")
	offer(cmd, "form", "moves", "pddl")
	return cmd
}

func addPlanFlags(cmd *cobra.Command, opts *holdfast.PlanOptions) {
	cmd.Flags().StringVar(&opts.Query, "query", "", "answer the query with this `label`, and count its solutions")
	cmd.Flags().BoolVar(&opts.Conformant, "conformant", false, "reach the goal from every initial state under every outcome")
}

// chooseQuery returns the label of the query to answer, if any: a model's own
// question stands unless the command line asks another.
func (s *session) chooseQuery(m *holdfast.Model, opts holdfast.PlanOptions) (string, error) {
	labels, replaced := m.Queries(), s.loading.Init != "" || s.loading.Goal != ""
	switch {
	case opts.Query != "" && replaced:
		return "", errors.New("a query has conditions of its own, so --query does not go with --init or --goal")
	case opts.Query != "" || replaced || opts.Conformant || len(labels) == 0:
		return opts.Query, nil
	}
	label := labels[max(slices.Index(labels, "unlabelled"), 0)]
	if len(labels) > 1 {
		s.warn(fmt.Sprintf("answering query %s; choose among %s with --query", label, strings.Join(labels, ", ")))
	}
	return label, nil
}

type planResult struct {
	envelope
	Query     string            `json:"query,omitempty"`
	Length    *int              `json:"length"`
	Plan      []string          `json:"plan"`
	Solutions *string           `json:"solutions"`
	AtLeast   string            `json:"solutions_at_least,omitempty"`
	Trace     *report.JSONTrace `json:"trace"`

	domain     *domain.Domain
	found      *holdfast.PlanResult
	conformant bool
}

func newPlanResult(d *domain.Domain, found *holdfast.PlanResult, opts holdfast.PlanOptions) *planResult {
	r := &planResult{envelope: answer(found.Found), Query: opts.Query, Trace: report.Trace(d, found.Trace), domain: d, found: found, conformant: opts.Conformant}
	if found.Found {
		r.Length, r.Plan = new(len(found.Moves)), report.Moves(d, found.Moves)
	}
	if found.AtLeast {
		r.AtLeast = report.Count(found.Solutions)
	} else if found.Solutions != nil {
		r.Solutions = new(report.Count(found.Solutions))
	}
	return r
}

func (r *planResult) print(p *report.Printer) {
	steps := report.Plural(len(r.Plan), "step")
	switch {
	case !r.found.Found && r.conformant && r.Query != "":
		p.Verdict(false, "no sequence of actions within the length of query %s is sure to reach the goal", r.Query)
	case !r.found.Found && r.conformant:
		p.Verdict(false, "no sequence of actions is sure to reach the goal")
	case !r.found.Found && r.Query != "":
		p.Verdict(false, "query %s has no solution", r.Query)
	case !r.found.Found:
		p.Verdict(false, "no sequence of actions reaches the goal, whatever their outcomes")
	case r.conformant:
		p.Verdict(true, "a shortest conformant plan has %s", steps)
		p.Indented(strings.Join(r.Plan, "\n"))
	case r.Query != "":
		p.Verdict(true, "query %s has %s of %s", r.Query, solutions(r.found.Solutions, r.found.AtLeast), steps)
	default:
		p.Verdict(true, "a shortest plan has %s", steps)
	}
	if r.found.Trace != nil {
		p.Trace(r.domain, r.found.Trace, nil)
	}
}

func solutions(count *big.Int, atLeast bool) string {
	if atLeast {
		return "at least " + report.Many(count, "solution")
	}
	return report.Many(count, "solution")
}

package main

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

func init() { subcommands = append(subcommands, infoCommand) }

func infoCommand(s *session) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "info MODEL...",
		Short:   "Count the fluents, actions and reachable states of a model",
		Example: "  holdfast example rooms 100 | holdfast info -",
		Args:    needsModel,
		Run: s.runs(func(ctx context.Context, paths []string) (result, error) {
			m, err := s.load(ctx, paths)
			if err != nil {
				return nil, err
			}
			r := describeModel(m.Problem())
			s.keep(new(r))
			info, err := m.Info(ctx, holdfast.InfoOptions{Options: s.options, AllStates: s.loading.AllStates})
			if err != nil {
				return nil, err
			}
			if info.Reachable.Sign() == 0 {
				s.warn("there are no initial states")
			}
			r.envelope, r.counted = answer(true), info
			r.Reachable, r.Diameter, r.Deadlocks = count(info.Reachable), &info.Diameter, count(info.Deadlocks)
			r.States, r.Transitions = count(info.States), count(info.Transitions)
			return &r, nil
		}),
	}
	cmd.Flags().BoolVar(&s.loading.AllStates, "all-states", false, "also count all legal states and their transitions")
	return cmd
}

type infoResult struct {
	envelope
	Fluents            int     `json:"fluents"`
	Inputs             int     `json:"inputs"`
	Actions            int     `json:"actions"`
	EnvironmentActions int     `json:"environment_actions"`
	Reachable          *string `json:"reachable"`
	Diameter           *int    `json:"diameter"`
	Deadlocks          *string `json:"deadlocks"`
	States             *string `json:"states,omitempty"`
	Transitions        *string `json:"transitions,omitempty"`
	counted            *holdfast.Info
}

// count returns a number as JSON carries it: a decimal string, or null.
func count(n *big.Int) *string {
	if n == nil {
		return nil
	}
	return new(n.String())
}

func describeModel(p *domain.Problem) infoResult {
	r := infoResult{Fluents: len(p.Fluents), Inputs: len(p.Inputs), Actions: len(p.Actions)}
	for i := range p.Actions {
		if p.Actions[i].Owner == domain.Environment {
			r.EnvironmentActions++
		}
	}
	return r
}

func (r *infoResult) print(p *report.Printer) {
	actions := strconv.Itoa(r.Actions)
	if r.EnvironmentActions > 0 {
		actions += fmt.Sprintf(", of which the environment has %d", r.EnvironmentActions)
	}
	rows := [][]string{{"fluents", strconv.Itoa(r.Fluents)}}
	if r.Inputs > 0 {
		rows = append(rows, []string{"inputs", strconv.Itoa(r.Inputs)})
	}
	rows = append(rows, []string{"actions", actions})
	if c := r.counted; c != nil {
		rows = append(rows,
			[]string{"reachable", report.Many(c.Reachable, "state")},
			[]string{"diameter", report.Plural(c.Diameter, "layer")},
			[]string{"deadlocks", report.Many(c.Deadlocks, "state")})
		if c.States != nil {
			rows = append(rows, []string{"in all", report.Many(c.States, "state") + ", " + report.Many(c.Transitions, "transition")})
		}
	}
	p.Table(rows)
}

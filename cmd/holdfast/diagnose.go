package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/report"
)

func init() { subcommands = append(subcommands, diagnoseCommand) }

type diagnoseFlags struct {
	holdfast.DiagnoseOptions
	observe             []string
	recovery            string
	follow, checkpoints bool
}

func diagnoseCommand(s *session) *cobra.Command {
	var f diagnoseFlags
	cmd := &cobra.Command{
		Use:   "diagnose MODEL... --plan FILE --observe 'STAGE: FORMULA'",
		Short: "Find where the execution of a plan went wrong, and how to recover",
		Example: `  holdfast example puppy -o .
  holdfast diagnose puppy.cp --plan puppy.plan --intended '!wet@1' --observe '1: wet & !inWater'
  holdfast diagnose puppy.cp --plan puppy.plan --intended '!wet@1' --checkpoints
  echo '{"stage": 1, "state": {"wet": true}}' | holdfast diagnose puppy.cp --plan puppy.plan --follow`,
		Args: cobra.MinimumNArgs(1),
		Run: func(cmd *cobra.Command, args []string) {
			if f.follow {
				s.code = s.follow(cmd.Context(), &f, args)
				return
			}
			s.runs(func(ctx context.Context, args []string) (result, error) { return s.diagnose(ctx, &f, args) })(cmd, args)
		},
	}
	f.addTo(cmd)
	cmd.Flags().BoolVar(&f.follow, "follow", false, "read observations from standard input as JSON lines, and answer each with one")
	return cmd
}

func (f *diagnoseFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.PlanFile, "plan", "", "read the plan from this `file`, one step a line")
	flags.StringArrayVar(&f.observe, "observe", nil, "what was seen at a stage, as `'3: formula'`; the latest is diagnosed (repeatable)")
	flags.StringArrayVar(&f.Intended, "intended", nil, "a `formula` over f@stage that the intended trajectories satisfy (repeatable)")
	flags.StringVar(&f.recovery, "recovery", "", "the `effort` spent on a recovery: bounded, full or off (default bounded, and off with --follow)")
	flags.BoolVar(&f.checkpoints, "checkpoints", false, "list the stages at which a run can first leave the intended trajectories")
	offer(cmd, "recovery", "bounded", "full", "off")
}

// prepareDiagnosis completes the options in f, and reads the model and the observations of the command line.
func (s *session) prepareDiagnosis(ctx context.Context, f *diagnoseFlags, paths []string) (*holdfast.Model, []holdfast.Observation, error) {
	f.Options, f.NoTraces = s.options, f.follow
	switch {
	case f.recovery == "off", f.recovery == "" && f.follow:
		f.Recovery = holdfast.NoRecovery
	case f.recovery == "full":
		f.Recovery = holdfast.FullRecovery
	case f.recovery != "" && f.recovery != "bounded":
		return nil, nil, fmt.Errorf("unknown effort %q for --recovery; there are bounded, full and off", f.recovery)
	}
	var observations []holdfast.Observation
	for _, text := range f.observe {
		stamp, condition, _ := strings.Cut(text, ":")
		stage, err := strconv.Atoi(strings.TrimSpace(stamp))
		condition = strings.TrimSpace(condition)
		if err != nil || condition == "" {
			return nil, nil, fmt.Errorf("--observe %q: expected a stage, a colon and a formula, as in '3: wet & !inWater'", text)
		}
		observations = append(observations, holdfast.Observation{Stage: stage, Formula: condition})
	}
	switch observes := len(observations) > 0 || f.follow; {
	case f.checkpoints && (observes || f.recovery != ""):
		return nil, nil, errors.New("--checkpoints is about all runs of the plan, so it does not go with --observe, --follow or --recovery")
	case !f.checkpoints && !observes:
		return nil, nil, errors.New("there is no observation to diagnose; give one with --observe")
	}
	s.loading.AllStates = true // an intended trajectory may start in any state
	m, err := s.load(ctx, paths)
	return m, observations, err
}

func (s *session) diagnose(ctx context.Context, f *diagnoseFlags, paths []string) (result, error) {
	m, observations, err := s.prepareDiagnosis(ctx, f, paths)
	if err != nil {
		return nil, err
	}
	if f.checkpoints {
		found, err := m.Checkpoints(ctx, f.DiagnoseOptions)
		if err != nil {
			return nil, err
		}
		s.warn(found.Warnings...)
		return newCheckpointsResult(&m.Problem().Domain, found.Checkpoints), nil
	}
	found, err := m.Diagnose(ctx, observations, f.DiagnoseOptions)
	if err != nil {
		return nil, err
	}
	s.warn(found.Warnings...)
	return newDiagnoseResult(&m.Problem().Domain, found), nil
}

type diagnoseResult struct {
	envelope
	Stage           int                       `json:"stage"`
	Discrepancy     bool                      `json:"discrepancy"`
	StateOriented   *jsonPoint                `json:"state_oriented"`
	HistoryOriented *jsonPoint                `json:"history_oriented"`
	Reason          *holdfast.DiagnosisReason `json:"reason"`
	Explanation     *jsonExplanation          `json:"explanation"`
	Recovery        *jsonRecovery             `json:"recovery"`

	domain *domain.Domain
	found  *holdfast.Diagnosis
}

type jsonPoint struct {
	Stage     int                `json:"stage"`
	Count     string             `json:"count"`
	States    []report.Valuation `json:"states"`
	Evolution *report.JSONTrace  `json:"evolution,omitempty"`
	Intended  *report.JSONTrace  `json:"intended,omitempty"`
}

type jsonRecovery struct {
	Kind     holdfast.RecoveryKind `json:"kind"`
	ResumeAt *int                  `json:"resume_at"`
	Plan     []string              `json:"plan"`
	Trace    *report.JSONTrace     `json:"trace"`
}

func newDiagnoseResult(d *domain.Domain, found *holdfast.Diagnosis) *diagnoseResult {
	r := &diagnoseResult{
		envelope: answer(!found.Discrepancy), Stage: found.Stage, Discrepancy: found.Discrepancy, domain: d, found: found,
		StateOriented: newJSONPoint(d, found.StateOriented), HistoryOriented: newJSONPoint(d, found.HistoryOriented),
		Explanation: newJSONExplanation(d, found.Explanation),
	}
	if found.Reason != "" {
		r.Reason = &found.Reason
	}
	if way := found.Recovery; way != nil {
		r.Recovery = &jsonRecovery{Kind: way.Kind, Trace: report.Trace(d, way.Trace)}
		if way.Trace != nil {
			r.Recovery.Plan = report.Moves(d, backend.Moves(way.Trace))
		}
		if way.Kind == holdfast.RecoveryResume {
			r.Recovery.ResumeAt = &found.StateOriented.Stage
		}
	}
	return r
}

func newJSONPoint(d *domain.Domain, p *holdfast.FailurePoint) *jsonPoint {
	if p == nil {
		return nil
	}
	out := &jsonPoint{Stage: p.Stage, Count: report.Count(p.Count), Evolution: report.Trace(d, p.Evolution), Intended: report.Trace(d, p.Intended)}
	for _, state := range p.States {
		out.States = append(out.States, report.State(d, state))
	}
	return out
}

var absences = map[holdfast.DiagnosisReason]string{
	holdfast.AtStageZero:           "at stage 0 no step has been taken yet",
	holdfast.ExogenousAction:       "the environment has acted where the plan does not say so",
	holdfast.ImpossibleObservation: "the model cannot produce the observations by this plan from an initial state",
	holdfast.NoIntendedTrajectory:  "no trajectory of this plan is intended and reaches the goal",
	holdfast.DeterministicSteps:    "the steps taken are deterministic, so the run was off from its start",
	holdfast.NoMatchingStart:       "no intended trajectory starts in a state that the run can have started in",
}

func (r *diagnoseResult) print(p *report.Printer) {
	switch {
	case !r.Discrepancy:
		p.Verdict(true, "an intended trajectory agrees with the observation at stage %d", r.Stage)
	case r.found.Reason == holdfast.ImpossibleObservation:
		p.Verdict(false, "there is a discrepancy: no intended trajectory agrees with the observations up to stage %d", r.Stage)
	default:
		p.Verdict(false, "there is a discrepancy: no intended trajectory agrees with the observation at stage %d", r.Stage)
	}
	switch state, history := r.found.StateOriented, r.found.HistoryOriented; {
	case r.Explanation != nil:
		r.printExplanation(p)
	case !r.Discrepancy:
	case state == nil:
		p.Linef("there is no point of failure: %s", absences[r.found.Reason])
	case history == nil:
		r.printPoint(p, "state-oriented", state)
		p.Linef("there is no history-oriented point of failure: %s", absences[r.found.Reason])
	case state.Stage == history.Stage && state.Count.Cmp(history.Count) == 0: // the second kind is then among the first
		r.printPoint(p, "state- and history-oriented", history)
	default:
		r.printPoint(p, "state-oriented", state)
		r.printPoint(p, "history-oriented", history)
	}
	if r.Recovery != nil {
		r.printRecovery(p)
	}
}

func (r *diagnoseResult) printPoint(p *report.Printer, kind string, point *holdfast.FailurePoint) {
	const shown = 3
	p.Linef("%s point of failure: %s at stage %d, in %s", kind,
		p.Paint(report.Strong, r.domain.FormatMove(*point.Intended.Steps[point.Stage].Move)), point.Stage, report.Many(point.Count, "state"))
	for _, state := range point.States[:min(len(point.States), shown)] {
		p.Indented(r.domain.FormatState(state))
	}
	if len(point.States) > shown {
		p.Indented("...")
	}
	p.SideBySide(r.domain, point.Evolution, point.Intended, point.Stage)
}

func (r *diagnoseResult) printRecovery(p *report.Printer) {
	steps := report.Plural(len(r.Recovery.Plan), "step")
	switch r.Recovery.Kind {
	case holdfast.RecoveryResume:
		if len(r.Recovery.Plan) == 0 {
			p.Linef("recovery: the state is that of the point of failure, so resume the plan at stage %d", *r.Recovery.ResumeAt)
			return
		}
		p.Linef("recovery: go back in %s, and resume the plan at stage %d", steps, *r.Recovery.ResumeAt)
	case holdfast.RecoveryReplan:
		noWayBack := "the point of failure cannot be reached again"
		if r.StateOriented == nil {
			noWayBack = "there is no point of failure to go back to"
		}
		p.Linef("recovery: %s, but a new plan reaches the goal in %s", noWayBack, steps)
	case holdfast.RecoveryHopeless:
		p.Linef("recovery: none, since the goal is out of reach")
	case holdfast.RecoveryUncertain:
		p.Linef("recovery: none, since the observations do not single out a state to start from")
	default:
		p.Linef("recovery: the search was given up; --recovery full lets it run as far as --timeout and --memory allow")
	}
	if trace := r.found.Recovery.Trace; trace != nil {
		p.Trace(r.domain, trace, nil)
	}
}

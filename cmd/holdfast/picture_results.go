package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/cmd/holdfast/internal/picture"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/policy"
)

var _ = []drawable{
	(*solveResult)(nil), (*verifyResult)(nil), (*reactiveResult)(nil), (*checkResult)(nil),
	(*planResult)(nil), (*diagnoseResult)(nil),
}

func (f *goalFlags) aim(kind holdfast.Kind) picture.Aim {
	return picture.Aim{Kind: backend.Kind(kind), Recur: f.recur || kind == holdfast.Safety, NoLevels: f.isCompound() || kind == holdfast.Safety}
}

// drawRun returns the section of a trace, or none if it is nil.
func drawRun(title string, d *domain.Domain, t *domain.Trace, notes map[int]string) []picture.Section {
	if t == nil {
		return nil
	}
	return []picture.Section{{Title: title, Table: picture.Run(d, t, notes)}}
}

// drawPolicy returns the rules and the runs of a policy and, if it wins and the runs do not show them, the sizes of its levels.
func drawPolicy(ctx context.Context, p *policy.Policy, aim picture.Aim, failing *domain.Trace) (sections, rings []picture.Section, err error) {
	portrait, err := picture.Policy(ctx, rules.Of(p), aim, failing)
	if err != nil {
		return nil, nil, err
	}
	if growth := picture.Growth(portrait.Sizes); growth != nil && failing == nil && portrait.Overview == nil {
		rings = []picture.Section{{Title: "The states that the policy reaches, by level", Rings: growth}}
	}
	return []picture.Section{
		{Title: "The rules of the policy", Rules: portrait.Rules},
		{Title: "The runs of the policy", Graph: portrait.Graph, Overview: portrait.Overview},
	}, rings, nil
}

// draw asks for the policy or the defeat if the text had no need of it.
func (r *solveResult) draw(ctx context.Context) (sections []picture.Section, err error) {
	var rings []picture.Section
	if r.solution.Wins {
		found := r.policy
		if found == nil {
			found, err = r.solution.Policy(ctx, holdfast.AsReadable)
		}
		if err == nil {
			aim := r.goals.aim(r.Kind)
			aim.NoLevels = aim.NoLevels || r.Shape == holdfast.Safe // it need make no progress
			sections, rings, err = drawPolicy(ctx, found, aim, nil)
		}
	} else {
		defeat := r.defeat
		if defeat == nil {
			defeat, err = r.solution.Defeat(ctx)
		}
		if err == nil {
			why := picture.Section{Title: "Why no policy wins", Story: defeat.Story}
			sections = append([]picture.Section{why}, drawRun("A run that defeats the agent", r.domain, defeat.Trace, nil)...)
		}
	}
	if region := r.solution.Region; region != nil && len(region.Rings) > 0 {
		holds := fmt.Sprintf("The region holds %s of %s.", region.Size, report.Many(region.Universe, "state"))
		rings = []picture.Section{{Title: "The growth of the winning region", Lines: []string{holds}, Rings: picture.Growth(region.Rings)}}
	}
	return append(sections, rings...), err
}

func (r *verifyResult) draw(ctx context.Context) ([]picture.Section, error) {
	var sections []picture.Section
	if !r.verified.Wins {
		sections = drawRun("The run that breaks the policy", r.domain, r.verified.Trace, r.notes())
	}
	drawn, rings, err := drawPolicy(ctx, r.policy, r.goals.aim(r.Kind), r.verified.Trace)
	return slices.Concat(sections, drawn, rings), err
}

func (r *checkResult) draw(context.Context) ([]picture.Section, error) {
	var sections []picture.Section
	for _, e := range r.Specs {
		section := picture.Section{Status: strings.TrimSpace(e.status(&report.Printer{})), Title: e.title()}
		if e.spec.Trace != nil {
			section.Table = picture.Run(r.domain, e.spec.Trace, map[int]string{e.spec.CauseStep: e.spec.Cause})
		}
		sections = append(sections, section)
	}
	return append(sections, drawRun("A run to a deadlock", r.domain, r.deadlock, nil)...), nil
}

func (r *planResult) draw(context.Context) ([]picture.Section, error) {
	if r.found.Trace != nil {
		return drawRun("The plan", r.domain, r.found.Trace, nil), nil
	}
	if len(r.Plan) == 0 {
		return nil, nil
	}
	return []picture.Section{{Title: "The plan", Graph: picture.Sequence(r.Plan)}}, nil
}

func (r *diagnoseResult) draw(context.Context) ([]picture.Section, error) {
	var sections []picture.Section
	add := func(kind string, point *holdfast.FailurePoint) {
		move := r.domain.FormatMove(*point.Intended.Steps[point.Stage].Move)
		section := picture.Section{
			Title: fmt.Sprintf("The %s point of failure: %s at stage %d", kind, move, point.Stage),
			Table: picture.Aligned(r.domain, point.Evolution, point.Intended, point.Stage),
		}
		if point.Count.BitLen() > 1 {
			section.Lines = []string{"The runs may part in " + report.Many(point.Count, "state") + ", of which this is one."}
		}
		sections = append(sections, section)
	}
	switch state, history := r.found.StateOriented, r.found.HistoryOriented; {
	case !r.Discrepancy:
	case state == nil:
		sections = append(sections, picture.Section{Title: "There is no point of failure: " + absences[r.found.Reason]})
	case history == nil:
		add("state-oriented", state)
	case state.Stage == history.Stage && state.Count.Cmp(history.Count) == 0:
		add("state- and history-oriented", history)
	default:
		add("state-oriented", state)
		add("history-oriented", history)
	}
	if r.Recovery != nil {
		var printed strings.Builder
		r.printRecovery(&report.Printer{Writer: &printed})
		advice, _, _ := strings.Cut(strings.TrimPrefix(printed.String(), "recovery: "), "\n")
		section := picture.Section{Title: "The recovery: " + advice}
		if len(r.Recovery.Plan) > 0 {
			section.Table = picture.Run(r.domain, r.found.Recovery.Trace, nil)
		}
		sections = append(sections, section)
	}
	return sections, nil
}

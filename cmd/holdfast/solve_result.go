package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/policy"
)

// shownRules is the longest policy that is printed and not summarised.
const shownRules = 40

// shownCircuit is the most fluents of a circuit whose policy is made unasked. That of a larger one fits only a controller.
const shownCircuit = 12

type solveResult struct {
	envelope
	Kind       holdfast.Kind     `json:"kind"`
	K          *int              `json:"k"`
	Shape      holdfast.Shape    `json:"shape,omitempty"`
	Cost       *int64            `json:"cost,omitempty"`
	Reachable  *string           `json:"reachable,omitempty"`
	Region     *string           `json:"region,omitempty"`
	Level      *int              `json:"level,omitempty"`
	Rings      []string          `json:"rings,omitempty"`
	Policy     *policySummary    `json:"policy,omitempty"`
	Rules      []string          `json:"rules,omitzero"`
	Controller string            `json:"controller,omitempty"`
	Verified   bool              `json:"verified,omitempty"`
	Reason     string            `json:"reason,omitempty"`
	Trace      *report.JSONTrace `json:"trace,omitempty"`

	announced    *string // the headline that has been printed, for all copies of the result
	lists        bool
	goals        goalFlags
	domain       *domain.Domain
	solution     *holdfast.Solution
	policy       *policy.Policy
	verification *holdfast.Verification
	defeat       *holdfast.Defeat
}

type policySummary struct {
	Form   holdfast.Form `json:"form"`
	Size   int           `json:"size"`             // rules or nodes
	Lifted bool          `json:"lifted,omitempty"` // the rules have variables
	File   string        `json:"file,omitempty"`
}

func newSolveResult(d *domain.Domain, s *holdfast.Solution) *solveResult {
	r := &solveResult{announced: new(string), envelope: answer(s.Wins), Kind: s.Kind, K: s.K, Cost: s.Cost, domain: d, solution: s}
	if s.Region != nil {
		r.Reachable, r.Region = count(s.Region.Universe), count(s.Region.Size)
		if s.Wins && s.Kind != holdfast.Fair && s.Kind != holdfast.Safety {
			r.Level = &s.Region.Level
		}
		for _, ring := range s.Region.Rings {
			r.Rings = append(r.Rings, ring.String())
		}
	}
	return r
}

func (r *solveResult) addDefeat(ctx context.Context) error {
	d, err := r.solution.Defeat(ctx)
	if err == nil {
		r.defeat, r.Reason, r.Trace = d, d.Reason, report.Trace(r.domain, d.Trace)
	}
	return err
}

func (r *solveResult) addPolicy(ctx context.Context, form holdfast.Form) (err error) {
	if r.policy, err = r.solution.Policy(ctx, form); err != nil {
		return err
	}
	inner := rules.Of(r.policy)
	if inner.Diagram != nil {
		r.Policy = &policySummary{Form: holdfast.AsDiagram, Size: len(inner.Diagram.Nodes)}
		return nil
	}
	r.Policy = &policySummary{Form: holdfast.AsRules, Size: len(inner.Rules), Lifted: inner.HasVariables()}
	if len(inner.Rules) <= tuning.MaxRules {
		r.Rules = slices.AppendSeq([]string{}, policyfile.RuleLines(inner))
	}
	return nil
}

// addPolicyIfQuick is for JSON, in which no verdict can be printed ahead of a policy that takes long.
// The statistics stay those of solving.
func (r *solveResult) addPolicyIfQuick(ctx context.Context) error {
	ctx = progress.With(ctx, func(progress.Event) {})
	steps, form := int64(tuning.ReportedRuleSteps), holdfast.AsReadable
	if r.Region != nil {
		steps, form = tuning.ReportedRegionRuleSteps, ""
	}
	_, err := schedule.Within(ctx, steps, func(ctx context.Context) (*solveResult, error) {
		return r, r.addPolicy(ctx, form)
	})
	if errors.Is(err, schedule.ErrUnfinished) || limit.IsReached(err) {
		return nil
	}
	return err
}

func (r *solveResult) announce(p *report.Printer) {
	if *r.announced == "" {
		*r.announced = r.headline()
		p.Verdict(r.solution.Wins, "%s", *r.announced)
	}
}

func (r *solveResult) headline() string {
	switch does := r.goals.achievement(); {
	case r.solution.Wins && r.Kind == holdfast.Safety:
		return "there is a policy that " + cmp.Or(does, "avoids every bad state") + " for ever"
	case r.solution.Wins && r.goals.isCompound():
		return "there is a policy that " + does
	case r.solution.Wins && does != "" && r.K != nil:
		return fmt.Sprintf("the goal can be %d-maintained by a policy that %s", *r.K, does)
	case r.solution.Wins && does != "":
		return fmt.Sprintf("there is a %s policy that %s", r.Kind, does)
	case r.solution.Wins && r.K != nil:
		return fmt.Sprintf("the goal can be %d-maintained", *r.K)
	case r.solution.Wins:
		return fmt.Sprintf("there is a %s policy", r.Kind)
	}
	return cmp.Or(r.Reason, fmt.Sprintf("no policy of the kind %s wins", r.Kind))
}

func (r *solveResult) print(p *report.Printer) {
	switch headline := r.headline(); {
	case *r.announced == headline:
	case *r.announced != "":
		p.Linef("%s", headline)
	case r.Verdict == unknown:
		p.Linef("known so far: %s", headline)
	default:
		p.Verdict(r.solution.Wins, "%s", headline)
	}
	if r.defeat != nil {
		p.Indented(r.defeat.Story)
	}
	if r.defeat != nil && p.Full {
		p.Linef("the run in full:")
		p.Trace(r.domain, r.defeat.Trace, nil)
	}
	if r.Cost != nil {
		p.Linef("the least worst-case cost is %d", *r.Cost)
	}
	r.printRegion(p)
	if !r.lists {
		r.printPolicy(p)
	}
}

func (r *solveResult) printRegion(p *report.Printer) {
	region := r.solution.Region
	if region == nil {
		return
	}
	line := fmt.Sprintf("the region holds %s of %s", region.Size, report.Many(region.Universe, "state"))
	if r.Level != nil {
		line += fmt.Sprintf("; the start is at level %d", *r.Level)
	}
	p.Linef("%s", line)
}

func (r *solveResult) printPolicy(p *report.Printer) {
	if r.Controller != "" {
		p.Linef("wrote the controller to %s", r.Controller)
	}
	if r.Policy == nil {
		return
	}
	size := report.Plural(r.Policy.Size, "rule")
	if r.Policy.Form == holdfast.AsDiagram {
		size = "a decision diagram of " + report.Plural(r.Policy.Size, "node")
	}
	switch {
	case r.Policy.File == standardOutput:
		p.Linef("wrote %s to standard output", size)
	case r.Policy.File != "":
		p.Linef("wrote %s to %s", size, r.Policy.File)
	case r.Policy.Form == holdfast.AsDiagram || r.Policy.Size > shownRules:
		p.Linef("the policy takes %s; write it with -o FILE", size)
	case r.Policy.Size == 0:
		p.Linef("the policy need do nothing")
	default:
		for _, line := range r.Rules {
			p.Indented(line)
		}
	}
	if r.Verified {
		p.Linef("verified: %s", newVerifyResult(r.domain, r.verification).figures())
	}
}

package main

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/policy"
)

// shownRules is the longest policy that is printed and not summarised.
const shownRules = 40

type solveResult struct {
	envelope
	Kind      holdfast.Kind     `json:"kind"`
	K         *int              `json:"k"`
	Shape     holdfast.Shape    `json:"shape,omitempty"`
	Cost      *int64            `json:"cost,omitempty"`
	Reachable *string           `json:"reachable,omitempty"`
	Region    *string           `json:"region,omitempty"`
	Level     *int              `json:"level,omitempty"`
	Rings     []string          `json:"rings,omitempty"`
	List      []listEntry       `json:"list,omitzero"`
	Policy    *policySummary    `json:"policy,omitempty"`
	Verified  bool              `json:"verified,omitempty"`
	Reason    string            `json:"reason,omitempty"`
	Trace     *report.JSONTrace `json:"trace,omitempty"`

	announced    *string // the headline that has been printed, for all copies of the result
	goals        goalFlags
	domain       *domain.Domain
	solution     *holdfast.Solution
	policy       *policy.Policy
	verification *holdfast.Verification
	defeat       *holdfast.Defeat
}

type listEntry struct {
	State   report.Valuation `json:"state"`
	Level   *int             `json:"level"`
	Actions []string         `json:"actions"`
	winner  holdfast.Winner
}

type policySummary struct {
	Form holdfast.Form `json:"form"`
	Size int           `json:"size"` // rules or nodes
	File string        `json:"file,omitempty"`
}

func newSolveResult(d *domain.Domain, s *holdfast.Solution) *solveResult {
	r := &solveResult{announced: new(string), envelope: answer(s.Wins), Kind: s.Kind, K: s.K, Cost: s.Cost, domain: d, solution: s}
	if s.Region != nil {
		r.Reachable, r.Region = count(s.Region.Universe), count(s.Region.Size)
		if s.Wins && s.Kind != holdfast.Fair {
			r.Level = &s.Region.Level
		}
		for _, ring := range s.Region.Rings {
			r.Rings = append(r.Rings, ring.String())
		}
	}
	return r
}

// addList lists the states in the order of their values, which both backends share.
func (r *solveResult) addList(ctx context.Context) error {
	if r.solution.Region.Size.Cmp(big.NewInt(limit.ListedStates)) > 0 {
		return limit.Exceeded("states to list", limit.ListedStates)
	}
	list := []listEntry{}
	err := r.solution.EachWinner(ctx, func(w holdfast.Winner) bool {
		e := listEntry{State: report.State(r.domain, w.State), Actions: report.Moves(r.domain, w.Moves), winner: w}
		if r.Kind != holdfast.Fair {
			e.Level = &w.Level
		}
		list = append(list, e)
		return true
	})
	slices.SortFunc(list, func(a, b listEntry) int { return slices.Compare(a.winner.State, b.winner.State) })
	r.List = list
	return err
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
	if inner := rules.Of(r.policy); inner.Diagram != nil {
		r.Policy = &policySummary{Form: holdfast.AsDiagram, Size: len(inner.Diagram.Nodes)}
	} else {
		r.Policy = &policySummary{Form: holdfast.AsRules, Size: len(inner.Rules)}
	}
	return nil
}

func (r *solveResult) announce(p *report.Printer) {
	if *r.announced == "" {
		*r.announced = r.headline()
		p.Verdict(r.solution.Wins, "%s", *r.announced)
	}
}

func (r *solveResult) headline() string {
	switch does := r.goals.achievement(); {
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
	if r.Cost != nil {
		p.Linef("the least worst-case cost is %d", *r.Cost)
	}
	r.printRegion(p)
	if r.Policy != nil {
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
	if len(r.List) == 0 {
		return
	}
	rows := [][]string{{"state", "level", "actions"}}
	for _, e := range r.List {
		level := "-"
		if e.Level != nil {
			level = strconv.Itoa(*e.Level)
		}
		rows = append(rows, []string{r.domain.FormatState(e.winner.State), level, cmp.Or(strings.Join(e.Actions, ", "), "(goal)")})
	}
	p.Table(rows)
}

func (r *solveResult) printPolicy(p *report.Printer) {
	size := report.Plural(r.Policy.Size, "rule")
	if r.Policy.Form == holdfast.AsDiagram {
		size = "a decision diagram of " + report.Plural(r.Policy.Size, "node")
	}
	switch {
	case r.Policy.File != "":
		p.Linef("wrote %s to %s", size, r.Policy.File)
	case r.Policy.Form == holdfast.AsDiagram || r.Policy.Size > shownRules:
		p.Linef("the policy takes %s; write it with -o FILE", size)
	case r.Policy.Size == 0:
		p.Linef("the policy need do nothing")
	default:
		for line := range policyfile.RuleLines(rules.Of(r.policy)) {
			p.Indented(line)
		}
	}
	if r.Verified {
		p.Linef("verified: %s", newVerifyResult(r.domain, r.verification).figures())
	}
}

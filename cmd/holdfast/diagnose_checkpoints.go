package main

import (
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

type checkpointsResult struct {
	envelope
	Checkpoints []jsonCheckpoint `json:"checkpoints"`

	domain *domain.Domain
	found  []holdfast.Checkpoint
}

type jsonCheckpoint struct {
	Stage     int               `json:"stage"`
	Count     string            `json:"count"`
	Exogenous bool              `json:"exogenous"`
	Action    *string           `json:"action"`
	State     report.Valuation  `json:"state"`
	Intended  *report.Valuation `json:"intended"`
}

func newCheckpointsResult(d *domain.Domain, found []holdfast.Checkpoint) *checkpointsResult {
	r := &checkpointsResult{envelope: answer(len(found) == 0), Checkpoints: []jsonCheckpoint{}, domain: d, found: found}
	for _, c := range found {
		out := jsonCheckpoint{Stage: c.Stage, Count: report.Count(c.Count), Exogenous: c.Exogenous, State: report.State(d, c.State)}
		if c.Move != nil {
			out.Action = new(d.FormatMove(*c.Move))
		}
		if c.Intended != nil {
			out.Intended = new(report.State(d, c.Intended))
		}
		r.Checkpoints = append(r.Checkpoints, out)
	}
	return r
}

func (r *checkpointsResult) print(p *report.Printer) {
	if len(r.found) == 0 {
		p.Verdict(true, "no run of the plan leaves the intended trajectories, so it needs no checkpoint")
		return
	}
	var stages []int
	for _, c := range r.found {
		stages = append(stages, c.Stage)
	}
	p.Verdict(false, "a run can first leave the intended trajectories at stage %s", alternatives(stages))
	if r.found[0].Intended == nil {
		p.Indented(absences[holdfast.NoIntendedTrajectory])
		return
	}
	rows := [][]string{{"stage", "states", "after", "for example", "intended"}}
	for _, c := range r.found {
		after := "the start"
		if c.Move != nil {
			after = r.domain.FormatMove(*c.Move)
		}
		if c.Exogenous {
			after += " (environment)"
		}
		rows = append(rows, []string{strconv.Itoa(c.Stage), c.Count.String(), after,
			report.Contrast(r.domain, c.State, c.Intended), report.Contrast(r.domain, c.Intended, c.State)})
	}
	p.Table(rows)
}

// alternatives spells some ascending stages, as in "0, 2 to 5 or 8".
func alternatives(stages []int) string {
	const shortestRange = 4
	var parts []string
	for len(stages) > 0 {
		n := 1
		for n < len(stages) && stages[n] == stages[0]+n {
			n++
		}
		part := strconv.Itoa(stages[0])
		if n < shortestRange {
			n = 1
		} else {
			part += " to " + strconv.Itoa(stages[n-1])
		}
		parts, stages = append(parts, part), stages[n:]
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " or " + parts[last]
	}
	return parts[0]
}

package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/cmd/holdfast/internal/picture"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// listedToDraw is more equalized states than are drawn, so that those drawn can be chosen to hang together.
const listedToDraw = 1000

func (r *reactiveResult) draw(context.Context) ([]picture.Section, error) {
	v := r.verified
	sections := drawRun("The run that breaks the policy", r.domain, v.Trace, r.notes())
	system := picture.Section{Title: "The equalized system", Graph: equalizedGraph(v)}
	if r.Artefact {
		system.Lines = []string{"The failure is an artefact of the profile: no run of the model fails."}
	}
	var findings strings.Builder
	r.printFindings(&report.Printer{Writer: &findings})
	return append(sections, system, picture.Section{Title: "How the profile fits the model", Lines: strings.Split(strings.TrimSpace(findings.String()), "\n")}), nil
}

func equalizedGraph(v *holdfast.ReactiveVerification) *picture.Graph {
	failing, first := map[[2]string]bool{}, 0
	for i, d := range v.Run {
		if i+1 < len(v.Run) {
			failing[[2]string{d.Label, v.Run[i+1].Label}] = true
		} else if v.Cause == holdfast.Loop {
			failing[[2]string{d.Label, v.Run[v.Loop].Label}] = true
		}
	}
	g := &picture.Graph{Scale: "the most plans to the goal"}
	for i, n := range v.Nodes {
		features := splitLabel(n.Label)
		g.Nodes = append(g.Nodes, picture.Node{
			Label: features, Facts: features, Note: "It stands for " + report.Many(n.Size, "state") + " of the model.",
			Level: n.Level, Start: n.Depth == 0, Goal: n.Level == 0, Fails: n.Level < 0,
		})
		if len(v.Run) > 0 && n.Label == v.Run[0].Label {
			first = i
		}
	}
	for _, e := range v.Edges {
		from, to := v.Nodes[e.From].Label, v.Nodes[e.To].Label
		news := slices.DeleteFunc(splitLabel(to), func(feature string) bool { return slices.Contains(g.Nodes[e.From].Facts, feature) })
		g.Nodes[e.From].Outcomes = append(g.Nodes[e.From].Outcomes, picture.Outcome{
			Move: reactive.FormatPlan(e.Plan) + " for " + e.Target, Changes: cmp.Or(strings.Join(news, ", "), to), To: e.To, Failing: failing[[2]string{from, to}],
		})
	}
	g.KeepNear(first)
	if !v.Reachable.IsInt64() || v.Reachable.Int64() > int64(len(g.Nodes)) {
		g.Remarks = []string{fmt.Sprintf("Shown: %d of the %s equalized states that the policy reaches, near the start. The rest are left out, with the arrows to them.", len(g.Nodes), v.Reachable)}
	}
	return g
}

// splitLabel returns the features of a label such as {on(a, b), phase = 1}.
func splitLabel(label string) (features []string) {
	open := 0
	for part := range strings.SplitSeq(label[1:len(label)-1], ", ") {
		if open > 0 {
			features[len(features)-1] += ", " + part
		} else {
			features = append(features, cmp.Or(part, "(none true)"))
		}
		open += strings.Count(part, "(") - strings.Count(part, ")")
	}
	return features
}

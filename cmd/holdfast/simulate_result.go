package main

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/simulate"
)

// A simulateResult draws its runs as it writes them, and holds one at a time.
type simulateResult struct {
	envelope
	Seed    uint64  `json:"seed"`
	Endings []tally `json:"endings"`

	flags     *simulateFlags
	domain    *domain.Domain
	simulator *holdfast.Simulator
	first     *holdfast.Run // drawn by the job, so that bad input shows before any output
}

// A tally sums up the runs with one ending.
type tally struct {
	Ending   holdfast.Ending `json:"ending"`
	Runs     int             `json:"runs"`
	Shortest int             `json:"shortest"`
	Longest  int             `json:"longest"`
}

var endingWords = map[simulate.Ending]string{
	simulate.OutOfSteps: "the steps are used up",
	simulate.Until:      "the condition of --until holds",
	simulate.Avoided:    "a state to avoid",
	simulate.AtGoal:     "the goal is reached",
	simulate.DeadEnd:    "a dead end",
	simulate.NoRule:     "the policy offers nothing",
	simulate.Impossible: "the action that the policy chose is not possible",
	simulate.NoPlan:     "none of the targets has a plan",
	simulate.Idle:       "the plan is empty",
	simulate.Hopeless:   "the environment wins, as the goal is out of reach",
	simulate.TooSlow:    "the environment wins, as the goal was not reached within the window",
}

// eachRun visits the runs, each with its number and whether it is the first with its ending.
func (r *simulateResult) eachRun(ctx context.Context, visit func(number int, run *holdfast.Run, novel bool) bool) error {
	run := r.first
	for number := 1; visit(number, run, r.count(run)) && number < r.flags.runs; number++ {
		var err error
		if run, err = r.simulator.Run(ctx, r.flags.steps); err != nil {
			return err
		}
	}
	return nil
}

// count adds a run to its tally, and reports whether it is the first there.
func (r *simulateResult) count(run *holdfast.Run) bool {
	steps := len(run.Trace.Steps) - 1
	i := slices.IndexFunc(r.Endings, func(t tally) bool { return t.Ending == run.Ending })
	if i < 0 {
		r.Endings = append(r.Endings, tally{run.Ending, 1, steps, steps})
		return true
	}
	t := &r.Endings[i]
	t.Runs, t.Shortest, t.Longest = t.Runs+1, min(t.Shortest, steps), max(t.Longest, steps)
	return false
}

func (r *simulateResult) stream(ctx context.Context, p *report.Printer) error {
	if r.flags.interactive {
		return nil
	}
	err := r.eachRun(ctx, func(number int, run *holdfast.Run, novel bool) bool {
		if number <= r.flags.shown || novel && r.flags.shown > 0 {
			p.Linef("%s ends after %s: %s", p.Paint(report.Strong, "run "+strconv.Itoa(number)),
				report.Plural(len(run.Trace.Steps)-1, "step"), endingWords[simulate.Ending(run.Ending)])
			p.Trace(r.domain, run.Trace, targetNotes(run.Targets))
		}
		return true
	})
	if r.flags.runs > 1 || r.flags.shown == 0 {
		r.printTallies(p)
	}
	return err
}

func targetNotes(targets map[int]string) map[int]string {
	notes := make(map[int]string)
	for step, target := range targets {
		notes[step] = "target " + target
	}
	return notes
}

func (r *simulateResult) printTallies(p *report.Printer) {
	rows, runs := [][]string{{"runs", "steps", "ending"}}, 0
	for _, t := range r.Endings {
		steps := strconv.Itoa(t.Shortest)
		if t.Longest > t.Shortest {
			steps += " to " + strconv.Itoa(t.Longest)
		}
		rows = append(rows, []string{strconv.Itoa(t.Runs), steps, endingWords[simulate.Ending(t.Ending)]})
		runs += t.Runs
	}
	p.Linef("%s with the seed %d:", report.Plural(runs, "run"), r.Seed)
	p.Table(rows)
}

// A runEnd holds the keys of a run that follow its steps.
type runEnd struct {
	Loop    *int            `json:"loop"`
	Ending  holdfast.Ending `json:"ending"`
	Targets map[int]string  `json:"targets,omitempty"`
}

func (r *simulateResult) streamJSON(ctx context.Context, w io.Writer) error {
	_, failed := io.WriteString(w, `,"runs":[`)
	err := r.eachRun(ctx, func(number int, run *holdfast.Run, _ bool) bool {
		failed = r.writeRun(w, number, run)
		return failed == nil
	})
	_, unclosed := io.WriteString(w, "]")
	return cmp.Or(err, failed, unclosed)
}

func (r *simulateResult) writeRun(w io.Writer, number int, run *holdfast.Run) error {
	var end bytes.Buffer
	if err := writeJSON(&end, runEnd{Ending: run.Ending, Targets: run.Targets}); err != nil {
		return err
	}
	end.Bytes()[0] = ','
	opening := `{"steps":`
	if number > 1 {
		opening = "," + opening
	}
	_, unopened := io.WriteString(w, opening)
	failed := report.WriteSteps(w, r.domain, run.Trace, r.flags.changes)
	_, unclosed := w.Write(bytes.TrimSpace(end.Bytes()))
	return cmp.Or(unopened, failed, unclosed)
}

package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"golang.org/x/term"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/simulate"
)

const dialogueHelp = `N          take entry N of the list
TEXT       narrow the list by a formula, or by a part of the name of an action
(nothing)  take an entry at random
run N      take N steps at random
back [N]   take back the last choice, or the last N
state      show all of the state
trace      show the run so far
quit       leave, as the end of the input does`

// A dialogue lets a person make a run, one line at a time.
type dialogue struct {
	*simulate.Simulator
	session *session
	out     *report.Printer
	lines   *bufio.Scanner

	place
	history []place // where the person has chosen, the last one last
}

// A place is a point at which there is something to choose.
type place struct {
	at      *simulate.Position // nil while the initial state is to be chosen
	pending *simulate.Option   // a move whose outcome is to be chosen
	paused  *simulate.Position // the last in which the adversary left the move to the agent
}

func newDialogue(s *session, simulator *holdfast.Simulator) *dialogue {
	stream := s.stdout
	if s.json {
		stream = s.stderr
	}
	return &dialogue{Simulator: simulate.Of(simulator), session: s, out: s.printer(stream, s.heeding(stream)), lines: bufio.NewScanner(s.stdin)}
}

// hold goes on until the person leaves, and returns the run as it then stands.
func (d *dialogue) hold(ctx context.Context) (*holdfast.Run, error) {
	start, err := d.Start(ctx)
	if err != nil {
		return nil, err
	}
	d.silence()
	d.out.Linef("%s", d.out.Paint(report.Faint, "type a number to choose, or help"))
	for left := false; !left; {
		m, err := d.settle(ctx, start)
		if err != nil {
			return nil, err
		}
		if left, err = d.choose(ctx, m); err != nil {
			return nil, err
		}
	}
	end, ending, err := d.Extend(ctx, cmp.Or(d.at, start), 0)
	if err != nil {
		return nil, err
	}
	run := d.RunTo(end, ending)
	return &holdfast.Run{Trace: run.Trace, Ending: holdfast.Ending(run.Ending), Targets: run.Targets}, d.lines.Err()
}

// settle makes the steps that leave the person no choice, and returns the menu after them.
func (d *dialogue) settle(ctx context.Context, start *simulate.Position) (*menu, error) {
	for {
		next, err := d.forced(ctx, start)
		if err != nil {
			return nil, err
		}
		if next != nil {
			d.goTo(next)
			continue
		}
		m, err := d.menu(ctx, "")
		if err != nil || len(m.entries) != 1 || d.at != nil && d.pending == nil {
			return m, err
		}
		d.take(m.entries[0])
	}
}

// forced returns the position that the adversary chooses, or nil if it is not its turn.
func (d *dialogue) forced(ctx context.Context, start *simulate.Position) (*simulate.Position, error) {
	switch {
	case d.Adversary == nil:
		return nil, nil
	case d.at == nil:
		return start, nil
	case d.pending != nil:
		return d.Reply(ctx, d.at, *d.pending)
	case d.paused == d.at:
		return nil, nil
	}
	next, _, err := d.Attack(ctx, d.at)
	if next == nil {
		d.paused = d.at
	}
	return next, err
}

// choose shows a menu, and obeys lines until one changes the place. It reports whether the person has left.
func (d *dialogue) choose(ctx context.Context, m *menu) (left bool, err error) {
	d.show(m)
	for {
		line, ok := d.read()
		if !ok || line == "quit" {
			return true, nil
		}
		command, count := parseCommand(line)
		switch command {
		case "help":
			d.out.Indented(dialogueHelp)
		case "state", "trace":
			d.review(command == "trace")
		case "back":
			d.back(count)
			return false, nil
		case "run":
			return false, d.run(ctx, m, count)
		case "":
			if 1 <= count && count <= len(m.entries) {
				d.history = append(d.history, d.place)
				d.take(m.entries[count-1])
				return false, nil
			}
			d.out.Linef("there is no entry %d", count)
		default:
			narrowed, err := d.menu(ctx, line)
			switch {
			case exitCode(yes, err) == exitBadInput:
				d.out.Linef("%v", err)
			case err != nil:
				return false, err
			case len(narrowed.entries) == 0:
				d.out.Linef("nothing matches")
			case len(narrowed.entries) == 1:
				d.history = append(d.history, d.place)
				d.take(narrowed.entries[0])
				return false, nil
			default:
				m = narrowed
				d.show(m)
			}
		}
	}
}

// parseCommand returns a command with its count. A bare number has the empty command, and any other text is its own.
func parseCommand(line string) (command string, count int) {
	if line == "" {
		return "run", 1
	}
	if n, err := strconv.Atoi(line); err == nil {
		return "", n
	}
	word, rest, _ := strings.Cut(line, " ")
	if n, err := strconv.Atoi(strings.TrimSpace(rest)); err == nil && n > 0 && (word == "run" || word == "back") {
		return word, n
	}
	return line, 1
}

// silence takes the progress line off the terminal.
func (d *dialogue) silence() {
	d.session.record(holdfast.Progress{})
	d.session.mu.Lock()
	defer d.session.mu.Unlock()
	d.session.clearProgress()
}

func (d *dialogue) read() (line string, ok bool) {
	d.silence()
	fmt.Fprint(d.out, "> ")
	d.session.waiting(func() { ok = d.lines.Scan() })
	line = strings.TrimSpace(d.lines.Text())
	if !ok || !echoes(d.session.stdin) {
		d.out.Linef("%s", line) // as a terminal would echo it
	}
	return line, ok
}

func echoes(r io.Reader) bool {
	f, ok := r.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func (d *dialogue) take(e entry) {
	if e.pending != nil {
		d.pending = e.pending
		return
	}
	d.goTo(e.next)
}

// goTo makes a position the present one, and prints the step to it.
func (d *dialogue) goTo(next *simulate.Position) {
	d.at, d.pending = next, nil
	d.silence()
	if next.Before != nil {
		d.out.Linef("         %s", d.out.Paint(report.Faint, "-- "+d.describe(next.Option)+" -->"))
	}
	d.out.Linef("  %3d  %s", next.Step, d.changes(next))
}

// run takes random steps. The first completes the choice that is open.
func (d *dialogue) run(ctx context.Context, m *menu, steps int) error {
	from := d.place
	if d.at == nil || d.pending != nil {
		d.take(m.entries[d.Random().IntN(len(m.entries))])
		steps--
	}
	for ; steps > 0; steps-- {
		next, _, err := d.Next(ctx, d.at)
		if err != nil {
			return err
		}
		if next == nil {
			break
		}
		d.goTo(next)
	}
	if d.place != from {
		d.history = append(d.history, from)
	}
	return nil
}

func (d *dialogue) back(choices int) {
	if len(d.history) == 0 {
		d.out.Linef("there is no choice to take back")
		return
	}
	kept := max(0, len(d.history)-choices)
	d.place, d.history = d.history[kept], d.history[:kept]
	if d.at != nil {
		d.out.Linef("back at step %d", d.at.Step)
	}
}

// review prints the run so far, or all of its last state.
func (d *dialogue) review(whole bool) {
	switch {
	case d.at == nil:
		d.out.Linef("no initial state is chosen yet")
	case whole:
		run := d.RunTo(d.at, "")
		d.out.Trace(&d.Problem.Domain, run.Trace, targetNotes(run.Targets))
	default:
		d.out.Linef("  %3d  %s", d.at.Step, d.changes(&simulate.Position{State: d.at.State}))
	}
}

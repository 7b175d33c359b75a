package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// The exit codes.
const (
	exitYes         = 0
	exitNo          = 1
	exitBadInput    = 2
	exitLimit       = 3
	exitFault       = 4
	exitInterrupted = 130
)

type verdict string

const (
	yes     verdict = "yes"
	no      verdict = "no"
	unknown verdict = "unknown"
)

// A result is what a subcommand found: a struct that embeds an envelope, whose
// exported fields are its JSON.
type result interface {
	head() *envelope
	print(p *report.Printer)
}

// An envelope holds the keys that every JSON result has.
type envelope struct {
	Verdict  verdict  `json:"verdict"`
	Warnings []string `json:"warnings"`
	Error    *string  `json:"error"`
	Stats    stats    `json:"stats"`
}

type stats struct {
	Seconds     float64 `json:"seconds"`
	MemoryBytes int64   `json:"memory_bytes"`
	Phase       string  `json:"phase,omitempty"`
	Iteration   int     `json:"iteration,omitempty"`
	States      string  `json:"states,omitempty"`
	Nodes       int     `json:"nodes,omitempty"`
}

// answer returns the envelope of a result whose verdict is yes or no.
func answer(holds bool) envelope {
	if holds {
		return envelope{Verdict: yes}
	}
	return envelope{Verdict: no}
}

func (e *envelope) head() *envelope { return e }

// print makes a bare envelope the result of a job that found nothing.
func (e *envelope) print(*report.Printer) {}

func exitCode(v verdict, err error) int {
	switch {
	case err == nil && v == yes:
		return exitYes
	case err == nil && v == no:
		return exitNo
	case errors.Is(err, holdfast.ErrInternal):
		return exitFault
	case err == nil, errors.Is(err, holdfast.ErrLimit), errors.Is(err, context.DeadlineExceeded):
		return exitLimit
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	return exitBadInput
}

// finish prints a result, an error or both, and returns the exit code.
func (s *session) finish(r result, err error) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.clearProgress()
	if r == nil || err != nil && s.partial != nil {
		r = s.partial
	}
	if r == nil {
		r = &envelope{Verdict: unknown}
	}
	head := r.head()
	head.Warnings = append([]string{}, s.warnings...)
	head.Stats = s.stats()
	if err != nil {
		head.Verdict, head.Error = unknown, new(asFlags(err.Error()))
	}
	code := exitCode(head.Verdict, err)
	stopped := code == exitLimit || code == exitInterrupted

	// Pictures come first, since a reader that closes the pipe ends the process.
	if code != exitBadInput && s.pictures.wanted() {
		if failed := s.pictures.write(r); failed != nil {
			s.complain("error", fmt.Sprintf("cannot write the picture: %v", failed))
			code = max(code, exitBadInput)
		}
	}

	out := bufio.NewWriter(s.stdout)
	var failed error
	if s.json {
		failed = writeJSON(out, r)
	} else {
		p := &report.Printer{Writer: out, Colour: usesColour(s.stdout)}
		r.print(p)
		if err != nil && stopped {
			p.Linef("%s: %v", p.Paint(report.Caution, string(unknown)), err)
			if s.event.Phase != "" {
				p.Linef("  it had come as far as %s", s.describeProgress())
			}
		}
	}
	failed = errors.Join(failed, out.Flush())
	if failed != nil {
		s.complain("error", fmt.Sprintf("cannot write the result: %v", failed))
		return exitBadInput
	}
	if err != nil && !stopped {
		fmt.Fprintln(s.stderr, *head.Error)
	}
	return code
}

func (s *session) stats() stats {
	return stats{
		Seconds:     math.Round(time.Since(s.started).Seconds()*1e4) / 1e4,
		MemoryBytes: max(s.peak, limit.InUse()),
		Phase:       s.event.Phase,
		Iteration:   s.event.Iteration,
		States:      s.states,
		Nodes:       s.event.Nodes,
	}
}

// writeJSON writes a result on one line.
func writeJSON[T any](w io.Writer, r T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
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
	Verdict  verdict      `json:"verdict"`
	Warnings []string     `json:"warnings"`
	Error    *string      `json:"error"`
	Errors   []inputError `json:"errors,omitempty"`
	Stats    stats        `json:"stats"`
}

type inputError struct {
	File    string `json:"file"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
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
	r = s.settle(r, err)
	code := exitCode(r.head().Verdict, err)
	// Pictures come first, since a reader that closes the pipe ends the process.
	var undrawn error
	if code != exitBadInput && s.pictures.wanted() {
		undrawn = s.pictures.write(r)
	}

	out := bufio.NewWriterSize(s.heeding(s.results()), 1<<16)
	write := s.writeText
	if s.json {
		write = s.writeObject
	}
	err = write(out, r, err)
	unwritten := out.Flush()
	code = exitCode(r.head().Verdict, err)

	s.mu.Lock()
	defer s.mu.Unlock()
	if undrawn != nil {
		s.complain("error", fmt.Sprintf("cannot write the picture: %v", undrawn))
		code = max(code, exitBadInput)
	}
	switch {
	case unwritten != nil:
		s.complain("error", fmt.Sprintf("cannot write the result: %v", unwritten))
		return exitCode(unknown, unwritten)
	case err != nil && !isStop(err):
		s.printer(s.stderr, s.heeding(s.stderr)).Linef("%s", asFlags(err.Error()))
	case err == nil && s.strict && len(s.warnings) > 0:
		s.complain("error", "--strict allows no warning")
		return exitBadInput
	}
	return code
}

// isStop reports whether an error is that of a limit or a signal.
func isStop(err error) bool {
	code := exitCode(unknown, err)
	return err != nil && (code == exitLimit || code == exitInterrupted)
}

// settle returns the result to show, which after an error is what was known before it, and fills its envelope.
func (s *session) settle(r result, err error) result {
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
	head.fail(err)
	return r
}

// fail records an error, if there is one.
func (e *envelope) fail(err error) {
	if err != nil {
		e.Verdict, e.Error, e.Errors = unknown, new(asFlags(err.Error())), inputErrors(err)
	}
}

// inputErrors returns the faults in files and formulas that an error wraps.
func inputErrors(err error) (found []inputError) {
	switch err := err.(type) { //nolint:errorlint // errors.As would stop at the first
	case *domain.InputError:
		found = append(found, inputError{asFlags(err.File), err.Line, err.Column, asFlags(err.Message)})
	case interface{ Unwrap() error }:
		found = inputErrors(err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, wrapped := range err.Unwrap() {
			found = append(found, inputErrors(wrapped)...)
		}
	}
	return found
}

// writeText prints a result, and returns the error of its job or else of its stream.
func (s *session) writeText(out io.Writer, r result, err error) error {
	p := s.printer(s.results(), out)
	r.print(p)
	if long, ok := r.(streamer); ok && err == nil {
		err = s.causeOf(long.stream(s.ctx, p))
	}
	if !isStop(err) {
		return err
	}
	p.Linef("%s: %v", p.Paint(report.Caution, string(unknown)), asFlags(err.Error()))
	if progress := s.progress(); progress != "" {
		p.Linef("  it had come as far as %s", progress)
	}
	return err
}

// writeObject is writeText for JSON. What is streamed comes first, since its end may change the verdict.
func (s *session) writeObject(out io.Writer, r result, err error) error {
	streamed := &openingWriter{to: out}
	if long, ok := r.(streamer); ok && err == nil {
		err = s.causeOf(long.streamJSON(s.ctx, streamed))
		r.head().fail(err)
	}
	var text bytes.Buffer
	if failed := writeJSON(&text, r); failed != nil {
		return fmt.Errorf("%w: %w", holdfast.ErrInternal, failed)
	}
	if streamed.opened {
		text.Bytes()[0] = ','
	}
	_, _ = text.WriteTo(out) // the flush reports a failure
	return err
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

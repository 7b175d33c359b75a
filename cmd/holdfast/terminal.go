package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
)

const (
	progressDelay    = 500 * time.Millisecond // a quicker run shows no progress
	progressInterval = 100 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

// terminalWidth returns 0 unless w is a terminal that understands escape codes.
func terminalWidth(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

func usesColour(w io.Writer) bool { return os.Getenv("NO_COLOR") == "" && terminalWidth(w) > 0 }

func (s *session) record(e holdfast.Progress) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if e.States != nil || e.Phase != s.event.Phase {
		s.states = report.Count(e.States)
	}
	s.event = e
}

func (s *session) showProgress() {
	s.mu.Lock()
	defer s.mu.Unlock()
	memory, elapsed := limit.InUse(), time.Since(s.started)
	s.peak = max(s.peak, memory)
	width := terminalWidth(s.stderr)
	if width == 0 || elapsed < progressDelay || s.event.Phase == "" {
		return
	}
	line := []rune(fmt.Sprintf("%.1f s, %d MB: %s", elapsed.Seconds(), memory>>20, s.describeProgress()))
	fmt.Fprint(s.stderr, eraseLine, string(line[:min(len(line), width-1)]))
	s.onScreen = true
}

// progress says how far the work has come, or nothing.
func (s *session) progress() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.describeProgress()
}

// The methods below need the session's lock.

func (s *session) describeProgress() string {
	text := s.event.Phase
	if s.event.Iteration > 0 {
		text += fmt.Sprintf(", iteration %d", s.event.Iteration)
	}
	if s.states != "" && s.states != "1" {
		text += ", " + s.states + " states"
	}
	if s.event.Nodes > 0 {
		text += fmt.Sprintf(", %d nodes", s.event.Nodes)
	}
	return text
}

func (s *session) clearProgress() {
	if s.onScreen {
		fmt.Fprint(s.stderr, eraseLine)
		s.onScreen = false
	}
}

func (s *session) complain(severity, message string) {
	s.clearProgress()
	p := s.printer(s.stderr, s.heeding(s.stderr))
	p.Linef("%s: %s", p.Paint(report.Caution, severity), message)
}

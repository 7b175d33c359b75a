package main

import (
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// grace is how long a cancelled job may take to return before it is left behind.
const grace = 100 * time.Millisecond

// A session is one run of the program: its streams, its common flags, and what
// it has learnt so far.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	started        time.Time
	code           int
	ctx            context.Context // ends with a signal or, while a job runs, a limit
	clock          clock
	stdoutTaken    bool // by a file that the command writes

	options            holdfast.Options
	loading            holdfast.LoadOptions
	json, strict, full bool
	timeout            durationFlag
	memory             sizeFlag

	mu       sync.Mutex // guards stderr and the rest, which a job writes as it runs
	warnings []string
	partial  result
	keptAt   time.Time
	pictures pictures
	event    holdfast.Progress
	states   string // the last count that an event carried
	peak     int64
	onScreen bool // a progress line is showing
}

// A job is the work of a subcommand. With an error it may return what it knows so far.
type job func(ctx context.Context, args []string) (result, error)

// runs returns a cobra action that does a job under the limits and prints its result.
func (s *session) runs(work job) func(*cobra.Command, []string) {
	return func(cmd *cobra.Command, args []string) {
		ctx, release := s.limited(holdfast.WithProgress(cmd.Context(), s.record))
		defer release()
		s.ctx, s.loading.Game = ctx, asksForGame(cmd)
		s.code = s.finish(s.supervise(ctx, s.drawing(work), args))
	}
}

// asksForGame reports whether a command line is about policies, so that a circuit is read as a game.
func asksForGame(cmd *cobra.Command) bool {
	given := cmd.Flags().Changed
	if cmd.Name() == "compare" && !given("policy") {
		return !slices.ContainsFunc([]string{"ctl", "ltl", "invar", "only"}, given) && cmd.Flag("question").Value.String() != "check"
	}
	return cmd.Name() == "solve" || given("policy")
}

// supervise returns when the job does, or soon after a limit is reached even if the job does not.
func (s *session) supervise(ctx context.Context, work job, args []string) (result, error) {
	type ending struct {
		result result
		err    error
	}
	done := make(chan ending, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				done <- ending{err: fmt.Errorf("%w: %v\n%s", holdfast.ErrInternal, fault, debug.Stack())}
			}
		}()
		r, err := work(ctx, args)
		done <- ending{r, err}
	}()

	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	var abandon <-chan time.Time
	for ended := ctx.Done(); ; {
		select {
		case e := <-done:
			return e.result, s.causeOf(e.err)
		case <-ticker.C:
			s.announce()
			s.showProgress()
		case <-ended:
			ended, abandon = nil, time.After(grace)
		case <-abandon:
			return nil, context.Cause(ctx)
		}
	}
}

// causeOf returns the limit or the signal that lies behind an error, if one does.
func (s *session) causeOf(err error) error {
	if err != nil && s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	return err
}

// limited applies --timeout and --memory.
func (s *session) limited(ctx context.Context) (context.Context, func()) {
	ctx, end := context.WithCancelCause(ctx)
	cancel := func() { end(nil) }
	if timeout := time.Duration(s.timeout); timeout > 0 {
		s.clock.deadline = s.started.Add(timeout)
		expire := func() { end(fmt.Errorf("%w: out of time after %s", holdfast.ErrLimit, timeout)) }
		s.clock.timer = time.AfterFunc(time.Until(s.clock.deadline), expire)
		if time.Since(s.started) >= timeout {
			expire()
		}
	}
	bytes := int64(s.memory)
	if bytes == 0 {
		bytes = limit.MachineMemory() / 5 * 4
	}
	if bytes == 0 {
		return ctx, cancel
	}
	previous := debug.SetMemoryLimit(bytes - bytes/8)
	ctx, stop := holdfast.WithMemoryLimit(ctx, bytes)
	return ctx, func() {
		stop()
		cancel()
		debug.SetMemoryLimit(previous)
	}
}

// load reads the model that the arguments name, under the modelling flags.
func (s *session) load(ctx context.Context, paths []string) (*holdfast.Model, error) {
	m, err := holdfast.Load(ctx, paths, s.loading)
	if err == nil {
		s.warn(m.Warnings()...)
	}
	return m, err
}

// warn prints warnings at once, each only once, and keeps them for the JSON.
func (s *session) warn(warnings ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, w := range warnings {
		if w := asFlags(w); !slices.Contains(s.warnings, w) {
			s.warnings = append(s.warnings, w)
			s.complain("warning", w)
		}
	}
}

// keep records what to print if a limit ends the job. The job must not change it afterwards.
func (s *session) keep(partial result) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.partial, s.keptAt = partial, time.Now()
}

// An announcer is a result whose verdict is known before the rest.
type announcer interface {
	// announce prints the verdict, unless it has. The final result then leaves it out.
	announce(p *report.Printer)
}

// announce shows a verdict that has been waiting for its policy or its reason.
func (s *session) announce() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if r, ok := s.partial.(announcer); ok && !s.json && !s.pictures.wanted() && time.Since(s.keptAt) > progressDelay {
		s.clearProgress()
		r.announce(s.printer(s.results(), s.heeding(s.results())))
	}
}

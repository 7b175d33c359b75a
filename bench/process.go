package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

const (
	// patience is how many times its cap on CPU time a run may take by the wall clock.
	patience = 3
	// watchInterval is the time between two looks at a running command.
	watchInterval = 100 * time.Millisecond
)

// caps bound a process and all that it starts. A zero cpu is no bound.
type caps struct {
	wall, cpu time.Duration
	bytes     int64
}

// usage is what a process and all that it started have used.
type usage struct {
	cpu   time.Duration
	bytes int64
}

// execution is a finished run. Its status is solved if it ended by itself within the caps, until
// someone has read its output.
type execution struct {
	result
	exit           int
	stdout, stderr []byte
}

// execute runs a command in a folder, in a session of its own that ends with it.
func (c caps) execute(ctx context.Context, tool, dir string, command ...string) (execution, error) {
	// A file, unlike a pipe, needs no reader that would compete for the processor.
	var outputs [2]*os.File
	for i := range outputs {
		file, err := os.CreateTemp(dir, "output")
		if err != nil {
			return execution{}, err
		}
		defer func() { _ = file.Close() }() // only the child writes to it
		outputs[i] = file
	}
	cmd := c.confine(command)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, outputs[0], outputs[1]
	start := time.Now()
	ctx, cancel := context.WithDeadline(ctx, start.Add(c.wall))
	defer cancel()
	if err := cmd.Start(); err != nil {
		return execution{}, err
	}
	watched := make(chan usage)
	go func() { watched <- c.watch(ctx, cmd) }()
	_ = cmd.Wait() // the exit code is read below
	wall := time.Since(start)
	cancel()
	used, state := <-watched, cmd.ProcessState
	used = usage{max(used.cpu, state.UserTime()+state.SystemTime()), max(used.bytes, peakBytes(state))}

	e := execution{exit: state.ExitCode()}
	e.result = result{tool: tool, status: solved, wall: wall.Seconds(), cpu: used.cpu.Seconds(), megabytes: float64(used.bytes) / (1 << 20)}
	switch {
	case used.bytes > c.bytes:
		e.status = memout
	case wall >= c.wall || c.exceeded(used):
		e.status = timeout
	}
	var err error
	if e.stdout, err = os.ReadFile(outputs[0].Name()); err != nil {
		return e, err
	}
	e.stderr, err = os.ReadFile(outputs[1].Name())
	return e, err
}

func (c caps) exceeded(u usage) bool { return u.bytes > c.bytes || c.cpu > 0 && u.cpu > c.cpu }

// watch kills the session of cmd when it exceeds a cap or ctx ends, and returns the most it saw used.
func (c caps) watch(ctx context.Context, cmd *exec.Cmd) (most usage) {
	defer killSession(cmd.Process)
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for !c.exceeded(most) {
		select {
		case <-ctx.Done():
			return most
		case <-ticker.C:
			now := sessionUsage(cmd.Process.Pid)
			most = usage{max(most.cpu, now.cpu), max(most.bytes, now.bytes)}
		}
	}
	return most
}

// fail marks a run that ended by itself without an answer, with the last line that it printed.
func (e *execution) fail() {
	if e.status != solved {
		return
	}
	text := bytes.TrimSpace(e.stderr)
	if len(text) == 0 {
		text = bytes.TrimSpace(e.stdout)
	}
	e.status, e.note = failed, fmt.Sprintf("exit %d: %.100s", e.exit, text[bytes.LastIndexByte(text, '\n')+1:])
}

// reply is the part of holdfast's JSON that the suites read.
type reply struct {
	Verdict   string
	Error     json.RawMessage
	Reachable string
	K         int
	Specs     []struct {
		Kind  string
		Holds *bool
		Value json.RawMessage
	}
}

// holdfast runs holdfast with --json, and reads its reply if it reached a verdict.
func (s *session) holdfast(ctx context.Context, c caps, dir string, args ...string) (result, reply, error) {
	var r reply
	e, err := c.execute(ctx, ours, dir, append(append([]string{s.program}, args...), "--json")...)
	switch {
	case err != nil || e.status != solved:
	case json.Unmarshal(e.stdout, &r) != nil:
		e.fail()
	case r.Verdict != "yes" && r.Verdict != "no":
		e.status, e.note = failed, fmt.Sprintf("exit %d: %.100s", e.exit, strings.Trim(string(r.Error), `"`))
	}
	return e.result, r, err
}

package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// follow is diagnose --follow. It answers each line with one of JSON, and goes on
// after a line that it has to refuse. The exit code is that of bad input if there
// was such a line, and otherwise that of the last answer.
func (s *session) follow(ctx context.Context, f *diagnoseFlags, paths []string) int {
	ctx, release := s.limited(holdfast.WithProgress(ctx, s.record))
	defer release()
	s.ctx, s.json = ctx, true
	stream := &observationStream{session: s}
	_, err := s.supervise(ctx, func(ctx context.Context, paths []string) (result, error) { return nil, stream.run(ctx, f, paths) }, paths)
	switch {
	case err != nil:
		return s.finish(nil, err)
	case stream.refused:
		return exitBadInput
	case stream.latest == "":
		return s.finish(nil, errors.New("standard input ended before the first observation"))
	}
	return exitCode(stream.latest, nil)
}

type observationStream struct {
	*session
	model   *holdfast.Model
	monitor *holdfast.Monitor
	latest  verdict // empty until something is observed
	refused bool
}

func (s *observationStream) run(ctx context.Context, f *diagnoseFlags, paths []string) (err error) {
	if f.PlanFile == "-" || slices.Contains(paths, "-") {
		return errors.New("--follow reads the observations from standard input, so the model and the plan must be files")
	}
	var earlier []holdfast.Observation
	if s.model, earlier, err = s.prepareDiagnosis(ctx, f, paths); err != nil {
		return err
	}
	if s.monitor, err = s.model.Monitor(ctx, f.DiagnoseOptions); err != nil {
		return err
	}
	if len(earlier) > 0 {
		found, err := s.monitor.Observe(ctx, earlier...)
		if err != nil {
			return err
		}
		s.latest = answer(!found.Discrepancy).Verdict
	}
	var lines *bufio.Scanner
	s.waiting(func() { lines = source.Lines(s.stdin) })
	scan := func() (more bool) {
		s.waiting(func() { more = lines.Scan() })
		return more
	}
	for n := 1; scan(); n++ {
		if line := strings.TrimSpace(source.New("", lines.Text()).Text); line != "" {
			if err := s.answer(ctx, n, line); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

// answer returns an error only if the stream cannot go on.
func (s *observationStream) answer(ctx context.Context, n int, line string) error {
	started := time.Now()
	observation, err := decodeObservation(line)
	var found *holdfast.Diagnosis
	if err == nil {
		found, err = s.monitor.Observe(ctx, observation)
	}
	var r result
	switch {
	case err == nil:
		r = newDiagnoseResult(&s.model.Problem().Domain, found)
		r.head().Warnings, s.latest = append([]string{}, found.Warnings...), r.head().Verdict
	case exitCode(unknown, err) == exitBadInput:
		r, s.refused = &envelope{Verdict: unknown, Warnings: []string{}, Error: new(fmt.Sprintf("line %d: %v", n, err))}, true
	default:
		return err
	}
	r.head().Stats = stats{Seconds: time.Since(started).Round(time.Microsecond).Seconds(), MemoryBytes: limit.InUse()}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.clearProgress()
	return writeJSON(s.heeding(s.stdout), r)
}

func decodeObservation(line string) (holdfast.Observation, error) {
	const form = `expected {"stage": 3, "state": {"fluent": value}} or {"stage": 3, "formula": "…"}`
	var decoded struct {
		Stage   json.Number                `json:"stage"`
		State   map[string]json.RawMessage `json:"state"`
		Formula string                     `json:"formula"`
	}
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.DisallowUnknownFields() // a misspelt key would drop a part of the observation
	if err := decoder.Decode(&decoded); err != nil {
		return holdfast.Observation{}, fmt.Errorf("%s: %w", form, err)
	}
	if decoder.InputOffset() < int64(len(line)) || decoded.Stage == "" || decoded.State == nil && decoded.Formula == "" {
		return holdfast.Observation{}, errors.New(form)
	}
	stage, err := strconv.Atoi(whole(decoded.Stage.String()))
	if err != nil {
		return holdfast.Observation{}, fmt.Errorf("there is no stage %s: a stage is a small whole number", decoded.Stage)
	}
	o := holdfast.Observation{Stage: stage, Formula: decoded.Formula, Values: make(map[string]string)}
	for fluent, raw := range decoded.State {
		var text string
		switch {
		case bytes.Equal(raw, []byte("null")): // not observed
		case json.Unmarshal(raw, &text) == nil:
			o.Values[fluent] = text
		default:
			o.Values[fluent] = whole(string(raw))
		}
	}
	return o, nil
}

// whole drops a fraction of zero, which many writers of JSON add to a whole number.
func whole(number string) string {
	if digits, fraction, _ := strings.Cut(number, "."); strings.Trim(fraction, "0") == "" {
		return digits
	}
	return number
}

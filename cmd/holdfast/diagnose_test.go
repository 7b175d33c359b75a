package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

type decodedPoint struct {
	Stage     int
	Count     string
	States    []map[string]bool
	Evolution *struct{ Steps []json.RawMessage }
}

type decodedDiagnosis struct {
	Verdict, Error  string
	Discrepancy     bool
	StateOriented   *decodedPoint `json:"state_oriented"`
	HistoryOriented *decodedPoint `json:"history_oriented"`
	Reason          string
	Recovery        *struct{ Kind string }
}

func divergence(t *testing.T, more ...string) []string {
	folder := exampleFolder(t, "diverge")
	return append([]string{"diagnose", filepath.Join(folder, "diverge.cp"), "--plan", filepath.Join(folder, "diverge.plan")}, more...)
}

func TestDiagnoseJSON(t *testing.T) {
	got, code := invokeJSON[decodedDiagnosis](t, divergence(t, "--intended", "!x@0", "--observe", "2: !x")...)
	require.Equal(t, exitNo, code)
	require.Len(t, got.StateOriented.Evolution.Steps, 3)
	got.StateOriented.Evolution = nil
	require.Equal(t, decodedDiagnosis{
		Verdict: "no", Discrepancy: true, StateOriented: &decodedPoint{Stage: 1, Count: "1", States: []map[string]bool{{"x": false}}},
		Reason: "no-matching-start", Recovery: &struct{ Kind string }{"resume"},
	}, got)

	got, code = invokeJSON[decodedDiagnosis](t, divergence(t, "--observe", "2: x")...)
	require.Equal(t, exitYes, code)
	require.Equal(t, decodedDiagnosis{Verdict: "yes"}, got)
}

func TestDiagnoseRefusals(t *testing.T) {
	for want, flags := range map[string][]string{
		"give one with --observe": nil,
		"expected a stage":        {"--observe", "x"},
		"there is no stage 3":     {"--observe", "3: x"},
		"needs a stage":           {"--observe", "1: x", "--intended", "x"},
		"unknown effort":          {"--observe", "1: x", "--recovery", "some"},
		"must be files":           {"--follow", "--plan", "-"},
	} {
		got := invoke(t, divergence(t, flags...)...)
		require.Equal(t, exitBadInput, got.code, want)
		require.Contains(t, got.stderr, want)
	}
}

func TestFollowAnswersEachLine(t *testing.T) {
	const start, end = "\uFEFF{\"stage\": 0, \"state\": {\"x\": true}}\r\n\n{\"stage\": 1, \"state\": {\"x\": null}}\n", `{"stage": 2, "formula": "!x"}`
	for input, want := range map[string]struct {
		verdicts string
		code     int
	}{
		start:             {"yes yes", exitYes},
		start + end:       {"yes yes no", exitNo},
		start + end + end: {"yes yes unknown", exitBadInput},
		start + `{"stage": 2, "state": {}, "formla": "!x"}`:                            {"yes yes unknown", exitBadInput},
		start + "{\"stage\": 9, \"formula\": \"x\"}\n{\"stage\": 1}\nnot json\n" + end: {"yes yes unknown unknown unknown no", exitBadInput},
	} {
		got := invokeWithInput(t, input, divergence(t, "--follow")...)
		var verdicts []string
		for line := range strings.Lines(got.stdout) {
			var d decodedDiagnosis
			require.NoError(t, json.Unmarshal([]byte(line), &d))
			require.Equal(t, d.Verdict == "unknown", strings.HasPrefix(d.Error, "line "))
			require.Equal(t, d.Verdict == "no", d.StateOriented != nil)
			verdicts = append(verdicts, d.Verdict)
		}
		require.Equal(t, want.verdicts, strings.Join(verdicts, " "))
		require.Equal(t, want.code, got.code)
	}
}

func TestFollowReadsEveryEncodingAndLineEnd(t *testing.T) {
	lines := []string{`{"stage": 0.0, "state": {"x": 1.0}}`, "", `{"stage": 1.5, "formula": "x"}`, `{"stage": "2", "formula": "!x"}`}
	for _, encoding := range []encoding.Encoding{unicode.UTF8, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)} {
		for _, end := range []string{"\n", "\r", "\r\n"} {
			input, err := encoding.NewEncoder().String(strings.Join(lines, end) + end)
			require.NoError(t, err)
			got := invokeWithInput(t, input, divergence(t, "--follow")...)
			require.Regexp(t, `^{"verdict":"yes".*\n.*line 3: there is no stage 1.5.*\n{"verdict":"no".*\n$`, got.stdout, "%s %q", encoding, end)
		}
	}
}

// The clock is that of synctest, so the seconds pass at once.
func TestWaitingForAnObservationDoesNotUseUpTheTimeout(t *testing.T) {
	args := divergence(t, "--follow", "--timeout", "1s")
	synctest.Test(t, func(t *testing.T) {
		stdin, sender := io.Pipe()
		go func() {
			for stage := range 2 {
				time.Sleep(2 * time.Second)
				fmt.Fprintf(sender, "{\"stage\": %d, \"formula\": \"x\"}\r", stage)
			}
			_ = sender.Close()
		}()
		var stdout strings.Builder
		require.Equal(t, exitYes, run(t.Context(), args, stdin, &stdout, io.Discard))
		require.Equal(t, 2, strings.Count(stdout.String(), `"verdict":"yes"`))
	})
}

func TestAWrittenPlanCanBeDiagnosed(t *testing.T) {
	folder := exampleFolder(t, "ferry")
	model, file := filepath.Join(folder, "ferry.cp"), filepath.Join(folder, "found.plan")
	type decodedPlan struct {
		Length    *int
		Plan      []string
		Solutions *string
	}
	found, code := invokeJSON[decodedPlan](t, "plan", model, "-o", file)
	require.Equal(t, []any{exitYes, 7, "2"}, []any{code, *found.Length, *found.Solutions})
	written, err := os.ReadFile(file)
	require.NoError(t, err)
	require.Equal(t, strings.Join(found.Plan, "\n")+"\n", string(written))
	require.Equal(t, exitYes, invoke(t, "diagnose", model, "--plan", file, "--observe", "7: at(goat) = far").code)

	found, code = invokeJSON[decodedPlan](t, "plan", model, "--goal", "at(goat) = far")
	require.Equal(t, []any{exitYes, decodedPlan{Length: new(1), Plan: []string{"cross & carry = goat"}}}, []any{code, found})
	found, code = invokeJSON[decodedPlan](t, "plan", model, "--query", "wolfFirst")
	require.Equal(t, []any{exitNo, decodedPlan{Solutions: new("0")}}, []any{code, found})
	require.Equal(t, exitBadInput, invoke(t, "plan", model, "--query", "across", "--goal", "TRUE").code)
}

// With the spare, which no run from the start has, the second step makes up for the first.
func TestAnIntendedTrajectoryMayStartWithAnUnreachableAtom(t *testing.T) {
	model := writeFile(t, "spare.pddl", `(define (domain d) (:requirements :adl :non-deterministic) (:predicates (spare) (ready) (done))
		(:action prepare :effect (oneof (ready) (and)))
		(:action finish :effect (and (not (spare)) (when (or (ready) (spare)) (done)))))
		(define (problem p) (:domain d) (:init) (:goal (done)))`)
	plan := writeFile(t, "two.plan", "prepare\nfinish\n")
	got, code := invokeJSON[decodedDiagnosis](t, "diagnose", model, "--plan", plan, "--intended", "spare@0", "--observe", "1: !ready & !spare")
	require.Equal(t, exitNo, code, got.Error)
	require.Equal(t, "no-matching-start", got.Reason)
}

package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const crossing = `(define (domain crossing) (:requirements :non-deterministic :action-costs)
  (:predicates (near) (far) (wet) (stage)) (:functions (total-cost))
  (:action wait :parameters () :precondition (near) :effect (stage))
  (:action swim :parameters () :precondition (near) :effect (and (not (near)) (far) (oneof (wet) (and)) (increase (total-cost) 1)))
  (:action row :parameters () :precondition (near) :effect (and (not (near)) (far) (increase (total-cost) 5))))
(define (problem p) (:domain crossing) (:init (near)) (:goal (far)) (:metric minimize (total-cost)))`

func TestWhatMakesNoSenseIsRefused(t *testing.T) {
	model := writeFile(t, "crossing.pddl", crossing)
	for flags, complaint := range map[string]string{
		"--shape round":                       "unknown shape",
		"--shape lean --kind fair":            "need levels",
		"--shape safe --prefer row":           "nothing to choose",
		"--shape safe --kind strong --verify": "do not win as a policy",
		"--prefer fly":                        "matches no action",
		"--prefer [":                          "syntax error",
		"--least-cost --kind weak":            "kind strong",
		"--least-cost --recur":                "one goal",
		"--then wet --else near":              "do not go together",
		"--else wet --else near":              "only once",
		"--then maintain:wet":                 "not maintain",
		"--then wet -k 3":                     "not maintain",
		"--recur --kind weak":                 "not weak",
		"--avoid wett":                        `did you mean "wet"`,
	} {
		got := invoke(t, append([]string{"solve", model}, strings.Fields(flags)...)...)
		assert.Equal(t, 2, got.code, flags)
		assert.Contains(t, got.stderr, complaint, flags)
	}
}

func TestTheCostIsInTheJSON(t *testing.T) {
	model := writeFile(t, "crossing.pddl", crossing)
	cheap, _ := invokeJSON[struct{ Cost int }](t, "solve", model, "--least-cost", "--verify")
	dry, _ := invokeJSON[struct{ Cost int }](t, "solve", model, "--least-cost", "--avoid", "wet", "--verify")
	assert.Equal(t, []int{1, 5}, []int{cheap.Cost, dry.Cost})
}

func TestVerifyNamesTheCausesOfRicherGoals(t *testing.T) {
	model := writeFile(t, "crossing.pddl", crossing)
	for _, c := range []struct{ rules, flags, cause string }{
		{"when near do swim", "--avoid wet", "avoided"},
		{"when near do swim", "--avoid wet --kind weak", "avoided"},
		{"when near do row", "--goal wet --else far", "gives-up"},
		{"when TRUE do row", "--then wet", "impossible"},
		{"when near do row\nwhen stage_ = 1 do next_stage", "--then far", ""},
	} {
		for _, backend := range []string{"symbolic", "explicit"} {
			args := []string{"verify", model, "--backend", backend, "--policy", writeFile(t, "p.policy", c.rules)}
			got, code := invokeJSON[struct{ Cause string }](t, append(args, strings.Fields(c.flags)...)...)
			assert.Equal(t, c.cause, got.Cause, c.flags)
			assert.Equal(t, c.cause == "", code == exitYes, c.flags)
		}
	}
}

func TestAPreferenceNamesTheValueOfAnInput(t *testing.T) {
	model := writeFile(t, "two.smv", `MODULE main
IVAR way : {left, right};
VAR done : boolean;
ASSIGN init(done) := FALSE; next(done) := TRUE;`)
	for _, backend := range []string{"symbolic", "explicit"} {
		for _, way := range []string{"left", "right"} {
			got := invoke(t, "solve", model, "--goal", "done", "--prefer", way, "--backend", backend)
			assert.Contains(t, got.stdout, "do way = "+way, got.stderr)
		}
	}
}

func TestRecurrenceNeedsNoEnumeration(t *testing.T) {
	got := invoke(t, "solve", filepath.Join(exampleFolder(t, "rooms", "40"), "rooms.pddl"), "--recur", "--verify")
	require.Equal(t, exitYes, got.code, got.stderr)
	assert.Contains(t, got.stdout, "its runs reach 1099511627776")
}

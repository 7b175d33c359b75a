package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type checkJSON struct {
	Warnings []string
	Specs    []struct {
		Kind  string
		Holds *bool
		Value json.RawMessage
		Trace *traceJSON
	}
	Deadlock *traceJSON
}

type traceJSON struct {
	Steps []struct{ State map[string]int }
	Loop  *int
}

const counter = `MODULE main
VAR n : 0..3;
ASSIGN init(n) := 0; next(n) := n = 2 ? 1 : min(n + 1, 3);
`

func TestCheckAnswersInOrder(t *testing.T) {
	model := writeFile(t, "counter.smv", counter+`INVARSPEC n < 2
		COMPUTE MIN [n = 0, n = 2]
		COMPUTE MAX [n = 0, n = 1]
		COMPUTE MIN [n = 1, n = 0]
		PSLSPEC always n < 3;`)
	for _, command := range []string{"check", "check --backend explicit", "check --bdd rudd", "compare"} {
		got, code := invokeJSON[checkJSON](t, append(strings.Fields(command), model, "--ltl", "F G n = 1", "--ctl", "AG (n = 3 -> AX n = 0)")...)
		assert.Equal(t, exitNo, code)
		var answers []string
		for _, s := range got.Specs {
			if s.Holds != nil {
				s.Value = fmt.Append(nil, *s.Holds)
			}
			answers = append(answers, s.Kind+" "+string(s.Value))
		}
		require.Equal(t, []string{"invar false", "compute 2", "compute 1", `compute "infinity"`, "ltl false", "ctl true"}, answers, command)
		assert.Len(t, got.Specs[0].Trace.Steps, 3)
		assert.NotNil(t, got.Specs[4].Trace.Loop)
		require.Len(t, got.Warnings, 2)
		assert.Contains(t, got.Warnings[0], "PSL is not supported")
		assert.Contains(t, got.Warnings[1], "its antecedent n = 3 is never reached")
	}
}

func TestAVacuousTruthIsNeverSilent(t *testing.T) {
	for addition, warning := range map[string]string{
		"INIT n = 1":     "there are no initial states",
		"FAIRNESS n = 3": "there are no fair states",
		"TRANS n < 2":    "a deadlock is reachable",
	} {
		got, code := invokeJSON[checkJSON](t, "check", writeFile(t, "counter.smv", counter+addition), "--ctl", "FALSE")
		assert.Equal(t, exitYes, code)
		assert.Contains(t, strings.Join(got.Warnings, "\n"), warning)
		assert.Equal(t, addition == "TRANS n < 2", got.Deadlock != nil)
	}
}

func TestInfo(t *testing.T) {
	type infoJSON struct {
		Reachable, Deadlocks, States, Transitions string
		Diameter                                  int
	}
	for _, backend := range []string{"symbolic", "explicit"} {
		got, code := invokeJSON[infoJSON](t, "info", writeFile(t, "counter.smv", counter+"TRANS n != 2"), "--all-states", "--backend", backend)
		assert.Equal(t, exitYes, code)
		assert.Equal(t, infoJSON{Reachable: "3", Deadlocks: "1", States: "4", Transitions: "3", Diameter: 3}, got)
	}
}

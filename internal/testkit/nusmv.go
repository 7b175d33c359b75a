package testkit

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// This file lets tests ask NuSMV, if it is on PATH, what it makes of a model.

// A NuSMVAnswer is what a model checker says of a model.
type NuSMVAnswer struct {
	Refused bool

	// Verdicts holds, for CTL, Quantitative, LTL and Invar, the answers in file
	// order: True, False, a number, Infinite or Undefined.
	Verdicts map[string][]string

	Reachable string // to six significant digits
	Diameter  string
}

const (
	script   = "set on_failure_script_quits\ngo\nprint_reachable_states\ncheck_property\nshow_property\nquit\n"
	patience = 5 * time.Second
)

var (
	verdictLine = regexp.MustCompile(`(?m)^  \[(CTL|Quantitative|LTL|Invar) +(\S+)`)
	breakdown   = regexp.MustCompile(`INTERNAL ERROR|(?i:tableau)|Division by zero: |Error: Right operand of shift`)
	censusLines = regexp.MustCompile(`system diameter: (\d+)\nreachable states: (\S+)`)
)

// NeedNuSMV skips the test if NuSMV is not on PATH.
func NeedNuSMV(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("NuSMV"); err != nil {
		t.Skip("NuSMV is not on PATH")
	}
}

// AskNuSMV returns NuSMV's answer and all that it printed. It reports false if NuSMV
// crashed or ran out of time, or if its LTL tableau or its simplifier gave up, which
// they do on some expressions that are defined everywhere.
func AskNuSMV(t testing.TB, model string) (answer NuSMVAnswer, output string, ok bool) {
	t.Helper()
	folder := t.TempDir()
	scriptPath, modelPath := filepath.Join(folder, "script"), filepath.Join(folder, "model.smv")
	require.NoError(t, os.WriteFile(scriptPath, []byte(script), 0o600))
	require.NoError(t, os.WriteFile(modelPath, []byte(model), 0o600))

	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, "NuSMV", "-dcx", "-source", scriptPath, modelPath)
	printed, _ := command.CombinedOutput() // a refusal is an answer, and is read from the text
	output = string(printed)
	if command.ProcessState == nil || !command.ProcessState.Exited() || breakdown.MatchString(output) {
		return answer, output, false
	}
	census := censusLines.FindStringSubmatch(output)
	if census == nil || !command.ProcessState.Success() {
		return NuSMVAnswer{Refused: true}, output, true
	}
	answer = NuSMVAnswer{Verdicts: map[string][]string{}, Diameter: census[1], Reachable: census[2]}
	for _, m := range verdictLine.FindAllStringSubmatch(output, -1) {
		// Where no state is fair, NuSMV may give a MAX of 0 for paths that do not exist.
		if m[2] == "0" && strings.Contains(output, "fair states are empty") {
			m[2] = "Undefined"
		}
		answer.Verdicts[m[1]] = append(answer.Verdicts[m[1]], m[2])
	}
	return answer, output, true
}

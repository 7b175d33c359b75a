package main

import (
	"bufio"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type simulated struct {
	Runs []struct {
		Steps []struct {
			State  map[string]bool
			Action *string
		}
		Ending string
	}
	Endings []tally
}

func TestTheSeedDecidesTheRuns(t *testing.T) {
	model := filepath.Join(exampleFolder(t, "rooms", "6"), "rooms.pddl")
	runs := func(more ...string) simulated {
		got, code := invokeJSON[simulated](t, append([]string{"simulate", model, "--runs", "4", "--steps", "9"}, more...)...)
		require.Equal(t, exitYes, code)
		return got
	}
	first := runs("--seed", "1")
	require.Len(t, first.Runs, 4)
	assert.Equal(t, []tally{{"steps", 4, 9, 9}}, first.Endings)
	assert.NotEqual(t, first.Runs[0], first.Runs[1])
	assert.Equal(t, first, runs("--seed", "1"))
	assert.NotEqual(t, first, runs("--seed", "2"))

	for i, run := range runs("--seed", "1", "--changes").Runs {
		state := map[string]bool{}
		for j, step := range run.Steps {
			maps.Copy(state, step.State)
			assert.Equal(t, first.Runs[i].Steps[j].State, state)
			assert.Equal(t, j > 0, len(step.State) == 1)
		}
	}
}

func TestSimulateSaysHowAPolicyFails(t *testing.T) {
	model := filepath.Join(exampleFolder(t, "rooms", "2"), "rooms.pddl")
	for rules, ending := range map[string]string{
		"when dirty(r1) do clean(r1)":                              "no-rule",
		"when dirty(r1) | dirty(r2) do clean(r1)":                  "impossible",
		"when dirty(r1) do clean(r1)\nwhen dirty(r2) do clean(r2)": "steps",
	} {
		got, _ := invokeJSON[simulated](t, "simulate", model, "--steps", "200", "--policy", writeFile(t, "rooms.policy", rules))
		assert.Equal(t, ending, got.Runs[0].Ending, rules)
	}
}

// A console is the program behind a pseudo-terminal.
type console struct {
	t       *testing.T
	keys    *os.File
	screen  *bufio.Reader
	program *exec.Cmd
}

func openConsole(t *testing.T, folder, line string) console {
	sh := shellIn(t, folder)
	program := exec.CommandContext(t.Context(), "sh", "-c", "exec "+line)
	program.Dir, program.Env = sh.folder, append(os.Environ(), "PATH="+sh.path, "TERM=xterm", "NO_COLOR=1")
	terminal, err := pty.Start(program)
	if errors.Is(err, pty.ErrUnsupported) {
		t.Skip("this system has no pseudo-terminals")
	}
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, terminal.Close()) })
	return console{t, terminal, bufio.NewReader(terminal), program}
}

// answer types some lines, and returns the screen up to the next prompt.
func (c console) answer(lines ...string) string {
	c.t.Helper()
	for _, line := range lines {
		_, err := c.keys.WriteString(line + "\n")
		require.NoError(c.t, err)
	}
	var shown string
	for !strings.HasSuffix(shown, "\n> ") {
		b, err := c.screen.ReadByte()
		require.NoError(c.t, err, shown)
		shown += string(rune(b))
	}
	return shown
}

func (c console) leave(keys string) {
	c.t.Helper()
	_, err := c.keys.WriteString(keys)
	require.NoError(c.t, err)
	require.NoError(c.t, c.program.Wait())
}

func TestAPersonChoosesMovesAndOutcomesAndStepsBack(t *testing.T) {
	model := writeFile(t, "dial.smv", `MODULE main
IVAR turn : 0..1000000;
VAR dial : 0..1000000; jammed : boolean;
INIT dial < 2 & !jammed
TRANS !jammed & next(dial) = turn`)
	c := openConsole(t, filepath.Dir(model), "holdfast simulate dial.smv --interactive")
	assert.Regexp(t, `(?s)initial states:.*\[2\]  dial = 1, !jammed`, c.answer())
	assert.Regexp(t, `(?s)0  dial = 1, !jammed.*\[10\]  turn = 9.*and more`, c.answer("2"))
	assert.Contains(t, c.answer("11"), "there is no entry 11")
	assert.Contains(t, c.answer("tunr = 5"), "input:1:1")
	assert.Contains(t, c.answer("turn > 999998"), "[2]  turn = 1000000")
	assert.Regexp(t, `(?s)outcomes of turn = 999999:.*\[2\]  dial = 999999, jammed`, c.answer("1"))
	assert.Regexp(t, `(?s)1  dial = 999999, jammed.*a dead end`, c.answer("jammed"))
	assert.Regexp(t, `(?s)back at step 0.*outcomes of turn = 999999`, c.answer("back"))
	assert.Contains(t, c.answer("1"), "moves:")
	assert.Regexp(t, `(?s)0  dial = 1, !jammed.*turn = 999999.*1  dial = 999999\r`, c.answer("trace"))
	assert.Regexp(t, `  2  dial = `, c.answer(""))
	assert.Contains(t, c.answer("back 9"), "initial states:")
	c.leave("quit\n")
}

func TestAPersonPlaysAgainstTheAdversary(t *testing.T) {
	c := openConsole(t, exampleFolder(t, "rooms", "3"), "holdfast simulate rooms.pddl --interactive --adversary -k 2")
	opening := c.answer()
	assert.Equal(t, 3, strings.Count(opening, "(environment) -->"))
	assert.NotRegexp(t, `(?s)moves:.*soil`, opening)
	assert.NotContains(t, c.answer("clean(r2)"), "environment")
	assert.Contains(t, c.answer("r3"), "the environment wins")
	assert.Contains(t, c.answer("back"), "[2]  clean(r3)")
	const endOfInput = "\x04"
	c.leave(endOfInput)
}

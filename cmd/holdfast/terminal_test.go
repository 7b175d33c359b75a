package main

import (
	"os/exec"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestProgressAndColourAppearOnlyOnATerminal(t *testing.T) {
	if _, err := exec.LookPath("script"); err != nil || runtime.GOOS != "linux" {
		t.Skip("util-linux's script is not on PATH")
	}
	const colour = "\x1b[1;3"
	sh := newShell(t)
	sh.run(t, "holdfast example rooms 60 -o .")
	onTerminal := func(environment, command string) string {
		output, _ := sh.run(t, environment+" TERM=xterm script -qc '"+command+"' /dev/null")
		return output
	}
	const endless = "holdfast info rooms.pddl --backend explicit --timeout 1.5s"
	shown := onTerminal("NO_COLOR=", endless)
	assert.Regexp(t, `MB: reachability`, shown)
	assert.Contains(t, shown, colour)
	assert.NotContains(t, onTerminal("NO_COLOR=1", "holdfast solve rooms.pddl"), colour)

	piped, code := sh.run(t, "TERM=xterm "+endless)
	assert.Equal(t, exitLimit, code)
	assert.NotContains(t, piped, "\x1b")
}

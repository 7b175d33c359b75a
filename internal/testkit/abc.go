package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// NeedABC skips the test if ABC is not on PATH.
func NeedABC(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("berkeley-abc"); err != nil {
		t.Skip("berkeley-abc is not on PATH")
	}
}

// AskABC reports whether ABC's pdr proves that the one output of a binary circuit stays 0, and whether it came to an end in a few seconds.
func AskABC(t testing.TB, circuit []byte) (safe, finished bool) {
	t.Helper()
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "circuit.aig"), circuit, 0o600))
	command := exec.CommandContext(t.Context(), "berkeley-abc", "-c", "read circuit.aig; strash; pdr -T 3")
	command.Dir = folder
	printed, err := command.CombinedOutput()
	require.NoError(t, err, string(printed))
	says := func(text string) bool { return strings.Contains(string(printed), text) }
	require.True(t, says("Property proved") || says("was asserted") || says("UNDECIDED"), string(printed))
	return says("Property proved"), !says("UNDECIDED")
}

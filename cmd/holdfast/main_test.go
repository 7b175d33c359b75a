package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// An invocation is what one run of the program left behind.
type invocation struct {
	code           int
	stdout, stderr string
}

// invoke runs the program in this process.
func invoke(t *testing.T, args ...string) invocation { return invokeWithInput(t, "", args...) }

func invokeWithInput(t *testing.T, stdin string, args ...string) invocation {
	t.Helper()
	var stdout, stderr bytes.Buffer
	code := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return invocation{code, stdout.String(), stderr.String()}
}

// invokeJSON runs the program with --json, and returns its output and exit code.
func invokeJSON[T any](t *testing.T, args ...string) (T, int) {
	t.Helper()
	got := invoke(t, append(args, "--json")...)
	var decoded T
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &decoded), "stdout: %s\nstderr: %s", got.stdout, got.stderr)
	return decoded, got.code
}

// writeFile makes a file that lasts as long as the test, and returns its path.
func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// exampleFolder writes out a bundled example, given its name and perhaps a size.
func exampleFolder(t *testing.T, nameAndSize ...string) string {
	t.Helper()
	folder := t.TempDir()
	got := invoke(t, append([]string{"example", "-o", folder}, nameAndSize...)...)
	require.Equal(t, exitYes, got.code, got.stderr)
	return folder
}

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestMain lets the test binary stand in for the program, when it is started under that name.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "holdfast" {
		main()
	}
	m.Run()
}

// A shell runs command lines in a folder of its own, with holdfast on its PATH.
type shell struct{ folder, path string }

func newShell(t *testing.T) shell {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh on PATH")
	}
	self, err := os.Executable()
	require.NoError(t, err)
	bin := t.TempDir()
	require.NoError(t, os.Symlink(self, filepath.Join(bin, "holdfast")))
	return shell{t.TempDir(), bin + string(os.PathListSeparator) + os.Getenv("PATH")}
}

// run returns both streams of a command line, as a terminal would show them, and its exit code.
func (s shell) run(t *testing.T, line string) (string, int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Env = s.folder, append(os.Environ(), "PATH="+s.path)
	output, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		require.NoError(t, err)
	}
	return string(output), cmd.ProcessState.ExitCode()
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	prompt      = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
	link        = regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
)

// TestTheManual follows each page from the top in an empty folder. A block marked
// file=NAME is saved under that name. In a console block, each line after "$ " is
// run and must print what follows it, where "..." stands for anything.
func TestTheManual(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	inside, err := filepath.Glob("../../docs/inside/*.md")
	require.NoError(t, err)
	for _, page := range slices.Concat(pages, inside, []string{"../../README.md"}) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			require.NoError(t, err)
			sh := newShell(t)
			for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
				if _, name, ok := strings.Cut(block[1], "file="); ok {
					require.NoError(t, os.WriteFile(filepath.Join(sh.folder, name), []byte(block[2]), 0o600))
				} else if block[1] == "console" {
					sh.follow(t, block[2])
				}
			}
			for _, target := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(string(text), ""), -1) {
				_, err := os.Stat(filepath.Join(filepath.Dir(page), target[1]))
				assert.NoError(t, err, "a link")
			}
		})
	}
}

func (s shell) follow(t *testing.T, transcript string) {
	t.Helper()
	outputs := prompt.Split(transcript, -1)[1:]
	for i, command := range prompt.FindAllStringSubmatch(transcript, -1) {
		got, code := s.run(t, command[1])
		if program := strings.Fields(command[1])[0]; code == 127 {
			t.Skipf("%s needs a program that is not on PATH: %s", program, got)
		}
		pattern := regexp.QuoteMeta(outputs[i])
		pattern = regexp.MustCompile(`(?m)^ *\\\.\\\.\\\.\n`).ReplaceAllLiteralString(pattern, `(?s:.*)`)
		pattern = strings.ReplaceAll(pattern, `\.\.\.`, `.*`)
		if !regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got) {
			assert.Equal(t, outputs[i], got, "$ %s", command[1])
		}
	}
}

package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/holdfast-mc/holdfast/models"
)

// savedForms are ways in which editors and other programs store a text.
var savedForms = map[string]func(text, comment string) (string, error){
	"byte-order mark":     func(text, _ string) (string, error) { return "\uFEFF" + text, nil },
	"CRLF":                replacing("\n", "\r\n"),
	"CR":                  replacing("\n", "\r"),
	"tabs":                replacing("  ", "\t"),
	"non-breaking spaces": replacing(" ", "\u00A0"),
	"no last newline":     func(text, _ string) (string, error) { return strings.TrimRight(text, "\n"), nil },
	"UTF-16": func(text, _ string) (string, error) {
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	},
	"Latin-1 comment": func(text, comment string) (string, error) {
		line, err := charmap.ISO8859_1.NewEncoder().String(comment + " déjà vu\n")
		return text + line, err
	},
}

func replacing(old, replacement string) func(string, string) (string, error) {
	return func(text, _ string) (string, error) { return strings.ReplaceAll(text, old, replacement), nil }
}

var commentMarks = map[string]string{".pddl": ";", ".smv": "--", ".cp": "%", ".dl": "%", ".plan": ";"}

// TestExamplesAsPeopleSaveThem runs every command that an example suggests, and
// one for each reader again on files in every saved form.
func TestExamplesAsPeopleSaveThem(t *testing.T) {
	all, err := models.All()
	require.NoError(t, err)
	covered := map[string]bool{}
	for _, example := range all {
		files, err := example.Files(0)
		require.NoError(t, err)
		for _, command := range example.Commands {
			clean := runOn(t, command, files, replacing("", ""))
			require.Contains(t, []int{exitYes, exitNo}, clean.code, "%s: %s", command, clean.stderr)
			readers := readersOf(command, files)
			if covered[readers] {
				continue
			}
			covered[readers] = true
			for name, form := range savedForms {
				assert.Equal(t, clean, runOn(t, command, files, form), "%s, with %s", command, name)
			}
		}
	}
}

// readersOf names the combination of formats that a command reads.
func readersOf(command string, files []models.File) string {
	var kinds []string
	for _, f := range files {
		if strings.Contains(command, f.Name) {
			kinds = append(kinds, filepath.Ext(f.Name))
		}
	}
	return strings.Join(kinds, " ")
}

// runOn runs a command line on files that are saved in some form, under an awkward path.
func runOn(t *testing.T, command string, files []models.File, form func(text, comment string) (string, error)) invocation {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "mes modèles")
	require.NoError(t, os.Mkdir(folder, 0o700))
	for _, f := range files {
		text, err := form(f.Text, cmp.Or(commentMarks[filepath.Ext(f.Name)], "#"))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(folder, f.Name), []byte(text), 0o600))
	}
	args, err := shellquote.Split(command)
	require.NoError(t, err)
	for i, arg := range args {
		if slices.ContainsFunc(files, func(f models.File) bool { return f.Name == arg }) {
			args[i] = filepath.Join(folder, arg)
		}
	}
	got := invoke(t, append(args[1:], "--jobs", "1")...)
	got.stdout, got.stderr = strings.ReplaceAll(got.stdout, folder, ""), strings.ReplaceAll(got.stderr, folder, "")
	return got
}

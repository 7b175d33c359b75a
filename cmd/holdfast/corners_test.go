package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tableRows returns the cells of a tab-separated file, without its header.
func tableRows(t *testing.T, path string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

// shellIn returns a shell whose folder is a copy of another.
func shellIn(t *testing.T, folder string) shell {
	t.Helper()
	sh := newShell(t)
	require.NoError(t, os.CopyFS(sh.folder, os.DirFS(folder)))
	return sh
}

// TestCorners runs the commands of the tables in testdata/corners, one for each topic. A command
// has an exit code, and a regular expression that its output must match.
func TestCorners(t *testing.T) {
	const folder = "testdata/corners"
	tables, err := filepath.Glob(filepath.Join(folder, "*.tsv"))
	require.NoError(t, err)
	for _, table := range tables {
		for _, row := range tableRows(t, table) {
			t.Run(filepath.Base(table)+"/"+row[0], func(t *testing.T) {
				t.Parallel()
				output, code := shellIn(t, folder).run(t, row[0])
				assert.Equal(t, row[1], strconv.Itoa(code), output)
				assert.Regexp(t, "(?s)"+row[2], output)
			})
		}
	}
}

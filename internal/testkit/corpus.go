package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// This file lets tests find the benchmark corpora, which are other
// people's work and are kept outside the repository.

// CorpusPath returns a path inside the folder that HOLDFAST_CORPUS names. It skips
// the test if the variable is not set.
func CorpusPath(t testing.TB, elements ...string) string {
	t.Helper()
	root := os.Getenv("HOLDFAST_CORPUS")
	if root == "" {
		t.Skip("HOLDFAST_CORPUS is not set")
	}
	return filepath.Join(root, filepath.Join(elements...))
}

// FullRun reports whether HOLDFAST_FULL is set, which asks for the slow rows and runs too.
func FullRun() bool { return os.Getenv("HOLDFAST_FULL") != "" }

// ReadTable reads a tab-separated file with a header; a row maps column names to cells.
func ReadTable(t testing.TB, path string) []map[string]string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	lines := strings.Split(strings.TrimRight(string(data), "\r\n"), "\n")
	header := strings.Split(lines[0], "\t")
	var rows []map[string]string
	for _, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		require.Len(t, cells, len(header), "a row of %s", path)
		row := make(map[string]string)
		for i, cell := range cells {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	require.NotEmpty(t, rows, "the rows of %s", path)
	return rows
}

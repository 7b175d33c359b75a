package main

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The files of testdata/released were written by released versions. Add to them, and never change them.
const released = "testdata/released"

func TestReleasedFlagsRemain(t *testing.T) {
	for _, row := range tableRows(t, filepath.Join(released, "flags.tsv")) {
		help := invoke(t, row[0], "--help").stdout
		for _, flag := range row[1:] {
			spelling, takesValue := strings.CutSuffix(flag, "=")
			value := `  `
			if takesValue {
				value = ` \S`
			}
			assert.Regexp(t, regexp.QuoteMeta(spelling)+value, help, row[0])
		}
	}
}

// TestReleasedAnswersRemain also opens the stored policies of each format version.
func TestReleasedAnswersRemain(t *testing.T) {
	for _, row := range tableRows(t, filepath.Join(released, "answers.tsv")) {
		t.Run(row[0], func(t *testing.T) {
			t.Parallel()
			output, code := shellIn(t, released).run(t, "holdfast "+row[0]+" --json 2>/dev/null")
			require.Equal(t, row[1], strconv.Itoa(code), output)
			decoder := json.NewDecoder(strings.NewReader(output))
			assert.Subset(t, keysOf(t, decoder, ""), row[2:])
		})
	}
}

// keysOf reads a JSON value, and returns the path and type of each scalar in it.
func keysOf(t *testing.T, decoder *json.Decoder, path string) (keys []string) {
	token, err := decoder.Token()
	require.NoError(t, err)
	switch token := token.(type) {
	case bool:
		return []string{path + ":bool"}
	case float64:
		return []string{path + ":number"}
	case string:
		return []string{path + ":string"}
	case json.Delim:
		for decoder.More() {
			step := "[]"
			if token == '{' {
				name, err := decoder.Token()
				require.NoError(t, err)
				step = "." + name.(string)
			}
			keys = append(keys, keysOf(t, decoder, path+step)...)
		}
		_, err := decoder.Token()
		require.NoError(t, err)
	}
	return keys
}

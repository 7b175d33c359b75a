package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/atomicfile"
)

func TestWriteReplacesAllOrNothing(t *testing.T) {
	failure := errors.New("out of time")
	for want, ending := range map[string]error{"new": nil, "old": failure} {
		folder := t.TempDir()
		path := filepath.Join(folder, "policy")
		require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))

		err := atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, ending)
		})
		assert.ErrorIs(t, err, ending)
		got, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, want, string(got))
		left, err := os.ReadDir(folder)
		require.NoError(t, err)
		assert.Len(t, left, 1)
	}
}

func TestWriteNamesTheFileAndNotItsTemporary(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "policy")
	err := atomicfile.Write(path, func(io.Writer) error { return nil })
	assert.ErrorContains(t, err, "cannot write "+path+":")
}

package smv_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/corpus"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/source"
)

func TestEveryCorpusModelIsRead(t *testing.T) {
	for _, row := range corpus.Table(t, corpus.Path(t, "smv", "expected.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			file, err := source.Open(corpus.Path(t, "smv", row["file"]))
			require.NoError(t, err)
			m, err := smv.Read(t.Context(), []*source.File{file})
			require.NoError(t, err)
			require.NoError(t, m.Problem.Validate())
		})
	}
}

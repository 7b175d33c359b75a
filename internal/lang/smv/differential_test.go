package smv_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

var (
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first random model")
	models    = flag.Uint64("models", 40, "how many random models to try")
)

// load reads a model and discharges its obligations.
func load(t testing.TB, text string) (*lang.Model, error) {
	m, err := read(t.Context(), text)
	if err != nil {
		return nil, err
	}
	require.NoError(t, m.Problem.Validate())
	var log source.Log
	for _, o := range m.Obligations {
		valueOf, err := satplan.Satisfy(t.Context(), &m.Problem.Domain, o.Violation)
		require.NoError(t, err)
		if valueOf != nil {
			log.Errorf(o.At, "%s", o.Explain(valueOf))
		}
	}
	return m, log.Err()
}

func TestRandomModelsAcrossBackends(t *testing.T) {
	compared := uint64(0)
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		text := randomModel(seed)
		if m, err := load(t, text); err == nil {
			compared++
			require.Equal(t, testkit.OwnAnswer(t, backend.Explicit, m), testkit.OwnAnswer(t, backend.Symbolic, m), "seed %d\n%s", seed, text)
		}
	}
	assert.Greater(t, compared, *models/2)
}

func TestRandomModelsAgainstNuSMV(t *testing.T) {
	testkit.NeedNuSMV(t)
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := randomModel(seed)
			want, output, ok := testkit.AskNuSMV(t, text)
			if !ok {
				tally["not answered by NuSMV"]++
				t.Skip("NuSMV broke down: ", output)
			}
			m, err := load(t, text)
			switch {
			case want.Refused && err == nil:
				tally["refused by NuSMV alone"]++
			case !want.Refused && err != nil:
				tally["refused by holdfast alone"]++
			}
			require.Equal(t, want.Refused, err != nil, "%s\n%v\n%s", text, err, output)
			if want.Refused {
				tally["refused by both"]++
				return
			}
			tally["compared"]++
			assert.Equal(t, want, testkit.OwnAnswer(t, backend.Explicit, m), "explicit\n%s", text)
			assert.Equal(t, want, testkit.OwnAnswer(t, backend.Symbolic, m), "symbolic\n%s", text)
			if t.Failed() {
				tally["answered differently"]++
			}
		})
	}
	t.Log(tally)
}

func TestGeneratedFormsAgainstNuSMV(t *testing.T) {
	testkit.NeedNuSMV(t)
	for _, text := range cases(t, "testdata/generated.smv") {
		m, err := load(t, text)
		require.NoError(t, err)
		want, output, _ := testkit.AskNuSMV(t, text)
		assert.Equal(t, want, testkit.OwnAnswer(t, backend.Symbolic, m), "%s\n%s", text, output)
	}
}

func TestOldBooleansMeanTheSame(t *testing.T) {
	aged := strings.NewReplacer("TRUE", "1", "FALSE", "0")
	compared := uint64(0)
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		text := randomModel(seed)
		m, err := load(t, text)
		if err != nil || len(m.Warnings) > 0 {
			continue
		}
		old, err := load(t, aged.Replace(text))
		if err != nil {
			require.ErrorContains(t, err, "add parentheses", "seed %d\n%s", seed, text)
			continue
		}
		compared++
		assert.LessOrEqual(t, len(old.Warnings), 1)
		require.Equal(t, testkit.OwnAnswer(t, backend.Symbolic, m), testkit.OwnAnswer(t, backend.Symbolic, old), "seed %d\n%s", seed, text)
	}
	assert.Greater(t, compared, *models/3)
}

package smv_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/explicit"
	explicitcheck "github.com/holdfast-mc/holdfast/internal/explicit/check"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/nusmv"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	symboliccheck "github.com/holdfast-mc/holdfast/internal/symbolic/check"
)

var (
	firstSeed = flag.Uint64("first-seed", 0, "the seed of the first random model")
	models    = flag.Uint64("models", 40, "how many random models to try")
)

// load reads a model and discharges its obligations.
func load(t testing.TB, text string) (*lang.Model, error) {
	m, err := smv.Read(t.Context(), []*source.File{source.New("m.smv", text)})
	if err != nil {
		return nil, err
	}
	require.NoError(t, m.Problem.Validate())
	s, err := symbolic.New(t.Context(), m.Problem, symbolic.Options{})
	require.NoError(t, err)
	var log source.Log
	require.NoError(t, s.Run(t.Context(), func() error {
		for _, o := range m.Obligations {
			if valueOf, ok := s.Satisfy(o.Violation); ok {
				log.Errorf(o.At, "%s", o.Explain(valueOf))
			}
		}
		return nil
	}))
	return m, log.Err()
}

func explicitAnswer(t testing.TB, m *lang.Model) nusmv.Answer {
	census, err := explicit.Census(t.Context(), m.Problem, false)
	require.NoError(t, err)
	return nusmv.Own(t, explicitcheck.New(m.Problem, m.Fairness, explicitcheck.Options{}), m.Specs, census)
}

func symbolicAnswer(t testing.TB, m *lang.Model) nusmv.Answer {
	census, err := symbolic.Census(t.Context(), m.Problem, false, symbolic.Options{})
	require.NoError(t, err)
	return nusmv.Own(t, symboliccheck.New(m.Problem, m.Fairness, symboliccheck.Options{}), m.Specs, census)
}

func TestRandomModelsAgainstNuSMV(t *testing.T) {
	nusmv.Need(t)
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := randomModel(seed)
			want, output, ok := nusmv.Ask(t, text)
			if !ok {
				tally["not answered by NuSMV"]++
				t.Skip("NuSMV broke down: ", output)
			}
			m, err := load(t, text)
			require.Equal(t, want.Refused, err != nil, "%s\n%v\n%s", text, err, output)
			if want.Refused {
				tally["refused by both"]++
				return
			}
			tally["compared"]++
			assert.Equal(t, want, explicitAnswer(t, m), "explicit\n%s", text)
			assert.Equal(t, want, symbolicAnswer(t, m), "symbolic\n%s", text)
		})
	}
	t.Log(tally)
}

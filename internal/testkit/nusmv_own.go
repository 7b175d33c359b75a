package testkit

import (
	"fmt"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
)

var kindNames = map[backend.Logic]string{
	backend.CTL: "CTL", backend.LTL: "LTL", backend.Invariant: "Invar", backend.ComputeMin: "Quantitative", backend.ComputeMax: "Quantitative",
}

// OwnAnswer returns that of a backend's first checker, in the words of NuSMV. It replays every trace.
func OwnAnswer(t testing.TB, name backend.Name, m *lang.Model) NuSMVAnswer {
	t.Helper()
	b := backend.Open(name, backend.Options{})
	census, err := b.Census(t.Context(), m.Problem, false)
	require.NoError(t, err)
	checker := b.Checkers(backend.Checking{Problem: m.Problem, Fairness: m.Fairness, Specs: m.Specs})[0]
	reachable, _ := new(big.Float).SetInt(census.Reachable).Float64()
	answer := NuSMVAnswer{Verdicts: map[string][]string{}, Reachable: fmt.Sprintf("%.6g", reachable), Diameter: strconv.Itoa(census.Diameter)}
	for _, spec := range m.Specs {
		if kind, ok := kindNames[spec.Kind]; ok {
			outcome, err := checker.Check(t.Context(), spec, true)
			require.NoError(t, err, spec.Text)
			if outcome.Trace != nil {
				require.NoError(t, m.Problem.Replay(outcome.Trace), spec.Text)
			}
			answer.Verdicts[kind] = append(answer.Verdicts[kind], verdict(spec, outcome))
		}
	}
	return answer
}

func verdict(spec backend.Spec, outcome backend.Outcome) string {
	switch {
	case !outcome.Holds:
		return "False"
	case spec.Final == nil:
		return "True"
	case outcome.Value == backend.Infinite:
		return "Infinite"
	case outcome.Value == backend.Undefined:
		return "Undefined"
	}
	return strconv.Itoa(int(outcome.Value))
}

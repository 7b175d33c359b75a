package nusmv

import (
	"fmt"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit/space"
	"github.com/holdfast-mc/holdfast/internal/explicit/temporal"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	symbolictemporal "github.com/holdfast-mc/holdfast/internal/symbolic/temporal"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

var kindNames = map[backend.Logic]string{
	backend.CTL: "CTL", backend.LTL: "LTL", backend.Invariant: "Invar", backend.ComputeMin: "Quantitative", backend.ComputeMax: "Quantitative",
}

// Explicit returns the answer of the explicit backend, in the words of NuSMV.
func Explicit(t testing.TB, m *lang.Model) testkit.NuSMVAnswer {
	t.Helper()
	census, err := space.Census(t.Context(), m.Problem, false)
	require.NoError(t, err)
	return own(t, m, temporal.New(m.Problem, m.Fairness, temporal.Options{}), census)
}

// Symbolic returns the answer of the symbolic backend, in the words of NuSMV.
func Symbolic(t testing.TB, m *lang.Model) testkit.NuSMVAnswer {
	t.Helper()
	census, err := encode.Census(t.Context(), m.Problem, false, encode.Options{})
	require.NoError(t, err)
	return own(t, m, symbolictemporal.New(m.Problem, m.Fairness, symbolictemporal.Options{}), census)
}

// own checks the specifications, and replays every trace.
func own(t testing.TB, m *lang.Model, checker backend.Checker, census backend.Census) testkit.NuSMVAnswer {
	t.Helper()
	reachable, _ := new(big.Float).SetInt(census.Reachable).Float64()
	answer := testkit.NuSMVAnswer{Verdicts: map[string][]string{}, Reachable: fmt.Sprintf("%.6g", reachable), Diameter: strconv.Itoa(census.Diameter)}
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

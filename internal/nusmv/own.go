package nusmv

import (
	"fmt"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/ctl"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	explicitcheck "github.com/holdfast-mc/holdfast/internal/explicit/check"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	symboliccheck "github.com/holdfast-mc/holdfast/internal/symbolic/check"
)

var kindNames = map[ctl.Kind]string{
	ctl.CTL: "CTL", ctl.LTL: "LTL", ctl.Invariant: "Invar", ctl.ComputeMin: "Quantitative", ctl.ComputeMax: "Quantitative",
}

// Explicit returns the answer of the explicit backend, in the words of NuSMV.
func Explicit(t testing.TB, m *lang.Model) Answer {
	t.Helper()
	census, err := explicit.Census(t.Context(), m.Problem, false)
	require.NoError(t, err)
	return own(t, m, explicitcheck.New(m.Problem, m.Fairness, explicitcheck.Options{}), census)
}

// Symbolic returns the answer of the symbolic backend, in the words of NuSMV.
func Symbolic(t testing.TB, m *lang.Model) Answer {
	t.Helper()
	census, err := symbolic.Census(t.Context(), m.Problem, false, symbolic.Options{})
	require.NoError(t, err)
	return own(t, m, symboliccheck.New(m.Problem, m.Fairness, symboliccheck.Options{}), census)
}

// own checks the specifications, and replays every trace.
func own(t testing.TB, m *lang.Model, checker ctl.Checker, census game.Census) Answer {
	t.Helper()
	reachable, _ := new(big.Float).SetInt(census.Reachable).Float64()
	answer := Answer{Verdicts: map[string][]string{}, Reachable: fmt.Sprintf("%.6g", reachable), Diameter: strconv.Itoa(census.Diameter)}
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

func verdict(spec ctl.Spec, outcome ctl.Outcome) string {
	switch {
	case !outcome.Holds:
		return "False"
	case spec.Final == nil:
		return "True"
	case outcome.Value == ctl.Infinite:
		return "Infinite"
	case outcome.Value == ctl.Undefined:
		return "Undefined"
	}
	return strconv.Itoa(int(outcome.Value))
}

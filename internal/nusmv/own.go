package nusmv

import (
	"fmt"
	"math/big"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/ctl"
	"github.com/holdfast-mc/holdfast/internal/game"
)

var kindNames = map[ctl.Kind]string{
	ctl.CTL: "CTL", ctl.LTL: "LTL", ctl.Invariant: "Invar", ctl.ComputeMin: "Quantitative", ctl.ComputeMax: "Quantitative",
}

// Own puts the answers of one of holdfast's backends in the words of NuSMV.
func Own(t testing.TB, checker ctl.Checker, specs []ctl.Spec, census game.Census) Answer {
	t.Helper()
	reachable, _ := new(big.Float).SetInt(census.Reachable).Float64()
	answer := Answer{Verdicts: map[string][]string{}, Reachable: fmt.Sprintf("%.6g", reachable), Diameter: strconv.Itoa(census.Diameter)}
	for _, spec := range specs {
		if kind, ok := kindNames[spec.Kind]; ok {
			outcome, err := checker.Check(t.Context(), spec, false)
			require.NoError(t, err, spec.Text)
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

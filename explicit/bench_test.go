package explicit_test

import (
	"fmt"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// cube has side³ states. The agent steps towards the origin along any axis, and
// may slip a second step; the environment pushes away from it along any axis.
// The least window is the distance of the far corner.
func cube(side int) *domain.Problem {
	p := &domain.Problem{}
	var origin []*domain.Expr
	for _, name := range []string{"x", "y", "z"} {
		v := p.AddFluent(domain.Var{Name: name, Type: domain.IntType(0, domain.Value(side-1))})
		step := func(by domain.Value) *domain.Effect {
			return domain.Assign(v, domain.Binary(domain.OpAdd, v.Expr(), domain.Integer(by)))
		}
		origin = append(origin, v.Is(0))
		p.Actions = append(p.Actions,
			domain.Action{Name: "step-" + name, Effect: domain.OneOf(step(-1), step(-2))},
			domain.Action{Name: "push-" + name, Owner: domain.Environment, Effect: step(1)})
	}
	p.Init, p.Goal = domain.And(origin...), domain.And(origin...)
	return p
}

func TestCube(t *testing.T) {
	summary := solved(t, cube(20), backend.Question{Kind: backend.Maintain, K: backend.LeastK}).Summary()
	require.Equal(t, "57 8000", fmt.Sprint(summary.K, summary.Region))
}

// BenchmarkScale builds and solves 1 and 10 million states, with 9 transitions each.
func BenchmarkScale(b *testing.B) {
	for _, kind := range []backend.Kind{backend.StrongCyclic, backend.Maintain} {
		for _, side := range []int{100, 216} {
			states := int64(side * side * side)
			b.Run(fmt.Sprintf("%s/states=%d", kind, states), func(b *testing.B) {
				debug.FreeOSMemory()
				for b.Loop() {
					summary := solved(b, cube(side), backend.Question{Kind: kind, K: backend.LeastK}).Summary()
					require.Equal(b, states, summary.Region.Int64())
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(states), "ns/state")
				b.ReportMetric(float64(limit.InUse()>>20), "MB-held")
			})
		}
	}
}

package simulate_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/simulate"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func free(p *domain.Problem) simulate.Setting {
	return simulate.Setting{Problem: p, Interference: 0.5, Until: domain.False(), Avoid: domain.False()}
}

func spell(m domain.Move, to domain.State) string { return fmt.Sprint(m.Action, m.Inputs, to) }

// transitions spells those of a state by the definition.
func transitions(sys *testkit.System, state int) map[string]bool {
	all := map[string]bool{}
	for _, c := range sys.Choices[state] {
		for _, to := range c.To {
			all[spell(c.Move, sys.States[to])] = true
		}
	}
	return all
}

func TestRunsReplayAndEndForTheReasonGiven(t *testing.T) {
	testkit.Check(t, 400, func(t *rapid.T) {
		const steps = 12
		p := testkit.RandomProblem(t)
		sys, setting := testkit.Enumerate(p, false), free(p)
		if rapid.Bool().Draw(t, "until the goal") {
			setting.Until = p.Goal
		}
		s, twin := simulate.New(setting, 3), simulate.New(setting, 3)
		for range 3 {
			run, err := s.Run(t.Context(), steps)
			if len(sys.Initial) == 0 {
				require.ErrorIs(t, err, simulate.ErrNoStart)
				return
			}
			require.NoError(t, err)
			require.NoError(t, backend.Replay(p, run.Trace))
			again, err := twin.Run(t.Context(), steps)
			require.NoError(t, err)
			require.Equal(t, run, again)

			last := len(run.Trace.Steps) - 1
			for i, step := range run.Trace.Steps {
				require.Equal(t, i == last && run.Ending == simulate.Until, setting.Until.Holds(step.State))
			}
			end, _ := sys.Find(run.Trace.Steps[last].State)
			switch run.Ending {
			case simulate.DeadEnd:
				require.Empty(t, sys.Choices[end])
			case simulate.OutOfSteps:
				require.Equal(t, steps, last)
			default:
				require.Equal(t, simulate.Until, run.Ending)
			}
		}
	})
}

// drawAll draws until all that is expected has come up, and nothing else.
func drawAll(t *rapid.T, expected map[string]bool, draw func() string) {
	const patience = 50_000
	seen := map[string]bool{}
	for i := 0; i < patience && len(seen) < len(expected); i++ {
		drawn := draw()
		require.True(t, expected[drawn], drawn)
		seen[drawn] = true
	}
	require.Equal(t, expected, seen)
}

func TestEveryInitialStateAndEveryTransitionIsDrawn(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		sys, s := testkit.Enumerate(p, false), simulate.New(free(p), 1)
		initial := map[string]bool{}
		for _, i := range sys.Initial {
			initial[fmt.Sprint(sys.States[i])] = true
		}
		drawAll(t, initial, func() string {
			start, err := s.Start(t.Context())
			require.NoError(t, err)
			return fmt.Sprint(start.State)
		})
		for i, state := range sys.States[:min(4, len(sys.States))] {
			drawAll(t, transitions(sys, i), func() string {
				next, _, err := s.Next(t.Context(), &simulate.Position{State: state})
				require.NoError(t, err)
				return spell(next.Option.Move, next.State)
			})
		}
	})
}

func TestTheListsHoldEveryTransitionOnce(t *testing.T) {
	const all = 1000
	anyMove := func(int) *domain.Expr { return domain.True() }
	testkit.Check(t, 200, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		sys, s := testkit.Enumerate(p, false), simulate.New(free(p), 1)
		starts, err := s.Starts(t.Context(), domain.True(), all)
		require.NoError(t, err)
		require.ElementsMatch(t, sys.States[:len(sys.Initial)], starts)
		for i, state := range sys.States[:min(4, len(sys.States))] {
			at, listed := &simulate.Position{State: state}, map[string]bool{}
			for _, owner := range []domain.Owner{domain.Agent, domain.Environment} {
				options, err := s.Options(t.Context(), at, owner, anyMove, all)
				require.NoError(t, err)
				for _, o := range options {
					for _, where := range []*domain.Expr{p.Goal, domain.Not(p.Goal)} {
						outcomes, err := s.Outcomes(t.Context(), at, o.Move, where, all)
						require.NoError(t, err)
						for _, to := range outcomes {
							require.True(t, where.Holds(to))
							require.False(t, listed[spell(o.Move, to)])
							listed[spell(o.Move, to)] = true
						}
					}
				}
			}
			require.Equal(t, transitions(sys, i), listed)
		}
	})
}

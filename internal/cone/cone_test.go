package cone_test

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/cone"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func parse(t require.TestingT, text string) backend.Checking {
	m, err := smv.Read(context.Background(), []*source.File{source.New("model.smv", text)})
	require.NoError(t, err)
	return backend.Checking{Problem: m.Problem, Fairness: m.Fairness, Specs: m.Specs}
}

// answers returns what must not depend on the cone. The portfolio replays every trace on the whole model.
func answers(t require.TestingT, p *portfolio.Portfolio, c backend.Checking) (verdicts []bool, rest []string) {
	checker, err := p.Checker(context.Background(), c, true)
	require.NoError(t, err)
	for i, spec := range c.Specs {
		o, err := checker.Check(context.Background(), i, true)
		require.NoError(t, err)
		require.False(t, o.Unclosed)
		verdicts, rest = append(verdicts, o.Holds), append(rest, fmt.Sprint(len(o.Unreached), " unreached"))
		if spec.Kind == backend.Invariant && !o.Holds {
			rest = append(rest, fmt.Sprint(len(o.Trace.Steps), " steps"))
		}
	}
	found, err := checker.Findings(context.Background())
	require.NoError(t, err)
	return verdicts, append(rest, found.Warnings(&c.Problem.Domain)...)
}

func TestTheConeChangesNoAnswer(t *testing.T) {
	seen := map[string]int{}
	testkit.Check(t, 100, func(t *rapid.T) {
		c := parse(t, testkit.RandomParts(t))
		verdicts, rest := answers(t, portfolio.Alone(backend.Explicit, backend.Options{}, 1), c)
		for _, p := range []*portfolio.Portfolio{
			portfolio.Alone(backend.Symbolic, backend.Options{}, 1),
			portfolio.New(backend.Symbolic, backend.Options{}, 1),
			portfolio.New(backend.Explicit, backend.Options{}, 1),
		} {
			gotVerdicts, gotRest := answers(t, p, c)
			require.Equal(t, verdicts, gotVerdicts)
			require.Equal(t, rest, gotRest)
		}
		split, err := cone.Of(t.Context(), c)
		require.NoError(t, err)
		if len(split.Specs[1].Problem.Fluents) < len(c.Problem.Fluents) {
			seen["reduced"]++
			seen["with fairness"] += min(1, len(c.Fairness.Justice))
			seen["with a deadlock"] += strings.Count(strings.Join(rest, ""), "a deadlock is")
		}
	})
	for _, kind := range []string{"reduced", "with fairness", "with a deadlock"} {
		assert.GreaterOrEqual(t, seen[kind], 5, kind)
	}
}

func TestTheConeAgreesWithNuSMV(t *testing.T) {
	testkit.NeedNuSMV(t)
	kinds := map[backend.Logic]string{backend.CTL: "CTL", backend.LTL: "LTL", backend.Invariant: "Invar"}
	compared := 0
	testkit.Check(t, 100, func(r *rapid.T) {
		// NuSMV does not take CTL under compassion.
		text := strings.ReplaceAll(testkit.RandomParts(r), "COMPASSION", "--")
		want, output, ok := testkit.AskNuSMV(t, text)
		if !ok || want.Refused {
			return
		}
		c := parse(r, text)
		verdicts, _ := answers(r, portfolio.New(backend.Symbolic, backend.Options{}, 1), c)
		got := map[string][]string{}
		for i, spec := range c.Specs {
			got[kinds[spec.Kind]] = append(got[kinds[spec.Kind]], map[bool]string{true: "True", false: "False"}[verdicts[i]])
		}
		require.Equal(r, want.Verdicts, got, output)
		compared++
	})
	assert.Greater(t, compared, 50)
}

func TestOnlyDefinitionsAreLeftOut(t *testing.T) {
	const lamp = "MODULE main VAR lamp : boolean; w : unsigned word[32]; n : 0..99; IVAR i : 0..99; SPEC EF lamp "
	for rest, fluents := range map[string]int{
		"ASSIGN next(w) := w * w;":                          1,
		"ASSIGN next(n) := n < 99 ? n + 1 : {0, i};":        1,
		"ASSIGN n := lamp ? 5 : 7;":                         1,
		"TRANS lamp -> next(n) >= n":                        1,
		"TRANS next(n) = n + 1":                             2,
		"TRANS next(n) = n INIT n = 5 INVAR n < 9":          2,
		"ASSIGN next(lamp) := next(n) = 3; next(n) := i;":   2,
		"ASSIGN next(w) := w * w; FAIRNESS w = 0ud32_1":     2,
		"ASSIGN next(lamp) := n = 3; TRANS w[0:0] = 0ud1_1": 3,
	} {
		split, err := cone.Of(t.Context(), parse(t, lamp+rest))
		require.NoError(t, err)
		assert.Len(t, split.Specs[0].Problem.Fluents, fluents, rest)
	}
}

func TestALoopIsRepeatedUntilTheRestRepeats(t *testing.T) {
	for period, closes := range map[int]bool{7: true, 1 << 30: false} {
		c := parse(t, `MODULE main VAR lamp : boolean; clock : 0..`+strconv.Itoa(period-1)+`; LTLSPEC F G lamp
			ASSIGN next(lamp) := !lamp; next(clock) := (clock + 1) mod `+strconv.Itoa(period)+`;`)
		checker, err := portfolio.New(backend.Symbolic, backend.Options{}, 1).Checker(t.Context(), c, true)
		require.NoError(t, err)
		o, err := checker.Check(t.Context(), 0, false)
		require.NoError(t, err)
		assert.False(t, o.Holds)
		assert.Equal(t, closes, o.Trace.Loops)
		assert.Equal(t, !closes, o.Unclosed)
		if closes {
			assert.Equal(t, 2*period, len(o.Trace.Steps)-o.Trace.Loop)
		}
	}
}

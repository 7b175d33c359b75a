package smv_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func read(ctx context.Context, text string) (*lang.Model, error) {
	return smv.Read(ctx, []*source.File{source.New("m.smv", text)})
}

func TestMeaning(t *testing.T) {
	for _, text := range slices.Concat(cases(t, "testdata/true.smv"), cases(t, "testdata/generated.smv")) {
		m, err := load(t, text)
		require.NoError(t, err)
		answer := testkit.OwnAnswer(t, backend.Explicit, m)
		assert.NotEqual(t, "0", answer.Reachable, text)
		assert.NotEmpty(t, answer.Verdicts, text)
		assert.Equal(t, answer, testkit.OwnAnswer(t, backend.Symbolic, m), text)
		for _, verdicts := range answer.Verdicts {
			assert.NotContains(t, verdicts, "False", text)
		}
	}
}

func TestWidthOfAnInputIsAskedInDeadlocksToo(t *testing.T) {
	m, err := load(t, "MODULE main VAR v : boolean; IVAR i : word[3]; TRANS FALSE INVARSPEC sizeof(i) = 2")
	require.NoError(t, err)
	assert.Equal(t, []string{"False"}, testkit.OwnAnswer(t, backend.Explicit, m).Verdicts["Invar"])
}

func TestSpecsComeInFileOrderWithInstancesInPlace(t *testing.T) {
	m, err := load(t, `MODULE m(t) SPEC t = 1 -- first
		MODULE main
		INVARSPEC NAME safe := TRUE
		VAR b : m(1); a : m(2);
		PSLSPEC always  b.t;
		COMPUTE MAX [ TRUE, -- start
		  FALSE ]`)
	require.NoError(t, err)
	var got []string
	for _, s := range m.Specs {
		got = append(got, fmt.Sprint(s.Kind, "|", s.Name, "|", s.Instance, "|", s.Text))
	}
	assert.Equal(t, []string{
		fmt.Sprint(backend.Invariant, "|safe||TRUE"), fmt.Sprint(backend.CTL, "||b|t = 1"), fmt.Sprint(backend.CTL, "||a|t = 1"),
		fmt.Sprint(backend.PSL, "|||always b.t"), fmt.Sprint(backend.ComputeMax, "|||MAX [ TRUE, FALSE ]"),
	}, got)
}

func TestTheRelationStaysInSmallParts(t *testing.T) {
	m, err := load(t, `MODULE main VAR a : boolean; b : boolean; n : 0..1000000; FROZENVAR f : boolean;
		ASSIGN next(a) := b; next(n) := (n + 1) mod 1000001;
		TRANS (next(b) | a) & (next(b) | f)`)
	require.NoError(t, err)
	require.Len(t, m.Problem.Actions, 1)
	assert.Len(t, m.Problem.Actions[0].Constraints, 4)
	assert.Len(t, m.Problem.Actions[0].Changes, 3)
	assert.Empty(t, m.Obligations, "the types prove that n stays in range")
}

// Each definition uses the one before twice, so a reader that copied them would never finish.
func TestDefinitionsStayShared(t *testing.T) {
	var text strings.Builder
	text.WriteString("MODULE main VAR x : 0..3; b : boolean; DEFINE d0 := 3 / x; s0 := {0, x};")
	for i := 1; i <= 100; i++ {
		fmt.Fprintf(&text, "d%d := case b : d%d; d%[2]d > 1 : 0; esac; s%[1]d := b ? s%[2]d : s%[2]d union 1;", i, i-1)
	}
	m, err := read(t.Context(), text.String()+"ASSIGN next(x) := d100 union s100; TRANS next(d100) in next(s100)")
	require.NoError(t, err)
	assert.Len(t, m.Obligations, 3, "two uses must be defined, and one must fit x")
}

func TestHugeModelsAreStopped(t *testing.T) {
	_, err := read(t.Context(), "MODULE main VAR a : array 0..1000000000 of boolean;")
	require.ErrorIs(t, err, limit.ErrReached)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = read(ctx, "MODULE main VAR a : array 0..1000000 of boolean;")
	require.ErrorIs(t, err, context.Canceled)
}

func TestOrderFiles(t *testing.T) {
	m, err := load(t, "MODULE cell VAR on : boolean; MODULE main VAR count_ : 0..7; c : array 0..1 of cell;")
	require.NoError(t, err)
	names, warnings, err := smv.ReadOrder(source.New("o.ord", "c[1].on -- first\n\ncount_.2\ncuont_\nc[0].on count_.0"), &m.Problem.Domain)
	require.NoError(t, err)
	assert.Equal(t, []string{"c[1].on", "count_", "c[0].on"}, names)
	assert.Equal(t, []string{`o.ord:4:1: the model has no variable "cuont_"; did you mean "count_"?`}, warnings)

	_, _, err = smv.ReadOrder(source.New("o.ord", "other"), &m.Problem.Domain)
	assert.ErrorContains(t, err, "names no variable of the model")
}

func TestSpellingsInOrderFiles(t *testing.T) {
	m, err := load(t, `MODULE main VAR a : array -1..1 of boolean; "x y" : 0..3; "z" : boolean; z : boolean; w : word[72];`)
	require.NoError(t, err)
	for text, want := range map[string][]string{
		"":                       nil,
		"-- no names\n":          nil,
		"a [ 1 ]\na[- 1]":        {"a[1]", "a[-1]"},
		`"x y" . 1 "z" z`:        {"x y", `"z"`, "z"},
		"w.70 z w[63:0] a[00].0": {"w[71:64]", "w[63:0]", "z", "a[0]"},
	} {
		names, warnings, err := smv.ReadOrder(source.New("o.ord", text), &m.Problem.Domain)
		require.NoError(t, err)
		assert.Equal(t, want, names, text)
		assert.Empty(t, warnings, text)
	}
}

func TestFormulasReachEveryNameOfAModel(t *testing.T) {
	m, err := load(t, `MODULE cell VAR "v" : boolean; v : boolean; "only" : boolean;
		MODULE main VAR s : {"on", on, "off"}; "top\table" : boolean; "a\d" : boolean; n : 0..3; n.copy[2] : boolean; c : cell;
		w : signed word[72]; DEFINE half := w >> 1;`)
	require.NoError(t, err)
	scope := formula.NewScope(m.Problem)
	for text, want := range map[string]string{
		`s = "on" | s = on | s = "off"`: `s = "\"on\"" | s = on | s = off`,
		`"top\table" & "a\d"`:           `top\table & a\d`,
		`c."v" & c.v & c."only"`:        `"c.\"v\"" & c.v & c.only`,
		`n.copy[2] & n = 1`:             `n.copy[2] & n = 1`,
		`w = -0sd72_1`:                  `"w[63:0]" = 0ud64_18446744073709551615 & "w[71:64]" = -0sd8_1`,
		`sizeof(half) = 72`:             `TRUE`,
	} {
		for _, spelling := range []string{text, want} {
			e, err := scope.Condition(source.New("f", spelling).Whole(), formula.States)
			require.NoError(t, err)
			assert.Equal(t, want, formula.Format(&m.Problem.Domain, e))
		}
	}
}

func depth(e *domain.Expr, known map[*domain.Expr]int) int {
	if _, ok := known[e]; !ok {
		for _, arg := range e.Args() {
			known[e] = max(known[e], depth(arg, known))
		}
		known[e]++
	}
	return known[e]
}

func TestAChainIsNotNesting(t *testing.T) {
	for _, chain := range []string{
		"|a xor a xnor |a", "|a <-> |a", "0 < |n + n - |n", "1 = |1 * |1", "n in |n union |1", "0ub1_1 = (|w xor |w)", "w = (|w :: |w)[0:0]", "|a ? a : |a",
	} {
		parts := strings.Split(chain, "|")
		m, err := read(t.Context(), "MODULE main VAR a : boolean; n : 0..3; w : word[1]; INIT "+parts[0]+strings.Repeat(parts[1], limit.Nesting+1)+parts[2])
		require.NoError(t, err, chain)
		assert.Less(t, depth(m.Problem.Init, map[*domain.Expr]int{}), limit.Nesting/10, chain)
	}
}

// A countdown is a context that ends when it has been asked so many times.
type countdown struct {
	context.Context
	left *int
	end  context.CancelFunc
}

func (c countdown) Err() error {
	*c.left--
	if *c.left < 0 {
		c.end()
	}
	return c.Context.Err()
}

func TestReadingStopsAtAnyPoint(t *testing.T) {
	for _, text := range slices.Concat(cases(t, "testdata/true.smv"), cases(t, "testdata/generated.smv")) {
		for asked := 0; ; asked++ {
			ctx, end := context.WithCancel(t.Context())
			left := asked
			_, err := read(countdown{ctx, &left, end}, text)
			end()
			if left >= 0 {
				require.NoError(t, err)
				break
			}
			require.ErrorIs(t, err, context.Canceled)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range slices.Concat(cases(f, "testdata/true.smv"), cases(f, "testdata/generated.smv"), cases(f, "testdata/errors.smv")) {
		f.Add(text)
	}
	f.Add(randomModel(1))
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := read(t.Context(), text); err == nil {
			require.NoError(t, m.Problem.Validate())
		}
	})
}

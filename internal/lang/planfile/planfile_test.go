package planfile

import (
	"context"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/source"
)

var sequential = &domain.Domain{
	Actions: []domain.Action{
		{Name: "move", Args: []string{"a", "b"}, Effect: domain.All()},
		{Name: "rest", Effect: domain.All()},
		{Name: "Up", Effect: domain.All()},
		{Name: "up", Effect: domain.All()},
	},
	Operators: []domain.Schema{{Name: "move"}},
}

var concurrent = func() *domain.Domain {
	d := &domain.Domain{Actions: []domain.Action{{Name: "noop"}}}
	d.AddInput(domain.Var{Name: "lift", Args: []string{"l"}, Act: true})
	d.AddInput(domain.Var{Name: "lift", Args: []string{"r"}, Act: true})
	d.AddInput(domain.Var{Name: "to", Values: []domain.Value{d.Symbol("none"), d.Symbol("high"), 2}, Act: true})
	d.AddInput(domain.Var{Name: "w", Type: domain.WordType(4, true)})
	return d
}()

// spelt reads a plan, and spells each step by its actions and the inputs that are not idle.
func spelt(d *domain.Domain, data []byte) (string, error) {
	file, err := source.Decode("f.plan", data)
	if err != nil {
		return "", err
	}
	plan, err := Read(context.Background(), d, file)
	var steps []string
	for _, step := range plan {
		var parts []string
		for _, a := range step.Actions {
			parts = append(parts, d.Actions[a].String())
		}
		for _, v := range d.Inputs {
			if value, ok := step.Inputs[v]; ok != v.Act || ok && value != v.Decode(0) {
				parts = append(parts, d.FormatLiteral(v, value))
			}
		}
		steps = append(steps, strings.Join(parts, " "))
	}
	return strings.Join(steps, "; "), err
}

func TestSpellings(t *testing.T) {
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\uFEFFmove(a,\u00a0b)\r\nrest")) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, c := range []struct {
		d          *domain.Domain
		text, want string
	}{
		{sequential, "move(a, b)\n(MOVE A B)\n\n\tmove ( a,b ) # again\n(rest )\nrest()\n; cost = 5", "move(a, b); move(a, b); move(a, b); rest; rest"},
		{sequential, "0.000: (move a b) [1.000]\n1.001: (rest)", "move(a, b); rest"},
		{sequential, "Up\rup % caf\xe9", "Up; up"},
		{sequential, string(wide), "move(a, b); rest"},
		{sequential, "", ""},
		{concurrent, "lift(l), lift(r)\n{(lift l), to = high}\nlift(r) & to=2 & !lift(l)", "noop lift(l) lift(r); noop lift(l) to = high; noop lift(r) to = 2"},
		{concurrent, "{}\n()\n-\nnoop", "noop; noop; noop; noop"},
		{concurrent, "w = -0sd4_3\nw = 7", "noop w = -0sd4_3; noop w = 0sd4_7"},
	} {
		got, err := spelt(c.d, []byte(c.text))
		require.NoError(t, err, c.text)
		require.Equal(t, c.want, got)
	}
}

func TestErrors(t *testing.T) {
	for d, cases := range map[*domain.Domain]map[string]string{
		sequential: {
			"rest\n  rset":     `f.plan:2:3: unknown action "rset"; did you mean "rest"?`,
			"x\nrest\ny":       `f.plan:3:1: unknown action "y"`,
			"UP":               "unknown action",
			"(move b b)":       "move(b, b) is never possible",
			"move(a, b":        "do not match",
			"rest, up":         "one action a step",
			"rest,":            "expected an action",
			"{}":               "names no action",
			"0: rest\n0: rest": "must rise",
			"0:":               "has a number but no action",
		},
		concurrent: {
			"to":                "to needs a value",
			"to = hihg":         `to cannot be hihg; did you mean "high"?`,
			"w = 8":             "w cannot be 8",
			"w = 0sb4_11":       "w cannot be",
			"lift(l), !lift(l)": "two values",
			"lift(l) lift(r)":   "unknown action",
		},
	} {
		for text, want := range cases {
			_, err := spelt(d, []byte(text))
			require.ErrorContains(t, err, want, text)
		}
	}
	_, err := spelt(sequential, []byte(strings.Repeat("(", 1_000_000)))
	require.ErrorContains(t, err, "do not match")
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("0: (move a b) [1]\nrest ; done"))
	f.Add([]byte("{lift(l), to = high} \n w = -0sd4_3 & !lift(r)"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, d := range []*domain.Domain{sequential, concurrent} {
			if got, err := spelt(d, data); err == nil && got != "" {
				require.NotContains(t, strings.Split(got, "; "), "", "every step has an action")
			}
		}
	})
}

func TestEveryWrittenMoveIsReadBack(t *testing.T) {
	names := []string{"a", `"a"`, "a,b", `"c&d"`, "c&d", "x = 1", "50%", "#1", "p;q", "f(1,2)", "open(", ") shut", "a b", "ab", `say "`}
	d := &domain.Domain{Actions: []domain.Action{{Name: "left"}, {Name: `"r,t"`}}}
	var values []domain.Value
	for _, name := range names {
		values = append(values, d.Symbol(name))
	}
	first := d.AddInput(domain.Var{Name: "key", Values: values})
	flag := d.AddInput(domain.Var{Name: "a=b"})
	second := d.AddInput(domain.Var{Name: `"key"`, Values: values})
	var moves []domain.Move
	var want []backend.PlanStep
	for i, u := range values {
		for j, v := range values {
			action, on := i%2, domain.Value(j%2)
			moves = append(moves, domain.Move{Action: action, Inputs: []domain.Value{u, on, v}})
			want = append(want, backend.PlanStep{Actions: []int{action}, Inputs: map[*domain.Var]domain.Value{first: u, flag: on, second: v}})
		}
	}
	write, err := NewWriter(d, "moves")
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, write(&text, moves))
	got, err := Read(t.Context(), d, source.New("f.plan", text.String()))
	require.NoError(t, err)
	require.Equal(t, want, got)
}

package smv_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

const freeVariables = "MODULE main VAR a : boolean; b : boolean; x : 0..3; w : word[2]; s : signed word[3];\n"

// Each of these has an undefined value, and one specification that NuSMV finds true.
var harmless = []struct{ text, warning string }{
	{text: "INVARSPEC case (case a : b; esac) : x < 4; TRUE : b | !b; esac"},
	{text: "INVARSPEC (case (case a : b; esac) : x + 1; TRUE : 1 + x; esac) > 0"},
	{text: "ASSIGN init(x) := (case a : b; esac) ? {0, 1} : 0..1; SPEC x < 2"},
	{text: "INVARSPEC ((w >> w) & 0ud2_0) = 0ud2_0"},
	{text: "INVARSPEC (0ub_01 :: (s mod s)) > 0ud5_3"},
	{text: "INVARSPEC ((w / w) :: w)[1:0] = w"},
	{text: "INVARSPEC ((w / w) << 1) != 0ud2_1"},
	{text: "INVARSPEC extend(w / w, 1) < 0ud3_4"},
	{text: "DEFINE k := 3; unused := w << k; INVARSPEC TRUE"},
	{"LTLSPEC G ((case a : TRUE; esac) <-> a)", "this case is FALSE"},
	{"LTLSPEC G ((case b : a; a : FALSE; esac) <-> (b ? a : !a))", "this case is TRUE"},
	{"LTLSPEC G ((case a : TRUE; FALSE : FALSE; esac) <-> a)", "this case is FALSE"},
	{"DEFINE d := case a : TRUE; esac; e := !d; LTLSPEC G (e xor a)", "this case is FALSE"},
}

func TestHarmlessUndefinedValuesAreRead(t *testing.T) {
	for _, c := range harmless {
		m, err := load(t, freeVariables+c.text)
		require.NoError(t, err)
		for _, verdicts := range testkit.OwnAnswer(t, backend.Symbolic, m).Verdicts {
			assert.Equal(t, []string{"True"}, verdicts, c.text)
		}
		assert.Equal(t, c.warning == "", len(m.Warnings) == 0, c.text)
		assert.Contains(t, strings.Join(m.Warnings, "\n"), c.warning)
	}
}

func TestHarmlessUndefinedValuesAgainstNuSMV(t *testing.T) {
	testkit.NeedNuSMV(t)
	for _, c := range harmless {
		m, err := load(t, freeVariables+c.text)
		require.NoError(t, err)
		want, output, _ := testkit.AskNuSMV(t, freeVariables+c.text)
		assert.Equal(t, want, testkit.OwnAnswer(t, backend.Symbolic, m), "%s\n%s", c.text, output)
	}
}

func TestUndefinedValuesThatMatterAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"INVARSPEC case (case a : b; esac) : b; TRUE : FALSE; esac": "no condition of this case holds",
		"INVARSPEC case (case a : b; esac) : b; esac":               "no condition of this case holds",
		"ASSIGN init(x) := (case a : b; esac) ? {0, 2} : 0..1;":     "no condition of this case holds",
		"LTLSPEC G case a : b; esac":                                "no condition of this case holds",
		"DEFINE d := case a : TRUE; esac; LTLSPEC G d SPEC AG d":    "no condition of this case holds",
		"INVARSPEC ((w / w) :: w)[2:1] = w":                         "division by zero",
		"INVARSPEC extend(s mod s, 1) < 0sd4_0":                     "division by zero",
		"DEFINE d := (w / w) << 1; TRANS next(d) = 0ud2_2":          "division by zero when next(w) = 0ud2_0",
		"DEFINE unused := w << 3;":                                  "the shift is not between 0 and 2 bits",
		"DEFINE unused := w << sizeof(-0sd3_4);":                    "the shift is not between 0 and 2 bits",
	} {
		_, err := load(t, freeVariables+text)
		assert.ErrorContains(t, err, want, text)
	}
}

// If an expression is read although a part is undefined, no value in the place of that part may change it.
func TestAnUndefinedValueThatIsReadCannotMatter(t *testing.T) {
	const model = "MODULE main CONSTANTS red, green, blue; VAR w : word[2]; u : word[2]; s : signed word[3]; b : boolean;\n"
	holes := strings.NewReplacer("?U", "(u / w)", "?S", "(s << (w = 0ud2_0 ? 4 : 0))", "?B", "(case w != 0ud2_0 : b; esac)")
	filled := strings.NewReplacer("?U", "(w = 0ud2_0 ? anyU : u / w)", "?S", "(w = 0ud2_0 ? anyS : s)", "?B", "(w = 0ud2_0 ? anyB : b)")
	names := []name{{"?U", unsigned}, {"?S", signed}, {"?B", boolean}, {"w", unsigned}, {"u", unsigned}, {"s", signed}}
	accepted := 0
	for seed := *firstSeed; seed < *firstSeed+10**models; seed++ {
		w := writer{Rand: rand.New(rand.NewPCG(seed, 1)), names: names}
		e := w.expression(pick(w, boolean, unsigned, signed), 3)
		if holes.Replace(e) == e {
			continue
		}
		text := fmt.Sprintf("%sVAR anyU : word[2]; anyS : signed word[3]; anyB : boolean; INVARSPEC %s = %s", model, holes.Replace(e), filled.Replace(e))
		if m, err := load(t, text); err == nil {
			accepted++
			require.Equal(t, []string{"True"}, testkit.OwnAnswer(t, backend.Symbolic, m).Verdicts["Invar"], text)
		}
	}
	assert.Positive(t, accepted)
}

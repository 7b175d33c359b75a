package smv_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// cases returns the models of a file in which lines of "====" separate them.
// One that opens with no module is the body of main.
func cases(t testing.TB, path string) []string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	texts := strings.Split(string(data), "====\n")
	for i, text := range texts {
		if !strings.HasPrefix(text, "MODULE") {
			texts[i] = "MODULE main " + text
		}
	}
	return texts
}

var errorLine = regexp.MustCompile(`(?m)^m\.smv:(\d+):\d+: (.*)$`)

// In errors.smv, each line with an error ends in "--! " and a part of the message.
func TestErrors(t *testing.T) {
	for _, text := range cases(t, "testdata/errors.smv") {
		_, err := load(t, text)
		if !assert.Error(t, err, text) {
			continue
		}
		got := map[string]string{}
		for _, m := range errorLine.FindAllStringSubmatch(err.Error(), -1) {
			got[m[1]] += m[2]
		}
		for i, line := range strings.Split(text, "\n") {
			_, want, _ := strings.Cut(line, "--! ")
			message := got[fmt.Sprint(i+1)]
			assert.True(t, strings.Contains(message, want) && (want == "") == (message == ""), "%s\ngives %q", line, message)
		}
	}
}

func TestAnErrorShowsItsPlace(t *testing.T) {
	_, err := load(t, "MODULE main\nVAR holding : boolean;\nINIT !holdng")
	require.EqualError(t, err, `m.smv:3:7: unknown name "holdng"; did you mean "holding"?
    3 | INIT !holdng
      |       ^^^^^^`)
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, opening := range []string{"SPEC |(", "SPEC |!", "SPEC |AG ", "INIT |1 / ", "LTLSPEC |TRUE U ", "INIT |TRUE -> ", "INIT a|.b", "DEFINE d := |[", "VAR a : |array 0..0 of "} {
		before, repeated, _ := strings.Cut(opening, "|")
		_, err := load(t, "MODULE main "+before+strings.Repeat(repeated, 2*limit.Nesting))
		assert.ErrorContains(t, err, "deeper than the limit", opening)
	}
}

func TestErrorsFollowLineMarkers(t *testing.T) {
	_, err := load(t, "# 0 \"<built-in>\"\n# 7 \"lib/cell.h\" 1 3\nMODULE main\nINIT a &\n# 40 \"top.smv\" 2\n\n  b\n#line 3\n| c")
	for _, place := range []string{`lib/cell.h:8:6: unknown name "a"`, `top.smv:41:3: unknown name "b"`, "   41 |   b", `top.smv:3:3: unknown name "c"`} {
		assert.ErrorContains(t, err, place)
	}
	input, ok := errors.AsType[*domain.InputError](err)
	require.True(t, ok)
	assert.Equal(t, "lib/cell.h", input.File)
}

func TestAnErrorHoldsNoControlCharacter(t *testing.T) {
	_, err := load(t, "MODULE main INIT \"\x1b[31m\"")
	require.ErrorContains(t, err, "unknown name")
	assert.NotContains(t, err.Error(), "\x1b")
}

package policyfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// resealed gives an edited diagram the checksum that fits it.
func resealed(text string) string {
	body, _, _ := strings.Cut(text, "sha256")
	return body + "sha256 " + checksum(source.New("", body)) + "\n"
}

func TestEveryCutAndEveryChangedCharacterOfADiagramIsRefused(t *testing.T) {
	problem, text := courier(t), strings.TrimSpace(stored(t, "courier.diagram"))
	for i := range text {
		_, err := read(t, problem, text[:i])
		require.Error(t, err, "cut at %d", i)
		_, err = read(t, problem, text[:i]+string(text[i]^1)+text[i+1:])
		require.Error(t, err, "changed at %d", i)
		if i > len(diagramMark+" 1") {
			require.ErrorContains(t, err, "p: the file is damaged")
		}
	}
}

func TestADiagramSurvivesAnEditorsWhiteSpace(t *testing.T) {
	text := strings.NewReplacer("\n", " \r\n\r\n", " ", "\t ").Replace(stored(t, "courier.diagram"))
	p, err := read(t, courier(t), "\uFEFF"+text)
	require.NoError(t, err)
	assert.Equal(t, stored(t, "courier.diagram"), written(t, p))
}

func TestADiagramWithAValidChecksumIsStillChecked(t *testing.T) {
	for _, c := range [][3]string{
		{"9 0 1\n", "9 0 2\n", "expected a number below 2"},
		{"9 0 1\n", "99 0 1\n", "expected a number below 11"},
		{"9 0 1\n", "9 0\n", "the line is too short"},
		{"9 0 1\n", "9 0 1 1\n", "the line is too long"},
		{"bit 0 2", "bit 0 3", "expected a number below 3"},
		{"any 1 \"7\"", "bit 1 0", "only a range or a word has bits"},
		{"any 1 \"7\"", "any 1 7", "expected a quoted name"},
		{"any 1 \"7\"", "any 1 \"8\"", "here mode cannot be 8"},
		{"any 5 \"TRUE\"", "any 5 \"TRUE\" 1 \"7\"", "mixes an input"},
		{"fluent signed2", "input signed2", "there clock is declared as input signed2"},
		{"model \"main\" 8d683c2a26e81817\n", "", "it names no model"},
	} {
		_, err := read(t, tank(t), resealed(strings.Replace(stored(t, "tank.diagram"), c[0], c[1], 1)))
		assert.ErrorContains(t, err, c[2])
	}
}

func TestADiagramForAnotherModelIsRefused(t *testing.T) {
	_, err := read(t, tank(t), stored(t, "courier.diagram"))
	assert.EqualError(t, err, `p:2: the policy was made for another model: "courier", and this is "main"`)
	_, err = read(t, courier(t, "house - place", "house shed - place"), stored(t, "courier.diagram"))
	assert.ErrorIs(t, err, errForeign)
	_, err = read(t, courier(t, "put-down", "drop"), stored(t, "courier.diagram"))
	assert.ErrorContains(t, err, `another model: the model has no action "put-down"`)
	_, err = read(t, tank(t, "-2..4", "-3..4"), stored(t, "tank.diagram"))
	assert.ErrorIs(t, err, errForeign)
}

func TestADiagramDoesNotDependOnTheEncodingOrTheGrounding(t *testing.T) {
	p, err := read(t, tank(t, "{idle, busy, 7}", "{7, busy, idle}", "{keep, swap}", "{swap, keep}"), stored(t, "tank.diagram"))
	require.NoError(t, err)
	assert.Equal(t, 29, closure(t, p))

	// Without roads at(bridge) is no fluent, and walking is no action.
	p, err = read(t, courier(t, "(road depot bridge)", ""), stored(t, "courier.diagram"))
	require.NoError(t, err)
	assert.Equal(t, []string{"walk(depot, bridge)"}, offers(p, "at(depot)", "carrying"))
	assert.Zero(t, closure(t, p))

	// An atom that always holds is no fluent either.
	always := courier(t, "(:init", "(:init (carrying)", "(not (carrying))", "(and)")
	p, err = read(t, always, stored(t, "courier.diagram"))
	require.NoError(t, err)
	assert.Equal(t, []string{"put-down(house)"}, offers(p, "at(house)"))
}

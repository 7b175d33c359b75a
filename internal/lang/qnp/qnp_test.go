package qnp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/qnp"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

const tidy = `tidy the desk
3 papers(desk) 1 holding 0 drawer 1
1 drawer 0
1 papers(desk) 0
2
pick one up
2 papers(desk) 1 holding 0
2 papers(desk) 0 holding 1
file
1 holding 1
2 holding 0 drawer 1
`

func read(t *testing.T, text string) (*lang.Model, error) {
	return qnp.Read(t.Context(), []*source.File{source.New("q.qnp", text)})
}

func TestMeaning(t *testing.T) {
	for name, text := range map[string]string{
		"clean":    tidy,
		"CRLF":     strings.ReplaceAll(tidy, "\n", " \r\n\r\n"),
		"folded":   strings.Replace(tidy, " holding 0 drawer", "\n  holding 0\n  drawer", 1),
		"comments": "# a note\n" + strings.Replace(tidy, "2\n", "2 ; actions\n", 1),
	} {
		m, err := read(t, text)
		require.NoError(t, err, name)
		p := m.Problem
		require.NoError(t, p.Validate())
		assert.Empty(t, m.Warnings)
		assert.Equal(t, "pick one up", p.Actions[0].String())
		assert.Equal(t, []string{"desk"}, p.Fluents[0].Args)
		assert.Equal(t, []domain.Assumption{{Fair: []int{0}, Counter: p.Fluents[0]}, {Unless: []int{1}, Counter: p.Fluents[2]}}, p.Fairness)

		var initial, picked []domain.State
		for code := range domain.Value(8) {
			s := domain.State{code >> 2, code >> 1 & 1, code & 1}
			if p.Init.Holds(s) {
				initial = append(initial, s)
			}
			if p.Allows(domain.State{1, 0, 0}, domain.Move{}, s) {
				picked = append(picked, s)
			}
		}
		assert.Equal(t, []domain.State{{1, 0, 0}}, initial, name)
		assert.Equal(t, []domain.State{{0, 1, 0}, {1, 1, 0}}, picked, name)
	}
}

func TestADecrementGetsItsPrecondition(t *testing.T) {
	m, err := read(t, strings.Replace(tidy, "2 papers(desk) 1 holding 0", "1 holding 0", 1))
	require.NoError(t, err)
	assert.Equal(t, []string{"q.qnp:8:3: pick one up decrements papers(desk) without requiring it to be above zero; that precondition is added"}, m.Warnings)
	assert.False(t, m.Problem.Actions[0].Pre.Holds(domain.State{0, 0, 0}))
}

func TestActionsOfOneNameAreNumbered(t *testing.T) {
	m, err := read(t, strings.Replace(tidy, "pick one up", "file", 1))
	require.NoError(t, err)
	assert.Equal(t, "file-2", m.Problem.Actions[1].Name)
	assert.Len(t, m.Warnings, 1)
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"3 papers", "4 papers", "q.qnp:2:1: the count is 4, but the list of the features has 3"},
		{"1 holding 1\n2", "0 holding 1\n2", "q.qnp:10:1: the count is 0, but the list of the preconditions of file has 1"},
		{"\n2\n", "\n3\n", "q.qnp:5:1: the count is 3, but the file has 2 actions"},
		{"\n2\n", "\n1\n", "q.qnp:5:1: the count is 1, but the file has 2 actions"},
		{"\n2\n", "\n", "q.qnp:5:1: expected a count, for the number of actions"},
		{"1 drawer 0", "1 drawer 2", "q.qnp:3:10: expected 0 or 1 after drawer"},
		{"1 drawer 0", "1 drawr 0", `q.qnp:3:3: unknown feature "drawr"; did you mean "drawer"?`},
		{"1 drawer 0", "2 drawer 0 drawer 1", "q.qnp:3:12: this list has both drawer 0 and drawer 1"},
		{"holding 0 drawer 1\n1", "holding 0 holding 1\n1", "q.qnp:2:28: the feature holding is declared twice"},
		{"2 papers(desk) 1", "2 papers(desk) 0", "q.qnp:8:3: pick one up decrements papers(desk) but requires it to be zero"},
		{"\n2 holding 0 drawer 1\n", "", "q.qnp:10:12: the file ends before the effects of file"},
	} {
		_, err := read(t, strings.Replace(tidy, test.old, test.new, 1))
		assert.ErrorContains(t, err, test.want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(tidy)
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := read(t, text); err == nil {
			require.NoError(t, m.Problem.Validate())
		} else {
			require.Contains(t, err.Error(), "q.qnp:")
		}
	})
}

func TestLineEndsDoNotMatterWhereNamesAreWords(t *testing.T) {
	lined := strings.NewReplacer("tidy the desk", "tidy", "pick one up", "pick").Replace(tidy)
	want, err := read(t, lined)
	require.NoError(t, err)
	for _, text := range []string{
		strings.Join(strings.Fields(lined), " "),
		strings.Join(strings.Fields(lined), "\n"),
		strings.NewReplacer("pick\n", "pick ", "file\n", "file ", "holding 1\n2", "holding 1 2").Replace(lined),
	} {
		got, err := read(t, text)
		require.NoError(t, err, text)
		assert.Equal(t, testkit.Describe(want.Problem), testkit.Describe(got.Problem))
	}
}

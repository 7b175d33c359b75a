package facts

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/source"
)

func read(text string) (*lang.Model, error) {
	return Read(context.Background(), []*source.File{source.New("f.dl", text)})
}

// edges lists the transitions by the definition; "!" marks the environment's.
func edges(p *domain.Problem) string {
	var all []string
	state := p.Fluents[0]
	for i, a := range p.Actions {
		for _, from := range state.Values {
			for _, to := range state.Values {
				if p.Allows(domain.State{from}, domain.Move{Action: i}, domain.State{to}) {
					all = append(all, fmt.Sprint(p.FormatValue(state.Type, from), "-", &a,
						strings.Repeat("!", int(a.Owner)), "-", p.FormatValue(state.Type, to)))
				}
			}
		}
	}
	return strings.Join(all, " ")
}

func TestMeaning(t *testing.T) {
	for _, c := range []struct{ name, text, edges, warning string }{
		{"both spellings", "start(b). trans(b,x,c). transition(b, x, b).", "b-x-b b-x-c", ""},
		{"poss restricts", "start(b). trans(b,x,c). trans(c,x,b). poss(b,x).", "b-x-c", "no poss fact"},
		{"poss without transition", "start(b). trans(b,x,c). poss(b,x). poss(c,x).", "b-x-c", "has no transition"},
		{"exo without agent", "start(b). trans(b,x,c). trans(c,e,b). exo(c,e).", "b-x-c c-e!-b", ""},
		{"one action of both owners", "start(b). trans(b,x,c). agent(x). exo(b,x).", "b-x-c b-x!-c", ""},
		{"nobody's action", "start(b). trans(b,x,c). trans(c,y,b). agent(x).", "b-x-c", "who takes it"},
		{"ranges", "#maxint=3. state(1..3). start(1). trans(1,x,3). % trans(2,x,3).", "1-x-3", ""},
		{"vectors", "state(0..1,a). start(0,a). trans(0,a,x,1,a). trans(1,a,e,0,a). exo(1,a,e).", "s(0,a)-x-s(1,a) s(1,a)-e!-s(0,a)", ""},
		{"one warning of a kind", "start(b). trans(b,x,c). trans(c,y,b). trans(b,y,b). agent(x).", "b-x-c", "who takes it (and 1 more like it)"},
		{"terms", `start(at(1, a)). trans(at(1,a), go(up), "Far").`, "at(1,a)-go(up)-Far", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, err := read(c.text)
			require.NoError(t, err)
			require.NoError(t, m.Problem.Validate())
			require.Equal(t, c.edges, edges(m.Problem))
			require.Equal(t, c.warning != "", len(m.Warnings) > 0)
			require.Contains(t, strings.Join(m.Warnings, "\n"), c.warning)
		})
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"start(b).\ntrnas(b,x,b).":      `f.dl:2:1: unknown predicate "trnas"; did you mean "trans"?`,
		"state(home). start(hone).":     `f.dl:1:20: unknown state "hone"; did you mean "home"?`,
		"start(b). trans(b,x).":         "trans takes 3 arguments, not 2",
		"start(b)\ngoal(b).":            "f.dl:1:1: this fact lacks its full stop",
		"start(b) :- goal(b).":          "this is a rule",
		"start(b). trans(b,x,state).":   "f.dl:1:21: a state cannot be called state",
		"start(0,0). trans(0,0,x,1).":   "trans takes 5 arguments, not 4, since a state is a vector of 2",
		"start(1..9999,1..9999).":       "at most",
		"start(B).":                     "B is a variable",
		"start(b). limit(2). limit(3).": "the limit is already 2",
		"start(b). limit(x).":           "whole number",
		"state(b).":                     "no state is initial",
		`start("b).`:                    "not closed",
		"start(1..99999999).":           "at most",
		"start(1). trans(1..2,x,1).":    "the only argument",
		strings.Repeat("f(", 1_000_000): "nested more than",
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("state(1..3). action(a). start(1). goal(3). trans(1,a,2). poss(1,a). exo(1,a). limit(2).")
	f.Add(`start(f(x,"y")). % comment`)
	f.Fuzz(func(t *testing.T, text string) {
		if m, err := read(text); err == nil {
			require.NoError(t, m.Problem.Validate())
		}
	})
}

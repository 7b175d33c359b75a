package policyfile_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/source"
)

const opening = "holdfast reactive 1\n"

func open(t testing.TB, name string) *source.File {
	t.Helper()
	file, err := source.Open("testdata" + string(os.PathSeparator) + name)
	require.NoError(t, err)
	return file
}

func hall(t testing.TB) *domain.Problem {
	t.Helper()
	m, err := pddl.Read(t.Context(), []*source.File{open(t, "hall.pddl")})
	require.NoError(t, err)
	return m.Problem
}

func TestVersion1(t *testing.T) {
	problem := hall(t)
	p, warnings, err := policyfile.ReadReactive(t.Context(), problem, open(t, "version1.reactive"))
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.True(t, p.AllStates && p.Solvable)

	state := func(atoms ...string) domain.State {
		s := make(domain.State, len(problem.Fluents))
		for i, v := range problem.Fluents {
			s[i] = domain.Truth(strings.Contains(strings.Join(atoms, " "), v.String())).Value()
		}
		return s
	}
	first := p.Enter(nil, state("at(r1)"))
	second := p.Enter(first, state("at(r2)"))
	assert.Equal(t, "{at(r1), rooms = 1, been(r1)}", p.Label(first))
	assert.Equal(t, "{at(r2), !lit, rooms = 1, been(r1), been(r2)}", p.Label(second))
	assert.Equal(t, "{at(r2), lit, rooms = 1, been(r2)}", p.Label(p.Enter(second, state("at(r2)", "lit"))))

	var actions, targets []string
	for _, a := range p.Actions {
		actions = append(actions, fmt.Sprint(a.Name, len(a.Guards)))
	}
	for _, target := range p.Targets {
		targets = append(targets, target.Name)
	}
	assert.Equal(t, []string{"enter(r1)1", "enter(r2)1", "enter(r3)1", "light1"}, actions)
	assert.Equal(t, []string{
		"at(r1)", "at(r2)", "at(r3)", "rooms = 0 & inside", "rooms = 1 & inside", "rooms = 2 & inside", "rooms = 3 & inside",
	}, targets)
	require.Len(t, p.Table, 3)
	assert.Equal(t, []string{"light", "enter(r2)"}, p.Table[1].Plan)
	assert.Equal(t, "!at(r2)", formula.Format(&problem.Domain, p.Table[1].From))
}

func TestNegativeValuesKeepTargetsApart(t *testing.T) {
	p, _, err := policyfile.ReadReactive(t.Context(), hall(t), source.New("p", opening+"for n: -1..0 when TRUE target toint(lit) = -n"))
	require.NoError(t, err)
	require.Len(t, p.Targets, 2)
	assert.Equal(t, "toint(lit) = -(-1)", p.Targets[0].Name)
}

func TestTargetsAreSharedOnlyIfTheyAreTheSame(t *testing.T) {
	problem, err := smv.Read(t.Context(), []*source.File{source.New("m", "MODULE main VAR n : 0..3; c : {red, green};")})
	require.NoError(t, err)
	problem.Problem.Goal = domain.True()
	for body, want := range map[string][]string{
		"for k: 1..2 when TRUE target exists k: 1..k . n = k":                       {"exists k: 1..1 . n = k", "exists k: 1..2 . n = k"},
		"when n = 0 target c = red\ndefine red := green\nwhen n = 1 target c = red": {"c = red", "c = red"},
		"when n = 0 target c = red\ndefine low := n < 2\nwhen low target c = red":   {"c = red"},
	} {
		p, _, err := policyfile.ReadReactive(t.Context(), problem.Problem, source.New("p", opening+body))
		require.NoError(t, err, body)
		var names []string
		for _, target := range p.Targets {
			names = append(names, target.Name)
		}
		assert.Equal(t, want, names, body)
	}
}

func TestErrors(t *testing.T) {
	problem := hall(t)
	for _, body := range strings.Split(open(t, "errors.txt").Text, "\n---\n")[1:] {
		_, _, err := policyfile.ReadReactive(t.Context(), problem, source.New("p", opening+body))
		require.Error(t, err, body)
		expected := 0
		for i, line := range strings.Split(body, "\n") {
			if _, message, ok := strings.Cut(line, "#! "); ok {
				expected++
				_, reported, _ := strings.Cut(err.Error(), fmt.Sprintf("p:%d:", i+2))
				reported, _, _ = strings.Cut(reported, "\n")
				assert.Contains(t, reported, message, "%v", err)
			}
		}
		assert.Equal(t, expected, strings.Count("\n"+err.Error(), "\np:"), "%v", err)
	}
}

func TestOpening(t *testing.T) {
	for text, message := range map[string]string{
		"profile lit":           `opens with the line "holdfast reactive 1"`,
		"holdfast reactive":     "expected a version",
		"holdfast reactive one": "expected a version",
		"holdfast reactive 2":   "from a newer holdfast",
	} {
		_, _, err := policyfile.ReadReactive(t.Context(), hall(t), source.New("p", text))
		assert.ErrorContains(t, err, message)
	}
}

func TestAReactivePolicyNeedsAGoal(t *testing.T) {
	aimless := hall(t)
	aimless.Goal = nil
	_, _, err := policyfile.ReadReactive(t.Context(), aimless, source.New("p", opening))
	assert.ErrorContains(t, err, "needs a goal")
}

func FuzzRead(f *testing.F) {
	problem := hall(f)
	f.Add(open(f, "version1.reactive").Text)
	for body := range strings.SplitSeq(open(f, "errors.txt").Text, "\n---\n") {
		f.Add(opening + body)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		p, _, err := policyfile.ReadReactive(ctx, problem, source.New("p", text))
		if err != nil {
			require.NotEmpty(t, err.Error())
			return
		}
		s := p.Enter(nil, make(domain.State, len(problem.Fluents)))
		require.NotEmpty(t, p.Label(s))
		for _, rule := range p.Rules {
			for _, c := range rule {
				require.Equal(t, domain.Bool, domain.And(c.When, p.Targets[c.Target].Condition).Type().Kind)
			}
		}
	})
}

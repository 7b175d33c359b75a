package convert_test

import (
	"context"
	"math/big"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func needClingo(t *testing.T) {
	if _, err := exec.LookPath("clingo"); err != nil {
		t.Skip("there is no clingo on PATH")
	}
}

// bestAnswerSet returns the atoms of the last answer set that clingo finds, which must have no remark to make.
func bestAnswerSet(t require.TestingT, program string, flags ...string) (atoms []string, found bool) {
	var remarks strings.Builder
	cmd := exec.Command("clingo", append(flags, "--verbose=0", "--quiet=1,2")...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(program), &remarks
	output, _ := cmd.Output() // the exit code is the verdict
	require.Empty(t, remarks.String(), program)
	require.Contains(t, []int{10, 20, 30}, cmd.ProcessState.ExitCode())
	first, _, _ := strings.Cut(string(output), "\n")
	return strings.Fields(first), cmd.ProcessState.ExitCode() != 20
}

// An answerSet is a solution as far as the brute force asks about one.
type answerSet struct {
	backend.Solution
	sys   *testkit.System
	names map[string]string // of the states, by their values
	atoms []string
}

var stateComment = regexp.MustCompile(`(?m)^state\((\w+)\).* % (.*)$`)

// arguments returns the last argument of each atom that starts in a given way.
func (a answerSet) arguments(start string) (arguments []string) {
	for _, atom := range a.atoms {
		if rest, ok := strings.CutPrefix(atom, start); ok {
			arguments = append(arguments, strings.TrimSuffix(rest, ")"))
		}
	}
	return arguments
}

func (a answerSet) entry(s domain.State) (e backend.Entry) {
	p := a.sys.Problem
	name := a.names[p.FormatState(s)]
	for _, level := range a.arguments("level(" + name + ",") {
		e.Wins = true
		e.Level, _ = strconv.Atoi(level)
	}
	for i := range p.Actions {
		if slices.Contains(a.arguments("maximal("+name+","), p.Actions[i].Name) {
			e.Moves = append(e.Moves, domain.Move{Action: i})
		}
	}
	return e
}

func (a answerSet) Entry(_ context.Context, s domain.State) (backend.Entry, error) {
	return a.entry(s), nil
}

func (a answerSet) EachWinner(_ context.Context, visit func(domain.State) bool) error {
	for _, s := range a.sys.States {
		if a.entry(s).Wins {
			visit(s)
		}
	}
	return nil
}

func (a answerSet) summary(q backend.Question) backend.Summary {
	s := backend.Summary{Wins: true, K: q.K, Universe: big.NewInt(int64(len(a.sys.States))), Region: new(big.Int)}
	for i, state := range a.sys.States {
		e := a.entry(state)
		if e.Wins {
			for len(s.Rings) <= e.Level {
				s.Rings = append(s.Rings, new(big.Int))
			}
			s.Rings[e.Level].Add(s.Rings[e.Level], big.NewInt(1))
			s.Region.Add(s.Region, big.NewInt(1))
		}
		if slices.Contains(a.sys.Initial, i) && e.Wins {
			s.Level = max(s.Level, e.Level)
		} else if slices.Contains(a.sys.Initial, i) {
			s.Wins, s.Loser = false, state
		}
	}
	if q.K == backend.LeastK && s.Wins {
		s.K, _ = strconv.Atoi(a.arguments("limit(")[0])
	}
	return s
}

type summarised struct {
	answerSet
	figures backend.Summary
}

func (s summarised) Summary() backend.Summary { return s.figures }

func TestAnswerSetsHoldTheRegionsOfTheBruteForce(t *testing.T) {
	needClingo(t)
	verdicts := tally{}
	testkit.Check(t, 120, func(t *rapid.T) {
		m, q := drawModel(t, 16), testkit.RandomQuestion(t)
		if len(m.Problem().Inputs) > 0 {
			m = readBack(t, m, holdfast.ConvertOptions{To: "facts"})
		}
		q.AllStates = false
		opts := holdfast.ConvertOptions{To: "asp", Kind: holdfast.Kind(q.Kind)}
		if q.K == backend.LeastK {
			opts.Window = holdfast.LeastWindow()
		} else if q.Kind == backend.Maintain {
			opts.Window = holdfast.Within(q.K)
		}
		program, _ := converted(t, m, opts)
		a := answerSet{sys: testkit.Enumerate(m.Problem(), false), names: map[string]string{}}
		for _, match := range stateComment.FindAllStringSubmatch(program, -1) {
			a.names[match[2]] = match[1]
		}
		atoms, wins := bestAnswerSet(t, program)
		if !wins {
			atoms, _ = bestAnswerSet(t, program, "-c", "regionOnly=1")
		}
		a.atoms = atoms
		verdicts[wins]++
		require.Equal(t, wins, a.summary(q).Wins)
		testkit.CheckSolution(t, m.Problem(), q, summarised{a, a.summary(q)})
		for _, name := range a.names {
			maximal, control := a.arguments("maximal("+name+","), a.arguments("control("+name+",")
			require.Len(t, control, min(len(maximal), 1))
			require.Subset(t, maximal, control)
		}
	})
	verdicts.requireBoth(t)
}

func TestNoNameLeavesItsCommentInALogicProgram(t *testing.T) {
	needClingo(t)
	for _, name := range []string{"\n:- start(S).", "%* open", "not"} {
		p := &domain.Problem{}
		v := p.AddFluent(domain.Var{Name: name})
		p.Init, p.Goal = domain.Not(v.Expr()), v.Expr()
		p.Actions = []domain.Action{{Name: name, Effect: domain.Assign(v, domain.True())}}
		program, _ := converted(t, model(t, p), holdfast.ConvertOptions{To: "asp"})
		atoms, _ := bestAnswerSet(t, program)
		require.Contains(t, atoms, "level(s0,1)", program)
	}
}

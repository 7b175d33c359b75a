package cplus

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

const house = ":- sorts room. :- objects hall, den :: room. :- variables R :: room; N :: 0..2. :- constants " +
	"lit, seen(0..2) :: inertialFluent; at :: inertialFluent(room); n :: inertialFluent(0..2); dark :: sdFluent; " +
	"size :: 0..1; cost :: additiveFluent(0..2); go :: exogenousAction. "

func read(text string) (*lang.Model, error) {
	return Read(context.Background(), []*source.File{source.New("f.cp", text)})
}

func valuations(vars []*domain.Var) [][]domain.Value {
	all := [][]domain.Value{nil}
	for _, v := range vars {
		var longer [][]domain.Value
		for _, prefix := range all {
			for code := range v.LastCode() + 1 {
				longer = append(longer, append(slices.Clip(prefix), v.Decode(code)))
			}
		}
		all = longer
	}
	return all
}

// diagram lists the transitions in which something is done, by the definition.
func diagram(p *domain.Problem) (lines []string) {
	for _, from := range valuations(p.Fluents) {
		for _, inputs := range valuations(p.Inputs) {
			for _, to := range valuations(p.Fluents) {
				if move := (domain.Move{Inputs: inputs}); p.Allows(from, move, to) && p.FormatMove(move) != idle {
					lines = append(lines, p.FormatState(from)+" "+p.FormatMove(move)+" "+p.FormatState(to))
				}
			}
		}
	}
	return lines
}

func TestTransitions(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want []string
	}{
		"a head outside the sort is false": {
			":- macros top -> 1. :- variables K :: 0..top. :- constants n :: inertialFluent(0..top); up :: exogenousAction. up causes n=K+1 if n=K.",
			[]string{"{n = 0} up {n = 1}"},
		},
		"attributes": {
			":- variables K :: 1..2. :- constants n :: inertialFluent(1..2); set :: exogenousAction; to :: attribute(1..2) of set. " +
				"set causes n=K if to=K. nonexecutable set if to+0 =< n.",
			[]string{"{n = 1} set & to = 2 {n = 2}"},
		},
		"contributions add up": {
			":- maxAdditive :: 3. :- constants n :: additiveFluent; a(1..2) :: exogenousAction. :- variables K :: 1..2. " +
				"a(K) decrements n by K. always n=3.",
			[]string{"{n = 3} a(2) {n = 1}", "{n = 3} a(1) {n = 2}", "{n = 3} a(1) & a(2) {n = 0}"},
		},
		"an action contributes once": {
			":- constants n :: additiveFluent(0..2); a :: exogenousAction. a increments n by 1. a increments n by 1 if n=0. a increments n by 0 if n=1.",
			[]string{"{n = 0} a {n = 1}"},
		},
		"additive actions": {
			":- constants f :: additiveAction(0..2); a, b :: exogenousAction. a increments f by 1. b increments f by 2. always f>0.",
			[]string{"{} f = 1 & a {}", "{} f = 2 & b {}"},
		},
		"noconcurrency": {
			":- constants a(1..3) :: exogenousAction. noconcurrency.",
			[]string{"{} a(3) {}", "{} a(2) {}", "{} a(1) {}"},
		},
		"unless": {
			":- constants p :: inertialFluent; a :: exogenousAction. nonexecutable a unless ab1. nonexecutable a if -p unless ab2. caused ab1 if a & p.",
			[]string{"{p} a & ab1 {p}"},
		},
		"rigid constants keep their value": {
			":- constants r :: boolean; a :: exogenousAction. exogenous r.",
			[]string{"{} a {}", "{r} a {r}"},
		},
		"actions with values": {
			":- sorts s. :- objects x, y :: s. :- constants a :: exogenousAction(s*). nonexecutable a=y.",
			[]string{"{} a = x {}"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			m, err := read(c.text)
			require.NoError(t, err)
			require.NoError(t, m.Problem.Validate())
			require.Equal(t, c.want, diagram(m.Problem))
		})
	}
}

func TestFormulas(t *testing.T) {
	const declarations = ":- macros twice(#1) -> #1+#1. :- sorts all >> (cell; spot). :- objects c(0..1) :: cell; out :: spot. " +
		":- variables K :: 0..3; C :: cell; A :: all. " +
		":- constants n :: simpleFluent(0..3); at :: simpleFluent(all); h(cell) :: 0..3. caused h(c(K))=K+2 where K<2. "
	for formula, want := range map[string]string{
		"at=out & -n=1":                       "0 out, 2 out, 3 out",
		"at=out, n=0 ++ n=3":                  "0 out, 3 out",
		"at=out & (n>1 ->> n>2 ->> false)":    "0 out, 1 out, 2 out",
		"at=out & (n>=2 <-> n mod 2 = 0)":     "1 out, 2 out",
		"at=out & (0-n) mod 3 = 2":            "1 out",
		"at=out & 3//n = 1":                   "2 out, 3 out",
		"at=out & twice(n)*2 = 4":             "1 out",
		"at=out & abs(n-2) = min(1,max(n,0))": "1 out, 3 out",
		"n=h(at)":                             "2 c(0), 3 c(1)",
		"at=c(n)":                             "0 c(0), 1 c(1)",
		`n=0 & [/\C | at\=C]`:                 "0 out",
		`at=out & [\/K \/C | n=K & h(C)=K]`:   "2 out, 3 out",
		"n=0 & ~at=A where A @< out":          "0 out",
	} {
		m, err := read(declarations + "constraint " + formula + ".")
		require.NoError(t, err, formula)
		p := m.Problem
		var states []string
		for _, s := range valuations(p.Fluents) {
			if p.IsLegal(s) {
				states = append(states, fmt.Sprint(s[0], " ", p.FormatValue(p.Fluents[1].Type, s[1])))
			}
		}
		require.Equal(t, want, strings.Join(states, ", "), formula)
	}
}

func TestQueries(t *testing.T) {
	m, err := read(house + ":- query maxstep :: 2; 1: go. :- query label :: home; maxstep :: 1..infinity; 0: -seen(N); maxstep: lit. :- query maxstep-1: go.")
	require.NoError(t, err)
	var got []string
	for _, q := range m.Queries {
		got = append(got, fmt.Sprint(q.Label, " ", q.Least(), " ", q.MaxSteps == backend.Unbounded, " ", len(q.Conditions)))
	}
	require.Equal(t, []string{"unlabelled 2 false 1", "home 1 true 4", "unlabelled2 1 true 1"}, got)
	require.Len(t, m.Problem.Init.Conjuncts(), 3)
	require.Equal(t, "lit", m.Problem.Goal.Var().Name)
	require.Contains(t, m.Warnings[0], "no law gives dark a value")
}

func TestErrors(t *testing.T) {
	data, err := os.ReadFile("testdata/errors.txt")
	require.NoError(t, err)
	for _, paragraph := range strings.Split(string(data), "\n\n")[1:] {
		_, err := read(house + paragraph)
		require.Error(t, err, paragraph)
		for i, line := range strings.Split(paragraph, "\n") {
			if _, want, ok := strings.Cut(line, "% error: "); ok {
				require.True(t, slices.ContainsFunc(strings.Split(err.Error(), "\n"), func(got string) bool {
					return strings.HasPrefix(got, fmt.Sprintf("f.cp:%d:", i+1)) && strings.Contains(got, want)
				}), "%s\ngot: %v", line, err)
			}
		}
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	for _, piece := range []string{"(", "-", "f(", "1+", "lit ->> ", `[/\R|`} {
		_, err := read(house + "caused lit if " + strings.Repeat(piece, 100_000) + "lit.")
		require.ErrorContains(t, err, "nested more than", piece)
	}
}

func TestIncludes(t *testing.T) {
	folder := t.TempDir()
	chain := func(length int) (*lang.Model, error) {
		for i := range length + 1 {
			text := fmt.Sprintf(":- include 'additive'; 'file 0'; 'file %d'. :- constants p%d :: inertialFluent.", min(i+1, length), i)
			require.NoError(t, os.WriteFile(filepath.Join(folder, fmt.Sprint("file ", i)), []byte(text), 0o600))
		}
		file, err := source.Open(filepath.Join(folder, "file 0"))
		require.NoError(t, err)
		return Read(t.Context(), []*source.File{file})
	}
	m, err := chain(limit.IncludeDepth - 1)
	require.NoError(t, err)
	require.Len(t, m.Problem.Fluents, limit.IncludeDepth)
	_, err = chain(limit.IncludeDepth + 1)
	require.ErrorContains(t, err, "included more than")
}

func FuzzRead(f *testing.F) {
	data, err := os.ReadFile("testdata/errors.txt")
	require.NoError(f, err)
	for line := range strings.Lines(string(data)) {
		f.Add(house + line)
	}
	f.Add(house + `go causes at=R if seen(n) unless ab(R) where R @< hall. go increments cost by n. default -dark. exogenous size.
		:- constants to :: attribute(room) of go. noconcurrency. :- query 0: [\/N | n=N*2]; maxstep: lit.`)
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "include") {
			t.Skip("it would read the machine's files")
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if m, err := Read(ctx, []*source.File{source.New("f.cp", text)}); err == nil {
			require.NoError(t, m.Problem.Validate())
		}
	})
}

package codegen

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/policy"
)

// This file compiles and runs generated code. A driver prints a line for each state: the
// first move, and then each move on offer, in hexadecimal so that any name fits.

// A sample is a policy with the states to ask it about.
type sample struct {
	policy *policy.Policy
	states []domain.State
}

func (s sample) inner() *rules.Policy { return rules.Of(s.policy) }

// mostMoves is where a driver stops listing the moves of a state.
const mostMoves = 200

// expected returns what a driver should print, by package policy.
func (s sample) expected() (lines []string) {
	p := s.inner().Problem
	for _, state := range s.states {
		var names []string
		if m, ok := s.policy.Move(state); ok {
			names = append(names, fmt.Sprintf("%x;", p.FormatMove(m)))
		}
		for m := range s.policy.Moves(state) {
			if len(names) > mostMoves {
				break
			}
			names = append(names, fmt.Sprintf("%x;", p.FormatMove(m)))
		}
		lines = append(lines, strings.Join(names, ""))
	}
	return lines
}

// agree requires that the code in every language answers as package policy does.
func agree(t *testing.T, samples []sample) {
	for name, run := range map[string]func(*testing.T, []sample) string{"go": runGo, "c": runC, "python": runPython} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := strings.Split(run(t, samples), "\n")
			for i, s := range samples {
				var text strings.Builder
				require.NoError(t, s.policy.Write(&text))
				require.Equal(t, s.expected(), got[:len(s.states)], "sample %d:\n%s", i, &text)
				got = got[len(s.states):]
			}
		})
	}
}

// A workshop is a folder in which to build.
type workshop struct {
	testing.TB
	folder string
}

func newWorkshop(t testing.TB, program string) workshop {
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("there is no %s on PATH", program)
	}
	return workshop{t, t.TempDir()}
}

func (w workshop) write(name, text string) {
	path := filepath.Join(w.folder, name)
	require.NoError(w, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(w, os.WriteFile(path, []byte(text), 0o600))
}

func (w workshop) export(language Language, s sample, name, file string) {
	text, err := language(w.Context(), s.inner(), name)
	require.NoError(w, err)
	w.write(file, text)
}

func (w workshop) run(program string, args ...string) string {
	var complaints strings.Builder
	cmd := exec.CommandContext(w.Context(), program, args...)
	cmd.Dir, cmd.Stderr = w.folder, &complaints
	output, err := cmd.Output()
	require.NoError(w, err, complaints.String())
	return string(output)
}

// assignments returns, for each state of a sample, the statements that give its values to a zeroed s.
func assignments(s sample, p *printer) (states []string) {
	for _, state := range s.states {
		var text strings.Builder
		for i, v := range p.Problem.Fluents {
			if state[i] != 0 {
				fmt.Fprintf(&text, "%s = %s; ", p.expression(p.fluents[i]), p.expression(p.constant(v.Type, state[i])))
			}
		}
		states = append(states, text.String())
	}
	return states
}

const goDriver = `package %s

import "fmt"

func Drive() {
	for _, fill := range []func(s *State){%s} {
		s, count := &State{}, 0
		fill(s)
		if m, ok := Decide(s); ok {
			fmt.Printf("%%x;", m.String())
		}
		for m := range Moves(s) {
			if count++; count > %d {
				break
			}
			if Allows(s, m) {
				fmt.Printf("%%x;", m.String())
			}
		}
		if count <= %[3]d && Allows(s, Move{}) {
			fmt.Print("allows anything")
		}
		fmt.Println()
	}
}
`

func runGo(t *testing.T, samples []sample) string {
	w := newWorkshop(t, "go")
	var imports, calls string
	for i, s := range samples {
		name := fmt.Sprintf("p%03d", i)
		w.export(Go, s, name, name+"/policy.go")
		var fills string
		for _, state := range assignments(s, newGoPrinter(&program{layout: newLayout(s.inner().Problem, goStyle)})) {
			fills += "\nfunc(s *State) { " + state + "},"
		}
		w.write(name+"/driver.go", fmt.Sprintf(goDriver, name, fills, mostMoves))
		imports += fmt.Sprintf("import \"driver/%s\"\n", name)
		calls += name + ".Drive()\n"
	}
	w.write("go.mod", "module driver\ngo 1.23\n")
	w.write("main.go", "package main\n"+imports+"func main() {\n"+calls+"}\n")
	return w.run("go", "run", "-gcflags=-N -l", ".")
}

const cDriver = `#include "%[1]s.c"
static void %[1]s_show(%[1]s_move move) {
    char name[1000], cut[3];
    size_t length = %[1]s_name(move, name, sizeof name);
    if (%[1]s_name(move, cut, sizeof cut) != length || strlen(cut) != (length < 2 ? length : 2)) printf("miscounts");
    for (size_t i = 0; i < length; i++) printf("%%02x", (unsigned char)name[i]);
    printf(";");
}
static void %[1]s_ask(%[1]s_state *s) {
    %[1]s_move moves[%[2]d] = {0};
    %[1]s_move none = moves[0];
    if (%[1]s_decide(s, moves)) %[1]s_show(moves[0]);
    size_t count = %[1]s_moves(s, moves, %[2]d);
    for (size_t i = 0; i < count; i++) if (%[1]s_allows(s, moves[i])) %[1]s_show(moves[i]);
    if (count < %[2]d && %[1]s_allows(s, none)) printf("allows anything");
    printf("\n");
    memset(s, 0, sizeof *s);
}
`

// strictC lets pass only the comparisons that a random condition makes in vain.
var strictC = []string{"-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-Wno-type-limits", "-Wno-tautological-compare"}

func newCTestPrinter(s sample, name string) *printer {
	p, _ := newCPrinter(&program{layout: newLayout(s.inner().Problem, cStyle(name)), Name: name})
	return p
}

func runC(t *testing.T, samples []sample) string {
	w := newWorkshop(t, "cc")
	var driver, main strings.Builder
	for i, s := range samples {
		name := fmt.Sprintf("p%03d", i)
		w.export(C, s, name, name+".c")
		fmt.Fprintf(&driver, cDriver+"static void %[1]s_drive(void) {\nstatic %[1]s_state s[1];\n", name, mostMoves)
		for _, state := range assignments(s, newCTestPrinter(s, name)) {
			fmt.Fprintf(&driver, "%s%s_ask(s);\n", state, name)
		}
		driver.WriteString("}\n")
		fmt.Fprintf(&main, "%s_drive();\n", name)
	}
	w.write("main.c", fmt.Sprintf("#include <stdio.h>\n#include <string.h>\n%sint main(void) {\n%s}\n", &driver, &main))
	w.run("cc", append(strictC, "-o", "main", "main.c")...)
	return w.run("./main")
}

const pythonDriver = `
import importlib, itertools, json
for i, states in enumerate(json.load(open("states.json", encoding="utf-8"))):
    p = importlib.import_module(f"p{i}")
    for s in states:
        first = list(itertools.islice(p._offers(s), 10 * %[1]d))
        endless = len(first) == 10 * %[1]d
        moves = list(dict.fromkeys(first)) if endless else p.moves(s)
        names = [p.decide(s)] + [m for m in moves[:%[1]d] if p.allows(s, m)]
        if not endless and p.allows(s, "no move"):
            print("allows anything")
        print("".join(name.encode().hex() + ";" for name in names if name is not None))
`

func runPython(t *testing.T, samples []sample) string {
	w := newWorkshop(t, "python3")
	states := make([][]report.Valuation, len(samples))
	for i, s := range samples {
		w.export(Python, s, "", fmt.Sprintf("p%d.py", i))
		for _, state := range s.states {
			states[i] = append(states[i], report.State(&s.inner().Problem.Domain, state))
		}
	}
	text, err := json.Marshal(states)
	require.NoError(t, err)
	w.write("states.json", string(text))
	w.write("main.py", fmt.Sprintf(pythonDriver, mostMoves))
	return w.run("python3", "-B", "-W", "error::SyntaxWarning", "main.py")
}

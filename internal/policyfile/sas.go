package policyfile

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// noneOfThose is the value of a planner's variable when all its atoms are false.
const noneOfThose = "<none of those>"

// A variableTable gives, for each variable of a planner, the literal that each of
// its values stands for, by the number of the value.
type variableTable map[string]map[string]string

func (t variableTable) define(variable, number, literal string) {
	if t[variable] == nil {
		t[variable] = make(map[string]string)
	}
	t[variable][number] = literal
}

// readSAS takes the variables from an output.sas.
func (t variableTable) readSAS(file *source.File) error {
	const preamble = 3 // the name, the axiom layer and the number of values
	var block []string
	inside := false
	for line := range lines(file) {
		switch text := squeeze(line.Text()); {
		case text == "begin_variable":
			inside, block = true, nil
		case text == "end_variable":
			if !inside || len(block) < preamble || block[2] != strconv.Itoa(len(block)-preamble) {
				return source.Errorf(line, "this variable does not have as many values as it announces")
			}
			for i, value := range block[preamble:] {
				if atom, negated := strings.CutPrefix(value, "NegatedAtom "); negated {
					value = "!" + atom
				}
				t.define(block[0], strconv.Itoa(i), strings.TrimPrefix(value, "Atom "))
			}
			inside = false
		case inside:
			block = append(block, text)
		}
	}
	if inside || len(t) == 0 {
		return fmt.Errorf("%s: this is not a whole output.sas: its variables are missing or cut short", file.Name)
	}
	return nil
}

// readMapping takes a line such as "var0:1 <-> on-roof()", and reports whether it is one.
func (t variableTable) readMapping(line source.Span) bool {
	pair, literal, ok := cut(line, "<->")
	variable, number, numbered := strings.Cut(pair.Text(), ":")
	if ok && numbered {
		t.define(variable, number, squeeze(literal.Text()))
	}
	return ok && numbered
}

// lookup returns the literal that a pair such as var0:1 stands for and, if that
// is noneOfThose, all the values of its variable.
func (t variableTable) lookup(pair string) (literal string, values []string, ok bool) {
	variable, number, _ := strings.Cut(pair, ":")
	literal, ok = t[variable][number]
	if literal == noneOfThose {
		values = t.values(variable)
	}
	return literal, values, ok
}

func (t variableTable) values(variable string) []string {
	return slices.Sorted(maps.Values(t[variable]))
}

// emptiable returns the values of each variable that can be noneOfThose in a
// partial state with the given literals.
func (t variableTable) emptiable(literals []string) [][]string {
	taken := make(map[string]bool)
	for _, l := range literals {
		taken[compact(l)] = true
	}
	var found [][]string
	for _, variable := range slices.Sorted(maps.Keys(t)) {
		values := t.values(variable)
		if slices.Contains(values, noneOfThose) && !slices.ContainsFunc(values, func(v string) bool { return taken[compact(v)] }) {
			found = append(found, values)
		}
	}
	return found
}

// compact drops all white space.
func compact(text string) string { return strings.Join(strings.Fields(text), "") }

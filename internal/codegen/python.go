package codegen

import (
	"context"
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"text/template"

	"github.com/holdfast-mc/holdfast/internal/rules"
)

//go:embed python.tmpl
var pythonTemplate string

var pythonSyntax = syntax{
	yes: "True", no: "False", not: "not ", and: "and", or: "or", divide: "//", indent: "    ",

	choose:       "(%[3]s if %[2]s else %[4]s)",
	convert:      "(%[2]s)",
	shared:       "shared[%d]",
	lookup:       "_values_of_%s[%s]",
	openIf:       "if %s:",
	openFor:      "for %s in _span(%s, %s):",
	openEachCode: "for %s in range(%d):",
	offer:        "yield %s",
	apply:        "yield None",
	vacant:       "yield from ()",
}

// Python returns a policy as a module of Python 3, which takes states and gives moves as the JSON of a result has them.
func Python(ctx context.Context, p *rules.Policy, _ string) (string, error) {
	prog, err := newProgram(ctx, p, "", style{field: snakeCase, constant: snakeCase})
	if err != nil {
		return "", err
	}
	printer := &printer{program: prog, syntax: pythonSyntax}
	py := pythonDialect{printer}
	printer.dialect = py
	return render(pythonTemplate, printer, template.FuncMap{"action": py.action})
}

type pythonDialect struct{ p *printer }

// quote relies on Python having every escape that Go writes for valid UTF-8. As in JSON, any other byte becomes U+FFFD.
func (pythonDialect) quote(text string) string { return strconv.QuoteToASCII(string([]rune(text))) }

func (pythonDialect) helper(name string) string { return "_" + name }

func (pythonDialect) number(t *term) string { return decimal(t) }

func (py pythonDialect) symbol(c constant) string { return py.quote(c.Text) }

func (pythonDialect) object(number int64) string { return strconv.FormatInt(number, 10) }

// name spells the text that has the indices between the pieces.
func (py pythonDialect) name(pieces []string, indices []*term) string {
	known := []string{pieces[0]}
	var values []string
	for i, t := range indices {
		last := len(known) - 1
		switch {
		case t.loop == 0 && t.Sort == objectSort:
			known[last] += py.p.Objects[t.value].Text + pieces[i+1]
			continue
		case t.loop == 0:
			known[last] += decimal(t) + pieces[i+1]
			continue
		case t.Sort == objectSort:
			values = append(values, "OBJECTS["+py.p.expression(t)+"]")
		default:
			values = append(values, py.p.expression(t))
		}
		known = append(known, pieces[i+1])
	}
	if len(values) == 0 {
		return py.quote(known[0])
	}
	for i := range known {
		known[i] = strings.NewReplacer("{", "{{", "}", "}}").Replace(known[i])
	}
	return py.quote(strings.Join(known, "{}")) + ".format(" + strings.Join(values, ", ") + ")"
}

func (py pythonDialect) fluent(t *term) string {
	value := "state[" + py.name(py.p.Fields[t.value].pieces, t.args) + "]"
	if py.p.Fields[t.value].word {
		py.p.Calls["number"] = true
		return "_number(" + value + ")"
	}
	return value
}

// action spells the name of the action of a move.
func (py pythonDialect) action(move *term) string {
	a, objects, _ := py.p.partsOf(move)
	return py.name(piecesAround(a.Text, len(objects)), objects)
}

func (py pythonDialect) move(t *term) string {
	if _, _, inputs := py.p.partsOf(t); len(inputs) > 0 {
		return "_move(" + py.action(t) + ", " + py.p.list(inputs) + ")"
	}
	return py.action(t)
}

func (pythonDialect) quantifier(t *term, variable, first, last, body string) string {
	name := "all"
	if t.op == opExists {
		name = "any"
	}
	return fmt.Sprintf("%s(%s for %s in _span(%s, %s))", name, body, variable, first, last)
}

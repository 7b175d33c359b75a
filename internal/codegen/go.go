package codegen

import (
	"context"
	_ "embed"
	"fmt"
	"go/format"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/rules"
)

//go:embed go.tmpl
var goTemplate string

// goStyle exports every name of the model, so only the exported names of the template are in its way.
var goStyle = style{field: camelCase, constant: camelCase, reserved: "State Move Action NoAction Object Symbol Moves Decide Allows"}

var goSyntax = syntax{
	types: map[sort]string{truthSort: "bool", integerSort: "int64", unsignedSort: "uint64", symbolSort: "Symbol"},
	yes:   "true", no: "false", not: "!", and: "&&", or: "||", divide: "/", indent: "\t",

	choose:       "choose[%s](%s, %s, %s)",
	convert:      "%s(%s)",
	shared:       "d.shared%d",
	lookup:       "valuesOf%s[%s]",
	openIf:       "if %s {",
	openFor:      "for %[1]s := %[2]s; %[1]s <= %[3]s; %[1]s++ {",
	openEachCode: "for %s := range uint64(%d) {",
	end:          "}",
	offer:        "if !d.offer(%s) {\n\treturn\n}",
	apply:        "d.applies = true",
}

// Go returns a policy as the one file of a Go package of that name.
func Go(ctx context.Context, p *rules.Policy, name string) (string, error) {
	prog, err := newProgram(ctx, p, name, goStyle)
	if err != nil {
		return "", err
	}
	text, err := render(goTemplate, newGoPrinter(prog), nil)
	if err != nil {
		return "", err
	}
	formatted, err := format.Source([]byte(text))
	return string(formatted), err
}

func newGoPrinter(prog *program) *printer {
	p := &printer{program: prog, syntax: goSyntax}
	p.dialect = goDialect{p}
	return p
}

type goDialect struct{ p *printer }

func (goDialect) quote(text string) string { return strconv.QuoteToASCII(text) }

func (goDialect) helper(name string) string {
	words := strings.Split(name, "_")
	return words[0] + camelCase(words[1:])
}

func (goDialect) number(t *term) string { return decimal(t) }

func (goDialect) symbol(c constant) string { return c.Ident }

func (g goDialect) object(number int64) string { return g.p.Objects[number].Ident }

func (g goDialect) fluent(t *term) string {
	return "s." + g.p.Fields[t.value].Ident + g.p.subscripts(t.args)
}

func (g goDialect) move(t *term) string {
	a, objects, inputs := g.p.partsOf(t)
	parts := []string{"Action: " + a.Ident}
	if len(objects) > 0 {
		parts = append(parts, fmt.Sprintf("Args: [%d]Object{%s}", g.p.Arity, g.p.list(objects)))
	}
	for i, value := range inputs {
		parts = append(parts, g.p.Inputs[i].Ident+": "+g.p.expression(value))
	}
	return "Move{" + strings.Join(parts, ", ") + "}"
}

func (goDialect) quantifier(t *term, variable, first, last, body string) string {
	name := "forall"
	if t.op == opExists {
		name = "exists"
	}
	return fmt.Sprintf("%s(%s, %s, func(%s int) bool { return %s })", name, first, last, variable, body)
}

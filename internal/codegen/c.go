package codegen

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"strings"
	"text/template"

	"github.com/holdfast-mc/holdfast/internal/rules"
)

//go:embed c.tmpl
var cTemplate string

// cReserved holds the keywords of C and C++, and the macros in small letters that a compiler or a standard header may define.
const cReserved = `alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl complex concept const
	const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum errno explicit
	export extern false float for friend goto i386 if imaginary inline int int64_t linux long math_errhandling mips mutable
	namespace new noexcept noreturn not not_eq nullptr operator or or_eq private protected public register reinterpret_cast
	requires restrict return short signed sizeof sparc static static_assert static_cast stderr stdin stdout struct sun switch
	template this thread_local throw true try typedef typeid typename typeof typeof_unqual uint64_t union unix unsigned using
	virtual void volatile while xor xor_eq`

// cStyle writes the constants of the model in capitals, which the template has few of.
func cStyle(name string) style {
	constant := func(words []string) string { return strings.ToUpper(name + "_" + snakeCase(words)) }
	reserved := cReserved
	for _, own := range []string{"no_action", "declared", "declarations_only"} {
		reserved += " " + constant([]string{own})
	}
	return style{field: snakeCase, constant: constant, reserved: reserved}
}

func cSyntax(name string) syntax {
	return syntax{
		types: map[sort]string{truthSort: "bool", integerSort: "int64_t", unsignedSort: "uint64_t", symbolSort: name + "_symbol"},
		yes:   "true", no: "false", not: "!", and: "&&", or: "||", divide: "/", indent: "    ",

		choose:       "(%s)(%s ? %s : %s)", // the cast keeps two small constants from being computed with as int
		convert:      "(%s)(%s)",
		shared:       "d->shared%d",
		lookup:       name + "_values_of_%s[%s]",
		openIf:       "if (%s) {",
		openFor:      "for (int %[1]s = %[2]s; %[1]s <= %[3]s; %[1]s++) {",
		openEachCode: "for (uint64_t %[1]s = 0; %[1]s < %[2]du; %[1]s++) {",
		end:          "}",
		offer:        "if (!" + name + "_offer(d, (" + name + "_move)%s)) return;",
		apply:        "d->applies = true;",
	}
}

// C returns a policy as a file of C99, all of whose names start with the one given.
func C(ctx context.Context, p *rules.Policy, name string) (string, error) {
	prog, err := newProgram(ctx, p, name, cStyle(name))
	if err != nil {
		return "", err
	}
	printer, c := newCPrinter(prog)
	text := strings.NewReplacer("policy_", name+"_", "POLICY_", strings.ToUpper(name)+"_").Replace(cTemplate)
	return render(text, printer, template.FuncMap{"expressions": printer.expressions, "quantifiers": c.takeFunctions})
}

func newCPrinter(prog *program) (*printer, *cDialect) {
	c := &cDialect{p: &printer{program: prog, syntax: cSyntax(prog.Name)}}
	c.p.dialect = c
	return c.p, c
}

// A cDialect makes a function of each quantifier, since C has no loop within an expression.
type cDialect struct {
	p           *printer
	quantifiers int
	functions   strings.Builder
}

// takeFunctions returns the functions that the terms spelt since the last call need.
func (c *cDialect) takeFunctions() string {
	defer c.functions.Reset()
	return c.functions.String()
}

// quote escapes the question mark too, which might start a trigraph.
func (*cDialect) quote(text string) string {
	var out strings.Builder
	for _, b := range []byte(text) {
		switch {
		case b == '"' || b == '\\' || b == '?':
			out.WriteString(`\` + string(b))
		case b < ' ' || b > '~':
			fmt.Fprintf(&out, `\%03o`, b)
		default:
			out.WriteByte(b)
		}
	}
	return `"` + out.String() + `"`
}

func (c *cDialect) helper(name string) string { return c.p.Name + "_" + name }

func (*cDialect) number(t *term) string {
	switch {
	case t.Sort == unsignedSort:
		return decimal(t) + "u"
	case t.value == math.MinInt64:
		return "INT64_MIN"
	}
	return decimal(t)
}

func (*cDialect) symbol(s constant) string { return s.Ident }

func (c *cDialect) object(number int64) string { return c.p.Objects[number].Ident }

func (c *cDialect) fluent(t *term) string {
	return "s->" + c.p.Fields[t.value].Ident + c.p.subscripts(t.args)
}

func (c *cDialect) move(t *term) string {
	a, objects, inputs := c.p.partsOf(t)
	parts := []string{".action = " + a.Ident}
	if len(objects) > 0 {
		parts = append(parts, ".args = {"+c.p.list(objects)+"}")
	}
	for i, value := range inputs {
		parts = append(parts, "."+c.p.Inputs[i].Ident+" = "+c.p.expression(value))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

const cQuantifier = `static bool %[1]s(const %[2]s_state *s, const %[2]s_decision *d%[3]s) {
    (void)s, (void)d;
    for (int %[4]s = %[5]s; %[4]s <= %[6]s; %[4]s++) {
        if (%[7]s) return %[8]t;
    }
    return %[9]t;
}

`

func (c *cDialect) quantifier(t *term, variable, first, last, body string) string {
	c.quantifiers++
	name, decisive := fmt.Sprintf("%s_exists_%d", c.p.Name, c.quantifiers), true
	if t.op == opForall {
		name, decisive = fmt.Sprintf("%s_forall_%d", c.p.Name, c.quantifiers), false
		body = "!(" + body + ")"
	}
	used := map[int]bool{}
	t.walk(func(part *term) { used[part.loop] = true })
	var parameters, arguments string
	for _, loop := range c.p.loops {
		if used[loop] {
			parameters += ", int " + c.p.variable(loop)
			arguments += ", " + c.p.variable(loop)
		}
	}
	fmt.Fprintf(&c.functions, cQuantifier, name, c.p.Name, parameters, variable, first, last, body, decisive, !decisive)
	return name + "(s, d" + arguments + ")"
}

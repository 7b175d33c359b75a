package smv_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A varType is a type of variable, with the ways to write a value of it.
type varType struct {
	text   string
	sort   sort
	values []string // $T stands for any expression of the sort
}

var varTypes = []varType{
	{"boolean", boolean, []string{"$T", "$T", "{TRUE, FALSE}", "$T union $T"}},
	{"boolean", boolean, []string{"$T"}},
	{"0..2", integer, []string{"abs($T) mod 3", "0..1", "{0, 2}", "1"}},
	{"-1..2", integer, []string{"max(-1, min($T, 2))", "$T mod 2", "-1..0 union 2"}},
	{"{3, 0, -2}", integer, []string{"{0, 3}", "-2", "3 * (abs($T) mod 2)"}},
	{"{red, green, blue}", colour, []string{"$T", "{red, $T}"}},
	{"{blue, red}", colour, []string{"red", "blue", "{red, blue}"}},
	{"unsigned word[2]", unsigned, []string{"$T"}},
	{"signed word[3]", signed, []string{"$T"}},
}

// names holds the spellings of the first variable of a module, of the second and of the third.
var names = [][]string{{"v-0"}, {"v-1", `"v-0"`, "v-0.copy"}, {"v-2", `"v\2 x"`, "v-0[2]"}}

// A moduleWriter writes one module. Its embedded writer has the names of the state.
type moduleWriter struct {
	writer
	text      strings.Builder
	variables []variable
	inputs    []name
	hasInputs bool // its instances included
}

type variable struct {
	name
	typ    varType
	frozen bool
}

// randomModel returns the text of a small model that uses much of the language.
func randomModel(seed uint64) string {
	w := writer{Rand: rand.New(rand.NewPCG(seed, 0))}
	w.risky = w.oneIn(5)
	main, part := &moduleWriter{writer: w}, &moduleWriter{writer: w}
	main.line("MODULE main")
	main.line("CONSTANTS red, green, blue;")
	if w.oneIn(2) {
		main.declare(2 + w.IntN(2))
	} else {
		main.declare(1 + w.IntN(2))
		main.instantiate(part)
	}
	main.behave()
	main.assume()
	for range 5 {
		main.specify()
	}
	return part.text.String() + main.text.String()
}

func (m *moduleWriter) line(format string, args ...any) { fmt.Fprintf(&m.text, format+"\n", args...) }

func (m *moduleWriter) declare(count int) {
	for i := range count {
		t, text := pick(m.writer, varTypes...), pick(m.writer, names[i]...)
		section := pick(m.writer, "VAR", "VAR", "VAR", "VAR", "VAR", "FROZENVAR")
		if i == 1 && t.sort <= integer && m.oneIn(2) {
			m.declareArray(section, t)
			continue
		}
		m.line("%s %s : %s;", section, text, t.text)
		m.addVariable(text, t, section)
	}
	if m.oneIn(8) {
		m.line("VAR mixed : {red, 0, 2}; ASSIGN next(mixed) := %s ? {red, 0} : 2;", m.expression(boolean, 1))
		m.writer = m.with(name{"(mixed in 0..1)", boolean}, name{"(mixed = " + m.leaf(pick(m.writer, integer, colour)) + ")", boolean})
	}
	if m.oneIn(6) {
		m.line("VAR long : word[72]; ASSIGN init(long) := %s; next(long) := %s;", m.leaf(wide), m.expression(wide, 2))
		// A product of all its bits would fit no BDD.
		m.writer = m.with(name{"(long & 0uh72_818000000000000001)", wide}, name{"(long < 0uh72_ffffffffffffffff)", boolean})
	}
	if m.oneIn(8) {
		m.line("VAR one : 1..1; bit : 0..one;")
		m.writer = m.with(name{"one", integer}, name{"bit", integer})
	}
	if m.oneIn(3) {
		t := pick(m.writer, varTypes...)
		m.line("IVAR i : %s;", t.text)
		m.inputs, m.hasInputs = append(m.inputs, name{"i", t.sort}), true
	}
}

func (m *moduleWriter) addVariable(text string, t varType, section string) {
	m.variables = append(m.variables, variable{name{text, t.sort}, t, section == "FROZENVAR"})
	m.writer = m.with(name{text, t.sort})
}

func (m *moduleWriter) declareArray(section string, t varType) {
	index := "1 + toint(" + m.expression(boolean, 1) + ")"
	if m.risky && m.oneIn(3) {
		index = m.expression(integer, 1)
	}
	prefix := pick(m.writer, "", "[0]")
	m.line("%s a : %sarray 1..2 of %s;", section, strings.Repeat("array 0..0 of ", len(prefix)/3), t.text)
	m.addVariable("a"+prefix+"[1]", t, section)
	m.addVariable("a"+prefix+"[2]", t, section)
	m.writer = m.with(name{"a" + prefix + "[" + index + "]", t.sort})
}

// instantiate writes a module with two parameters, and declares instances of it.
func (m *moduleWriter) instantiate(part *moduleWriter) {
	shared, kind := m.variables[0], pick(m.writer, "", "process ")
	part.line("MODULE part(p, shared, top)")
	part.writer = part.with(name{"p", boolean}, name{"shared", shared.sort}, name{"top." + shared.text, shared.sort})
	part.declare(1)
	part.behave()
	m.hasInputs = m.hasInputs || part.hasInputs || kind != ""
	if kind != "" && !shared.frozen && m.oneIn(2) {
		part.line("ASSIGN next(shared) := %s;", part.value(part.writer, shared.typ, 1))
		m.variables[0].text = "(" + shared.text + ")" // marks it as assigned by the processes
	}
	if kind != "" && m.oneIn(2) {
		part.line("FAIRNESS running")
	}
	if m.oneIn(3) {
		part.specify()
	}
	for _, instance := range []string{"x", "y"}[:1+m.IntN(2)] {
		m.line("VAR %s : %spart(%s, %s, self);", instance, kind, m.expression(boolean, 1), shared.text)
		m.writer = m.with(name{instance + "." + part.variables[0].text, part.variables[0].sort})
		if kind != "" {
			m.inputs = append(m.inputs, name{instance + ".running", boolean})
		}
	}
}

// value returns what can be assigned to a variable of the given type.
func (m *moduleWriter) value(w writer, t varType, depth int) string {
	switch {
	case depth > 0 && w.oneIn(2):
		return fmt.Sprintf("case %s : %s; TRUE : %s; esac", w.expression(boolean, 1), m.value(w, t, depth-1), m.value(w, t, depth-1))
	case w.risky && w.oneIn(6):
		return w.expression(t.sort, 1)
	}
	return w.fill(pick(w, t.values...), func(byte) string { return w.expression(t.sort, 2) })
}

func (m *moduleWriter) behave() {
	for i := range m.IntN(3) {
		d := name{fmt.Sprint("d", i), sort(m.IntN(int(sorts)))}
		m.line("DEFINE %s := %s;", d.text, m.expression(d.sort, 2))
		m.writer = m.with(d)
	}
	// An assignment reads, at its own moment, only the variables before it.
	earlier, step := writer{Rand: m.Rand, risky: m.risky}, m.with(m.inputs...)
	for i, v := range m.variables {
		text, taken := strings.CutPrefix(strings.TrimSuffix(v.text, ")"), "(")
		if i > 0 && !v.frozen && m.oneIn(6) {
			m.line("ASSIGN %s := %s;", text, m.value(earlier, v.typ, 1))
		} else {
			if !m.oneIn(4) {
				m.line("ASSIGN init(%s) := %s;", text, m.value(earlier, v.typ, 0))
			}
			if !v.frozen && !m.oneIn(5) && (!taken || m.oneIn(2)) {
				m.line("ASSIGN next(%s) := %s;", text, m.value(step, v.typ, 2))
			}
		}
		earlier, step = earlier.with(v.name), step.with(name{"next(" + text + ")", v.sort})
	}
	for _, section := range []string{"INIT", "INVAR", "TRANS"} {
		w := m.writer
		if section == "TRANS" {
			w = step.with(name{"next(" + m.expression(integer, 1) + ")", integer})
		}
		if m.oneIn(5) {
			m.line("%s %s | %s", section, w.expression(boolean, 2), w.expression(boolean, 1))
		}
	}
}

func (m *moduleWriter) assume() {
	w := m.with(m.inputs...)
	for m.oneIn(4) {
		m.line("%s %s", pick(w, "FAIRNESS", "JUSTICE"), w.expression(boolean, 1))
	}
	// Under compassion NuSMV lets no input change along a path, so it is no judge of models with inputs.
	for !m.hasInputs && m.oneIn(3) {
		m.line("COMPASSION (%s, %s)", w.expression(boolean, 1), w.expression(boolean, 1))
	}
}

func (m *moduleWriter) specify() {
	step := m.writer
	if v := pick(step, m.variables...); !v.frozen && m.oneIn(2) {
		step = m.with(m.inputs...).with(name{"next(" + v.text + ")", v.sort})
	}
	switch m.IntN(7) {
	case 0, 1:
		m.line("%s %s", pick(step, "SPEC", "CTLSPEC"), m.formula(ctlForms, 2))
	case 2, 3:
		m.line("LTLSPEC %s", step.formula(ltlForms, 2))
	case 4, 5:
		m.line("INVARSPEC %s | %s;", step.expression(boolean, 3), step.expression(boolean, 1))
	default:
		m.line("COMPUTE %s [ %s, %s ]", pick(step, "MIN", "MAX"), m.formula(ctlForms, m.IntN(2)), m.expression(boolean, 1))
	}
}

package codegen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/models"
	"github.com/holdfast-mc/holdfast/policy"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

func everyState(p *domain.Problem) []domain.State {
	states := []domain.State{{}}
	for _, v := range p.Fluents {
		var longer []domain.State
		for _, s := range states {
			for code := range v.LastCode() + 1 {
				longer = append(longer, append(slices.Clone(s), v.Decode(code)))
			}
		}
		states = longer
	}
	return states
}

// someStates draws states in which few, many or half of the atoms hold, and words near their ends.
func someStates(p *domain.Problem, count int) (states []domain.State) {
	random := rand.New(rand.NewPCG(1, 2))
	for range count {
		density, s := random.Float64(), domain.State{}
		for _, v := range p.Fluents {
			last := v.LastCode()
			codes := []uint64{0, 1, last / 2, last/2 + 1, last, random.Uint64() % max(last, 1), 63, 64}
			code := min(codes[random.IntN(len(codes))], last)
			if v.Type.Kind == domain.Bool {
				code = uint64(random.Float64() + density)
			}
			s = append(s, v.Decode(code))
		}
		states = append(states, s)
	}
	return states
}

func public(p *rules.Policy) *policy.Policy { return rules.Attach(new(policy.Policy), p) }

func drawChoice(t *rapid.T, p *domain.Problem) rules.Choice {
	c := rules.Choice{Action: rapid.IntRange(rules.Missing, len(p.Actions)-1).Draw(t, "action"), Name: rules.Name{Head: "missing"}}
	if c.Action != rules.Missing && p.Actions[c.Action].Owner != domain.Agent {
		c.Action = 0
	}
	for _, input := range p.Inputs {
		values := []*domain.Expr{domain.Const(input.Type, input.Decode(input.LastCode())), domain.Const(input.Type, input.Decode(0))}
		for _, v := range p.Fluents {
			if numeric := v.Type.Kind == domain.Int || v.Type.Kind == domain.Enum; v.Type == input.Type ||
				numeric && (input.Type.Kind == domain.Int || input.Type.Kind == domain.Enum) {
				values = append(values, v.Expr(), v.Expr())
			}
		}
		if value := rapid.SampledFrom(values); rapid.Bool().Draw(t, "set") {
			e := domain.Ite(testkit.RandomCondition(t, &p.Domain), value.Draw(t, "then"), value.Draw(t, "else"))
			c.Settings = append(c.Settings, rules.Setting{Input: input, Value: e})
		}
	}
	return c
}

func drawRules(t *rapid.T, p *domain.Problem) *rules.Policy {
	var conditions []*domain.Expr
	for range 6 {
		conditions = append(conditions, testkit.RandomCondition(t, &p.Domain))
	}
	list := make([]rules.Rule, rapid.IntRange(0, 4).Draw(t, "rules"))
	for i := range list {
		for range rapid.IntRange(1, 4).Draw(t, "cases") {
			c := rules.Case{When: domain.And(rapid.SliceOfN(rapid.SampledFrom(conditions), 1, 3).Draw(t, "when")...)}
			for range rapid.IntRange(0, 3).Draw(t, "choices") {
				c.Do = append(c.Do, drawChoice(t, p))
			}
			list[i].Cases = append(list[i].Cases, c)
		}
	}
	return rules.NewRules(p, rules.Header{}, list)
}

// drawDiagram draws one that need be neither ordered nor reduced, as a file may have it.
func drawDiagram(t *rapid.T, p *domain.Problem) *rules.Policy {
	d := &rules.Diagram{Nodes: make([]rules.Node, 2)}
	for _, v := range slices.Concat(p.Fluents, p.Inputs) {
		for bit := range rules.Width(v) {
			d.Tests = append(d.Tests, rules.BitTest(v, bit))
		}
		d.Tests = append(d.Tests, rules.Test{Any: []rules.Literal{{Var: v, Value: v.Decode(v.LastCode())}}})
	}
	earlier := func() rules.Ref {
		return rules.Ref(len(d.Nodes) - 1 - rapid.IntRange(0, len(d.Nodes)-1).Draw(t, "node"))
	}
	for range 16 {
		n := rules.Node{Test: rapid.Int32Range(0, int32(len(d.Tests)-1)).Draw(t, "test"), Low: earlier(), High: earlier()}
		if rapid.Bool().Draw(t, "essential") {
			n.Low = rules.No
		}
		d.Nodes = append(d.Nodes, n)
	}
	for range rapid.IntRange(0, 6).Draw(t, "roots") {
		c := drawChoice(t, p)
		d.Roots = append(d.Roots, rules.Root{Action: c.Action, Name: c.Name, Node: earlier()})
	}
	return rules.NewDiagram(p, rules.Header{}, d)
}

func randomSamples(t *testing.T) (samples []sample) {
	testkit.Check(t, 15, func(t *rapid.T) {
		p := testkit.RandomFactored(t)
		samples = append(samples, sample{public(drawRules(t, p)), everyState(p)}, sample{public(drawDiagram(t, p)), everyState(p)})
	})
	return samples
}

func read(t testing.TB, name, text string) *domain.Problem {
	m, err := load.Read(t.Context(), []*source.File{source.New(name, text)}, load.Options{})
	require.NoError(t, err)
	return m.Problem
}

func example(t testing.TB, name string, size int) (p *domain.Problem, others []models.File) {
	e, err := models.Find(name)
	require.NoError(t, err)
	files, err := e.Files(size)
	require.NoError(t, err)
	return read(t, files[0].Name, files[0].Text), files[1:]
}

func parsed(t testing.TB, p *domain.Problem, text string) *policy.Policy {
	written, err := policy.Parse(t.Context(), "rules", []byte(text), p)
	require.NoError(t, err)
	return written
}

func solved(t testing.TB, p *domain.Problem, q backend.Question, form rules.Form) *policy.Policy {
	solution, err := backend.Open(backend.Symbolic, backend.Options{}).Region(t.Context(), p, q)
	require.NoError(t, err)
	found, err := solution.Policy(t.Context(), form, true)
	require.NoError(t, err)
	return public(found)
}

var leastWindow = backend.Question{Kind: backend.Maintain, K: backend.LeastK}

// liftedRules have loops with gaps, loops within quantifiers, and moves that several cases offer.
const liftedRules = `
for ?n: node, ?m: node when primary(?n) & primary(?m) & ?n != ?m & !up(?m) do restart(?m), resync(?m, ?n)
for ?n: node when !up(?n) & (forall m: node . m = ?n | synced(m)) stop
for ?n: node when primary(?n) & (exists a: node . !up(a) & (forall b: node . synced(b) -> up(b) | primary(?n))) do promote(?n)
for ?n: node, ?m: node when (up(?n) | synced(?m)) & count(up(n1), up(n2), synced(?n)) = 2 do resync(?n, ?m)
`

func exampleSamples(t *testing.T) []sample {
	failover, files := example(t, "failover", 7)
	ferry, _ := example(t, "ferry", 0)
	ring, ringFiles := example(t, "ring", 4)
	return []sample{
		{parsed(t, failover, files[0].Text), someStates(failover, 60)},
		{parsed(t, failover, liftedRules), someStates(failover, 100)},
		{solved(t, failover, leastWindow, rules.AsDiagram), someStates(failover, 60)},
		{solved(t, ferry, backend.Question{Kind: backend.Strong}, rules.AsDiagram), someStates(ferry, 60)},
		{solved(t, ferry, backend.Question{Kind: backend.Strong}, rules.AsRules), someStates(ferry, 60)},
		{parsed(t, ring, ringFiles[0].Text), someStates(ring, 60)},
	}
}

// arithmeticSample sets an input to the result of each operator, on words that fill the machine's and on those that do not.
func arithmeticSample(word domain.Type) sample {
	p := &domain.Problem{}
	a, b := p.AddFluent(domain.Var{Name: "a", Type: word}), p.AddFluent(domain.Var{Name: "b", Type: word})
	result := p.AddInput(domain.Var{Name: "result", Type: word})
	var choices []rules.Choice
	for op := domain.OpLess; op <= domain.OpShiftRight; op++ {
		e := domain.Binary(op, a.Expr(), b.Expr())
		if op == domain.OpLess {
			e = domain.Ite(e, domain.Const(word, a.Decode(a.LastCode())), domain.Const(word, a.Decode(a.LastCode()/2+1)))
		}
		if !e.Type().Overflows() && e.Type().Kind == word.Kind && (word.Kind == domain.Word || op <= domain.OpMod) {
			choices = append(choices, rules.Choice{Action: len(p.Actions), Settings: []rules.Setting{{Input: result, Value: e}}})
			p.Actions = append(p.Actions, domain.Action{Name: "op" + strconv.Itoa(int(op))})
		}
	}
	open := rules.When(domain.Eq(a.Expr(), b.Expr()), rules.Choice{})
	return sample{public(rules.NewRules(p, rules.Header{}, []rules.Rule{open, rules.When(domain.True(), choices...)})), someStates(p, 100)}
}

// sharingSample has a condition that is small as a graph, and has 2¹⁰⁰ leaves as a tree.
func sharingSample() sample {
	p := &domain.Problem{Domain: domain.Domain{Actions: []domain.Action{{Name: "go"}}}}
	parity, text := domain.False(), source.New("rules", "when parity do go")
	for i := range 100 {
		bit := p.AddFluent(domain.Var{Name: fmt.Sprintf("bit[%d]", i)})
		parity = domain.Ite(bit.Expr(), domain.Not(parity), parity)
	}
	rule := rules.When(parity, rules.Choice{})
	rule.At = text.Span(0, len(text.Text))
	return sample{public(rules.NewRules(p, rules.Header{}, []rules.Rule{rule})), someStates(p, 10)}
}

// arraySample has a case for each index of an array, which reads the next cell too and gives the index to an input.
func arraySample(size int) sample {
	p := &domain.Problem{Domain: domain.Domain{Actions: []domain.Action{{Name: "step"}}}}
	which := p.AddInput(domain.Var{Name: "which", Type: domain.IntType(1, domain.Value(size))})
	for i := range size + 1 {
		p.AddFluent(domain.Var{Name: fmt.Sprintf("tank[%d].level", i+1), Type: domain.IntType(0, 9)})
	}
	text := source.New("rules", "a rule over an array")
	rule := rules.Rule{At: text.Span(0, len(text.Text))}
	for i := range size {
		index := domain.Integer(domain.Value(i + 1))
		when := domain.Binary(domain.OpLess, domain.Binary(domain.OpMul, p.Fluents[i].Expr(), index), p.Fluents[i+1].Expr())
		rule.Cases = append(rule.Cases, rules.Case{When: when, Do: []rules.Choice{{Settings: []rules.Setting{{Input: which, Value: index}}}}})
	}
	return sample{public(rules.NewRules(p, rules.Header{}, []rules.Rule{rule})), someStates(p, 20)}
}

var oddNames = []string{
	`"`, `\`, "'''", `"""`, "*/ x /*", "/*/", "??/", "a\nb", "a\rb", "%s %d", "{0} {", "{{.Name}}", "`", "é\u2028\u202e\ufeff😀", "\x7f\x01", "#if",
	"int", "func", "None", "State", "action", "args", "String", "no_action", "declared", "unix", "policy_state", "a-b", "a_b", "A B", "9", "x9", "_", "",
}

// oddSamples use each odd name for a fluent, an array, an object, a symbol, an input and an action.
func oddSamples() []sample {
	p := &domain.Problem{Domain: domain.Domain{Name: strings.Join(oddNames, " ")}}
	var symbols []domain.Value
	for _, name := range oddNames {
		symbols = append(symbols, p.Symbol(name))
	}
	mode := p.AddFluent(domain.Var{Name: "mode", Values: symbols})
	text := source.New("rules", p.Name+`\`)
	rule := rules.Rule{At: text.Span(0, len(text.Text))}
	d := &rules.Diagram{Nodes: make([]rules.Node, 2)}
	for i, name := range oddNames {
		plain := p.AddFluent(domain.Var{Name: name})
		input := p.AddInput(domain.Var{Name: name, Values: symbols, Act: true})
		for _, object := range oddNames[i : i+min(3, len(oddNames)-i)] {
			atom := p.AddFluent(domain.Var{Name: name, Args: []string{object}})
			choice := rules.Choice{Action: len(p.Actions), Settings: []rules.Setting{{Input: input, Value: mode.Expr()}}}
			rule.Cases = append(rule.Cases, rules.Case{When: domain.And(plain.Expr(), atom.Expr()), Do: []rules.Choice{choice}})
			p.Actions = append(p.Actions, domain.Action{Name: name, Args: []string{object}})
			d.Tests = append(d.Tests, rules.BitTest(atom, 0))
			d.Roots = append(d.Roots, rules.Root{Action: choice.Action, Node: rules.Ref(len(d.Nodes))})
			d.Nodes = append(d.Nodes, rules.Node{Test: int32(len(d.Tests) - 1), High: rules.Yes})
		}
	}
	withoutInputs := p.Clone()
	withoutInputs.Inputs = nil
	return []sample{
		{public(rules.NewRules(p, rules.Header{Kind: rules.Kind(p.Name)}, []rules.Rule{rule})), someStates(p, 20)},
		{public(rules.NewDiagram(withoutInputs, rules.Header{}, d)), someStates(p, 5)},
	}
}

func TestCodeAgreesWithPackagePolicy(t *testing.T) {
	empty := rules.NewRules(&domain.Problem{}, rules.Header{}, nil)
	agree(t, slices.Concat(randomSamples(t), exampleSamples(t), oddSamples(), []sample{
		arithmeticSample(domain.WordType(64, true)), arithmeticSample(domain.WordType(64, false)),
		arithmeticSample(domain.WordType(7, true)), arithmeticSample(domain.IntType(-1<<30, 1<<30)),
		sharingSample(), arraySample(6), {public(empty), []domain.State{{}}},
	}))
}

func TestRulesWithVariablesGrowOnlyByTheNamesOfObjects(t *testing.T) {
	for _, language := range []Language{Go, C, Python} {
		lines := func(size int) int {
			p, files := example(t, "failover", size)
			text, err := language(t.Context(), rules.Of(parsed(t, p, files[0].Text)), DefaultName)
			require.NoError(t, err)
			return strings.Count(text, "\n")
		}
		assert.LessOrEqual(t, lines(30)-lines(10), 2*20)
	}
}

func TestARuleOverAnArrayIsOneLoop(t *testing.T) {
	text, err := C(t.Context(), arraySample(100).inner(), DefaultName)
	require.NoError(t, err)
	assert.Contains(t, text, "for (int x = 1; x <= 100; x++) {\n        if ((s->tank_level[x] * (int64_t)(x)) < s->tank_level[x + 1]) {")
}

func TestCCallsNoLibrary(t *testing.T) {
	w := newWorkshop(t, "cc")
	ferry, _ := example(t, "ferry", 0)
	w.export(C, sample{policy: solved(t, ferry, backend.Question{Kind: backend.Strong}, rules.AsDiagram)}, DefaultName, "policy.c")
	w.write("main.c", "#define POLICY_DECLARATIONS_ONLY\n#include \"policy.c\"\n"+
		"int main(void) { static policy_state s; policy_move m; return (int)policy_moves(&s, &m, 0); }\n")
	// Without a declaration of anything in a library, a call of it is an error.
	w.run("cc", append(strictC, "-ffreestanding", "-o", "main", "main.c", "policy.c")...)
	assert.Empty(t, w.run("./main"))
}

func TestCheckName(t *testing.T) {
	require.NoError(t, CheckName("lift_2"))
	for _, name := range []string{"", "2", "a b", "Lift", "func", "a\n", "_"} {
		assert.Error(t, CheckName(name), name)
	}
}

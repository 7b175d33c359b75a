package policyfile

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// The two ways in which a diagram file is refused.
var (
	errDamaged = errors.New("the file is damaged")
	errForeign = errors.New("the policy was made for another model")
)

func readDiagram(ctx context.Context, problem *domain.Problem, file *source.File) (*rules.Policy, error) {
	if err := checkVersion(file, strings.TrimSpace(strings.TrimPrefix(firstLine(file), diagramMark)), diagramVersion); err != nil {
		return nil, err
	}
	body, err := checkedBody(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	r := diagramReader{
		vocabulary: newVocabulary(problem),
		diagram:    rules.Diagram{Nodes: make([]rules.Node, rules.Yes+1)},
		refs:       []rules.Ref{rules.No, rules.Yes},
		depths:     make([]int32, rules.Yes+1),
	}
	ticker := limit.NewTicker(ctx)
	for line := range lines(body) {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		r.line(strings.Fields(line.Text()))
		if r.err != nil {
			number, _ := line.Position()
			return nil, fmt.Errorf("%s:%d: %w", file.Name, number, r.err)
		}
	}
	if !r.identified {
		return nil, fmt.Errorf("%s: %w: it names no model", file.Name, errDamaged)
	}
	return rules.NewDiagram(problem, r.header, &r.diagram), nil
}

// checkedBody returns a file without its last line, which must hold the checksum of the others.
func checkedBody(file *source.File) (*source.File, error) {
	start := strings.LastIndexByte(strings.TrimRight(file.Text, " \t\n"), '\n') + 1
	stated, ok := strings.CutPrefix(squeeze(file.Text[start:]), "sha256 ")
	if !ok {
		return nil, fmt.Errorf("%w: it does not end with its checksum, so it may have been cut short", errDamaged)
	}
	body := &source.File{Name: file.Name, Text: file.Text[:start]}
	if checksum(body) != stated {
		return nil, fmt.Errorf("%w: its checksum does not match", errDamaged)
	}
	return body, nil
}

func checksum(body *source.File) string {
	sum := sha256.New()
	for line := range lines(body) {
		fmt.Fprintln(sum, squeeze(line.Text()))
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// A diagramReader keeps the first error, and then returns zero values.
type diagramReader struct {
	*vocabulary
	header     rules.Header
	diagram    rules.Diagram
	identified bool
	err        error

	// Each of these is indexed by the numbers that the file uses.
	variables []*domain.Expr // a constant for an atom that this grounding has settled
	settled   []bool         // of a test: it always holds
	refs      []rules.Ref
	depths    []int32

	words []string // what is left of the line
}

func (r *diagramReader) fail(kind error, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", kind, fmt.Sprintf(format, args...))
	}
}

func (r *diagramReader) line(words []string) {
	r.words = words[1:]
	switch words[0] {
	case "holdfast":
		r.words = nil
	case "model":
		r.model()
	case "kind":
		r.header.Kind = backend.Kind(r.word())
	case "k":
		r.header.K = new(r.below(math.MaxInt32))
	case "fluent", "input":
		r.variable(words[0])
	case "bit":
		r.bitTest()
	case "any":
		r.anyTest()
	case "action":
		r.root()
	default:
		r.words = words
		r.node()
	}
	if len(r.words) > 0 {
		r.fail(errDamaged, "the line is too long")
	}
}

func (r *diagramReader) word() (word string) {
	if len(r.words) == 0 {
		r.fail(errDamaged, "the line is too short")
		return ""
	}
	word, r.words = r.words[0], r.words[1:]
	return word
}

func (r *diagramReader) below(bound int) int {
	word := r.word()
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n >= bound {
		r.fail(errDamaged, "expected a number below %d, found %q", bound, word)
		return 0
	}
	return n
}

func (r *diagramReader) text() string {
	word := r.word()
	text, err := strconv.Unquote(word)
	if err != nil {
		r.fail(errDamaged, "expected a quoted name, found %s", word)
	}
	return text
}

func (r *diagramReader) name() rules.Name {
	name := rules.Name{Head: r.text()}
	for len(r.words) > 0 {
		name.Args = append(name.Args, r.text())
	}
	return name
}

func (r *diagramReader) model() {
	r.identified = true
	switch name, names := r.text(), r.word(); {
	case name != r.problem.Name:
		r.fail(errForeign, "%q, and this is %q", name, r.problem.Name)
	case names != fingerprint(r.problem):
		r.fail(errForeign, "one that declares other objects, variables or values")
	}
}

func (r *diagramReader) variable(statedRole string) {
	statedType, name := r.word(), r.name()
	e, err := r.atom(name)
	switch v := e.Var(); {
	case err != nil:
		r.fail(errForeign, "%v", err)
	case (e.IsTrue() || e.IsFalse()) && statedType == booleanType:
	case v == nil || role(v) != statedRole || typeName(v) != statedType:
		r.fail(errForeign, "there %s is declared as %s %s", name, statedRole, statedType)
	}
	r.variables = append(r.variables, e)
}

// declared reads the number of a variable.
func (r *diagramReader) declared() *domain.Expr {
	if i := r.below(len(r.variables)); r.err == nil {
		return r.variables[i]
	}
	return domain.False()
}

func (r *diagramReader) bitTest() {
	v := r.declared().Var()
	if v == nil || v.Values != nil || v.Type.Kind == domain.Bool {
		r.fail(errDamaged, "only a range or a word has bits")
		return
	}
	r.addTest(rules.Test{Var: v, Bit: r.below(rules.Width(v))}, false)
}

func (r *diagramReader) anyTest() {
	var t rules.Test
	settled := false
	for len(r.words) > 0 && r.err == nil {
		e, spelt := r.declared(), r.text()
		if v := e.Var(); v == nil {
			settled = settled || spelt == r.problem.FormatValue(e.Type(), e.Value())
		} else {
			t.Any = append(t.Any, rules.Literal{Var: v, Value: r.value(v, spelt)})
		}
	}
	if slices.ContainsFunc(t.Any, func(l rules.Literal) bool {
		first := t.Any[0].Var
		return l.Var != first && (l.Var.IsInput() || first.IsInput())
	}) {
		r.fail(errDamaged, "a test mixes an input with another variable")
	}
	r.addTest(t, settled)
}

func (r *diagramReader) addTest(t rules.Test, settled bool) {
	r.diagram.Tests, r.settled = append(r.diagram.Tests, t), append(r.settled, settled)
}

func (r *diagramReader) value(v *domain.Var, spelt string) domain.Value {
	candidates := []domain.Value{0, 1}
	if symbol, ok := r.problem.LookupSymbol(spelt); ok {
		candidates = append(candidates, symbol)
	}
	// A word is spelt with its type first, as in -0sd8_3.
	if n, err := strconv.ParseUint(strings.TrimPrefix(spelt[strings.LastIndexByte(spelt, '_')+1:], "-"), 10, 64); err == nil {
		candidates = append(candidates, domain.Value(n), -domain.Value(n))
	}
	for _, value := range candidates {
		if _, ok := v.Code(value); ok && r.problem.FormatValue(v.Type, value) == spelt {
			return value
		}
	}
	r.fail(errForeign, "here %s cannot be %s", v, spelt)
	return 0
}

func (r *diagramReader) node() {
	test, low, high := r.below(len(r.settled)), r.below(len(r.refs)), r.below(len(r.refs))
	depth := max(r.depths[low], r.depths[high]) + 1
	if depth > limit.BDDVariables {
		r.fail(errDamaged, "a path is longer than the limit of %d tests", limit.BDDVariables)
	}
	if r.err != nil {
		return
	}
	ref := r.refs[high]
	if !r.settled[test] {
		ref = rules.Ref(len(r.diagram.Nodes))
		r.diagram.Nodes = append(r.diagram.Nodes, rules.Node{Test: int32(test), Low: r.refs[low], High: r.refs[high]})
	}
	r.refs, r.depths = append(r.refs, ref), append(r.depths, depth)
}

func (r *diagramReader) root() {
	node := r.refs[r.below(len(r.refs))]
	c, err := r.choice(r.name())
	if err != nil {
		r.fail(errForeign, "%v", err)
	}
	r.diagram.Roots = append(r.diagram.Roots, rules.Root{Action: c.Action, Name: c.Name, Node: node})
}

package cplus

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// The random descriptions share one signature. An interpretation gives the
// fluents p, n, s at stage 0, then the actions a, b, then the fluents at stage 1.
const vocabulary = ":- constants p :: inertialFluent; n :: simpleFluent(0..2); s :: sdFluent; a :: exogenousAction; b :: action.\n"

type interpretation [8]int

const later = 5 // from a fluent at stage 0 to the same at stage 1

var (
	slotNames = [...]string{"p", "n", "s", "a", "b"}
	slotSizes = interpretation{2, 3, 2, 2, 2, 2, 3, 2}

	simpleSlots, fluentSlots, actionSlots, allSlots = []int{0, 1}, []int{0, 1, 2}, []int{3, 4}, []int{0, 1, 2, 3, 4}
)

// A sentence is a formula as text and as a test, whose slots can be shifted by a stage.
type sentence struct {
	text  string
	holds func(i *interpretation, shift int) bool
}

var verum = sentence{"true", func(*interpretation, int) bool { return true }}

func atomOf(slot, value int) sentence {
	text := fmt.Sprintf("%s=%d", slotNames[slot], value)
	if slotSizes[slot] == 2 {
		text = strings.Repeat("-", 1-value) + slotNames[slot]
	}
	return sentence{text, func(i *interpretation, shift int) bool { return i[slot+shift] == value }}
}

func both(a, b sentence) sentence {
	return sentence{a.text + " & " + b.text, func(i *interpretation, s int) bool { return a.holds(i, s) && b.holds(i, s) }}
}

func negation(a sentence) sentence {
	return sentence{"-(" + a.text + ")", func(i *interpretation, s int) bool { return !a.holds(i, s) }}
}

func drawAtom(t *rapid.T, slots []int) sentence {
	slot := rapid.SampledFrom(slots).Draw(t, "slot")
	return atomOf(slot, rapid.IntRange(0, slotSizes[slot]-1).Draw(t, "value"))
}

func drawHead(t *rapid.T, slots []int) sentence {
	if rapid.IntRange(0, 4).Draw(t, "conjunctive") == 4 {
		return both(drawAtom(t, slots), drawAtom(t, slots))
	}
	return drawAtom(t, slots)
}

func drawBody(t *rapid.T, slots []int) sentence {
	a, b := drawAtom(t, slots), drawAtom(t, slots)
	either := sentence{"(" + a.text + " ++ " + b.text + ")", negation(both(negation(a), negation(b))).holds}
	return rapid.SampledFrom([]sentence{a, both(a, b), either, negation(both(a, b)), verum}).Draw(t, "body")
}

// A rule is head ⇐ condition ∧ after. The first two are read at a shift; after is at stage 0.
type rule struct {
	head, condition, after sentence
	shift                  int
}

// A theory is the causal theory of a description for one step, with the part of it for no step.
type theory struct {
	text        strings.Builder
	state, step []rule
}

func (d *theory) static(head, condition sentence) {
	d.state = append(d.state, rule{head, condition, verum, 0})
	d.step = append(d.step, rule{head, condition, verum, 0}, rule{head, condition, verum, later})
}

func (d *theory) add(head, condition, after sentence, shift int) {
	d.step = append(d.step, rule{head, condition, after, shift})
}

func drawTheory(t *rapid.T) *theory {
	d := &theory{}
	say := func(format string, parts ...sentence) {
		for _, part := range parts {
			format = strings.Replace(format, "_", part.text, 1)
		}
		d.text.WriteString(format + ".\n")
	}
	d.text.WriteString(vocabulary + "default -s. default -b. inertial n if -b.\n")
	d.static(atomOf(2, 0), atomOf(2, 0))
	d.add(atomOf(4, 0), atomOf(4, 0), verum, 0)
	for v := range 3 {
		p, n, a := atomOf(0, v%2), atomOf(1, v), atomOf(3, v%2)
		d.state = append(d.state, rule{p, p, verum, 0}, rule{n, n, verum, 0})
		d.step = append(d.step, rule{p, p, verum, 0}, rule{n, n, verum, 0}, rule{a, a, verum, 0})
		d.add(p, p, p, later)
		d.add(n, n, both(n, atomOf(4, 0)), later)
	}
	falsum := negation(verum)
	for range rapid.IntRange(1, 6).Draw(t, "laws") {
		fluent, effect, act := drawHead(t, fluentSlots), drawHead(t, simpleSlots), drawHead(t, actionSlots)
		state, move := drawBody(t, fluentSlots), drawBody(t, allSlots)
		switch rapid.IntRange(0, 10).Draw(t, "form") {
		case 0:
			say("_ causes _ if _", act, effect, move)
			d.add(effect, verum, both(act, move), later)
		case 1:
			say("caused _ if _", fluent, state)
			d.static(fluent, state)
		case 2:
			say("default _ if _", fluent, state)
			d.static(fluent, both(fluent, state))
		case 3:
			say("caused _ if _ after _", effect, state, move)
			d.add(effect, state, move, later)
		case 4:
			say("_ may cause _ if _", act, effect, move)
			d.add(effect, effect, both(act, move), later)
		case 5:
			say("caused _ if _", act, move)
			d.add(act, move, verum, 0)
		case 6:
			say("nonexecutable _ if _", act, move)
			d.add(falsum, verum, both(act, move), later)
		case 7:
			say("constraint _", state)
			d.static(falsum, negation(state))
		case 8:
			say("constraint _ after _", state, move)
			d.add(falsum, negation(state), move, later)
		case 9:
			say("default _ if _ after _", effect, state, move)
			d.add(effect, both(effect, state), move, later)
		default:
			say("always _", move)
			d.add(falsum, verum, negation(move), later)
		}
	}
	return d
}

// interpretations lists the assignments to the first slots.
func interpretations(slots int) []interpretation {
	all := []interpretation{{}}
	for slot := range slots {
		for _, i := range slices.Clone(all) {
			for i[slot] = 1; i[slot] < slotSizes[slot]; i[slot]++ {
				all = append(all, i)
			}
		}
	}
	return all
}

// isCausalModel is the definition: i is the only interpretation that satisfies
// the heads of the rules whose bodies it satisfies.
func isCausalModel(rules []rule, i interpretation, all []interpretation) bool {
	reduct := slices.DeleteFunc(slices.Clone(rules), func(r rule) bool { return !r.condition.holds(&i, r.shift) || !r.after.holds(&i, 0) })
	satisfies := func(j *interpretation) bool {
		return !slices.ContainsFunc(reduct, func(r rule) bool { return !r.head.holds(j, r.shift) })
	}
	if !satisfies(&i) {
		return false
	}
	for k := range all {
		if all[k] != i && satisfies(&all[k]) {
			return false
		}
	}
	return true
}

func TestCompletionGivesTheCausalModels(t *testing.T) {
	states, steps := interpretations(len(fluentSlots)), interpretations(len(slotSizes))
	transitions := 0
	testkit.Check(t, 300, func(t *rapid.T) {
		d := drawTheory(t)
		m, err := read(d.text.String())
		require.NoError(t, err, d.text.String())
		require.NoError(t, m.Problem.Validate())
		values := func(slots []int) (vs []domain.Value) {
			for _, v := range slots {
				vs = append(vs, domain.Value(v))
			}
			return vs
		}
		for _, i := range states {
			if isCausalModel(d.state, i, states) != m.Problem.IsLegal(values(i[:3])) {
				t.Fatalf("state %v of\n%s", i[:3], &d.text)
			}
		}
		for _, i := range steps {
			allowed := m.Problem.Allows(values(i[:3]), domain.Move{Inputs: values(i[3:later])}, values(i[later:]))
			if isCausalModel(d.step, i, steps) != allowed {
				t.Fatalf("transition %v of\n%s", i, &d.text)
			}
			if allowed {
				transitions++
			}
		}
	})
	require.Greater(t, transitions, 1000)
}

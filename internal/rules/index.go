package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// leafCases is the number of cases below which trying each beats branching.
const leafCases = 4

// manyForks is the number from which a partial state looks up its own fluents among them.
const manyForks = 256

// A ruleIndex is a trie over the literals of the cases. A look-up descends only
// by literals that hold, and only towards rules that could still come first.
type ruleIndex struct {
	rules []Rule
	root  *trie
}

type trie struct {
	first    int           // the least rule below
	entries  []entry       // the cases to try here
	forks    []fork        // by ascending first
	byFluent map[int]*fork // if there are many
}

// A fork branches on one fluent.
type fork struct {
	fluent   int
	first    int
	values   []domain.Value // ascending
	children []*trie
}

type entry struct {
	rule, part int
	pending    []Literal // those not tested on the way here
	whole      bool      // the case has nothing but literals
}

func newRuleIndex(fluents int, rules []Rule) *ruleIndex {
	var entries []entry
	uses := make([]int, fluents)
	for i, rule := range rules {
		for j, c := range rule.Cases {
			literals, whole := Literals(c.When)
			entries = append(entries, entry{i, j, literals, whole})
			for _, l := range literals {
				uses[l.Var.Index()]++
			}
		}
	}
	// Testing the commonest fluents first lets the most cases share a test.
	order := func(a, b Literal) int {
		i, j := a.Var.Index(), b.Var.Index()
		return cmp.Or(uses[j]-uses[i], i-j, cmp.Compare(a.Value, b.Value))
	}
	for _, e := range entries {
		slices.SortFunc(e.pending, order)
	}
	slices.SortFunc(entries, func(a, b entry) int { return slices.CompareFunc(a.pending, b.pending, order) })
	return &ruleIndex{rules: rules, root: newTrie(entries, maxTrieDepth)}
}

// maxTrieDepth bounds the recursion, however many literals a rule has.
const maxTrieDepth = 4096

// newTrie takes entries that are sorted by their pending literals.
func newTrie(entries []entry, depth int) *trie {
	t := &trie{first: math.MaxInt}
	here := len(entries)
	if here > leafCases && depth > 0 {
		here = leading(entries, func(e entry) bool { return len(e.pending) == 0 })
	}
	t.entries = entries[:here]
	slices.SortFunc(t.entries, byPlace)
	for i := range t.entries {
		t.first = min(t.first, t.entries[i].rule)
	}
	for rest := entries[here:]; len(rest) > 0; {
		l := rest[0].pending[0]
		n := leading(rest, func(e entry) bool { return e.pending[0] == l })
		for i := range n {
			rest[i].pending = rest[i].pending[1:]
		}
		t.add(l, newTrie(rest[:n], depth-1))
		rest = rest[n:]
	}
	slices.SortStableFunc(t.forks, func(a, b fork) int { return a.first - b.first })
	if len(t.forks) > manyForks {
		t.byFluent = make(map[int]*fork, len(t.forks))
		for i := range t.forks {
			t.byFluent[t.forks[i].fluent] = &t.forks[i]
		}
	}
	return t
}

func byPlace(a, b entry) int { return cmp.Or(a.rule-b.rule, a.part-b.part) }

func leading(entries []entry, test func(entry) bool) int {
	n := 0
	for n < len(entries) && test(entries[n]) {
		n++
	}
	return n
}

func (t *trie) add(l Literal, child *trie) {
	if n := len(t.forks); n == 0 || t.forks[n-1].fluent != l.Var.Index() {
		t.forks = append(t.forks, fork{fluent: l.Var.Index(), first: math.MaxInt})
	}
	f := &t.forks[len(t.forks)-1]
	f.values, f.children = append(f.values, l.Value), append(f.children, child)
	f.first, t.first = min(f.first, child.first), min(t.first, child.first)
}

// A lookup gathers the matching cases of the least rule found so far.
type lookup struct {
	rules   []Rule
	state   domain.State
	partial bool      // the state has unknown values, so only literals can be judged
	known   []Literal // then has each fluent with a value
	best    int
	matches []entry
}

func (l *lookup) meets(e entry) bool {
	for _, literal := range e.pending {
		if l.state[literal.Var.Index()] != literal.Value {
			return false
		}
	}
	return e.whole || !l.partial && l.rules[e.rule].Cases[e.part].When.Holds(l.state)
}

func (l *lookup) search(t *trie) {
	for _, e := range t.entries {
		if e.rule > l.best {
			break
		}
		if l.meets(e) {
			if e.rule < l.best {
				l.best, l.matches = e.rule, l.matches[:0]
			}
			l.matches = append(l.matches, e)
		}
	}
	if l.partial && t.byFluent != nil && len(l.known) < len(t.forks) {
		for _, known := range l.known {
			if f := t.byFluent[known.Var.Index()]; f != nil && f.first <= l.best {
				l.descend(f)
			}
		}
		return
	}
	for i := 0; i < len(t.forks) && t.forks[i].first <= l.best; i++ {
		l.descend(&t.forks[i])
	}
}

func (l *lookup) descend(f *fork) {
	if j, ok := slices.BinarySearch(f.values, l.state[f.fluent]); ok {
		l.search(f.children[j])
	}
}

func (x *ruleIndex) decide(s domain.State) Decision {
	l := lookup{rules: x.rules, state: s, best: math.MaxInt}
	l.search(x.root)
	switch len(l.matches) {
	case 0:
		return Decision{Rule: NoRule}
	case 1:
		return Decision{Rule: l.best, Choices: x.rules[l.best].Cases[l.matches[0].part].Do}
	}
	slices.SortFunc(l.matches, byPlace)
	d := Decision{Rule: l.best}
	for _, e := range l.matches {
		d.Choices = append(d.Choices, x.rules[e.rule].Cases[e.part].Do...)
	}
	return d
}

// Unknown stands, in a partial state, for any value. Only a word of 64 bits can equal it.
const Unknown domain.Value = math.MaxInt64

// FirstImplied returns the first rule that has a case, made of literals alone,
// which every completion of a partial state matches; or else NoRule. The fluents
// that have a value are among those of known, whose own values do not count.
func (p *Policy) FirstImplied(partial domain.State, known []Literal) int {
	l := lookup{rules: p.Rules, state: partial, partial: true, known: known, best: math.MaxInt}
	l.search(p.index().root)
	if len(l.matches) == 0 {
		return NoRule
	}
	return l.best
}

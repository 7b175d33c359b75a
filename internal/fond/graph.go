package fond

import (
	"context"
	"slices"
	"unsafe"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/slab"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An operator is an action, a conditional effect or a gate, without deletions.
type operator struct {
	action  int32 // or noAction, for a gate
	whole   bool  // it stands for the action itself, so its conditions are the precondition
	cost    int32
	pre     []fact // the commonest first
	effects []fact
}

const noAction = -1

// A branch tests one fact. The operators whose conditions are the facts on the
// way to it stand at it. Its children, and its operators, are contiguous.
type branch struct {
	fact                       fact
	firstChild, endChild       int32
	firstOperator, endOperator int32
}

// A yield is the cost of an operator, and where its effects start in graph.effects.
type yield struct{ cost, from int32 }

// A graph holds the operators of a task in a trie over their conditions. It
// serves the heuristic and finds the applicable actions, and neither looks at
// what lies below a fact that is out of reach.
type graph struct {
	operators []operator
	branches  []branch // the first is the root, which tests nothing

	// Most of the heuristic's time goes into reading these, so they are packed.
	yields  []yield // by operator, and one more
	effects []fact
}

func newGraph(ctx context.Context, t *task) (*graph, error) {
	if err := limit.Reserve(ctx, int64(len(t.actions))*int64(2*unsafe.Sizeof(operator{})+unsafe.Sizeof(branch{}))); err != nil {
		return nil, err
	}
	operators := t.relax()
	if err := limit.Check(ctx); err != nil {
		return nil, err
	}
	orderConditions(operators, t.factCount())
	b := trieBuilder{source: operators, tally: make([]int32, t.factCount()), spare: make([]int32, len(operators)), ticker: limit.NewTicker(ctx)}
	b.operators, b.branches = make([]operator, 0, len(operators)), make([]branch, 1, len(operators)+1)
	b.yields = make([]yield, 0, len(operators)+1)
	members := make([]int32, len(operators))
	for i := range members {
		members[i] = int32(i)
	}
	err := b.build(0, members, 0)
	b.yields = append(b.yields, yield{from: int32(len(b.effects))})
	built := b.graph
	return &built, err
}

// orderConditions puts the commonest conditions first, so that the most operators share a branch.
func orderConditions(operators []operator, factCount int) {
	uses := make([]int32, factCount)
	for _, op := range operators {
		for _, f := range op.pre {
			uses[f]++
		}
	}
	byUse := make([]fact, len(uses))
	for f := range byUse {
		byUse[f] = fact(f)
	}
	slices.SortStableFunc(byUse, func(f, g fact) int { return int(uses[g] - uses[f]) })
	rank := make([]fact, len(uses))
	for i, f := range byUse {
		rank[f] = fact(i)
	}
	var facts slab.Slab[fact]
	for i := range operators {
		op := &operators[i]
		op.pre = facts.Clone(op.pre)
		translate(op.pre, rank)
		slices.Sort(op.pre)
		op.pre = slices.Compact(op.pre)
		translate(op.pre, byUse)
	}
}

func translate(facts, table []fact) {
	for i, f := range facts {
		facts[i] = table[f]
	}
}

// relax lists the operators. One has the wanted facts of all outcomes of its action.
func (t *task) relax() []operator {
	operators := make([]operator, 0, len(t.actions)+len(t.gates))
	var facts slab.Slab[fact]
	var effects []fact
	seen := make([]int, t.factCount())
	for i, a := range t.actions {
		cost := int32(min(len(a.outcomes), tuning.ChanceCost))
		effects = effects[:0]
		for _, f := range a.pre {
			seen[f] = i + 1
		}
		for _, o := range a.outcomes {
			for _, f := range o.facts {
				if seen[f] != i+1 && t.isWanted(f) {
					seen[f], effects = i+1, append(effects, f)
				}
			}
		}
		operators = append(operators, operator{action: int32(i), whole: true, cost: cost, pre: a.pre, effects: facts.Clone(effects)})
		for _, o := range a.outcomes {
			for _, c := range o.conditional {
				if seen[c.fact] != i+1 && t.isWanted(c.fact) {
					operators = append(operators, operator{action: int32(i), cost: cost, pre: slices.Concat(a.pre, c.when), effects: []fact{c.fact}})
				}
			}
		}
	}
	for i, g := range t.gates {
		output := []fact{factOf(t.firstGate()+atom(i), true)}
		switch {
		case !t.isWanted(output[0]):
		case g.or:
			for j := range g.inputs {
				operators = append(operators, operator{action: noAction, pre: g.inputs[j : j+1], effects: output})
			}
		default:
			operators = append(operators, operator{action: noAction, pre: g.inputs, effects: output})
		}
	}
	return operators
}

type trieBuilder struct {
	graph
	source       []operator
	tally, spare []int32
	ticker       *limit.Ticker
}

// build fills a branch from the operators that share the conditions leading to it.
func (b *trieBuilder) build(at int32, members []int32, depth int) error {
	here := branch{fact: b.branches[at].fact, firstChild: int32(len(b.branches)), firstOperator: int32(len(b.operators))}
	deeper := b.spare[:0]
	for _, i := range members {
		op := b.source[i]
		if len(op.pre) == depth {
			b.operators, b.yields = append(b.operators, op), append(b.yields, yield{op.cost, int32(len(b.effects))})
			b.effects = append(b.effects, op.effects...)
			continue
		}
		deeper = append(deeper, i)
		b.tally[op.pre[depth]]++
		if b.tally[op.pre[depth]] == 1 {
			b.branches = append(b.branches, branch{fact: op.pre[depth]})
		}
	}
	here.endChild, here.endOperator = int32(len(b.branches)), int32(len(b.operators))
	b.branches[at] = here

	// A counting sort groups the members by child, whose endOperator says for now where its group ends.
	children, offset := b.branches[here.firstChild:], int32(0)
	for _, child := range children {
		b.tally[child.fact], offset = offset, offset+b.tally[child.fact]
	}
	for _, i := range deeper {
		place := &b.tally[b.source[i].pre[depth]]
		members[*place] = i
		*place++
	}
	for i := range children {
		children[i].endOperator, b.tally[children[i].fact] = b.tally[children[i].fact], 0
	}
	for child, from := here.firstChild, int32(0); child < here.endChild; child++ {
		to := b.branches[child].endOperator
		if err := b.build(child, members[from:to], depth+1); err != nil {
			return err
		}
		from = to
	}
	return b.ticker.Tick()
}

// applicable appends the actions that are possible in s, below a branch. If
// blocked is not nil, it is told facts whose falsehood rules out all the others.
func (g *graph) applicable(actions []int32, at int32, s bitset, blocked func(fact)) []int32 {
	b := &g.branches[at]
	for i := b.firstOperator; i < b.endOperator; i++ {
		if op := &g.operators[i]; op.whole {
			actions = append(actions, op.action)
		}
	}
	for i := b.firstChild; i < b.endChild; i++ {
		if f := g.branches[i].fact; s.holds(f) {
			actions = g.applicable(actions, i, s, blocked)
		} else if blocked != nil {
			blocked(f)
		}
	}
	return actions
}

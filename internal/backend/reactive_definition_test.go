package backend_test

import (
	"fmt"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// A set holds states or classes, each spelt by fmt.Sprint.
type set = map[string]bool

// broken is the paper's error state.
const broken = "error"

// An equalization computes the notions of the paper as it states them, by trying every plan.
type equalization struct {
	q       reactive.Question
	model   *testkit.System
	actions reactive.Alphabet

	states    map[string]domain.State
	initial   set
	members   map[string]set
	concrete  map[string][]set // Φ, by state and action
	abstract  map[string][]set // the same between classes
	exogenous map[string]set   // where the environment may lead from a state, or from a class
	found     map[string][][]int
	tooMany   bool // some search for plans gave up
}

func pointName(s domain.State) string { return fmt.Sprint(s) }

func (d *equalization) class(s domain.State) string { return fmt.Sprint(d.q.Policy.Known(s)) }

func (d *equalization) choices(s domain.State) []testkit.Choice {
	n, _ := d.model.Find(d.q.Policy.Forget(s))
	return d.model.Choices[n]
}

func equalize(q reactive.Question) *equalization {
	p := q.Policy
	d := &equalization{q: q, model: testkit.Enumerate(p.Problem, p.AllStates), states: map[string]domain.State{}, initial: set{}, found: map[string][][]int{}}
	for _, n := range d.model.Initial {
		if !p.Solvable || d.solvable(n, map[int]bool{}) {
			s := p.Enter(nil, d.model.States[n])
			d.initial[pointName(s)] = true
			d.add(s)
		}
	}
	for _, s := range d.model.States {
		for bits := 0; p.AllStates && bits < 1<<len(p.Memory); bits++ {
			remembering := slices.Clone(s)
			for i := range p.Memory {
				remembering = append(remembering, domain.Value(bits>>i&1))
			}
			d.add(remembering)
		}
	}
	d.actions = p.Actions
	if d.actions == nil {
		moves := map[string]domain.Move{}
		for _, s := range d.states {
			for _, c := range d.choices(s) {
				if c.Owner == domain.Agent {
					moves[fmt.Sprint(c.Move)] = c.Move
				}
			}
		}
		d.actions, _ = reactive.Primitive(&p.Problem.Domain, slices.Collect(maps.Values(moves)))
	}
	d.equalize()
	return d
}

func (d *equalization) solvable(n int, seen map[int]bool) bool {
	seen[n] = true
	return d.q.Policy.Problem.Goal.Holds(d.model.States[n]) || slices.ContainsFunc(d.model.Choices[n], func(c testkit.Choice) bool {
		return slices.ContainsFunc(c.To, func(to int) bool { return !seen[to] && d.solvable(to, seen) })
	})
}

func (d *equalization) add(s domain.State) {
	if d.states[pointName(s)] != nil {
		return
	}
	d.states[pointName(s)] = s
	for _, c := range d.choices(s) {
		for _, to := range c.To {
			d.add(d.q.Policy.Enter(s, d.model.States[to]))
		}
	}
}

func (d *equalization) equalize() {
	d.members, d.concrete, d.abstract = map[string]set{}, map[string][]set{}, map[string][]set{}
	d.exogenous = map[string]set{}
	blank := func() (sets []set) {
		for range d.actions {
			sets = append(sets, set{})
		}
		return sets
	}
	for n, s := range d.states {
		class := d.class(s)
		if d.members[class] == nil {
			d.members[class], d.abstract[class], d.exogenous[class] = set{}, blank(), set{}
		}
		d.members[class][n], d.concrete[n], d.exogenous[n] = true, blank(), set{}
		for _, c := range d.choices(s) {
			for _, to := range c.To {
				if next := d.q.Policy.Enter(s, d.model.States[to]); c.Owner == domain.Environment {
					d.exogenous[n][pointName(next)], d.exogenous[class][d.class(next)] = true, true
				}
			}
			for i, a := range d.actions {
				if guard := a.Guards[c.Move.Action]; guard == nil || guard.Eval(s, c.Move.Inputs, nil) == 0 {
					continue
				}
				for _, to := range c.To {
					next := d.q.Policy.Enter(s, d.model.States[to])
					d.concrete[n][i][pointName(next)], d.abstract[class][i][d.class(next)] = true, true
				}
			}
		}
	}
}

func every(points set, holds func(string) bool) bool {
	for point := range points {
		if !holds(point) {
			return false
		}
	}
	return true
}

func (d *equalization) satisfies(class string, e *domain.Expr) bool {
	return class != broken && every(d.members[class], func(s string) bool { return e.Holds(d.states[s]) })
}

// avoids reports whether a state, or each member of a class, is free of the condition to avoid.
func (d *equalization) avoids(point string) bool {
	if s, ok := d.states[point]; ok {
		return !d.q.Avoided().Holds(s)
	}
	return every(d.members[point], d.avoids)
}

func res(phi map[string][]set, from string, plan []int) set {
	ends := set{from: true}
	for _, action := range plan {
		next := set{}
		for point := range ends {
			if point == broken || len(phi[point][action]) == 0 {
				next[broken] = true
			} else {
				maps.Copy(next, phi[point][action])
			}
		}
		ends = next
	}
	return ends
}

func (d *equalization) targets(class string) (targets []int) {
	for _, rule := range d.q.Policy.Rules {
		for _, c := range rule {
			if d.satisfies(class, c.When) {
				targets = append(targets, c.Target)
			}
		}
		if targets != nil {
			break
		}
	}
	return targets
}

func (d *equalization) isConformant(class string, target int, plan []int) bool {
	return every(res(d.abstract, class, plan), func(end string) bool { return d.satisfies(end, d.q.Policy.Targets[target].Condition) })
}

const mostPlans = 600

// conformant tries plans by length. A shortest plan never has a prefix whose Res a shorter plan has too.
func (d *equalization) conformant(class string, target int) (found [][]int) {
	key := fmt.Sprint(class, target)
	if known, ok := d.found[key]; ok {
		return known
	}
	defer func() { d.found[key] = found }()
	plans, seen := [][]int{{}}, map[string]int{}
	for length := 0; plans != nil && (d.q.Bound == 0 && found == nil || length <= d.q.Bound); length++ {
		if len(plans) > mostPlans {
			d.tooMany = true
			return nil
		}
		var longer [][]int
		for _, plan := range plans {
			ends := res(d.abstract, class, plan)
			if first, ok := seen[fmt.Sprint(ends)]; ends[broken] || d.q.Bound == 0 && ok && first < length {
				continue
			}
			seen[fmt.Sprint(ends)] = length
			if d.isConformant(class, target, plan) {
				found = append(found, plan)
			}
			for action := range d.actions {
				longer = append(longer, append(slices.Clone(plan), action))
			}
		}
		plans = longer
	}
	return found
}

func (d *equalization) reach(class string, target int) (plans [][]int) {
	if !d.q.Supplied() {
		return d.conformant(class, target)
	}
	var named [][]string
	if d.q.Planner != nil {
		named, _ = d.q.Planner(reactive.Class{Member: d.states[slices.Min(slices.Collect(maps.Keys(d.members[class])))]}, target)
	}
	for _, entry := range d.q.Policy.Table {
		same := true
		for other := range d.members {
			same = same && d.satisfies(other, entry.To) == d.satisfies(other, d.q.Policy.Targets[target].Condition)
		}
		if same && d.satisfies(class, entry.From) {
			named = append(named, entry.Plan)
		}
	}
	for _, names := range named {
		plan, _ := d.actions.Reader()(names)
		plans = append(plans, plan)
	}
	return plans
}

// An execution is the policy execution function on what it reaches, in the model or between classes.
type execution struct {
	next         map[string]set
	depth, level map[string]int
	works        bool
}

func (d *equalization) execute(concrete bool) execution {
	phi, layer, goal := d.abstract, set{}, d.q.Policy.Problem.Goal
	classOf, isGoal := func(c string) string { return c }, func(c string) bool { return d.satisfies(c, goal) }
	for s := range d.initial {
		layer[d.class(d.states[s])] = true
	}
	if concrete {
		phi, layer = d.concrete, d.initial
		classOf, isGoal = func(s string) string { return d.class(d.states[s]) }, func(s string) bool { return goal.Holds(d.states[s]) }
	}
	x, unsafe := execution{next: map[string]set{}, depth: map[string]int{}, level: map[string]int{}}, set{}
	for depth := 0; len(layer) > 0; depth++ {
		following := set{}
		for point := range layer {
			if x.next[point] != nil || point == broken {
				continue
			}
			x.depth[point], x.next[point] = depth, (set{})
			unsafe[point] = !d.avoids(point)
			maps.Copy(following, d.exogenous[point])
			if isGoal(point) {
				if !unsafe[point] {
					x.level[point] = 0
				}
				continue
			}
			for _, target := range d.targets(classOf(point)) {
				for _, plan := range d.reach(classOf(point), target) {
					maps.Copy(x.next[point], res(phi, point, plan))
					for i := range plan {
						for passed := range res(phi, point, plan[:i]) {
							maps.Copy(following, d.exogenous[passed])
							unsafe[point] = unsafe[point] || !d.avoids(passed)
						}
					}
				}
			}
			maps.Copy(following, x.next[point])
		}
		layer = following
	}
	below := func(level int) func(string) bool {
		return func(point string) bool { l, ok := x.level[point]; return ok && l < level }
	}
	for level := 1; level <= len(x.next); level++ {
		for point, next := range x.next {
			if !below(level)(point) && !unsafe[point] && len(next) > 0 && every(next, below(level)) {
				x.level[point] = level
			}
		}
	}
	x.works = len(x.level) == len(x.next)
	return x
}

func (d *equalization) hasPredecessor(class string, action int, state string) bool {
	return !every(d.members[class], func(s string) bool { return !d.concrete[s][action][state] })
}

func (d *equalization) hasSuccessor(state string, action int, class string) bool {
	return !every(d.members[class], func(s string) bool { return !d.concrete[state][action][s] })
}

func (d *equalization) conditions() (proper, faithful bool) {
	proper, faithful = true, true
	for from, edges := range d.abstract {
		for action, classes := range edges {
			for to := range classes {
				proper = proper && every(d.members[to], func(s string) bool { return d.hasPredecessor(from, action, s) })
				faithful = faithful && every(d.members[from], func(s string) bool { return d.hasSuccessor(s, action, to) })
			}
		}
	}
	return proper, faithful
}

// use follows the definition of each [reactive.Use].
func (d *equalization) use(s reactive.Statement, reached map[string]set) (use reactive.Use) {
	p := d.q.Policy
	for _, state := range d.states {
		class := d.class(state)
		sure := func(c reactive.Case) bool { return d.satisfies(class, c.When) }
		isSure := slices.ContainsFunc(p.Cases(s), sure)
		applies := isSure && !d.satisfies(class, p.Problem.Goal) && !slices.ContainsFunc(slices.Concat(p.Rules[:s.First]...), sure)
		for candidate, holds := range map[reactive.Use]bool{
			reactive.Hidden:   slices.ContainsFunc(p.Cases(s), func(c reactive.Case) bool { return c.When.Holds(state) }),
			reactive.Shadowed: isSure, reactive.Unreached: applies, reactive.Fired: applies && reached[class] != nil,
		} {
			if holds {
				use = max(use, candidate)
			}
		}
	}
	return use
}

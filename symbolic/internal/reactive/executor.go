package reactive

import (
	"fmt"
	"iter"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// An executor knows the targets of every class, and the plans of those that it has been asked about.
type executor struct {
	*system
	question reactive.Question

	choosing    []bdd.BDD // of each target: the classes outside the goal that choose it
	deciding    []bdd.BDD // of each rule: the classes outside the goal in which it applies
	regressions map[bdd.ID]*regression
	table       [][]int
	readPlan    func([]string) ([]int, error)
	supplied    map[suppliedPlan]*bundle

	options []option
	indices map[choice]int

	unsound, incomplete *reactive.Leg
}

// A choice is a target with plans for it.
type choice struct {
	target int
	plans  *bundle
}

// An option is a choice with the points at which the policy may make it.
type option struct {
	choice
	from bdd.BDD
}

type suppliedPlan struct {
	to   *regression
	plan string
}

func newExecutor(sys *system, q reactive.Question) (*executor, error) {
	x := &executor{
		system: sys, question: q, regressions: map[bdd.ID]*regression{}, readPlan: sys.actions.Reader(),
		supplied: map[suppliedPlan]*bundle{}, indices: map[choice]int{},
	}
	for range q.Policy.Targets {
		x.choosing = append(x.choosing, sys.Manager.False())
	}
	undecided := sys.abstract.all.Diff(sys.abstract.goal)
	for i, rule := range q.Policy.Rules {
		sys.Report("choosing targets", i)
		open := undecided
		for _, c := range rule {
			matching := open.And(sys.satisfying(c.When))
			x.choosing[c.Target], undecided = x.choosing[c.Target].Or(matching), undecided.Diff(matching)
		}
		x.deciding = append(x.deciding, open.Diff(undecided))
	}
	var err error
	x.table, err = q.Policy.TablePlans(sys.actions)
	return x, err
}

// uses says what becomes of each statement, given the reachable classes.
func (x *executor) uses(reached bdd.BDD) []reactive.Use {
	uses := make([]reactive.Use, len(x.policy.Statements))
	for i, s := range x.policy.Statements {
		deciding, cases := x.Manager.OrAll(x.deciding[s.First:s.End]...), x.policy.Cases(s)
		switch {
		case deciding.Intersects(reached):
			uses[i] = reactive.Fired
		case !deciding.IsFalse():
			uses[i] = reactive.Unreached
		case slices.ContainsFunc(cases, func(c reactive.Case) bool { return !x.satisfying(c.When).IsFalse() }):
			uses[i] = reactive.Shadowed
		case slices.ContainsFunc(cases, func(c reactive.Case) bool { return x.compiler.Compile(c.When).Intersects(x.concrete.all) }):
			uses[i] = reactive.Hidden
		}
	}
	return uses
}

// explore returns the runs of the equalized system, and plans for each class that they reach.
func (x *executor) explore() (*runs, error) {
	r := x.on(x.abstract)
	for more := true; more; more = r.advance() {
		if err := x.plan(r.layers[len(r.layers)-1]); err != nil {
			return nil, err
		}
		r.options = x.options
	}
	return r, nil
}

// plan adds the options of some classes.
func (x *executor) plan(classes bdd.BDD) error {
	for target, choosing := range x.choosing {
		from := classes.And(choosing)
		if from.IsFalse() {
			continue
		}
		to := x.regression(x.policy.Targets[target].Condition)
		if !x.question.Supplied() {
			to.plans(from, func(from bdd.BDD, plans *bundle) { x.offer(from, choice{target, plans}) })
			continue
		}
		served, err := x.supply(from, target, to)
		if err != nil {
			return err
		}
		if x.incomplete == nil {
			to.plans(from.Diff(served), func(from bdd.BDD, plans *bundle) {
				if x.incomplete == nil {
					start := domain.Step{State: x.state(x.members.And(from))}
					x.incomplete = &reactive.Leg{Target: target, Plan: plans.first(), Steps: []domain.Step{start}}
				}
			})
		}
	}
	return nil
}

// regression is shared by the conditions that the same classes satisfy.
func (x *executor) regression(condition *domain.Expr) *regression {
	target := x.satisfying(condition)
	if x.regressions[target.ID()] == nil {
		x.regressions[target.ID()] = x.newRegression(target, x.question.Bound)
	}
	return x.regressions[target.ID()]
}

func (x *executor) offer(from bdd.BDD, c choice) {
	if i, ok := x.indices[c]; ok {
		x.options[i].from = x.options[i].from.Or(from)
		return
	}
	x.indices[c], x.options = len(x.options), append(x.options, option{c, from})
}

// supply offers the user's plans for a target to some classes, and returns those that get one.
func (x *executor) supply(classes bdd.BDD, target int, to *regression) (bdd.BDD, error) {
	served := x.Manager.False()
	if x.question.Planner == nil {
		for i, entry := range x.policy.Table {
			if x.regression(entry.To) == to {
				from := classes.And(x.satisfying(entry.From))
				x.offerSupplied(from, target, to, x.table[i])
				served = served.Or(from)
			}
		}
		return served, nil
	}
	for class := range x.abstract.each(classes) {
		plans, err := x.question.Planner(x.class(class), target)
		if err != nil {
			return served, err
		}
		for _, names := range plans {
			plan, err := x.readPlan(names)
			if err != nil {
				return served, err
			}
			x.offerSupplied(class, target, to, plan)
			served = served.Or(class)
		}
	}
	return served, nil
}

func (x *executor) offerSupplied(from bdd.BDD, target int, to *regression, plan []int) {
	if from.IsFalse() {
		return
	}
	key := suppliedPlan{to, fmt.Sprint(plan)}
	if x.supplied[key] == nil {
		x.supplied[key] = to.single(plan)
	}
	c := choice{target, x.supplied[key]}
	x.offer(from, c)
	if misled := from.Diff(c.plans.region); x.unsound == nil && !misled.IsFalse() {
		miss := x.toward(x.abstract, to.layers[0][0].region.Not(), true)
		leg, _ := miss.leg(x.abstract.pick(misled), c)
		x.unsound = &leg
	}
}

func (s *space) pick(points bdd.BDD) bdd.BDD { return points.PickCube(s.bits) }

// each yields the points of a set.
func (s *space) each(points bdd.BDD) iter.Seq[bdd.BDD] {
	return func(yield func(bdd.BDD) bool) {
		for rest := points; !rest.IsFalse(); {
			point := s.pick(rest)
			rest = rest.Diff(point)
			if !yield(point) {
				return
			}
		}
	}
}

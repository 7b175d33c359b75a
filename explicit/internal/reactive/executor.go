package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// An executor decides for each class once.
type executor struct {
	*system
	question reactive.Question
	table    [][]int
	readPlan func([]string) ([]int, error)

	decisions  map[int]*decision
	equivalent map[[2]*domain.Expr]bool

	unsound, incomplete *reactive.Leg
}

// A decision holds the targets of a class, and the plans for them.
type decision struct {
	targets []int
	options []option
}

type option struct {
	target int
	plans  *reactive.Plans
}

func newExecutor(sys *system, q reactive.Question) (*executor, error) {
	table, err := q.Policy.TablePlans(sys.actions)
	return &executor{
		system: sys, question: q, table: table, readPlan: sys.actions.Reader(),
		decisions: map[int]*decision{}, equivalent: map[[2]*domain.Expr]bool{},
	}, err
}

func (x *executor) decide(class int) (*decision, error) {
	if d := x.decisions[class]; d != nil {
		return d, nil
	}
	d := &decision{targets: x.targets(class)}
	for _, target := range d.targets {
		plans, err := x.reach(class, target)
		if err != nil {
			return nil, err
		}
		for _, p := range plans {
			d.options = append(d.options, option{target, p})
		}
	}
	x.decisions[class] = d
	return d, nil
}

// rule returns the index of the first rule that applies in a class, which is past the last if none does.
func (x *executor) rule(class int) int {
	applies := func(c reactive.Case) bool { return x.satisfies(class, c.When) }
	i := 0
	for i < len(x.policy.Rules) && !slices.ContainsFunc(x.policy.Rules[i], applies) {
		i++
	}
	return i
}

func (x *executor) targets(class int) []int {
	rule := x.rule(class)
	if rule == len(x.policy.Rules) {
		return nil
	}
	var targets []int
	for _, c := range x.policy.Rules[rule] {
		if x.satisfies(class, c.When) {
			targets = append(targets, c.Target)
		}
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// uses says what becomes of each statement, given the runs of the equalized system.
func (x *executor) uses(r *runs) []reactive.Use {
	fired := make([]bool, len(x.policy.Rules)+1)
	for _, v := range r.visits {
		if !x.abstract.isGoal(v.point) {
			fired[x.rule(v.point)] = true
		}
	}
	uses := make([]reactive.Use, len(x.policy.Statements))
	for i, s := range x.policy.Statements {
		if slices.Contains(fired[s.First:s.End], true) {
			uses[i] = reactive.Fired
		}
		for class := 0; class < len(x.members) && uses[i] < reactive.Unreached && x.ctx.Err() == nil; class++ {
			uses[i] = max(uses[i], x.use(s, class))
		}
	}
	return uses
}

// use is that of a statement in a class that no run reaches.
func (x *executor) use(s reactive.Statement, class int) reactive.Use {
	use := reactive.Unsatisfied
	for _, c := range x.policy.Cases(s) {
		switch {
		case !x.satisfies(class, c.When):
			if x.meets(class, c.When) {
				use = reactive.Hidden
			}
		case x.abstract.isGoal(class) || x.rule(class) < s.First:
			return reactive.Shadowed
		default:
			return reactive.Unreached
		}
	}
	return use
}

// reach returns the plans from a class to a target, and notes what is wrong with supplied ones.
func (x *executor) reach(class, target int) ([]*reactive.Plans, error) {
	condition := x.policy.Targets[target].Condition
	plans, err := x.supplied(class, target)
	if err != nil {
		return nil, err
	}
	var scripts []*reactive.Plans
	for _, plan := range plans {
		scripts = append(scripts, reactive.Script(plan))
		for _, end := range x.abstract.follow(class, option{target, reactive.Script(plan)}) {
			if x.unsound == nil && (end.blocked != nil || end.rest.Ends && !x.satisfies(end.point, condition)) {
				x.unsound = new(x.abstract.leg(end))
			}
		}
	}
	if len(scripts) > 0 || x.incomplete != nil {
		return scripts, nil
	}
	found, err := x.conformant(class, condition, x.question.Bound)
	switch {
	case found == nil:
		return nil, err
	case !x.question.Supplied():
		return []*reactive.Plans{found}, nil
	}
	x.incomplete = &reactive.Leg{Target: target, Plan: found.First(), Steps: []domain.Step{{State: x.abstract.state(class)}}}
	return nil, nil
}

func (x *executor) supplied(class, target int) (plans [][]int, err error) {
	if x.question.Planner == nil {
		for i, entry := range x.policy.Table {
			if x.satisfies(class, entry.From) && x.areEquivalent(entry.To, x.policy.Targets[target].Condition) {
				plans = append(plans, x.table[i])
			}
		}
		return plans, nil
	}
	named, err := x.question.Planner(x.class(class), target)
	plans = make([][]int, len(named))
	for i := 0; err == nil && i < len(named); i++ {
		plans[i], err = x.readPlan(named[i])
	}
	return plans, err
}

func (x *executor) areEquivalent(a, b *domain.Expr) bool {
	same, ok := x.equivalent[[2]*domain.Expr{a, b}]
	if !ok {
		same = true
		for class := 0; same && class < len(x.members); class++ {
			same = x.satisfies(class, a) == x.satisfies(class, b)
		}
		x.equivalent[[2]*domain.Expr{a, b}] = same
	}
	return same
}

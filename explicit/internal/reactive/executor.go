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
	plans  *stage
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

func (x *executor) targets(class int) []int {
	var targets []int
	for i := 0; i < len(x.policy.Rules) && targets == nil; i++ {
		for _, c := range x.policy.Rules[i] {
			if x.satisfies(class, c.When) {
				targets = append(targets, c.Target)
			}
		}
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// reach returns the plans from a class to a target, and notes what is wrong with supplied ones.
func (x *executor) reach(class, target int) ([]*stage, error) {
	condition := x.policy.Targets[target].Condition
	plans, err := x.supplied(class, target)
	if err != nil {
		return nil, err
	}
	var scripts []*stage
	for _, plan := range plans {
		scripts = append(scripts, script(plan))
		for _, end := range x.abstract.outcomes(class, option{target, script(plan)}) {
			if x.unsound == nil && (end.blocked != nil || !x.satisfies(end.point, condition)) {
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
		return []*stage{found}, nil
	}
	x.incomplete = &reactive.Leg{Target: target, Plan: found.first(), Steps: []domain.Step{{State: x.abstract.state(class)}}}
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

// A position is a point that is reached by a part of a plan.
type position struct {
	point, target int
	before        *position
	arrival       arc
	blocked       *branch // how the plan would go on, if it cannot
}

// outcomes returns the positions at which the plans of an option end or break off.
func (s *layer) outcomes(point int, o option) []*position {
	type place struct {
		point int
		stage *stage
	}
	var ends []*position
	places, seen := []place{{point, o.plans}}, map[place]*position{{point, o.plans}: {point: point, target: o.target}}
	for ; len(places) > 0; places = places[1:] {
		here, stage := seen[places[0]], places[0].stage
		if stage.ends {
			ends = append(ends, here)
		}
		for _, b := range stage.branches {
			arcs := s.by(here.point, b.action)
			if len(arcs) == 0 {
				stuck := *here
				stuck.blocked, ends = &b, append(ends, &stuck)
			}
			for _, a := range arcs {
				if next := (place{a.to, b.next}); seen[next] == nil {
					seen[next], places = &position{point: a.to, target: o.target, before: here, arrival: a}, append(places, next)
				}
			}
		}
	}
	return ends
}

func (s *layer) leg(end *position) reactive.Leg {
	leg := reactive.Leg{Target: end.target, Steps: []domain.Step{{State: s.state(end.point)}}}
	for p := end; p.before != nil; p = p.before {
		leg.Plan = append(leg.Plan, p.arrival.action)
		leg.Steps = append(leg.Steps, domain.Step{State: s.state(p.before.point), Move: p.arrival.move})
	}
	slices.Reverse(leg.Plan)
	slices.Reverse(leg.Steps)
	if end.blocked != nil {
		leg.Plan = append(append(leg.Plan, end.blocked.action), end.blocked.next.first()...)
	}
	return leg
}

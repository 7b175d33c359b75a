package fond

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Defeat illustrates why an initial state loses. The agent makes for the goal,
// and each time that an outcome can leave it in a losing state, that one occurs.
type Defeat struct {
	// Trace starts in the losing initial state. All of its states lose. It loops
	// if an outcome that changes nothing defeats a strong policy.
	Trace domain.Trace

	// Hopeless says that no run at all leads from the last state to the goal.
	// Otherwise the trace was cut short, and every way on risks another such turn.
	Hopeless bool
}

// defeat explains a start that has been found to lose.
func (p *planner) defeat(start domain.State) (*Defeat, error) {
	d := &Defeat{Trace: domain.Trace{Steps: []domain.Step{{State: start}}}, Hopeless: p.kind == backend.Weak}
	reckless := objective{
		estimate:  func(s bitset) (int32, bool) { return p.relaxed.estimate(s, p.goal) },
		arrived:   func(s bitset) bool { return s.holdsAll(p.goal) },
		forbidden: func(bitset, int32) bool { return false },
		budget:    tuning.DefeatBudget,
	}
	p.meter = nil // the verdict is known, so no other method needs a turn
	s, passed := p.project(start), newTable(p.task)
	for round := 0; round < tuning.DefeatRounds && !d.Hopeless && passed.find(s) == none; round++ {
		passed.add(s)
		p.relaxed.heedForbidden = false
		plan, end, err := p.search(s, reckless)
		p.relaxed.heedForbidden = p.relaxed.forbidden != nil
		if err != nil {
			return nil, err
		}
		d.Hopeless = end == exhausted
		plan = p.thwart(s, plan, passed)
		if plan == nil {
			break
		}
		states := p.run(s, plan)
		for i, step := range plan {
			if err := p.extend(&d.Trace, step.action, states[i+1]); err != nil {
				return nil, err
			}
		}
		s = states[len(plan)]
		if d.closeLoop() {
			break
		}
	}
	return d, nil
}

// closeLoop turns the trace into a lasso if its last move changed nothing.
func (d *Defeat) closeLoop() bool {
	t, last := &d.Trace, len(d.Trace.Steps)-1
	t.Loops = slices.Equal(t.Steps[last].State, t.Steps[last-1].State)
	if t.Loops {
		t.Steps, t.Loop = t.Steps[:last], last-1
	}
	return t.Loops
}

// thwart follows a plan through states that are known to lose, up to the first
// other outcome that is known to lose too. It returns nil if there is none.
func (p *planner) thwart(s bitset, plan []step, passed *table) []step {
	states, other := p.run(s, plan), p.newState()
	for i, planned := range plan {
		for o := range p.actions[planned.action].outcomes {
			actual := step{planned.action, int32(o)}
			p.apply(states[i], p.outcome(actual), other)
			stalls := p.kind == backend.Strong && slices.Equal(other, states[i])
			if actual != planned && (stalls || passed.find(other) == none) && p.plainlyLoses(other) {
				return append(plan[:i], actual)
			}
		}
		if !p.plainlyLoses(states[i+1]) {
			break
		}
	}
	return nil
}

// extend adds to a trace the move, and the whole successor, that has the given relevant part.
func (p *planner) extend(trace *domain.Trace, action int32, relevant bitset) error {
	last := &trace.Steps[len(trace.Steps)-1]
	origin := int(p.actions[action].origin)
	last.Move = &domain.Move{Action: origin}
	alone := *p.problem
	alone.Actions = alone.Actions[origin : origin+1]
	whole, err := compile(p.ctx, &alone)
	if err != nil {
		return err
	}
	now, next := whole.pack(last.State), whole.newState()
	for _, o := range whole.actions[0].outcomes {
		whole.apply(now, &o, next)
		if state := whole.unpack(next); slices.Equal(p.project(state), relevant) {
			trace.Steps = append(trace.Steps, domain.Step{State: state})
			break
		}
	}
	return nil
}

package explain

import (
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// explainWeak ends the run in a state from which the agent cannot reach the goal at all.
func (n *narrator) explainWeak() error {
	n.Ending = Hopeless
	missing := n.problem.Goal.Conjuncts()
	queue, seen := []domain.State{n.here()}, map[string]bool{backend.StateKey(n.here()): true}
	for i, work := 0, 0; i < len(queue); i++ {
		missing = slices.DeleteFunc(missing, func(e *domain.Expr) bool { return e.Holds(queue[i]) })
		steps, complete, err := n.stepsOf(domain.Agent, queue[i])
		work += len(steps)
		if err != nil || !complete || work > tuning.StoryShortest {
			return err
		}
		if i == 0 && len(steps) == 0 {
			n.Ending = Stuck
			return nil
		}
		for _, s := range steps {
			if !seen[backend.StateKey(s.to)] {
				seen[backend.StateKey(s.to)] = true
				queue = append(queue, s.to)
			}
		}
	}
	if len(n.problem.Goal.Conjuncts()) > 1 {
		n.Missing = missing
	}
	return nil
}

// explainStrongCyclic explains a loss of strong-cyclic. Some run of the weak policy must end
// in a hopeless state, or that policy would win.
func (n *narrator) explainStrongCyclic(lost backend.Solution) error {
	weak, err := n.ask(backend.Weak)
	if err != nil {
		return err
	}
	_, found, err := n.follow(search{lost: lost, guide: weak, within: unbounded})
	if err != nil || !found {
		return err
	}
	return n.explainWeak()
}

// explainStrong explains a loss of strong. Every move from a losing state has a losing
// outcome, so a run of such outcomes ends in a hopeless state or in a loop.
func (n *narrator) explainStrong(lost backend.Solution) error {
	weak, err := n.ask(backend.Weak)
	if err != nil {
		return err
	}
	visited := make(map[string]int)
	for len(visited) < tuning.StoryVisited {
		visited[backend.StateKey(n.here())] = len(n.Trace.Steps) - 1
		entry, err := weak.Entry(n.ctx, n.here())
		if err != nil {
			return err
		}
		if !entry.Wins {
			return n.explainWeak()
		}
		outcomes, err := n.outcomes(n.here(), entry.Moves[0])
		if err != nil {
			return err
		}
		worst, found, err := n.worst(outcomes, lost, weak, visited)
		if err != nil || !found {
			return err
		}
		n.take(worst)
		if earlier, ok := visited[backend.StateKey(worst.to)]; ok {
			n.Trace.Steps = n.Trace.Steps[:len(n.Trace.Steps)-1]
			n.Ending, n.Trace.Loops, n.Trace.Loop = Loops, true, earlier
			break
		}
	}
	return nil
}

// worst picks a losing outcome: a hopeless one, else one that closes a loop, else the farthest from the goal.
func (n *narrator) worst(outcomes []step, lost, weak backend.Solution, visited map[string]int) (worst step, found bool, err error) {
	most := -1
	for _, s := range outcomes {
		level, err := n.level(lost, s.to)
		if err != nil {
			return worst, false, err
		}
		if level != beyond {
			continue
		}
		if level, err = n.level(weak, s.to); err != nil {
			return worst, false, err
		}
		if _, ok := visited[backend.StateKey(s.to)]; ok {
			level = unbounded
		}
		if level > most {
			worst, most = s, level
		}
	}
	return worst, most >= 0, nil
}

// explainMaintain explains a loss of maintain. The environment must be able to lead the
// strong policy to a state that is too far from the goal, or that policy would win.
func (n *narrator) explainMaintain(lost backend.Solution) error {
	window := unbounded
	if n.Question.K != backend.LeastK {
		least, err := n.ask(backend.Maintain)
		if err != nil {
			return err
		}
		window, n.LeastK = n.Question.K, least.Summary().K
	}
	strong, err := n.ask(backend.Strong)
	if err != nil {
		return err
	}
	follow := n.follow
	if explainer, ok := strong.(backend.Explainer); ok && lost.Summary().Universe.Cmp(big.NewInt(tuning.StoryVisited)) > 0 {
		follow = func(search) (int, bool, error) { return n.overrun(explainer, window) }
	}
	level, found, err := follow(search{lost: lost, guide: strong, within: window, disturbed: true})
	switch {
	case err != nil || !found:
		return err
	case level == beyond:
		return n.explainStrong(strong)
	}
	n.Ending, n.Distance = TooFar, level
	return nil
}

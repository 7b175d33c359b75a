package explicit

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// findWindow solves Maintain for a window or for the least one, and returns the window.
func (a *counterGame) findWindow(ctx context.Context, k int) (int, error) {
	if k != backend.LeastK {
		return k, a.maintain(ctx, level(min(k, int(unbounded))))
	}
	if err := a.maintain(ctx, unbounded); err != nil {
		return 0, err
	}
	_, least := a.worstStart()
	if least == lost {
		return backend.LeastK, nil
	}
	// A narrower window only raises levels, so each trial of the bisection goes on
	// from the last one that won. Its greatest level is a window that gives the same.
	winning := slices.Clone(a.levels)
	for enough := greatest(winning); least < enough; copy(a.levels, winning) {
		trial := least + (enough-least)/2
		if err := a.maintain(ctx, trial); err != nil {
			return 0, err
		}
		if _, worst := a.worstStart(); worst == lost {
			least = trial + 1
		} else {
			copy(winning, a.levels)
			enough = greatest(winning)
		}
	}
	return int(least), nil
}

func greatest(levels []level) level {
	var top level
	for _, l := range levels {
		if l != lost {
			top = max(top, l)
		}
	}
	return top
}

// loseToEnvironment adds to the losers every state from which the environment can reach one.
func (a *counterGame) loseToEnvironment(ctx context.Context, losers []space.ID) ([]space.ID, error) {
	return a.spread(ctx, losers, a.exogenous, func(space.Entry) bool { return true })
}

// counters are those of k-CONTROL. They follow how rising levels bear on the moves that lead to them.
type counters struct {
	*counterGame
	k level

	// worst holds for each of the agent's moves the greatest level of a successor,
	// as far as it has been told, and support for each state the number of its
	// moves whose worst is below its own level.
	worst   []int32
	support []int32

	risen  []space.ID // states whose entries have not been told
	listed []bool
	work   int
}

func (a *counterGame) newCounters(k level) *counters {
	c := &counters{counterGame: a, k: k, worst: a.waiting, support: make([]int32, a.Len()), listed: make([]bool, a.Len())}
	for m := range space.MoveID(a.MoveCount()) {
		worst := lost
		if a.isAgents(m) {
			worst = 0
			for _, to := range a.Successors(m) {
				worst = max(worst, a.levels[to])
			}
		}
		c.worst[m] = int32(worst)
	}
	return c
}

// run reports whether the levels became consistent within the work of a linear pass.
func (c *counters) run(ctx context.Context) (settled bool, err error) {
	err = limit.Each(ctx, c.Len(), func(s int) {
		if c.levels[s] != lost && !c.goal[s] {
			c.review(space.ID(s))
		}
	})
	ticker := limit.NewTicker(ctx)
	for c.work = 0; err == nil && len(c.risen) > 0; err = ticker.Tick() {
		if c.work > c.Len()+c.EdgeCount() {
			// The next pass would not know that these losses are yet to be spread.
			_, err := c.loseToEnvironment(ctx, slices.DeleteFunc(c.risen, func(s space.ID) bool { return c.levels[s] != lost }))
			return false, err
		}
		s := c.risen[0]
		c.risen, c.listed[s] = c.risen[1:], false
		c.announce(s)
	}
	return true, err
}

// announce tells the moves into a state that its level has risen.
func (c *counters) announce(s space.ID) {
	l := c.levels[s]
	if l == lost {
		for _, e := range c.exogenous.Of(s) {
			c.raise(e.From, lost)
		}
	}
	c.work += 1 + len(c.entries.Of(s))
	for _, e := range c.entries.Of(s) {
		before, own := level(c.worst[e.Move]), c.levels[e.From]
		c.worst[e.Move] = int32(max(before, l))
		if own != lost && before < own && own <= l {
			c.support[e.From]--
			if c.support[e.From] == 0 {
				c.review(e.From)
			}
		}
	}
}

// review gives a state outside the goal the level that its best moves justify.
func (c *counters) review(s space.ID) {
	first, end := c.Moves(s)
	best, count := int32(lost), int32(0)
	for _, worst := range c.worst[first:end] {
		if worst < best {
			best, count = worst, 0
		}
		if worst == best {
			count++
		}
	}
	c.work += int(end - first)
	c.support[s] = count
	if level(best) >= c.k {
		c.raise(s, lost)
	} else {
		c.raise(s, level(best)+1)
	}
}

func (c *counters) raise(s space.ID, to level) {
	if to <= c.levels[s] {
		return
	}
	c.levels[s] = to
	if !c.listed[s] {
		c.listed[s], c.risen = true, append(c.risen, s)
	}
}

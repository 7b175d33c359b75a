package lift

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// prove returns the policy of a list if that wins, and otherwise the mistakes that a failure shows.
func (l *learner) prove(list []rule) (*rules.Policy, []*example) {
	policy := l.read(list)
	if l.stopped() {
		return nil, nil
	}
	failure, from := l.refute(policy)
	if failure == nil && !l.stopped() {
		return policy, nil
	}
	mistakes := l.review(list, failure, from)
	if len(mistakes) == 0 {
		mistakes = l.review(list, failure, 0)
	}
	return nil, mistakes
}

// read spells a list, and reads it as a user's file is read.
func (l *learner) read(list []rule) *rules.Policy {
	var text strings.Builder
	text.WriteString("# learnt\n")
	for _, r := range list {
		line, instances := l.spell(r)
		l.spend(int(min(instances*tuning.LiftStepsPerInstance, math.MaxInt32/ticksPerStep)))
		text.WriteString(line + "\n")
	}
	l.spend(4 * (len(l.Problem.Actions) + len(l.meanings)))
	file, err := source.Decode("the lifted policy", []byte(text.String()))
	l.fail(err)
	if l.stopped() {
		return nil
	}
	policy, _, err := policyfile.Read(l.ctx, l.Problem, policyfile.Files{Policy: file})
	if err != nil {
		l.fail(limit.Check(l.ctx))
		l.fail(fmt.Errorf("%w, since one cannot be read back (%s)", ErrNotFound, err.Error()))
		return nil
	}
	return rules.NewRules(l.Problem, l.Header(), policy.Rules)
}

// refute returns a run on which a policy fails for some choice among its moves, and the step from which
// every move has a part in that. It returns nil if there is none.
func (l *learner) refute(policy *rules.Policy) (failure []domain.Step, from int) {
	// These kinds ask only for some run to the goal, so a policy could count on a lucky choice.
	lucky := l.Kind == backend.Weak || l.Kind == backend.StrongCyclic
	byLevels := lucky && l.ranking != nil && !l.tolerant
	o := l.Objective
	o.EveryChoice = lucky && !byLevels || !o.IsPlain()
	var v backend.Verification
	var err error
	l.spend(tuning.LiftStepsPerAction * len(l.Problem.Actions))
	if o.EveryChoice {
		v, err = l.Verifier.VerifyObjective(l.ctx, policy, o)
	} else {
		v, err = l.Verifier.Verify(l.ctx, policy, o.Question)
	}
	l.fail(err)
	switch {
	case l.stopped():
		return nil, 0
	case v.Fault != nil:
		return v.Fault.Trace.Steps, culpableFrom(v.Fault)
	case byLevels, l.WholeRegion && !l.fillsRegion(v):
		return l.stray(policy), 0
	}
	return nil, 0
}

// fillsRegion reports whether the runs of a policy that wins are seen to reach all of the region.
// Only those of the kind weak can leave it.
func (l *learner) fillsRegion(v backend.Verification) bool {
	return !slices.Contains(l.Kinds(), backend.Weak) && v.States != nil && v.States.Cmp(l.solution.Summary().Region) == 0
}

// stray returns a run of one state, in which a policy offers nothing or a move that is not among the best; or nil.
func (l *learner) stray(policy *rules.Policy) []domain.Step {
	find := l.strayAmongWinners
	if l.ranking != nil {
		find = func(p *rules.Policy) domain.State {
			s, err := l.ranking.Stray(l.ctx, p, l.WholeRegion)
			l.fail(err)
			return s
		}
	}
	if s := find(policy); s != nil {
		return []domain.Step{{State: s}}
	}
	return nil
}

// strayAmongWinners is [backend.Ranking.Stray] for the whole region, by enumeration.
func (l *learner) strayAmongWinners(policy *rules.Policy) (stray domain.State) {
	l.fail(l.solution.EachWinner(l.ctx, func(s domain.State) bool {
		l.spend(len(s) + len(l.Problem.Actions))
		entry, err := l.solution.Entry(l.ctx, s)
		l.fail(err)
		if len(entry.Moves) == 0 && !l.Lasts() {
			return !l.stopped()
		}
		moves := slices.Collect(policy.Moves(s))
		isMissing := func(c rules.Choice) bool { return c.Action == rules.Missing }
		strays := func(m domain.Move) bool { return !includes(entry.Moves, m) }
		if len(moves) == 0 && len(entry.Moves) > 0 || slices.ContainsFunc(moves, strays) || slices.ContainsFunc(policy.Decide(s).Choices, isMissing) {
			stray = slices.Clone(s)
		}
		return stray == nil && !l.stopped()
	}))
	return stray
}

// culpableFrom returns the step of a failure from which every move has a part in it.
func culpableFrom(f *backend.Fault) int {
	if f.Cause == backend.Loop || f.Cause == backend.TooSlow {
		return f.From
	}
	return len(f.Trace.Steps)
}

// review blames the moves of a run that leave the region or come after some step, and returns the states in which a list is wrong.
// Best moves alone never fail, so there is such a state.
func (l *learner) review(list []rule, steps []domain.Step, from int) (mistakes []*example) {
	var last turn
	for i, step := range steps {
		if l.stopped() {
			return nil
		}
		e := l.example(step.State)
		if !e.Wins {
			if last.example != nil {
				mistakes = append(mistakes, l.blameAll([]turn{last})...)
			}
			break
		}
		if step.Move != nil {
			last = turn{e, *step.Move}
		}
		if step.Move != nil && i >= from {
			l.blame(e, *step.Move)
		}
		moves, right := l.offered(list, e)
		if step.Move == nil && right {
			// A precondition does not show every way in which a move can be impossible.
			for _, m := range moves {
				if l.outcome(e.state, m) == nil && l.blame(e, m) {
					right = false
				}
			}
		}
		if !right && (len(e.Moves) > 0 || l.Lasts()) {
			mistakes = append(mistakes, e)
		}
	}
	return mistakes
}

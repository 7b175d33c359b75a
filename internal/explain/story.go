package explain

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Story is the public Defeat, which describes it.
type Story struct {
	Reason string
	Story  string
	Trace  *domain.Trace
}

var errLongStory = errors.New("the run is too long")

// Tell explains a solution that does not win, by whichever method it was found. It replays the trace.
func Tell(ctx context.Context, s *portfolio.Solution) (*Story, error) {
	ctx, stop := progress.AtMost(ctx, tuning.StoryRounds, errLongStory)
	defer stop()
	story, err := tell(ctx, s)
	if errors.Is(err, errLongStory) {
		trace := &domain.Trace{Steps: []domain.Step{{State: s.Summary.Loser}}}
		story = &Story{plainReason(s), steps(s, trace, nil) + "(a run that shows why is too long to find)", trace}
	} else if err != nil {
		return nil, err
	}
	if s.Avoids() && s.Kind != backend.Safety {
		story.Reason += ", given the condition to avoid"
	}
	if s.IsPlain() && s.EndsAvoided(story.Trace) {
		story.Story = strings.TrimSuffix(story.Story, "\n") + "\n(the last state meets the condition to avoid, so no action counts there)"
	}
	if err := backend.Replay(s.Problem, story.Trace); err != nil {
		return nil, err
	}
	return story, nil
}

func tell(ctx context.Context, s *portfolio.Solution) (*Story, error) {
	switch {
	case s.Kind == backend.Safety:
		return ofSafety(ctx, s)
	case !s.IsPlain():
		return ofObjective(ctx, s)
	case s.Refuted != nil:
		return ofRefutation(s), nil
	case s.Planned != nil:
		return ofPlanner(s), nil
	case s.Kind == backend.Fair:
		return ofFairGame(ctx, s)
	}
	reason, err := Defeat(ctx, s.Problem, s.Question, s.Solved, func(ctx context.Context, q backend.Question) (backend.Solution, error) {
		if explainer, ok := s.Solved.(backend.Explainer); ok {
			return explainer.Related(ctx, q)
		}
		return s.Portfolio().Region(ctx, s.Problem, q)
	})
	if err != nil {
		return nil, err
	}
	return &Story{reason.Headline(), strings.Join(reason.Lines(), "\n"), &reason.Trace}, nil
}

func plainReason(s *portfolio.Solution) string {
	return fmt.Sprintf("the initial state below has no %s policy", s.Kind)
}

func ofSafety(ctx context.Context, s *portfolio.Solution) (*Story, error) {
	var lost interface {
		Defeat(context.Context) (*backend.Fault, error)
	} = s.Shaped
	if s.Played != nil {
		lost = s.Played
	}
	fault, err := lost.Defeat(ctx)
	if err != nil {
		return nil, err
	}
	moral := "(" + fault.Reason + "; the environment has such an answer to every other move)"
	return &Story{"from the initial state below, the environment can force a fault", steps(s, fault.Trace, nil) + moral, fault.Trace}, nil
}

func ofObjective(ctx context.Context, s *portfolio.Solution) (*Story, error) {
	fault, err := s.Shaped.Defeat(ctx)
	if err != nil {
		return nil, err
	}
	if fault == nil {
		return nil, fmt.Errorf("%w: no policy was to win, but one does", backend.ErrInternal)
	}
	reason := plainReason(s)
	switch {
	case s.Recur:
		reason += " that returns to the goal for ever"
	case s.Else != nil:
		reason = "from the initial state below, no policy both tries for the goal and can fall back on the other"
	case len(s.Then) > 0:
		reason = "from the initial state below, no policy reaches the goals in turn"
	}
	moral := "(this policy makes for the goal: " + fault.Reason + "; every other policy fails too)"
	if s.Kind == backend.Recovering {
		moral = "(these actions are possible whatever the policy, and " + fault.Reason + ")"
	}
	return &Story{reason, steps(s, fault.Trace, nil) + moral, fault.Trace}, nil
}

func ofPlanner(s *portfolio.Solution) *Story {
	trace := &s.Planned.Defeat.Trace
	var ending string
	switch {
	case s.Planned.Defeat.Hopeless:
		ending = "from here the goal is out of reach"
	case !trace.Loops:
		ending = "every way on from here risks a state that loses"
	}
	story := steps(s, trace, map[int]string{len(trace.Steps) - 1: ending})
	if trace.Steps[0].Move != nil {
		story += "(the agent makes for the goal here; every other policy can be defeated too)"
	}
	return &Story{plainReason(s), story, trace}
}

func ofRefutation(s *portfolio.Solution) *Story {
	var names []string
	for _, v := range s.Refuted.Numbers {
		names = append(names, v.String())
	}
	if len(names) > tuning.StoryShown {
		names = append(names[:tuning.StoryShown-1], fmt.Sprintf("%d more", len(names)-tuning.StoryShown+1))
	}
	trace := &domain.Trace{Steps: []domain.Step{{State: s.Refuted.Start}}}
	return &Story{
		Reason: "no policy is sure to bring the numbers to 0",
		Story: steps(s, trace, nil) + "(the goal needs all of these at 0: " + strings.Join(names, ", ") + ".\n" +
			"Each decrement of them uses up a Boolean feature that only comes back with an increment, which may add more than they all take.)",
		Trace: trace,
	}
}

// ofFairGame shows that the goal can be lost even if every action is fair, or
// else the fair loop in which a strong-cyclic policy is caught.
func ofFairGame(ctx context.Context, s *portfolio.Solution) (*Story, error) {
	easier := s.Objective
	easier.Question = backend.Question{Kind: backend.StrongCyclic}
	relaxed, err := s.Portfolio().Solve(ctx, easier, backend.Shaping{}, false)
	if err != nil {
		return nil, err
	}
	if !relaxed.Summary.Wins {
		story, err := tell(ctx, relaxed)
		if err == nil {
			story.Reason += ", so it has no fair one"
		}
		return story, err
	}
	attempt, err := relaxed.Policy(ctx, rules.AsFits)
	if err != nil {
		return nil, err
	}
	v, err := s.Portfolio().Judge(ctx, attempt, s.Objective)
	if err != nil {
		return nil, err
	}
	if v.Fault == nil || v.Fault.Cause != backend.Loop {
		return nil, fmt.Errorf("%w: no policy was to be fair, but a strong-cyclic one has no fair loop", backend.ErrInternal)
	}
	return &Story{
		Reason: "the goal can be kept within reach, but no policy is sure to end",
		Story:  steps(s, v.Fault.Trace, nil) + "(this is one strong-cyclic policy: " + v.Fault.Reason + "; every other policy fails too)",
		Trace:  v.Fault.Trace,
	}, nil
}

func steps(s *portfolio.Solution, t *domain.Trace, notes map[int]string) string {
	var text strings.Builder
	(&report.Printer{Writer: &text}).Trace(&s.Problem.Domain, t, notes)
	return strings.ReplaceAll(strings.TrimPrefix(text.String(), "  "), "\n  ", "\n")
}

package holdfast

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explain"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// A Defeat says why no policy wins.
type Defeat struct {
	Reason string // one line
	Story  string // the trace in words, on several lines

	// Trace starts in an initial state that loses. The agent makes for the goal,
	// and the outcomes and the environment defeat it.
	Trace *domain.Trace
}

// storyRounds bounds the iterations spent on the run that shows a defeat. Among
// nested counters it can be exponentially long, though the verdict came quickly.
const storyRounds = 20_000

const avoidedNote = "\n(the last state meets the condition to avoid, so no action counts there)"

var errLongStory = errors.New("the run is too long")

// Defeat explains a solution that does not win. This may take as long again as solving did.
func (s *Solution) Defeat(ctx context.Context) (*Defeat, error) {
	d, err := s.plainDefeat(ctx)
	if err != nil {
		return nil, err
	}
	if g := s.model.goals; g != nil && !g.Avoid.IsFalse() {
		d.Reason += ", given the condition to avoid"
	}
	if s.model.endsAvoided(d.Trace) && !s.model.pursues(s.question) {
		d.Story = strings.TrimSuffix(d.Story, "\n") + avoidedNote
	}
	return d, nil
}

func (s *Solution) plainDefeat(ctx context.Context) (d *Defeat, err error) {
	ctx, stop := progress.AtMost(ctx, storyRounds, errLongStory)
	defer stop()
	switch {
	case s.Wins:
		return nil, errors.New("a policy wins, so there is no defeat to explain")
	case s.model.pursues(s.question):
		d, err = s.pursuedDefeat(ctx)
	case s.searched != nil:
		d = s.searchedDefeat()
	case s.Kind == Fair:
		d, err = s.unfairDefeat(ctx)
	default:
		d, err = s.solvedDefeat(ctx)
	}
	if errors.Is(err, errLongStory) {
		trace := &domain.Trace{Steps: []domain.Step{{State: s.solved.Summary().Loser}}}
		d = &Defeat{Reason: s.plainReason(), Story: s.model.tell(trace, nil) + "(a run that shows why is too long to find)", Trace: trace}
	} else if err != nil {
		return nil, err
	}
	return d, s.model.replay(d.Trace)
}

func (s *Solution) plainReason() string {
	return fmt.Sprintf("the initial state below has no %s policy", s.Kind)
}

func (s *Solution) solvedDefeat(ctx context.Context) (*Defeat, error) {
	reason, err := explain.Defeat(ctx, s.model.Problem(), s.question, s.solved, func(ctx context.Context, q backend.Question) (backend.Solution, error) {
		return s.model.region(ctx, q, s.options)
	})
	if err != nil {
		return nil, err
	}
	return &Defeat{Reason: reason.Headline(), Story: strings.Join(reason.Lines(), "\n"), Trace: &reason.Trace}, nil
}

func (s *Solution) searchedDefeat() *Defeat {
	trace := &s.searched.Defeat.Trace
	var ending string
	switch {
	case s.searched.Defeat.Hopeless:
		ending = "from here the goal is out of reach"
	case !trace.Loops:
		ending = "every way on from here risks a state that loses"
	}
	story := s.model.tell(trace, map[int]string{len(trace.Steps) - 1: ending})
	if trace.Steps[0].Move != nil {
		story += "(the agent makes for the goal here; every other policy can be defeated too)"
	}
	return &Defeat{Reason: s.plainReason(), Story: story, Trace: trace}
}

// unfairDefeat shows that the goal can be lost even if every action is fair, or
// else the fair loop in which a strong-cyclic policy is caught.
func (s *Solution) unfairDefeat(ctx context.Context) (*Defeat, error) {
	relaxed, err := s.model.Solve(ctx, SolveOptions{Options: s.options, Kind: StrongCyclic})
	if err != nil {
		return nil, err
	}
	if !relaxed.Wins {
		d, err := relaxed.plainDefeat(ctx)
		if err == nil {
			d.Reason += ", so it has no fair one"
		}
		return d, err
	}
	attempt, err := relaxed.Policy(ctx, "")
	if err != nil {
		return nil, err
	}
	v, err := s.model.Verify(ctx, attempt, VerifyOptions{Options: s.options, Kind: Fair})
	if err != nil {
		return nil, err
	}
	if v.Cause != Loop {
		return nil, fmt.Errorf("%w: no policy was to be fair, but a strong-cyclic one has no fair loop", ErrInternal)
	}
	return &Defeat{
		Reason: "the goal can be kept within reach, but no policy is sure to end",
		Story:  s.model.tell(v.Trace, nil) + "(this is one strong-cyclic policy: " + v.Reason + "; every other policy fails too)",
		Trace:  v.Trace,
	}, nil
}

func (m *Model) tell(t *domain.Trace, notes map[int]string) string {
	var text strings.Builder
	(&report.Printer{Writer: &text}).Trace(&m.Problem().Domain, t, notes)
	return strings.ReplaceAll(strings.TrimPrefix(text.String(), "  "), "\n  ", "\n")
}

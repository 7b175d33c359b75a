// Package reactive verifies a reactive policy on binary decision diagrams. It gives
// the features of the profile bits of their own, builds the equalized system over
// them, and plans for all its states at once. It enumerates classes only to list
// them or to ask a user's planner, and knows no file format.
package reactive

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// Verify answers all questions about a reactive policy.
func Verify(ctx context.Context, q reactive.Question, options encode.Options) (*reactive.Answer, error) {
	return execute(ctx, q, options, (*executor).answer)
}

// execute equalizes the model, and puts a question to the executor of the policy.
func execute[T any](ctx context.Context, q reactive.Question, options encode.Options, ask func(*executor) (*T, error)) (*T, error) {
	options.Order = slices.Concat(options.Order, declaredOrder(q.Policy.Problem))
	s, err := relation.New(ctx, q.Policy.Problem, options)
	if err != nil {
		return nil, err
	}
	var answer *T
	err = s.Run(ctx, func() error {
		sys, err := newSystem(s, q.Policy)
		if err != nil {
			return err
		}
		sys.avoid(q.Avoided())
		x, err := newExecutor(sys, q)
		if err == nil {
			answer, err = ask(x)
		}
		return err
	})
	return answer, err
}

// declaredOrder names all but the wide variables, which need interleaving. Where any
// fluent may matter to any move, as the cells of a map do, the causal graph says
// nothing, and the order of declaration still keeps neighbours together.
func declaredOrder(p *domain.Problem) []string {
	var names []string
	for _, v := range slices.Concat(p.Inputs, p.Fluents) {
		if v.LastCode() < tuning.NarrowValues {
			names = append(names, v.String())
		}
	}
	return names
}

func (x *executor) answer() (*reactive.Answer, error) {
	sys := x.system
	equalized, err := x.explore()
	if err != nil {
		return nil, err
	}
	levels := equalized.levels()
	a := &reactive.Answer{
		Actions:    sys.actions,
		States:     sys.Count(sys.concrete.all.Exists(sys.memory.bits)),
		Initial:    sys.concrete.initial.Count(sys.concrete.bits),
		Profiles:   sys.abstract.all.Exists(sys.abstract.bits.Diff(sys.profileBits)).Count(sys.profileBits),
		Classes:    sys.abstract.all.Count(sys.abstract.bits),
		Reachable:  equalized.reached.Count(sys.abstract.bits),
		Unsound:    x.unsound,
		Incomplete: x.incomplete,
		Uses:       x.uses(equalized.reached),
	}
	if level := levelOf(equalized.reached, levels); level != reactive.NoLevel {
		a.Works, a.Level = true, level
	}
	a.Failure = x.on(sys.concrete).failure()
	if a.Failure == nil && !a.Works {
		a.Failure = equalized.failure()
	}
	sys.Report("checking the profile", 0)
	a.Improper, a.Unfaithful, a.Unclean = sys.breach(sys.improper), sys.breach(sys.unfaithful), sys.stray()
	a.Nodes, a.Edges = equalized.graph(x.question.Listed, levels)
	return a, nil
}

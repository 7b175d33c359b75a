package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
)

// goalFlags ask, of solve and verify alike, for more than to reach the goal.
type goalFlags struct {
	then, otherwise, avoid []string
	recur                  bool
}

func (f *goalFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.then, "then", nil, "after the goal, reach this `[kind:]formula` (repeatable, in order)")
	cmd.Flags().StringArrayVar(&f.otherwise, "else", nil, "try for the goal and, once it is out of reach, reach this `[kind:]formula`")
	cmd.Flags().BoolVar(&f.recur, "recur", false, "return to the goal for ever")
	cmd.Flags().StringArrayVar(&f.avoid, "avoid", nil, "let no run meet this `formula` (repeatable)")
}

// load reads a model and gives it the goals.
func (f *goalFlags) load(ctx context.Context, s *session, paths []string) (*holdfast.Model, error) {
	goals := holdfast.Goals{Recur: f.recur, Avoid: f.avoid}
	for _, text := range f.then {
		goals.Then = append(goals.Then, parseGoal(text))
	}
	if len(f.otherwise) > 1 {
		return nil, errors.New("--else can be given only once")
	}
	for _, text := range f.otherwise {
		goals.Else = new(parseGoal(text))
	}
	m, err := s.load(ctx, paths)
	if err != nil {
		return nil, err
	}
	return m.WithGoals(ctx, goals)
}

func parseGoal(text string) holdfast.Goal {
	kinds := []holdfast.Kind{holdfast.Weak, holdfast.Strong, holdfast.StrongCyclic, holdfast.Maintain, holdfast.Fair, holdfast.Recovering, holdfast.Viable}
	before, formula, found := strings.Cut(text, ":")
	if kind := holdfast.Kind(strings.TrimSpace(before)); found && slices.Contains(kinds, kind) {
		return holdfast.Goal{Formula: formula, Kind: kind}
	}
	return holdfast.Goal{Formula: text}
}

// achievement says what a policy that wins does, or nothing if the goal is plain.
func (f *goalFlags) achievement() string {
	var parts []string
	switch {
	case len(f.then) > 0:
		parts = append(parts, "reaches the goals in turn")
	case len(f.otherwise) > 0:
		parts = append(parts, "tries for the goal and can fall back on the other")
	case f.recur:
		parts = append(parts, "returns to the goal for ever")
	}
	if len(f.avoid) > 0 {
		parts = append(parts, "avoids "+strings.Join(f.avoid, " and "))
	}
	return strings.Join(parts, ", and ")
}

// describe adds to what a policy is by its kind what it does for the goals.
func (f *goalFlags) describe(byKind string) string {
	switch does := f.achievement(); {
	case f.isCompound():
		return does
	case does != "":
		return byKind + ", and " + does
	}
	return byKind
}

// isCompound reports whether no single kind describes what is asked.
func (f *goalFlags) isCompound() bool { return len(f.then)+len(f.otherwise) > 0 }

// shapeFlags choose among the policies that win.
type shapeFlags struct {
	shape     holdfast.Shape
	prefer    []string
	leastCost bool
}

func (f *shapeFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar((*string)(&f.shape), "shape", "", "give the policy this `shape`: maximal, safe, deterministic or lean")
	cmd.Flags().StringArrayVar(&f.prefer, "prefer", nil, "among equally good actions take those that match this `glob`, or 'GLOB when F' in the states of F (repeatable, best first)")
	cmd.Flags().BoolVar(&f.leastCost, "least-cost", false, "find a strong policy of least worst-case cost")
	offer(cmd, "shape", "maximal", "safe", "deterministic", "lean")
}

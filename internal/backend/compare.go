package backend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file finds where two answers to one question differ. It sees them
// only through the interfaces that both backends implement.

// A Difference is one thing on which two answers disagree.
type Difference struct {
	Subject string
	State   domain.State // nil if the subject is no single state
	Says    [2]string
}

// CompareSolutions compares verdicts, regions, levels and maximal policies state by
// state, and returns the first difference or nil. The kind Fair has many right
// policies and no levels, so there only the regions are compared.
func CompareSolutions(ctx context.Context, d *domain.Domain, kind Kind, both [2]Solution) (*Difference, error) {
	// A region that holds the other one and has its size is equal to it, so the
	// second region need be walked only to show a state.
	for _, walked := range both {
		found, err := firstDifference(ctx, d, kind, walked, both)
		if found != nil || err != nil {
			return found, err
		}
		if both[0].Summary().Region.Cmp(both[1].Summary().Region) == 0 {
			break
		}
	}
	return CompareSummaries(both[0].Summary(), both[1].Summary()), nil
}

func firstDifference(ctx context.Context, d *domain.Domain, kind Kind, walked Solution, both [2]Solution) (found *Difference, err error) {
	stopped := walked.EachWinner(ctx, func(s domain.State) bool {
		var entries [2]Entry
		for i, solution := range both {
			if entries[i], err = solution.Entry(ctx, s); err != nil {
				return false
			}
			if kind == Fair {
				entries[i] = Entry{Wins: entries[i].Wins}
			}
		}
		if !sameEntry(entries[0], entries[1]) {
			found = &Difference{"the state " + d.FormatState(s), slices.Clone(s), [2]string{spell(d, entries[0]), spell(d, entries[1])}}
		}
		return found == nil
	})
	return found, errors.Join(stopped, err)
}

func sameEntry(a, b Entry) bool {
	return a.Wins == b.Wins && a.Level == b.Level && slices.EqualFunc(a.Moves, b.Moves, SameMove)
}

func spell(d *domain.Domain, s Entry) string {
	if !s.Wins {
		return "outside the region"
	}
	moves := make([]string, len(s.Moves))
	for i, m := range s.Moves {
		moves[i] = d.FormatMove(m)
	}
	return fmt.Sprintf("in the region at level %d, with [%s]", s.Level, strings.Join(moves, ", "))
}

// CompareSummaries returns the first difference between the figures of two answers, or nil.
func CompareSummaries(a, b Summary) *Difference {
	return cmp.Or(
		Differ("the verdict", a.Wins, b.Wins),
		Differ("k", a.K, b.K),
		Differ("the number of states", a.Universe, b.Universe),
		Differ("the size of the region", a.Region, b.Region),
		Differ("the level of the start", a.Level, b.Level),
		Differ("the sizes of the rings", a.Rings, b.Rings),
	)
}

// Differ returns the difference between two values as they are printed, or nil.
func Differ[T any](subject string, a, b T) *Difference {
	says := [2]string{fmt.Sprint(a), fmt.Sprint(b)}
	if says[0] == says[1] {
		return nil
	}
	return &Difference{Subject: subject, Says: says}
}

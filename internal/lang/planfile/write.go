package planfile

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Writer writes a plan, one step a line, so that [Read] reads it back.
type Writer func(w io.Writer, moves []domain.Move) error

// NewWriter returns the writer of a form: "moves" spells a step as traces do, and "pddl" as
// (move a b), which is what the validator VAL reads.
func NewWriter(d *domain.Domain, form string) (Writer, error) {
	spell := d.FormatMove
	switch {
	case form == "moves":
	case form != "pddl":
		return nil, fmt.Errorf("unknown form %q; there are moves and pddl", form)
	case len(d.Inputs) > 0:
		return nil, errors.New("the form pddl has one action a step, and this model has inputs or concurrent actions")
	case slices.ContainsFunc(d.Actions, hasNoList):
		return nil, errors.New("the form pddl needs actions whose names and arguments are single words")
	default:
		spell = func(m domain.Move) string { return "(" + strings.Join(words(d.Actions[m.Action]), " ") + ")" }
	}
	return func(w io.Writer, moves []domain.Move) error {
		for _, m := range moves {
			if _, err := fmt.Fprintln(w, spell(m)); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

func words(a domain.Action) []string { return append([]string{a.Name}, a.Args...) }

func hasNoList(a domain.Action) bool {
	return slices.ContainsFunc(words(a), func(word string) bool { return strings.ContainsAny(word, " \t();") })
}

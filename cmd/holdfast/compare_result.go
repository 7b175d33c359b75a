package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// A comparison holds the keys that compare adds to those of the question's own command.
type comparison struct {
	Agree      bool        `json:"agree"`
	Symbolic   attempt     `json:"symbolic"`
	Explicit   attempt     `json:"explicit"`
	Default    *attempt    `json:"default,omitempty"`
	Difference *difference `json:"difference"`
	Shared     []string    `json:"shared"`
}

type attempt struct {
	Verdict verdict `json:"verdict"`
	Seconds float64 `json:"seconds"`
}

type difference struct {
	Subject  string            `json:"subject"`
	State    *report.Valuation `json:"state"`
	Symbolic string            `json:"symbolic"`
	Explicit string            `json:"explicit"`
	Default  string            `json:"default,omitempty"`
}

// newComparison returns an error beside the comparison if the sides disagree.
func newComparison(m *holdfast.Model, c *holdfast.Comparison) (comparison, error) {
	side := func(a holdfast.Attempt) attempt { return attempt{answer(a.Verdict).Verdict, a.Time.Seconds()} }
	r := comparison{Agree: c.Difference == "", Symbolic: side(c.Symbolic), Explicit: side(c.Explicit), Shared: c.Shared}
	if c.Default != nil {
		r.Default = new(side(*c.Default))
	}
	if r.Agree {
		return r, nil
	}
	r.Difference = &difference{Subject: c.Difference, Symbolic: c.Symbolic.Says, Explicit: c.Explicit.Says}
	if c.Default != nil {
		r.Difference.Default = c.Default.Says
	}
	if c.State != nil {
		r.Difference.State = new(report.State(&m.Problem().Domain, c.State))
	}
	return r, fmt.Errorf("%w: the backends disagree on %s", holdfast.ErrInternal, c.Difference)
}

// A compared result is the symbolic answer to a question, with the comparison.
type compared struct {
	result
	comparison comparison
}

// MarshalJSON gives one object with the keys of both.
func (r compared) MarshalJSON() ([]byte, error) {
	var answer, sides bytes.Buffer
	err := errors.Join(writeJSON(&answer, r.result), writeJSON(&sides, r.comparison))
	return slices.Concat(bytes.TrimSuffix(answer.Bytes(), []byte("}\n")), []byte(","), bytes.TrimPrefix(sides.Bytes(), []byte("{"))), err
}

// print prints the answer, unless it is in doubt, and then the sides.
func (r compared) print(p *report.Printer) {
	if r.comparison.Agree {
		r.result.print(p)
	}
	if r.listing() == nil {
		r.printSides(p)
	}
}

// listing returns the answer if it ends in a list, and otherwise nil.
func (r compared) listing() *solveResult {
	if solved, ok := r.result.(*solveResult); ok && solved.lists {
		return solved
	}
	return nil
}

func (r compared) stream(ctx context.Context, p *report.Printer) error {
	if r.listing() == nil {
		return nil
	}
	err := r.listing().stream(ctx, p)
	r.printSides(p)
	return err
}

func (r compared) streamJSON(ctx context.Context, w io.Writer) error {
	if r.listing() == nil {
		return nil
	}
	return r.listing().streamJSON(ctx, w)
}

func (r compared) printSides(p *report.Printer) {
	c := r.comparison
	var says difference
	if c.Agree {
		p.Linef("the backends agree")
	} else {
		says = *c.Difference
		p.Linef("%s on %s", p.Paint(report.Bad, "the backends disagree"), says.Subject)
	}
	var rows [][]string
	add := func(name string, a *attempt, says string) {
		if a != nil {
			rows = append(rows, slices.DeleteFunc([]string{name, string(a.Verdict), fmt.Sprintf("%.3f s", a.Seconds), says}, func(cell string) bool { return cell == "" }))
		}
	}
	add("symbolic", &c.Symbolic, says.Symbolic)
	add("explicit", &c.Explicit, says.Explicit)
	add("default", c.Default, says.Default)
	p.Table(rows)
	p.Linef("they share %s", strings.Join(c.Shared, ", and "))
}

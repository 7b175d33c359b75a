package convert

import (
	"fmt"
	"strconv"
	"strings"
)

// This file writes the Horn encodings of Baral, Eiter and Zhao as DIMACS
// CNF. It solves nothing, so a SAT solver is an independent judge of the backends.

// An atom is a variable of the CNF, numbered from 1.
type atom int

// falsum is the head of a clause that forbids its body.
const falsum atom = 0

// A theory gathers Horn clauses, and the comments that name their atoms.
type theory struct {
	comments, body strings.Builder
	atoms, clauses int
}

func (t *theory) commentf(format string, args ...any) {
	fmt.Fprintf(&t.comments, "c "+format+"\n", args...)
}

func (t *theory) describeStates(sys *listing) {
	for i, s := range sys.States {
		t.commentf("state %s %s", s.Name, sys.Describe(i))
	}
}

func (t *theory) declare(name string) atom {
	t.atoms++
	t.commentf("var %d %s", t.atoms, name)
	return atom(t.atoms)
}

// rule adds the clause that the body implies the head.
func (t *theory) rule(head atom, body ...atom) {
	for _, a := range body {
		t.body.WriteString(strconv.Itoa(-int(a)) + " ")
	}
	if head != falsum {
		t.body.WriteString(strconv.Itoa(int(head)) + " ")
	}
	t.body.WriteString("0\n")
	t.clauses++
}

func (t *theory) text() string {
	return fmt.Sprintf("%sp cnf %d %d\n%s", &t.comments, t.atoms, t.clauses, &t.body)
}

package fond

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// There is one coat more than there are pegs, which no relaxed plan shows, and each state has many steps.
func TestASearchThatFillsItsMemoryFailsAlone(t *testing.T) {
	const pegs, tags = 12, 150
	var objects, facts strings.Builder
	for i := range pegs {
		fmt.Fprintf(&objects, " c%d - coat p%d - peg", i, i)
		fmt.Fprintf(&facts, " (vacant p%d)", i)
	}
	outcomes := strings.Repeat(" (hung ?c)", tags)
	m, err := pddl.Read(t.Context(), []*source.File{source.New("f.pddl", `(define (domain d) (:types coat peg) (:predicates (hung ?c - coat) (vacant ?p - peg))
		(:action hang :parameters (?c - coat ?p - peg) :precondition (vacant ?p) :effect (and (not (vacant ?p)) (oneof`+outcomes+`))))
		(define (problem p) (:domain d) (:objects last - coat`+objects.String()+`) (:init`+facts.String()+`) (:goal (forall (?c - coat) (hung ?c))))`)})
	require.NoError(t, err)
	ctx, stop := limit.WithMemory(t.Context(), limit.InUse()+48<<20)
	defer stop()
	_, err = Solve(ctx, m.Problem, backend.StrongCyclic)
	require.ErrorIs(t, err, limit.ErrMemory)
	require.NoError(t, limit.Check(ctx))
}

package pddl

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/models"
)

func readTexts(ctx context.Context, texts ...string) (*lang.Model, error) {
	var files []*source.File
	for _, text := range texts {
		files = append(files, source.New("f.pddl", text))
	}
	return Read(ctx, files)
}

func mustRead(t *testing.T, texts ...string) *lang.Model {
	t.Helper()
	m, err := readTexts(t.Context(), texts...)
	require.NoError(t, err, texts)
	require.NoError(t, m.Problem.Validate(), texts)
	return m
}

func actionNames(p *domain.Problem) (names []string) {
	for _, a := range p.Actions {
		names = append(names, a.String())
	}
	return names
}

// messageCases returns the texts of testdata/messages.txt by their titles.
func messageCases(t testing.TB) map[string]string {
	data, err := os.ReadFile("testdata/messages.txt")
	require.NoError(t, err)
	cases := make(map[string]string)
	for _, c := range strings.Split(string(data), "\n--- ")[1:] {
		title, text, _ := strings.Cut(c, "\n")
		if !strings.Contains(text, "(problem") {
			text += "\n(define (problem p) (:domain d) (:init) (:goal (and)))"
		}
		cases[title] = text
	}
	return cases
}

func TestMessages(t *testing.T) {
	expectation, message := regexp.MustCompile(`; (error|warning): (.*)`), regexp.MustCompile(`(?m)^f\.pddl:.*`)
	for title, text := range messageCases(t) {
		t.Run(title, func(t *testing.T) {
			got := make(map[string][]string)
			if m, err := readTexts(t.Context(), text); err != nil {
				got["error"] = message.FindAllString(err.Error(), -1)
			} else {
				got["warning"] = m.Warnings
			}
			for i, line := range strings.Split(text, "\n") {
				if want := expectation.FindStringSubmatch(line); want != nil {
					pattern := fmt.Sprintf(`(?m)^f\.pddl:%d:\d+: .*%s`, i+1, regexp.QuoteMeta(want[2]))
					require.Regexp(t, pattern, strings.Join(got[want[1]], "\n"), "%q", got)
				}
			}
			require.Len(t, append(got["error"], got["warning"]...), len(expectation.FindAllString(text, -1)))
		})
	}
}

const (
	roads = `(define (domain roads) (:requirements :typing :action-costs :non-deterministic)
  (:types town - place) (:predicates (at ?p - place) (road ?a ?b - place))
  (:functions (total-cost) (length ?a ?b - place) - number)
  (:action go :parameters (?a ?b - place) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (increase (total-cost) (length ?a ?b)) (oneof (and) (and (not (at ?a)) (at ?b)))))
  (:action go :parameters (?a - town) :precondition (at ?a) :effect (increase (total-cost) 2)))`
	trip = `(define (problem trip) (:domain roads) (:objects a b - town c d - place)
  (:init (at a) (road a b) (road b c) (road d a) (= (length a b) 7) (= (length b c) 3.0) (= (total-cost) 0))
  (:goal (at c)) (:fairness :a (go b c) (go d a) :b (go a)) (:metric minimize (total-cost)))`
)

func TestMeaning(t *testing.T) {
	for name, texts := range map[string][]string{
		"two files": {roads, trip}, "the problem first": {trip, roads}, "one file": {trip + roads},
		"capitals": {strings.ToUpper(roads), trip},
	} {
		t.Run(name, func(t *testing.T) {
			m := mustRead(t, texts...)
			p := m.Problem
			require.Empty(t, m.Warnings)
			require.Equal(t, "[at(a) at(b) at(c)]", fmt.Sprint(p.Fluents))
			require.Equal(t, "[road(a, b) road(b, c) road(d, a)]", fmt.Sprint(p.Definitions))
			require.Equal(t, []string{"go(a, b)", "go(b, c)", "go(a)", "go(b)"}, actionNames(p))
			require.True(t, p.HasCosts)
			for i, cost := range []int64{7, 3, 2, 2} {
				require.Equal(t, cost, p.Actions[i].Cost)
			}
			require.Equal(t, []domain.Assumption{{Fair: []int{1}, Unless: []int{2}}}, p.Fairness)
			require.Equal(t, "[{object [a b c d]} {town [a b]} {place [a b c d]}]", fmt.Sprint(p.Sorts))
			require.Equal(t, "[{at [place]} {road [place place]}]", fmt.Sprint(p.Predicates))
			require.Equal(t, "[{go [place place]} {go [town]}]", fmt.Sprint(p.Operators))
		})
	}
}

func TestActionsOfOneNameAndArityAreToldApart(t *testing.T) {
	m := mustRead(t, `(define (domain d) (:predicates (p) (q))
		(:action a :parameters () :effect (p)) (:action a :parameters () :effect (q)))
		(define (problem p) (:domain d) (:goal (p)) (:fairness :a (a)))`)
	require.Equal(t, []string{"a", "a(alt2)"}, actionNames(m.Problem))
	require.Equal(t, []int{0, 1}, m.Problem.Fairness[0].Fair)
	require.Len(t, m.Warnings, 1)
}

func TestExamplesAreReadWithoutWarnings(t *testing.T) {
	for _, name := range []string{"rooms", "buffers", "courier"} {
		example, err := models.Find(name)
		require.NoError(t, err)
		files, err := example.Files(0)
		require.NoError(t, err)
		require.Empty(t, mustRead(t, files[0].Text).Warnings)
	}
}

// wide returns a problem whose one action has the given precondition over six variables and 100 objects.
func wide(precondition string) string {
	var objects, chain strings.Builder
	for i := range 100 {
		fmt.Fprintf(&objects, " o%d", i)
		fmt.Fprintf(&chain, " (next o%d o%d)", i, (i+1)%100)
	}
	return fmt.Sprintf(`(define (domain d) (:predicates (next ?a ?b) (done))
		(:action a :parameters (?a ?b ?c ?d ?e ?f) :precondition %s :effect (done)))
		(define (problem p) (:domain d) (:objects %s) (:init %s) (:goal (done)))`, precondition, &objects, &chain)
}

func TestTheCrossProductIsNotBuilt(t *testing.T) {
	m := mustRead(t, wide("(and (next ?a ?b) (next ?e ?f) (next ?c ?d) (next ?b ?c) (next ?d ?e))"))
	require.Len(t, m.Problem.Actions, 100)
}

func TestGroundingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := readTexts(ctx, wide("(not (= ?f ?f))"))
	require.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestNesting(t *testing.T) {
	_, err := readTexts(t.Context(), strings.Repeat("(", 1_000_000))
	require.ErrorContains(t, err, "nested more than")

	depth := limit.Nesting - 10
	m := mustRead(t, "(define (domain d) (:predicates (p)) (:action a :effect (p))) (define (problem p) (:goal "+
		strings.Repeat("(not ", depth)+"(p)"+strings.Repeat(")", depth)+"))")
	require.Equal(t, m.Problem.Fluents[0].Expr(), m.Problem.Goal)
}

func FuzzRead(f *testing.F) {
	f.Add(roads + trip)
	for seed := range uint64(4) {
		f.Add(newSample(seed).String())
	}
	for _, text := range messageCases(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if m, err := readTexts(ctx, text); err == nil {
			require.NoError(t, m.Problem.Validate())
		}
	})
}

func TestInstancesThatFillSeveralChunksAreAllKept(t *testing.T) {
	const objects, arity, instances = 4, 8, 1 << 16
	require.Greater(t, instances*arity, chunkObjects)
	m := mustRead(t, `(define (domain d) (:predicates (fresh ?x))
		(:action use :parameters (?a ?b ?c ?d ?e ?f ?g ?h) :precondition (fresh ?a) :effect (not (fresh ?a))))
		(define (problem p) (:domain d) (:objects w x y z) (:init (fresh w) (fresh x) (fresh y) (fresh z)) (:goal (not (fresh w))))`)
	names := actionNames(m.Problem)
	require.True(t, slices.IsSorted(names))
	require.Equal(t, instances, len(slices.Compact(names)))
	require.Len(t, m.Problem.Fluents, objects)
}

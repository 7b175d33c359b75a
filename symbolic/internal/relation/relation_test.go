package relation

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

const (
	testBits     = 5
	testVertices = 1 << testBits
)

// A sample is a random graph with one input, and its edges by the definition.
type sample struct {
	*Relation
	random *rand.Rand
	input  bdd.Var
	given  []Rule
	edges  []Step
}

func newSample(seed uint64) *sample {
	m := bdd.New(bdd.Options{})
	s := &sample{random: rand.New(rand.NewPCG(seed, 0)), input: m.NewVar()}
	nextOf := map[bdd.Var]bdd.Var{}
	var bits []bdd.Var
	for range testBits {
		pair := m.NewVars(2)
		nextOf[pair[0]], bits = pair[1], append(bits, pair[0])
	}
	space := newSpace(m, nextOf, m.Set(s.input), func(string, int) {})
	rules := make([]Rule, 1+s.random.IntN(1+int(seed%4)))
	for i := range rules {
		changes := slices.DeleteFunc(slices.Clone(bits), func(bdd.Var) bool { return s.random.IntN(len(rules)) > 0 })
		rules[i] = Rule{i, encode.Piece{Changes: changes, Scope: m.True()}}
		known := append(slices.Clone(bits), s.input)
		for _, next := range space.nextOf(changes) {
			value := m.Var(next).Iff(s.function(m, known))
			if seed%4 == 0 { // every bit may stand still
				value = m.Var(next).Iff(s.function(m, bits)).Or(m.Var(next).Iff(m.Var(next - 1)))
			}
			rules[i].Conjuncts = append(rules[i].Conjuncts, value.Or(s.function(m, known).And(s.function(m, known))))
			known = append(known, next)
		}
		if seed%4 == 0 {
			known = space.nextOf(bits[:3])
		}
		rules[i].Conjuncts = append(rules[i].Conjuncts, s.function(m, known).Or(s.function(m, known)))
	}
	s.given, s.Relation = rules, newRelation(space, func() []*part { return space.partsOf(rules...) })
	for code := range 2 * testVertices * testVertices {
		step := Step{Values: make([]bool, m.NumVars())}
		for v := range step.Values {
			step.Values[v] = code>>v&1 == 1
		}
		for step.Action = range rules {
			if s.allows(step) {
				s.edges = append(s.edges, step)
			}
		}
	}
	return s
}

func (s *sample) function(m *bdd.Manager, vars []bdd.Var) bdd.BDD {
	literal := func() bdd.BDD { return m.Lit(vars[s.random.IntN(len(vars))], s.random.IntN(2) == 0) }
	return literal().Ite(literal(), literal())
}

func (s *sample) set() bdd.BDD { return s.function(s.Manager, s.bits) }

func (s *sample) allows(step Step) bool {
	rule := s.given[step.Action]
	return step.Satisfies(s.unchanged(without(s.bits, rule.Changes))) &&
		!slices.ContainsFunc(rule.Conjuncts, func(c bdd.BDD) bool { return !step.Satisfies(c) })
}

func (s *sample) end(step Step) Step {
	end := Step{Values: make([]bool, len(step.Values))}
	for bit, next := range s.Next {
		end.Values[bit] = step.Values[next]
	}
	return end
}

// image is the definition of an image over the edges that satisfy a condition.
func (s *sample) image(d Direction, set, condition bdd.BDD) bdd.BDD {
	image := s.Manager.False()
	for _, from := range s.edges {
		if to := s.end(from); from.Satisfies(condition) {
			if d == Backward {
				from, to = to, from
			}
			if from.Satisfies(set) {
				image = image.Or(s.cube(to.Values))
			}
		}
	}
	return image
}

// layers returns the sets that a breadth-first search reaches.
func (s *sample) layers(d Direction, set, within bdd.BDD) []bdd.BDD {
	more := set.Or(s.image(d, set, s.Manager.True()).And(within))
	if more.Equal(set) {
		return []bdd.BDD{set}
	}
	return append([]bdd.BDD{set}, s.layers(d, more, within)...)
}

func (s *sample) closure(d Direction, set, within bdd.BDD) bdd.BDD {
	layers := s.layers(d, set, within)
	return layers[len(layers)-1]
}

func (s *sample) requirePath(t *testing.T, w *Walk, within bdd.BDD) {
	t.Helper()
	for i, step := range w.Steps {
		next := w.Here
		if i+1 < len(w.Steps) {
			next = s.cube(w.Steps[i+1].Values)
		} else if w.Loops {
			next = s.cube(w.Steps[w.Loop].Values)
		}
		require.True(t, s.allows(step) && step.Satisfies(within) && s.end(step).Satisfies(next), "step %d", i)
	}
}

// forSamples runs a test on graphs that are cut up finely and coarsely.
func forSamples(t *testing.T, test func(*sample)) {
	defer func(usual tuning.RelationBudgets) { tuning.Relation = usual }(tuning.Relation)
	tuning.Relation.SoloBits = testBits
	for seed := range uint64(60) {
		tuning.Relation.ClusterNodes, tuning.Relation.MergeNodes = []int{1, 30, 1000}[seed%3], []int{1, 1000}[seed%2]
		tuning.Relation.ComponentNodes = tuning.Relation.MergeNodes
		test(newSample(seed))
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestImagesAndClosures(t *testing.T) {
	solos := 0
	forSamples(t, func(s *sample) {
		m := s.Manager
		set, within := s.set().And(s.set()), s.set().Or(s.set())
		for _, d := range []Direction{Forward, Backward} {
			for _, condition := range []bdd.BDD{m.True(), s.set(), s.function(m, m.Order())} {
				require.True(t, s.image(d, set, condition).And(within).Equal(s.Satisfying(condition).ImageWithin(d, set, within)))
			}
			require.True(t, s.closure(d, set, within).Equal(s.Search(d, set, within).Closure()))
			saturated, done := s.Inside(set.Or(within)).saturating(d, set, 1<<30)
			require.True(t, done && s.closure(d, set, within).Equal(saturated))
			inside := s.closure(Forward, set, m.True())
			part := within.And(inside)
			require.True(t, s.image(d, part, m.True()).And(inside).Equal(s.Simplified(inside).ImageWithin(d, part, inside)))
		}
		solos += len(s.solos())
		require.True(t, within.Diff(s.image(Backward, m.True(), m.True())).Equal(s.DeadEnds(within)))
	})
	require.Positive(t, solos)
}

func TestMutexesAreInductive(t *testing.T) {
	telling := 0
	forSamples(t, func(s *sample) {
		m := s.Manager
		start := s.cube(make([]bool, m.NumVars()))
		invariant := s.mutexes(start)
		require.True(t, start.Or(s.image(Forward, invariant, m.True())).SubsetOf(invariant))
		if !invariant.IsTrue() {
			telling++
		}
	})
	require.Greater(t, telling, 5)
}

func TestShortestPathIsShortest(t *testing.T) {
	forSamples(t, func(s *sample) {
		from, pass := s.cube(pick(s.set().Or(s.set()).Or(s.Manager.Var(s.bits[0])), nil)), s.set().Or(s.set())
		target := s.set().And(s.set()).And(s.set())
		distance := slices.IndexFunc(s.layers(Backward, target, pass), from.Intersects)
		for _, d := range []Direction{Forward, Backward} {
			w := &Walk{Here: from}
			require.Equal(t, distance >= 0, s.ShortestPath(w, d, pass, target))
			if distance >= 0 {
				require.Len(t, w.Steps, distance)
				require.True(t, w.Here.SubsetOf(target))
				s.requirePath(t, w, pass)
			}
		}
	})
}

func TestHullHoldsTheFairCycles(t *testing.T) {
	forSamples(t, func(s *sample) {
		m := s.Manager
		within := s.set().Or(s.set())
		justice := []bdd.BDD{m.True(), s.function(m, m.Order()), s.set()}[:1+s.random.IntN(3)]
		cycles := m.False()
		for values := range within.Assignments(m.Set(s.bits...)) {
			vertex := s.cube(values)
			component := s.closure(Forward, vertex, within).And(s.closure(Backward, vertex, within))
			if !slices.ContainsFunc(justice, func(j bdd.BDD) bool { return !s.image(Forward, component, j).Intersects(component) }) {
				cycles = cycles.Or(vertex)
			}
		}
		var pairs []StreettPair
		for _, j := range justice {
			pairs = append(pairs, StreettPair{m.True(), j})
		}
		fair := s.Fair(pairs)
		hull := fair.Hull(within)
		require.True(t, s.closure(Backward, cycles, within).Equal(hull))
		require.Equal(t, fair.Hull(m.True()).Intersects(within), fair.HasPathFrom(within))
		if w := (&Walk{Here: hull}); !hull.IsFalse() {
			fair.Lasso(w, Direction(s.random.IntN(2)), hull)
			s.requirePath(t, w, within)
			for _, j := range justice {
				require.True(t, slices.ContainsFunc(w.Steps[w.Loop:], func(step Step) bool { return step.Satisfies(j) }))
			}
		}
	})
}

func TestStrongPreimagesKeepTheOutcomesOfAMoveTogether(t *testing.T) {
	forSamples(t, func(s *sample) {
		set, want := s.set().Or(s.set()), s.Manager.False()
		for _, move := range s.edges {
			strays := func(other Step) bool {
				return other.Action == move.Action && other.Values[s.input] == move.Values[s.input] &&
					!slices.ContainsFunc(s.bits, func(bit bdd.Var) bool { return other.Values[bit] != move.Values[bit] }) &&
					!s.end(other).Satisfies(set)
			}
			if !move.Satisfies(want) && !slices.ContainsFunc(s.edges, strays) {
				want = want.Or(s.cube(move.Values))
			}
		}
		require.True(t, want.Diff(set).Equal(s.StrongPreimageVia(set, set).Diff(set)))
		require.True(t, want.Equal(s.Staying(set).Enabled()))
	})
}

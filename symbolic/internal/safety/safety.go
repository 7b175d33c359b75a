// Package safety solves safety games whose next values are functions of the state and the move, as in a circuit,
// without a transition relation. It follows the BDD solvers of SYNTCOMP (Jacobs et al., STTT 2017).
//
// The losing states are μL. ∃u ∀c. fault ∨ L[next], where u are the fluents that the environment sets
// and c the inputs. The preimage L[next] is a simultaneous substitution, so there are no next bits, and the
// function of a fluent is compiled only once L reads it. Each round substitutes only into what the last
// one added, and with functions that are simplified by the states that have not lost yet.
//
// Before any BDD is built, the condition to avoid is taken apart into faults, and an input that they
// force is replaced by its value. That alone wins a game that spells out the controller's function.
package safety

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// An Order is a way to order the variables at the start. None is best on all games.
type Order uint8

// The orders.
const (
	Causal Order = iota // that of package encode, from the causal graph
	Search              // as a search from the faults meets them
)

// A Method says how to go about a game.
type Method struct {
	Order Order
	// Split first solves a game for each part of the faults, any of which may lose by itself.
	Split bool
	// Rounds counts those of the fixpoints.
	Rounds *int
}

// A solver is a game with its BDDs, and then its [backend.Strategy].
type solver struct {
	*Game
	*relation.System
	freeBits bdd.VarSet
	// validFree holds for the codes of the free fluents. Starts are the initial states, whatever those are.
	validFree, starts bdd.BDD

	fluentOf  map[bdd.Var]*domain.Var // of each bit that has a function
	functions map[bdd.Var]bdd.BDD     // those that have been needed

	// substitution has the functions of some bits, as simplified when the manager had taken so many steps.
	substitution bdd.Substitution
	substituted  bdd.VarSet
	simplifiedAt int64

	// Outside lost, and in the starts, safe holds the moves that are no fault and do not lead into heeded, which is lost a round ago.
	lost, heeded, safe bdd.BDD
	rounds             *int
	layers             []layer
	loser              domain.State
}

// Solve decides a game.
func (g *Game) Solve(ctx context.Context, method Method, options backend.Options) (backend.Strategy, error) {
	if method.Order != Causal {
		options.Order = slices.Concat(options.Order, g.searchOrder())
	}
	system, err := relation.New(ctx, g.problem, encode.Options{Options: options, Timeless: true})
	if err != nil {
		return nil, err
	}
	s := &solver{Game: g, System: system, rounds: method.Rounds, fluentOf: make(map[bdd.Var]*domain.Var), functions: make(map[bdd.Var]bdd.BDD)}
	return s, s.Run(ctx, func() error {
		s.prepare()
		s.loser = s.solve(method)
		return nil
	})
}

func (s *solver) prepare() {
	var free []bdd.Var
	for _, v := range s.free {
		free = append(free, s.FieldOf(v).Now...)
	}
	for v := range s.next {
		for _, bit := range s.FieldOf(v).Now {
			s.fluentOf[bit] = v
		}
	}
	s.freeBits = s.Manager.Set(free...)
	s.validFree, s.starts = s.Legal().Exists(s.StateBits.Diff(s.freeBits)), s.Initial().Exists(s.freeBits)
}

// solve returns an initial state that loses, or nil.
func (s *solver) solve(method Method) domain.State {
	if flagged := s.Initial().And(s.Compile(domain.Or(s.flags...))); !flagged.IsFalse() {
		return s.PickState(flagged)
	}
	lost := s.Manager.False()
	if method.Split {
		for _, faults := range s.parts {
			if loser := s.attract(faults, s.Manager.False(), true); loser != nil {
				return loser
			}
			lost = lost.Or(s.lost)
		}
	}
	return s.attract(s.faults, lost, false)
}

// attract grows a set of states that lose, until it stops or holds an initial one, which it then returns.
// Unless the set must be exact, it may end as a larger one that still leaves the agent a way to win.
func (s *solver) attract(faults []*domain.Expr, lost bdd.BDD, exact bool) domain.State {
	s.substituted = bdd.VarSet{}
	s.lost, s.heeded, s.safe = lost, s.Manager.False(), s.ValidInputs().Diff(s.Compile(domain.Or(faults...)))
	for round := 1; ; round++ {
		s.Report("safety", *s.rounds+1)
		s.remember(s.lost)
		if losers := s.round(); !losers.IsFalse() {
			return s.PickState(losers)
		}
		if s.lost.Equal(s.heeded) || !exact && round == tuning.WideningRounds && s.widen() {
			return nil
		}
	}
}

// round takes the moves into lost out of safe, and adds the states that may have none left. It returns the initial states that have none.
func (s *solver) round() bdd.BDD {
	s.safe = s.safe.Diff(s.preimage(relation.Simplify(s.lost, s.heeded.Not())))
	stuck := s.validFree.Diff(s.safe.Exists(s.InputBits))
	s.heeded, s.lost = s.lost, s.lost.Or(stuck.Exists(s.freeBits))
	return stuck.And(s.Initial())
}

// care returns the states whose moves still matter.
func (s *solver) care() bdd.BDD { return s.lost.Implies(s.starts) }

// preimage returns the moves that lead into a set, which does not read the free fluents. It is right in the states that matter.
func (s *solver) preimage(states bdd.BDD) bdd.BDD {
	// While rounds are short, the results that are cached for a substitution are worth more than a simpler one.
	support, steps := states.Support(), s.Manager.Stats().Steps
	if support.Diff(s.substituted).Len() > 0 || steps > s.simplifiedAt+tuning.SubstitutionSteps {
		s.substituted = s.lost.Support().Union(support)
		s.substitution = s.substitute(s.substituted)
		s.simplifiedAt = s.Manager.Stats().Steps
	}
	return states.Compose(s.substitution)
}

func (s *solver) substitute(wanted bdd.VarSet) bdd.Substitution {
	var bits []bdd.Var
	var functions []bdd.BDD
	compiler, care := s.NewCompiler(), s.care()
	for _, bit := range wanted.Vars() {
		v := s.fluentOf[bit]
		if v == nil {
			continue
		}
		if s.functions[bit].IsZero() {
			for i, f := range compiler.Code(v, s.next[v]) {
				s.functions[s.FieldOf(v).Now[i]] = f
			}
		}
		bits, functions = append(bits, bit), append(functions, relation.Simplify(s.functions[bit], care))
	}
	return s.Manager.Substitution(bits, functions)
}

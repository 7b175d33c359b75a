// Package facts reads a system that is listed state by state, in the input
// format of the logic programs by Baral, Eiter and Zhao. The result has one
// fluent, state.
package facts

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// signatures gives the arguments of each predicate: s a state, a an action, n a number.
var signatures = map[string]string{
	"state": "s", "start": "s", "goal": "s", "action": "a", "agent": "a", "limit": "n",
	"poss": "sa", "exo": "sa", "trans": "sas", "transition": "sas",
}

// Read reads the facts of all the files as one system.
func Read(ctx context.Context, files []*source.File) (*lang.Model, error) {
	if len(files) == 0 {
		return nil, errors.New("no fact file was given")
	}
	var log source.Log
	var all []term
	for _, file := range files {
		facts, err := parse(ctx, file, &log)
		if err != nil {
			return nil, err
		}
		all = append(all, facts...)
	}
	base := resolve(all, &log)
	if !log.Failed() && len(base.facts["start"]) == 0 {
		log.Errorf(files[0].Span(0, 0), "no state is initial; add a fact such as start(b)")
	}
	if log.Failed() {
		return nil, log.Err()
	}
	problem := build(base, &log)
	if err := errors.Join(log.Err(), limit.Check(ctx)); err != nil {
		return nil, err
	}
	return &lang.Model{Problem: problem, Warnings: log.Warnings()}, nil
}

// A fact has the numbers of its states and its action, in the order of its signature.
type fact struct {
	args [3]int
	at   source.Span
}

// A database holds facts by predicate.
type database struct {
	states, actions universe
	facts           map[string][]fact
}

// A universe numbers the states, or the actions. It is closed if the file
// declares any; otherwise use is declaration.
type universe struct {
	noun   string
	terms  []term
	index  map[string]int
	closed bool
}

func (u *universe) add(t term) int {
	i, ok := u.index[t.String()]
	if !ok {
		i = len(u.terms)
		u.index[t.String()] = i
		u.terms = append(u.terms, t)
	}
	return i
}

func (u *universe) find(t term, log *source.Log) int {
	name := t.String()
	if _, ok := u.index[name]; !ok && u.closed && !log.Full() {
		log.Errorf(t.at, "unknown %s %q%s", u.noun, name, source.Suggest(name, slices.Collect(maps.Keys(u.index))))
	}
	return u.add(t)
}

func resolve(terms []term, log *source.Log) *database {
	db := &database{
		states:  universe{noun: "state", index: map[string]int{}},
		actions: universe{noun: "action", index: map[string]int{}},
		facts:   map[string][]fact{},
	}
	terms = wellFormed(terms, log)
	for _, t := range terms {
		for _, u := range []*universe{&db.states, &db.actions} {
			if t.name == u.noun {
				u.add(t.args[0])
				u.closed = true
			}
		}
	}
	for _, t := range terms {
		f := fact{at: t.at}
		for i, arg := range t.args {
			switch signatures[t.name][i] {
			case 's':
				f.args[i] = db.states.find(arg, log)
			case 'a':
				f.args[i] = db.actions.find(arg, log)
			default:
				n, err := strconv.ParseUint(arg.String(), 10, 31)
				if err != nil {
					log.Errorf(arg.at, "the limit must be a whole number below 2^31")
				}
				f.args[i] = int(n)
			}
		}
		name := strings.TrimSuffix(t.name, "ition")
		db.facts[name] = append(db.facts[name], f)
	}
	return db
}

// wellFormed returns the facts that fit a signature, with their ranges written out and
// their vectors made into terms.
func wellFormed(terms []term, log *source.Log) []term {
	var kept []term
	width := stateWidth(terms)
	for _, t := range terms {
		signature, known := signatures[t.name]
		switch arity := len(signature) + (width-1)*strings.Count(signature, "s"); {
		case !known:
			log.Errorf(t.at, "unknown predicate %q%s", t.name, source.Suggest(t.name, slices.Collect(maps.Keys(signatures))))
		case len(t.args) != arity && width > 1:
			log.Errorf(t.at, "%s takes %d arguments, not %d, since a state is a vector of %d", t.name, arity, len(t.args), width)
		case len(t.args) != arity:
			log.Errorf(t.at, "%s takes %d arguments, not %d", t.name, arity, len(t.args))
		case !slices.ContainsFunc(t.args, hasRange):
			kept = append(kept, t)
		case len(signature) > 1:
			log.Errorf(t.at, "a range must be in the only argument, as in state(1..5)")
		default:
			kept = appendRanges(kept, t, log)
		}
	}
	if width > 1 {
		for i := range kept {
			kept[i].args = joinVectors(kept[i], width)
		}
	}
	return kept
}

// stateWidth returns the number of arguments that stand for one state, as the first fact about a state alone shows.
func stateWidth(terms []term) int {
	if i := slices.IndexFunc(terms, func(t term) bool { return signatures[t.name] == "s" }); i >= 0 {
		return max(len(terms[i].args), 1)
	}
	return 1
}

// vectorName makes a term of the values of a state: state(0, 1) declares s(0, 1).
const vectorName = "s"

// joinVectors returns the arguments of a fact, with one for each state.
func joinVectors(fact term, width int) (args []term) {
	rest := fact.args
	for _, kind := range signatures[fact.name] {
		if kind == 's' {
			args, rest = append(args, term{name: vectorName, args: rest[:width], at: rest[0].at.To(rest[width-1].at)}), rest[width:]
		} else {
			args, rest = append(args, rest[0]), rest[1:]
		}
	}
	return args
}

func hasRange(t term) bool {
	from, _, found := strings.Cut(t.name, "..")
	return found && isNumber(from) || slices.ContainsFunc(t.args, hasRange)
}

// maxRangeFacts bounds what ranges may expand to, as the size of a file bounds the rest.
const maxRangeFacts = 1_000_000

// appendRanges appends a fact for each combination of numbers from the ranges among the arguments of t.
func appendRanges(kept []term, t term, log *source.Log) []term {
	facts := []term{t}
	for i, arg := range t.args {
		if !hasRange(arg) {
			continue
		}
		first, last, _ := strings.Cut(arg.String(), "..")
		from, fromErr := strconv.Atoi(first)
		to, toErr := strconv.Atoi(last)
		switch {
		case fromErr != nil || toErr != nil || to < from:
			log.Errorf(t.at, "a range must be a whole argument and run upwards, as in state(1..5)")
			return kept
		case to-from >= (maxRangeFacts-len(kept))/len(facts):
			log.Errorf(arg.at, "ranges may stand for at most %d facts", maxRangeFacts)
			return kept
		}
		var more []term
		for _, fact := range facts {
			for n := range to - from + 1 {
				fact.args = slices.Clone(fact.args)
				fact.args[i] = term{name: strconv.Itoa(from + n), at: arg.at}
				more = append(more, fact)
			}
		}
		facts = more
	}
	return append(kept, facts...)
}

package objective

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// RankOf returns the moves that a glob names: by their action, with its arguments
// or without, by an act that they do, or by the value of an input. The rank holds where a condition does.
func RankOf(p *domain.Problem, glob string, when *domain.Expr) (backend.Rank, error) {
	rank := backend.Rank{When: when, Actions: map[*domain.Action]bool{}}
	pattern := strings.ReplaceAll(glob, " ", "")
	if _, err := path.Match(pattern, ""); err != nil {
		return rank, fmt.Errorf("SolveOptions.Prefer %s: %w", glob, err)
	}
	matches := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			ok, _ := path.Match(pattern, strings.ReplaceAll(name, " ", ""))
			return ok
		})
	}
	for i := range p.Actions {
		if a := &p.Actions[i]; a.Owner == domain.Agent && matches(a.Name, a.String()) {
			rank.Actions[a] = true
		}
	}
	for _, v := range p.Inputs {
		values := v.Values
		if v.Type.Kind == domain.Bool {
			values = []domain.Value{0, 1}
		}
		for code, value := range values {
			literal := p.FormatLiteral(v, value)
			_, name, named := strings.Cut(literal, " = ")
			if done := code > 0; v.Act && done && matches(v.Name, v.String()) || (done || !v.Act) && (matches(literal) || named && matches(name)) {
				rank.Settings = append(rank.Settings, rules.Literal{Var: v, Value: value})
			}
		}
	}
	if len(rank.Actions)+len(rank.Settings) == 0 {
		return rank, fmt.Errorf("SolveOptions.Prefer %s matches no action of the agent", glob)
	}
	return rank, nil
}

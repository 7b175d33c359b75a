package pddl

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// instantiateActions adds the ground actions, by schema and then by arguments.
func (g *grounder) instantiateActions(rules []*rule) {
	total := 0
	for _, r := range rules {
		total += r.count
	}
	g.fail(limit.Reserve(g.ctx, int64(total)*int64(unsafe.Sizeof(domain.Action{}))))
	if g.err != nil {
		return
	}
	actions := make([]domain.Action, 0, total)
	for i, a := range g.actions {
		rules[i].gather()
		g.eachInstance(rules[i], func() {
			pre := g.precondition(a.precondition)
			if pre.IsFalse() {
				return
			}
			instance := domain.Action{Name: a.text, Args: g.spell(g.binding[:len(a.variables)]), Pre: pre, Effect: g.effect(a.effect)}
			if g.hasCosts {
				instance.Cost = g.cost(a.effect)
			}
			actions = append(actions, instance)
		})
		rules[i].instances = nil
	}
	g.problem.Actions = actions
	g.labelActions()
}

func label(name string, args []string) string { return name + " " + strings.Join(args, " ") }

// labelActions reads the fairness clauses, in which a label means every action
// that has it, and then tells such actions apart. They keep their name, because
// that is what says who owns them, and get one more argument.
func (g *grounder) labelActions() {
	schemas, suspects := make(map[string]*action), make(map[string]*action)
	for _, a := range g.actions {
		shape := fmt.Sprint(a.text, " ", len(a.variables))
		if schemas[shape] != nil {
			suspects[a.text] = a
		}
		schemas[shape] = a
	}
	if len(suspects) == 0 && len(g.fairness) == 0 {
		return
	}
	labelled, clashes := make(map[string][]int), make(map[int]int)
	for i, a := range g.problem.Actions {
		if len(g.fairness) > 0 || suspects[a.Name] != nil {
			key := label(a.Name, a.Args)
			labelled[key] = append(labelled[key], i)
			if len(labelled[key]) > 1 {
				clashes[i] = len(labelled[key])
			}
		}
	}
	for _, clause := range g.fairness {
		assumption := domain.Assumption{Fair: g.indices(clause.fair, labelled), Unless: g.indices(clause.unless, labelled)}
		g.problem.Fairness = append(g.problem.Fairness, assumption)
	}
	prefix := g.freshPrefix()
	for i := range g.problem.Actions {
		if a := &g.problem.Actions[i]; clashes[i] > 0 {
			mark := fmt.Sprint(prefix, clashes[i])
			a.Args = append(a.Args, mark)
			g.log.Warnf(suspects[a.Name].at, "actions named %s share their arguments; the later one gets a last argument %s", a.Name, mark)
		}
	}
}

// freshPrefix returns a word that no object starts with.
func (g *grounder) freshPrefix() string {
	prefix := "alt"
	for _, name := range g.objectNames {
		for strings.HasPrefix(name, prefix) {
			prefix += "_"
		}
	}
	return prefix
}

func (g *grounder) indices(instances []atom, labelled map[string][]int) []int {
	var indices []int
	for i := range instances {
		indices = append(indices, labelled[label(instances[i].text, g.spell(g.arguments(&instances[i])))]...)
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}

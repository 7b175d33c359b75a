package backend_test

import (
	"context"
	"fmt"
	"hash/crc32"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestReactivePolicies(t *testing.T) {
	backends := map[string]func(context.Context, reactive.Question) (*reactive.Answer, error){
		"explicit": both()[0].VerifyReactive,
		"symbolic": both()[1].VerifyReactive,
	}
	met := map[string]int{}
	testkit.Check(t, 500, func(rt *rapid.T) {
		d := drawReactive(rt)
		for backend, verify := range backends {
			rt.Log(backend, testkit.Describe(d.q.Policy.Problem))
			a, err := verify(t.Context(), d.q)
			if len(d.initial) == 0 {
				require.ErrorIs(rt, err, reactive.ErrNoStart)
				continue
			}
			require.NoError(rt, err)
			d.check(rt, a)
			for _, outcome := range reactiveOutcomes(a) {
				met[outcome]++
			}
		}
	})
	t.Log(met)
	for _, outcome := range []string{
		"works", "several plans", "hidden", "artefact", "no-rule", "no-plan", "idle", "impossible", "loop",
		"improper", "unfaithful", "unclean", "unsound", "incomplete", "long plan",
		"avoided", "avoided within a plan", "interrupted", "interrupted within a plan", "unsatisfied rule", "hidden rule", "shadowed rule", "unreached rule",
	} {
		require.Positive(t, met[outcome], "no case was drawn for: %s", outcome)
	}
}

func reactiveOutcomes(a *reactive.Answer) []string {
	flags := map[string]bool{
		"works": a.Works, "several plans": a.Level > 1, "improper": a.Improper != nil, "unfaithful": a.Unfaithful != nil,
		"unclean": a.Unclean != nil, "unsound": a.Unsound != nil, "incomplete": a.Incomplete != nil,
		"long plan": slices.ContainsFunc(a.Edges, func(e reactive.Edge) bool { return len(e.Plan) > 2 }),
	}
	if a.Failure != nil {
		flags["hidden"], flags["artefact"], flags[string(a.Failure.Cause)] = a.Works, !a.Failure.Concrete, true
		for _, leg := range a.Failure.Legs {
			flags["interrupted"] = flags["interrupted"] || leg.Interrupted
			flags["interrupted within a plan"] = flags["interrupted within a plan"] || leg.Interrupted && len(leg.Steps) > 2
			flags["avoided within a plan"] = flags["avoided"] && leg.Blocked() && len(leg.Steps) > 1
		}
	}
	for _, use := range a.Uses {
		flags[[]string{"unsatisfied", "hidden", "shadowed", "unreached", "fired"}[use]+" rule"] = true
	}
	maps.DeleteFunc(flags, func(_ string, set bool) bool { return !set })
	return slices.Collect(maps.Keys(flags))
}

func drawReactive(t *rapid.T) *equalization {
	problem, maze := testkit.RandomProblem(t), rapid.Bool().Draw(t, "maze")
	dice := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "dice"), crc(testkit.Describe(problem))))
	oneIn := func(n int) bool { return dice.IntN(n) == 0 }
	if maze {
		problem = drawMaze(dice)
	}
	p := &reactive.Policy{Problem: problem, AllStates: oneIn(5), Solvable: oneIn(2)}
	clone := problem.Clone()
	condition := func() *domain.Expr { return testkit.RandomCondition(t, &clone.Domain) }
	for i := 0; i < 2 && oneIn(3); i++ {
		v := clone.AddFluent(domain.Var{Name: "m" + strconv.Itoa(i)})
		p.Memory = append(p.Memory, reactive.Latch{Var: v, Update: condition()})
	}
	for _, v := range problem.Fluents {
		if maze && v.Name == "hidden" && oneIn(3) {
			continue
		}
		switch f := reactive.Observed(v); dice.IntN(6 + 12*int(domain.Truth(maze).Value())) {
		case 0:
			p.Profile = append(p.Profile, reactive.Feature{Name: f.Name, Value: condition(), Known: f.Known})
		case 1:
			p.Profile = append(p.Profile, reactive.Feature{Name: f.Name, Value: domain.Ite(condition(), f.Value, domain.Const(v.Type, v.Decode(0))), Known: condition()})
		case 2:
			p.Profile = append(p.Profile, reactive.Feature{Name: f.Name, Value: f.Value, Known: condition()})
		default:
			p.Profile = append(p.Profile, f)
		}
	}
	for i := 0; i < 3 && (len(problem.Inputs) > 0 || oneIn(3)); i++ {
		guards := map[int]*domain.Expr{dice.IntN(len(problem.Actions)): condition(), dice.IntN(len(problem.Actions)): domain.True()}
		maps.DeleteFunc(guards, func(action int, _ *domain.Expr) bool { return problem.Actions[action].Owner != domain.Agent })
		p.Actions = append(p.Actions, reactive.Action{Name: "b" + strconv.Itoa(i), Guards: guards})
	}
	if oneIn(2) {
		p.Actions = nil
	}
	p.Targets = []reactive.Target{{Condition: problem.Goal}, {Condition: condition()}, {Condition: condition()}}
	// Most rules ask for what does not hold yet, or else nearly every policy would idle.
	for range 1 + dice.IntN(3) {
		var rule reactive.Rule
		for range 1 + dice.IntN(2) {
			c := reactive.Case{Target: dice.IntN(len(p.Targets))}
			c.When = domain.Not(p.Targets[c.Target].Condition)
			if oneIn(4) {
				c.When = condition()
			}
			rule = append(rule, c)
		}
		p.Rules = append(p.Rules, rule)
	}
	if maze && oneIn(2) {
		p.Targets, p.Rules = waypoints(problem.Fluents[0], dice)
	}
	for first := 0; first < len(p.Rules); {
		end := first + 1 + dice.IntN(len(p.Rules)-first)
		p.Statements, first = append(p.Statements, reactive.Statement{First: first, End: end}), end
	}
	d := equalize(reactive.Question{Policy: p, Listed: 1 << 20})
	if v := problem.Fluents[0]; oneIn(4) {
		d.q.Avoid = v.Is(v.Decode(dice.Uint64N(v.LastCode() + 1)))
	}
	if len(d.states) > 100 || len(d.actions) > 8 {
		t.Skip("too large to try every plan")
	}
	if oneIn(4) {
		d.q.Bound = 1 + dice.IntN(3)
	}
	for class := range d.members {
		for _, target := range d.targets(class) {
			d.conformant(class, target)
		}
	}
	if d.tooMany {
		t.Skip("too many plans to try")
	}
	if len(d.actions) > 0 && oneIn(3) {
		d.supplyPlans(dice, condition)
	}
	return d
}

// drawMaze returns a corridor with jumps and a hidden switch, for the long plans that other problems lack.
// It may have an environment, or a first step that depends on the switch.
func drawMaze(dice *rand.Rand) *domain.Problem {
	const last = 5
	p := &domain.Problem{}
	at, hidden := p.AddFluent(domain.Var{Name: "at", Type: domain.IntType(0, last)}), p.AddFluent(domain.Var{Name: "hidden"})
	for i := range 3 {
		var effects []*domain.Effect
		for from := range domain.Value(last + 1) {
			to := func() *domain.Effect {
				return domain.Assign(at, domain.Integer([]domain.Value{from + 1, from + 1, from + 2, domain.Value(dice.IntN(last))}[dice.IntN(4)]))
			}
			effect := []*domain.Effect{
				to(), to(), to(), domain.OneOf(to(), to()), domain.When(hidden.Expr(), to()),
				domain.All(to(), domain.Assign(hidden, domain.Not(hidden.Expr()))),
			}[dice.IntN(6)]
			effects = append(effects, domain.When(at.Is(from), effect))
		}
		p.Actions = append(p.Actions, domain.Action{Name: "a" + strconv.Itoa(i), Effect: domain.All(effects...)})
	}
	p.Init, p.Goal = at.Is(0), at.Is(last)
	somewhere := func() *domain.Expr { return at.Is(domain.Value(1 + dice.IntN(last))) }
	switch dice.IntN(4) {
	case 0:
		shove := domain.All(domain.Assign(at, domain.Integer(domain.Value(dice.IntN(last)))), domain.Assign(hidden, domain.True()))
		p.Actions = append(p.Actions, domain.Action{Name: "shove", Owner: domain.Environment, Pre: somewhere(), Effect: shove})
	case 1:
		stuck := p.AddFluent(domain.Var{Name: "stuck"})
		p.Init = domain.And(p.Init, domain.Not(stuck.Expr()))
		for i := range p.Actions {
			p.Actions[i].Pre = domain.Not(stuck.Expr())
		}
		p.Actions = append(p.Actions, domain.Action{Name: "trap", Owner: domain.Environment, Pre: somewhere(), Effect: domain.Assign(stuck, domain.True())})
	case 2:
		p.Actions[0].Pre = domain.Or(hidden.Expr(), domain.Not(at.Is(0)))
	}
	return p
}

// waypoints returns a rule that aims, from each place, at the places from one further on.
func waypoints(at *domain.Var, dice *rand.Rand) (targets []reactive.Target, rules []reactive.Rule) {
	var rule reactive.Rule
	for from := range at.Type.Hi {
		beyond := min(from+domain.Value(dice.IntN(4)), at.Type.Hi-1)
		rule = append(rule, reactive.Case{When: at.Is(from), Target: len(targets)})
		targets = append(targets, reactive.Target{Condition: domain.Binary(domain.OpLess, domain.Integer(beyond), at.Expr())})
	}
	return targets, []reactive.Rule{rule}
}

func crc(text string) uint64 { return uint64(crc32.ChecksumIEEE([]byte(text))) }

func (d *equalization) supplyPlans(dice *rand.Rand, condition func() *domain.Expr) {
	plan := func(dice *rand.Rand) (names []string) {
		for range 1 + dice.IntN(2) {
			names = append(names, d.actions[dice.IntN(len(d.actions))].Name)
		}
		return names
	}
	if p := d.q.Policy; dice.IntN(2) == 0 {
		for _, target := range p.Targets {
			p.Table = append(p.Table, reactive.Entry{From: domain.Or(condition(), condition()), To: target.Condition, Plan: plan(dice)})
		}
		return
	}
	d.q.Planner = func(from reactive.Class, target int) (plans [][]string, _ error) {
		class := d.class(from.Member)
		dice := rand.New(rand.NewPCG(crc(class), uint64(target)))
		if right := d.conformant(class, target); right != nil && dice.IntN(4) > 0 {
			plans = append(plans, d.actions.Names(right[dice.IntN(len(right))]))
		}
		if dice.IntN(3) == 0 {
			plans = append(plans, plan(dice))
		}
		return plans, nil
	}
}

func (d *equalization) check(t *rapid.T, a *reactive.Answer) {
	equalized := d.execute(false)
	states, profiles := set{}, set{}
	for _, s := range d.states {
		known := d.q.Policy.Known(s)
		for _, l := range d.q.Policy.Memory {
			delete(known, l.Var.String())
		}
		states[pointName(d.q.Policy.Forget(s))], profiles[fmt.Sprint(known)] = true, true
	}
	require.Equal(t, fmt.Sprint(len(states), len(d.initial), len(profiles), len(d.members), len(equalized.next), len(d.actions)),
		fmt.Sprint(a.States, a.Initial, a.Profiles, a.Classes, a.Reachable, len(a.Actions)))
	require.Equal(t, equalized.works, a.Works)
	worksInModel := d.execute(true).works
	require.Equal(t, equalized.works && worksInModel, a.Failure == nil)
	if a.Failure != nil {
		require.Equal(t, !worksInModel, a.Failure.Concrete)
		d.checkRun(t, a.Failure)
	}
	for i, s := range d.q.Policy.Statements {
		require.Equal(t, d.use(s, equalized.next), a.Uses[i])
	}
	d.checkGraph(t, a, equalized)
	d.checkProfile(t, a)
	d.checkSupplied(t, a, equalized)
}

func (d *equalization) checkGraph(t *rapid.T, a *reactive.Answer, x execution) {
	require.Len(t, a.Nodes, len(x.next))
	drawn, highest := map[string]set{}, 0
	for _, n := range a.Nodes {
		class := d.class(n.Member)
		level, ok := x.level[class]
		if !ok {
			level = reactive.NoLevel
		}
		highest = max(highest, level)
		require.Equal(t, []int{len(d.members[class]), x.depth[class], level}, []int{int(n.Size.Int64()), n.Depth, n.Level})
		drawn[class] = (set{})
		if x.next[class][broken] {
			drawn[class][broken] = true
		}
	}
	for _, e := range a.Edges {
		from, to := d.class(a.Nodes[e.From].Member), d.class(a.Nodes[e.To].Member)
		d.checkChoice(t, from, e.Target, e.Plan)
		require.True(t, res(d.abstract, from, e.Plan)[to])
		drawn[from][to] = true
	}
	require.Equal(t, x.next, drawn)
	if a.Works {
		require.Equal(t, highest, a.Level)
	}
}

func (d *equalization) checkChoice(t *rapid.T, class string, target int, plan []int) {
	require.Contains(t, d.targets(class), target)
	require.True(t, slices.ContainsFunc(d.reach(class, target), func(p []int) bool { return slices.Equal(p, plan) }))
}

// checkSteps checks that a leg follows a plan of the policy.
func (d *equalization) checkSteps(t *rapid.T, leg reactive.Leg, phi map[string][]set, point func(domain.State) string) {
	d.checkChoice(t, d.class(leg.From()), leg.Target, leg.Plan)
	for i, step := range leg.Steps[1:] {
		require.True(t, phi[point(leg.Steps[i].State)][leg.Plan[i]][point(step.State)])
	}
}

// checkLeg also checks that it breaks off only where it must.
func (d *equalization) checkLeg(t *rapid.T, leg reactive.Leg, phi map[string][]set, point func(domain.State) string) {
	d.checkSteps(t, leg, phi, point)
	if leg.Blocked() {
		require.Empty(t, phi[point(leg.To())][leg.Plan[len(leg.Steps)-1]])
	}
}

func (d *equalization) checkRun(t *rapid.T, r *reactive.Run) {
	p, phi, point := d.q.Policy, d.abstract, d.class
	if r.Concrete {
		phi, point = d.concrete, pointName
		trace, _ := p.Trace(r)
		require.NoError(t, p.Problem.Replay(trace))
	}
	require.False(t, every(d.initial, func(s string) bool { return point(d.states[s]) != point(r.Legs[0].From()) }))
	for i, leg := range r.Legs {
		class, last := d.class(leg.From()), i == len(r.Legs)-1
		if leg.Interrupted {
			own := len(leg.Steps) - 1
			require.True(t, !last && (r.Cause != reactive.Loop || i < r.Loop))
			require.Equal(t, point(r.Legs[i+1].From()), point(leg.To()))
			require.True(t, d.exogenous[point(leg.Steps[own-1].State)][point(leg.To())])
			leg.Steps = leg.Steps[:own]
		}
		isCut := leg.Interrupted || last && r.Cause == reactive.Avoided
		if isCut {
			require.Equal(t, leg.Interrupted, d.avoids(point(leg.To())))
		}
		if isCut && leg.Target == reactive.NoTarget {
			require.Len(t, leg.Steps, 1)
			continue
		}
		require.False(t, d.satisfies(class, p.Problem.Goal) || r.Concrete && p.Problem.Goal.Holds(leg.From()))
		switch {
		case isCut:
			d.checkSteps(t, leg, phi, point)
			continue
		case last && r.Cause == reactive.NoRule:
			require.Empty(t, d.targets(class))
			return
		case last && r.Cause == reactive.NoPlan:
			require.Contains(t, d.targets(class), leg.Target)
			for _, target := range d.targets(class) {
				require.Empty(t, d.reach(class, target))
			}
			return
		case !last:
			require.Equal(t, point(r.Legs[i+1].From()), point(leg.To()))
		case r.Cause == reactive.Loop:
			require.Equal(t, point(r.Legs[r.Loop].From()), point(leg.To()))
		}
		d.checkLeg(t, leg, phi, point)
		require.Equal(t, last && r.Cause == reactive.Impossible, leg.Blocked())
		require.Equal(t, last && r.Cause == reactive.Idle, len(leg.Plan) == 0)
	}
}

func (d *equalization) checkProfile(t *rapid.T, a *reactive.Answer) {
	proper, faithful := d.conditions()
	clean := every(d.initial, func(s string) bool {
		return every(d.members[d.class(d.states[s])], func(other string) bool { return d.initial[other] })
	})
	require.Equal(t, []bool{proper, faithful, clean}, []bool{a.Improper == nil, a.Unfaithful == nil, a.Unclean == nil})
	for _, b := range []*reactive.Breach{a.Improper, a.Unfaithful} {
		if b != nil {
			require.True(t, d.abstract[d.class(b.From)][b.Action][d.class(b.To)])
			require.Contains(t, d.states, pointName(b.From))
			require.Contains(t, d.states, pointName(b.To))
		}
	}
	if b := a.Improper; b != nil {
		require.False(t, d.hasPredecessor(d.class(b.From), b.Action, pointName(b.To)))
	}
	if b := a.Unfaithful; b != nil {
		require.False(t, d.hasSuccessor(pointName(b.From), b.Action, d.class(b.To)))
	}
	if s := a.Unclean; s != nil {
		require.True(t, d.initial[pointName(s.Initial)] && !d.initial[pointName(s.State)] && d.members[d.class(s.Initial)][pointName(s.State)])
	}
}

func (d *equalization) checkSupplied(t *rapid.T, a *reactive.Answer, x execution) {
	sound, complete := true, true
	for class := range x.next {
		if d.satisfies(class, d.q.Policy.Problem.Goal) {
			continue
		}
		for _, target := range d.targets(class) {
			plans := d.reach(class, target)
			complete = complete && (plans != nil || d.conformant(class, target) == nil)
			sound = sound && !slices.ContainsFunc(plans, func(plan []int) bool { return !d.isConformant(class, target, plan) })
		}
	}
	require.Equal(t, []bool{sound, complete}, []bool{a.Unsound == nil, a.Incomplete == nil})
	if leg := a.Unsound; leg != nil {
		d.checkLeg(t, *leg, d.abstract, d.class)
		require.True(t, leg.Blocked() || !d.satisfies(d.class(leg.To()), d.q.Policy.Targets[leg.Target].Condition))
	}
	if leg := a.Incomplete; leg != nil {
		require.Empty(t, d.reach(d.class(leg.From()), leg.Target))
		require.True(t, d.isConformant(d.class(leg.From()), leg.Target, leg.Plan))
	}
}

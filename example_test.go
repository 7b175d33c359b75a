package holdfast_test

import (
	"context"
	"fmt"
	"log"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
)

func ExampleLoad() {
	ctx := context.Background()
	m, err := holdfast.Load(ctx, []string{"models/examples/courier/courier.pddl"}, holdfast.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	info, err := m.Info(ctx, holdfast.InfoOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(info.Reachable, "states")
	// Output: 10 states
}

// A tank leaks, and pumping adds one unit or two. How soon can it always be full again?
func ExampleNewModel() {
	var p domain.Problem
	level := p.AddFluent(domain.Var{Name: "level", Type: domain.IntType(0, 3)})
	add := func(n domain.Value) *domain.Effect {
		return domain.Assign(level, domain.Binary(domain.OpAdd, level.Expr(), domain.Integer(n)))
	}
	p.Actions = []domain.Action{
		{Name: "pump", Effect: domain.OneOf(add(1), add(2))},
		{Name: "leak", Owner: domain.Environment, Effect: add(-1)},
	}
	p.Init, p.Goal = level.Is(3), level.Is(3)

	m, err := holdfast.NewModel(&p)
	if err != nil {
		log.Fatal(err)
	}
	s, err := m.Solve(context.Background(), holdfast.SolveOptions{Window: holdfast.LeastWindow()})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Wins, *s.K)
	// Output: true 3
}

func ExampleModel_Solve() {
	ctx := context.Background()
	m, err := holdfast.Parse(ctx, "coin.dl", []byte(`
		start(tails). goal(heads).
		trans(tails, toss, heads). trans(tails, toss, tails).`), holdfast.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	s, err := m.Solve(ctx, holdfast.SolveOptions{Kind: holdfast.Strong})
	if err != nil {
		log.Fatal(err)
	}
	defeat, err := s.Defeat(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(defeat.Reason)
	// Output: state tails has no strong policy
}

func ExampleSolution_Policy() {
	ctx := context.Background()
	m, err := holdfast.Load(ctx, []string{"models/examples/cyclic/cyclic.dl"}, holdfast.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	s, err := m.Solve(ctx, holdfast.SolveOptions{Region: true})
	if err != nil {
		log.Fatal(err)
	}
	found, err := s.Policy(ctx, holdfast.AsRules)
	if err != nil {
		log.Fatal(err)
	}
	p := m.Problem()
	b, _ := p.LookupSymbol("b")
	if move, ok := found.Move(domain.State{b}); ok {
		fmt.Println("in b, do", p.FormatMove(move))
	}
	// Output: in b, do x
}

func ExampleModel_Check() {
	ctx := context.Background()
	m, err := holdfast.Parse(ctx, "counter.smv", []byte(`
		MODULE main
		VAR n : 0..3;
		ASSIGN init(n) := 0; next(n) := (n + 1) mod 4;`), holdfast.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := m.Check(ctx, holdfast.CheckOptions{Properties: []holdfast.Property{{Logic: holdfast.Invariant, Formula: "n < 2"}}})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range report.Specs[0].Trace.Steps {
		fmt.Println(m.Problem().FormatState(step.State))
	}
	// Output:
	// {n = 0}
	// {n = 1}
	// {n = 2}
}

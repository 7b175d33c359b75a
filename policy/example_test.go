package policy_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/policy"
)

// A controller loads a stored policy and asks it what to do in each state that it senses.
func Example() {
	var problem domain.Problem
	level := problem.AddFluent(domain.Var{Name: "level", Type: domain.IntType(0, 9)})
	by := func(n domain.Value) *domain.Effect {
		return domain.Assign(level, domain.Binary(domain.OpAdd, level.Expr(), domain.Integer(n)))
	}
	problem.Actions = []domain.Action{{Name: "fill", Effect: by(1)}, {Name: "drain", Effect: by(-1)}}

	rules := "when level < 4 do fill\nwhen level > 6 do drain\n"
	p, err := policy.Parse(context.Background(), "tank.policy", []byte(rules), &problem)
	if err != nil {
		log.Fatal(err)
	}
	for _, sensed := range []domain.State{{1}, {5}, {8}} {
		if move, ok := p.Move(sensed); ok {
			fmt.Println(problem.FormatState(sensed), problem.FormatMove(move))
		} else {
			fmt.Println(problem.FormatState(sensed), "rest")
		}
	}
	if err := p.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {level = 1} fill
	// {level = 5} rest
	// {level = 8} drain
	// # holdfast rules 1
	// when level < 4 do fill
	// when level > 6 do drain
}

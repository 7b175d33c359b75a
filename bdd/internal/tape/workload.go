package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// realSteps is the length, in steps of the native kernel, at which the tape of a real run ends.
const realSteps = 8_000_000

var errFull = errors.New("the tape is full")

// record runs a workload, and returns the tape of its busiest manager.
func record(workload string, args []string) (*tape, error) {
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	generate, maxSteps := generators[workload], int64(math.MaxInt64)
	if generate == nil {
		maxSteps = realSteps
	}
	var recorders []*recorder
	plain := engine.Tap
	defer func() { engine.Tap = plain }()
	engine.Tap = func(config engine.Config, open func(engine.Config) engine.Engine) engine.Engine {
		recorders = append(recorders, newRecorder(config, open, maxSteps, func() { stop(errFull) }))
		return recorders[len(recorders)-1]
	}
	if generate != nil {
		n, err := strconv.Atoi(args[0])
		if err != nil || n < 2 {
			return nil, fmt.Errorf("%s needs a size of at least 2", workload)
		}
		generate(bdd.New(bdd.Options{}), n)
	} else if err := runHoldfast(ctx, workload, args); err != nil && ctx.Err() == nil {
		return nil, err
	}
	if len(recorders) == 0 {
		return nil, errors.New("the run used no BDD")
	}
	return slices.MaxFunc(recorders, func(a, b *recorder) int { return cmp.Compare(a.meter.Steps, b.meter.Steps) }).finish(), nil
}

var generators = map[string]func(*bdd.Manager, int) bdd.BDD{"queens": queens, "cyclers": cyclers}

// queens returns the ways to place n queens on a board of side n so that none attacks another.
func queens(m *bdd.Manager, n int) bdd.BDD {
	squares := m.NewVars(n * n)
	board := m.True()
	for row := range slices.Chunk(squares, n) {
		occupied := m.False()
		for _, v := range row {
			occupied = occupied.Or(m.Var(v))
		}
		board = board.And(occupied)
	}
	for i, v := range squares {
		var attacked []bdd.Literal
		for j, w := range squares {
			if down, across := i/n-j/n, i%n-j%n; i != j && (down == 0 || across == 0 || down == across || down == -across) {
				attacked = append(attacked, bdd.Literal{Var: w})
			}
		}
		board = board.And(m.Var(v).Implies(m.Cube(attacked...)))
	}
	return board
}

// cyclers returns the reachable states of Milner's scheduler, by one monolithic relation. Cycler i
// is offered the token, takes it and starts its task, then passes it on; the task ends at any time.
func cyclers(m *bdd.Manager, n int) bdd.BDD {
	const offered, running, holding, bits = 0, 1, 2, 3
	var current, next []bdd.Var
	var start []bdd.Literal
	for i := range bits * n {
		current, next = append(current, m.NewVar()), append(next, m.NewVar())
		start = append(start, bdd.Literal{Var: current[i], Value: i == offered})
	}
	relation := m.False()
	move := func(before, after map[int]bool) {
		step := m.True()
		for i := range slices.Backward(current) {
			if value, tested := before[i]; tested {
				step = step.And(m.Lit(current[i], value))
			}
			if value, set := after[i]; set {
				step = step.And(m.Lit(next[i], value))
			} else {
				step = step.And(m.Var(current[i]).Iff(m.Var(next[i])))
			}
		}
		relation = relation.Or(step)
	}
	for i := 0; i < bits*n; i += bits {
		move(map[int]bool{i + offered: true, i + running: false}, map[int]bool{i + offered: false, i + running: true, i + holding: true})
		move(map[int]bool{i + holding: true}, map[int]bool{i + holding: false, (i+bits)%(bits*n) + offered: true})
		move(map[int]bool{i + running: true}, map[int]bool{i + running: false})
	}
	frame := m.Frame(current, next, bdd.VarSet{})
	reached := m.Cube(start...)
	for before := m.False(); !reached.Equal(before); {
		before, reached = reached, reached.Or(reached.Image(relation, frame))
	}
	return reached
}

// runHoldfast checks the specs of a model or computes its strong-cyclic region, on one core.
func runHoldfast(ctx context.Context, command string, files []string) error {
	model, err := holdfast.Load(ctx, files, holdfast.LoadOptions{})
	if err != nil {
		return err
	}
	options := holdfast.Options{Backend: holdfast.Symbolic, Jobs: 1}
	switch command {
	case "check":
		_, err = model.Check(ctx, holdfast.CheckOptions{Options: options})
	case "solve":
		_, err = model.Solve(ctx, holdfast.SolveOptions{Options: options, Kind: holdfast.StrongCyclic, Region: true})
	default:
		err = fmt.Errorf("unknown workload %q", command)
	}
	return err
}

// Command tape records the BDD operations of a workload on a tape, and plays a tape on one of
// the engines of package bdd. The benchmark's kernel suite runs it.
//
//	tape record TAPE queens N | cyclers N | check FILE | solve FILE…
//	tape native|rudd TAPE
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/holdfast-mc/holdfast/bdd"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "replay:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) >= 4 && args[0] == "record" {
		t, err := record(args[2], args[3:])
		if err != nil {
			return err
		}
		return os.WriteFile(args[1], t.encode(), 0o666)
	}
	for _, engine := range []bdd.Engine{bdd.Native, bdd.Rudd} {
		if len(args) == 2 && args[0] == engine.String() {
			data, err := os.ReadFile(args[1])
			if err != nil {
				return err
			}
			t, err := decode(data)
			if err != nil {
				return fmt.Errorf("%s: %w", args[1], err)
			}
			m := bdd.New(bdd.Options{Engine: engine})
			digest := t.play(m)
			s := m.Stats()
			fmt.Printf("%016x %d instructions, %d steps, %d collections\n", digest, len(t.instructions), s.Steps, s.Collections)
			return nil
		}
	}
	return errors.New("usage: replay record TAPE WORKLOAD ARGUMENT…, or replay native|rudd TAPE")
}

package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
)

// addFlags declares the flags that every subcommand has.
func (s *session) addFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar((*string)(&s.options.Backend), "backend", string(holdfast.Symbolic), "compute with this `backend`: symbolic or explicit")
	flags.StringVar((*string)(&s.options.Engine), "bdd", string(holdfast.Native), "use this BDD `engine`: native or rudd")
	flags.IntVar(&s.options.Jobs, "jobs", 0, "use at most `N` cores; with 1 the output is the same on every run")
	flags.BoolVar(&s.json, "json", false, "print one JSON object")
	flags.BoolVar(&s.strict, "strict", false, "exit with 2 if there is a warning")
	flags.BoolVar(&s.full, "full", false, "show every fluent at every step of a trace")
	flags.Var(&s.timeout, "timeout", "give up after this long, as in 10s or 5m")
	flags.Var(&s.memory, "memory", "give up beyond this much memory, as in 500M or 4G (default most of the machine's)")
	flags.StringVar(&s.loading.Format, "format", "", "read the model in this `format`: pddl, smv, cplus, qnp, facts or aiger")
	flags.StringVar(&s.loading.Init, "init", "", "replace the initial states by those that satisfy this `formula`")
	flags.StringVar(&s.loading.Goal, "goal", "", "replace the goal by this `formula`")
	flags.StringArrayVar(&s.loading.Env, "env", nil, "give the environment the actions whose names match this `glob` (repeatable)")
	flags.StringVar(&s.loading.EnvWhen, "env-when", "", "give the environment the moves that satisfy this `formula`")
	flags.StringArrayVar(&s.loading.EnvInputs, "env-input", nil, "let the environment set, before each move, the inputs whose names match this `glob` (repeatable)")
	flags.StringVar(&s.loading.OrderFile, "order", "", "start from the variable order in this NuSMV .ord `file`")
	offer(root, "backend", "symbolic", "explicit")
	offer(root, "bdd", "native", "rudd")
	offer(root, "format", "pddl", "smv", "cplus", "qnp", "facts", "aiger")
}

// kindFlags are --kind and -k, which say what winning means.
type kindFlags struct {
	kind   holdfast.Kind
	window windowFlag
}

func (f *kindFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar((*string)(&f.kind), "kind", "", "the `kind` of winning: weak, strong, strong-cyclic, maintain, fair, safety, recovering or viable (default by the model)")
	cmd.Flags().VarP(&f.window, "window", "k", "for maintain, the steps the agent gets without interference")
	offer(cmd, "kind", "weak", "strong", "strong-cyclic", "maintain", "fair", "safety", "recovering", "viable")
}

type windowFlag struct {
	holdfast.Window
	text string
}

func (w *windowFlag) Type() string   { return "N|min" }
func (w *windowFlag) String() string { return w.text }

func (w *windowFlag) Set(text string) error {
	w.text = text
	if text == "min" {
		w.Window = holdfast.LeastWindow()
		return nil
	}
	k, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return errors.New("expected a number of steps, or min")
	}
	w.Window = holdfast.Within(int(k))
	return nil
}

// A durationFlag also takes a bare number, as seconds.
type durationFlag time.Duration

func (d *durationFlag) Type() string { return "time" }

func (d *durationFlag) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *durationFlag) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("expected a time such as 10s or 5m")
	}
	*d = durationFlag(value)
	return nil
}

// A sizeFlag is a number of bytes; its suffixes are powers of 1024.
type sizeFlag int64

func (b *sizeFlag) Type() string { return "size" }

func (b *sizeFlag) String() string {
	if *b == 0 {
		return ""
	}
	return strconv.FormatInt(int64(*b)>>20, 10) + "M"
}

func (b *sizeFlag) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	scale := 1.0
	for i, suffix := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(number, suffix); ok {
			number, scale = rest, math.Pow(1024, float64(i+1))
			break
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := n * scale; err == nil && bytes >= 1<<20 && bytes < 1<<62 {
		*b = sizeFlag(bytes)
		return nil
	}
	return errors.New("expected a size of at least 1M, such as 500M or 4G")
}

package main

import "strings"

// The library's errors and warnings name its options. asFlags spells them as this command's flags.
var asFlags = strings.NewReplacer(
	"LoadOptions.Format", "--format",
	"LoadOptions.Init", "--init",
	"LoadOptions.Goal", "--goal",
	"LoadOptions.EnvWhen", "--env-when",
	"LoadOptions.Env", "--env",
	"Goals.Then", "--then",
	"Goals.Else", "--else",
	"Goals.Recur", "--recur",
	"Goals.Avoid", "--avoid",
	"SolveOptions.Shape", "--shape",
	"SolveOptions.Prefer", "--prefer",
	"SolveOptions.LeastCost", "--least-cost",
	"VerifyOptions.Kind", "--kind",
	"LoadRaw.sas", "--sas",
	"LoadRaw.fsap", "--fsap",
	"CheckOptions.Only", "--only",
	"CheckOptions.Properties[ctl]", "--ctl",
	"CheckOptions.Properties[ltl]", "--ltl",
	"CheckOptions.Properties[invar]", "--invar",
	"CheckOptions.Properties", "--ctl, --ltl or --invar",
	"DiagnoseOptions.PlanFile", "--plan",
	"DiagnoseOptions.Intended", "--intended",
	"ConvertOptions.To", "--to",
	"ConvertOptions.Kind", "--kind",
	"ConvertOptions.Window", "-k",
	"ConvertOptions.Linear", "--linear",
	"ConvertOptions.Direct", "--direct",
	"ConvertOptions.NoSimplify", "--no-simplify",
	"ConvertOptions.StackDepth", "--stack-depth",
	"ConvertOptions.CounterBits", "--counter-bits",
).Replace

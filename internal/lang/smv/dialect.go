package smv

import (
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Other tools extend or change the language. This file names them in errors.

const (
	cadence    = "this is Cadence SMV, which is not read; holdfast reads the language of NuSMV 2"
	timed      = "timed models and their clocks belong to nuXmv, and are not read; count time in a range of integers"
	parametric = "predicate abstraction and parameter synthesis belong to nuXmv, and are not read"
	unbounded  = "unbounded integers belong to nuXmv, and are not read; integers need bounds, as in 0..100"
)

// foreignTypes holds the errors for the types of nuXmv, which look like the names of modules.
var foreignTypes = map[string]string{
	"integer": unbounded, "Integer": unbounded, "real": syntax.NoReals, "Real": syntax.NoReals, "clock": timed,
}

var nuXmvFunctions = syntax.Words("floor pow sqrt exp ln sin cos tan asin acos atan time_until time_since")

// foreignFunction returns the error for a function of nuXmv.
func foreignFunction(name string) string {
	return fmt.Sprintf("the function %s belongs to nuXmv, and is not read", name)
}

// signs lists runs of tokens that give a dialect away. An underscore stands for any name, and
// a caret for the start of a line.
var signs = []struct {
	tokens  []string
	message string
}{
	{strings.Fields("@ TIME_DOMAIN"), timed},
	{strings.Fields("^ URGENT"), timed},
	{strings.Fields("^ PRED"), parametric},
	{strings.Fields("^ MIRROR"), parametric},
	{strings.Fields("^ PARSYNTH"), parametric},
	{strings.Fields("f '"), syntax.NoReals},
	{strings.Fields("^ module _ ("), cadence},
	{strings.Fields("^ typedef _"), cadence},
	{strings.Fields("^ scalarset _"), cadence},
	{strings.Fields("^ ordset _"), cadence},
	{strings.Fields("MODULE _ ( ) {"), cadence},
	{strings.Fields(": assert"), cadence},
}

// refuseDialect looks for the sign of another dialect in a file that did not parse. If there
// is one, it replaces the errors in the log, which would only mislead.
func (r *reader) refuseDialect(file source.Span) bool {
	p := syntax.NewModelParser(file, &source.Log{}, nil, func() bool { return r.ended() == nil })
	for end := 0; p.Token.Kind != syntax.End; end = p.Take().At.End {
		startsLine := end == 0 || strings.Contains(file.File.Text[end:p.Token.At.Start], "\n")
		for _, sign := range signs {
			if startsWith(*p, startsLine, sign.tokens) {
				*r.log = source.Log{}
				r.log.Errorf(p.Token.At, "%s", sign.message)
				return true
			}
		}
	}
	return false
}

// startsWith reports whether a sign comes next. What is being declared or assigned is a name, and no sign.
func startsWith(p syntax.Parser, startsLine bool, sign []string) bool {
	for _, text := range sign {
		switch {
		case text == "^" && startsLine:
		case text == "_" && p.Token.IsName(), p.Token.Is(text):
			p.Take()
		default:
			return false
		}
	}
	return !p.Token.Is(":=") && !p.Token.Is(":") && !p.Token.Is(";")
}

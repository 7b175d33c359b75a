// Package policy executes stored policies: it loads one for a problem, gives the
// action for a state, and writes it back. It needs no BDD and no solver.
//
// It reads holdfast's rule and diagram files of every version, and the output of
// the planners PRP and PR2. Loading does not check that a policy wins, nor that
// the moves it offers are possible; holdfast.Model.Verify does.
package policy

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/atomicfile"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Policy offers moves of the agent in the states of one problem. It never
// changes, and is safe for concurrent use.
type Policy struct {
	handle
	warnings []string
}

type handle = rules.Handle

// Load reads the policy at a path, in whichever format it has; "-" is standard
// input. For a planner's raw policy.out it also reads the output.sas and the
// policy.fsap beside it.
func Load(ctx context.Context, path string, problem *domain.Problem) (*Policy, error) {
	return LoadRaw(ctx, path, "", "", problem)
}

// LoadRaw is [Load] with the paths of a planner's output.sas and policy.fsap.
// Either may be empty, and is then sought beside the policy.
func LoadRaw(ctx context.Context, path, sas, fsap string, problem *domain.Problem) (*Policy, error) {
	files, err := policyfile.Open(policyfile.Paths{Policy: path, Variables: sas, Forbidden: fsap})
	if err != nil {
		return nil, err
	}
	return read(ctx, files, problem)
}

// Parse reads a policy from memory. The name stands for the file in messages.
func Parse(ctx context.Context, name string, content []byte, problem *domain.Problem) (*Policy, error) {
	file, err := source.Decode(name, content)
	if err != nil {
		return nil, err
	}
	return read(ctx, policyfile.Files{Policy: file}, problem)
}

func read(ctx context.Context, files policyfile.Files, problem *domain.Problem) (*Policy, error) {
	p, warnings, err := policyfile.Read(ctx, problem, files)
	if err != nil {
		return nil, err
	}
	return rules.Attach(&Policy{warnings: warnings}, p), nil
}

// Warnings returns what was doubtful in the file of the policy, one line each.
func (p *Policy) Warnings() []string { return slices.Clone(p.warnings) }

// Move returns a move to take in a state, the same on every call, or false if the
// policy offers none. It panics unless the state has a value for each fluent.
func (p *Policy) Move(s domain.State) (domain.Move, bool) {
	for m := range p.Moves(s) {
		return m, true
	}
	return domain.Move{}, false
}

// Moves yields every move that the policy offers in a state; see [Policy.Move].
func (p *Policy) Moves(s domain.State) iter.Seq[domain.Move] {
	inner := rules.Of(&p.handle)
	if len(s) != len(inner.Problem.Fluents) {
		panic("policy: the state does not have one value for each fluent of the problem")
	}
	return inner.Moves(s)
}

// Write writes the policy as rules, or as a decision diagram if it is one.
func (p *Policy) Write(w io.Writer) error { return policyfile.Write(w, rules.Of(&p.handle)) }

// Save writes the policy to a file, which is replaced in one step or not at all.
func (p *Policy) Save(path string) error { return atomicfile.Write(path, p.Write) }

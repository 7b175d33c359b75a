package picture

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A RuleList shows the first rules of a policy. Stepping marks the one that applies.
type RuleList struct {
	Rules   []listedRule
	Remarks []string
}

type listedRule struct {
	Text string
	Use  string // in how many states it applies, if that is known
}

func (c *closure) ruleList() *RuleList {
	p, list := c.policy, &RuleList{}
	switch {
	case p.Diagram != nil:
		list.Remarks = []string{fmt.Sprintf("The policy is a decision diagram of %s, so it has no rules to show.", report.Plural(len(p.Diagram.Nodes), "node"))}
		return list
	case len(p.Rules) == 0:
		list.Remarks = []string{"The policy has no rules, and offers nothing."}
		return list
	}
	uses := map[int]int{}
	for _, s := range c.states {
		uses[s.rule]++
	}
	for line := range policyfile.RuleLines(p) {
		if len(list.Rules) == maxRules {
			break
		}
		rule := listedRule{Text: cutTo(line, maxRuleLength)}
		if c.whole {
			rule.Use = report.Plural(uses[len(list.Rules)], "state")
		}
		list.Rules = append(list.Rules, rule)
	}
	list.Remarks = []string{"The first rule whose condition holds applies."}
	if c.whole {
		list.Remarks[0] += " Beside each is the number of states on the runs in which it does."
	}
	if len(p.Rules) > maxRules {
		list.Remarks = append(list.Remarks, fmt.Sprintf("The other %d rules are left out.", len(p.Rules)-maxRules))
	}
	return list
}

// A conduct is what the policy does in a state, in so few words that many states share it.
type conduct struct {
	Rule   int    // counted from 1, or 0 if the rules are too many to tell apart
	Action string // the first on offer, without its arguments
}

// conductIn returns the conduct in a state, or the zero value if the policy offers nothing there.
func (c *closure) conductIn(id int) conduct {
	var how conduct
	r := c.states[id]
	first := slices.IndexFunc(r.out, func(t transition) bool { return !t.environment })
	if first < 0 {
		return how
	}
	if r.rule != rules.NoRule && len(c.policy.Rules) <= maxConducts {
		how.Rule = r.rule + 1
	}
	move, d := r.out[first].move, &c.policy.Problem.Domain
	how.Action = d.Actions[move.Action].Name
	if len(d.Inputs) > 0 {
		how.Action = d.FormatMove(move)
	}
	return how
}

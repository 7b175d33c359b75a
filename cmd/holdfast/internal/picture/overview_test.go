package picture

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestTheOverviewInChromium(t *testing.T) {
	p := counter(99)
	odd := domain.Eq(domain.Binary(domain.OpMod, p.Problem.Fluents[0].Expr(), domain.Integer(2)), domain.Integer(1))
	p = rules.NewRules(p.Problem, rules.Header{}, append([]rules.Rule{rules.When(odd, rules.Choice{})}, p.Rules...))
	portrait, err := Policy(t.Context(), p, Aim{Kind: backend.StrongCyclic}, nil)
	require.NoError(t, err)
	page := &Page{Sections: []Section{{Rules: portrait.Rules}, {Graph: portrait.Graph, Overview: portrait.Overview}}}
	seen := browse[map[string][]string](t, page, `
		const all = (selector) => [...document.querySelectorAll(selector)];
		const texts = (selector) => all(selector).map((e) => e.textContent);
		const where = () => {
			const cell = all(".overview .current")[0];
			return [texts("aside h3"), cell.parentNode.cells[0].textContent, cell.cellIndex, texts("aside .rule")[0].slice(0, 6), texts(".rules .current span")].join(" / ");
		};
		const click = (selector, i) => (all(selector).at(i).click(), where());
		return {
			walk: [where(), click(".outcomes button", 0), click(".overview button", -3), click(".outcomes button", 0), click(".restart", 0)],
			columns: texts(".overview thead th"),
			last: texts(".overview tbody tr:nth-last-child(-n+2) > *"),
			boxes: texts(".node"),
			injected: texts("u"),
		};`)
	assert.Equal(t, map[string][]string{
		"walk": {
			"Step 0: level 99 / 99 / 2 / rule 1 / 50 states", "Step 1: level 98 / 97–98 / 3 / rule 2 / 49 states",
			"Step 0: level 1 / 1–2 / 2 / rule 1 / 50 states", "Step 1: in the goal / goal / 1 /  / ", "Step 0: level 99 / 99 / 2 / rule 1 / 50 states",
		},
		"columns": {"level", "states", "rule 1" + markup, "rule 2" + markup},
		"last":    {"1–2", "2", "1", "1", "goal", "1", "", ""},
		"boxes":   {}, "injected": {},
	}, seen)
}

func TestAnOverviewCountsEachStateOnceAndLeadsToTheGoal(t *testing.T) {
	ctx, steps := t.Context(), 0
	testkit.Check(t, 150, func(t *rapid.T) {
		q := backend.Question{Kind: backend.StrongCyclic}
		solved, err := backend.Open(backend.Explicit, backend.Options{}).Region(ctx, testkit.RandomProblem(t), q)
		require.NoError(t, err)
		if !solved.Summary().Wins || solved.Summary().Universe.Sign() == 0 {
			return
		}
		policy, err := solved.Policy(ctx, rules.AsFits, true)
		require.NoError(t, err)
		c, err := explore(ctx, policy, Aim{Kind: q.Kind}, nil)
		require.NoError(t, err)
		o, sizes := c.overview(1, nil), c.rings()
		require.Len(t, o.Rows, len(sizes))
		for i, row := range o.Rows {
			level, acting := len(sizes)-1-i, 0
			require.EqualValues(t, sizes[level].Int64(), row.All.Count)
			require.Equal(t, level, o.Nodes[row.All.Node].Level)
			for column, cell := range row.Cells {
				acting += cell.Count
				if node := o.Nodes[cell.Node]; cell.Count > 0 {
					require.Equal(t, []int{i, column}, []int{node.Row, node.Conduct})
				}
			}
			if level > 0 {
				require.Equal(t, strconv.Itoa(level), row.Levels)
				require.Equal(t, row.All.Count, acting)
				steps++
			}
		}
		for _, node := range o.Nodes {
			closer := node.Goal
			for _, outcome := range node.Outcomes {
				closer = closer || o.Nodes[outcome.To].Level < node.Level
			}
			require.True(t, closer)
		}
	})
	assert.Positive(t, steps)
}

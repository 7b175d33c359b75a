package picture

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"html"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

// markup is short enough to be drawn whole.
const markup = `</script><u>"\N&lt;'\`

// counter returns a policy that counts down from n to the goal at 0, by an action that may do nothing.
func counter(n domain.Value) *rules.Policy {
	p := &domain.Problem{}
	x := p.AddFluent(domain.Var{Name: markup, Type: domain.IntType(0, n)})
	down := domain.Assign(x, domain.Binary(domain.OpSub, x.Expr(), domain.Integer(1)))
	p.Actions = []domain.Action{{Name: markup, Effect: domain.OneOf(down, domain.All())}}
	p.Init, p.Goal = x.Is(n), x.Is(0)
	return rules.NewRules(p, rules.Header{}, []rules.Rule{rules.When(domain.True(), rules.Choice{})})
}

// countdown returns the run from n down to 1, where it stays.
func countdown(n int) *domain.Trace {
	t := &domain.Trace{Loops: true, Loop: n - 1}
	for x := n; x > 0; x-- {
		t.Steps = append(t.Steps, domain.Step{State: domain.State{domain.Value(x)}, Move: &domain.Move{}})
	}
	return t
}

func markedUpPage(t *testing.T) *Page {
	t.Helper()
	p := counter(2)
	portrait, err := Policy(t.Context(), p, Aim{Kind: backend.StrongCyclic}, nil)
	require.NoError(t, err)
	return &Page{Title: markup, Verdict: "yes", Headline: markup, Warnings: []string{markup}, Printed: markup, Sections: []Section{{
		Status: markup, Title: markup, Lines: []string{markup}, Story: markup, Rules: portrait.Rules, Graph: portrait.Graph, Rings: Growth(portrait.Sizes),
		Table: Run(&p.Problem.Domain, countdown(2), map[int]string{1: markup}),
	}}}
}

func program(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("there is no %s on PATH", name)
	}
	return path
}

// browse opens a page in Chromium, and decodes what a script then returns.
func browse[T any](t *testing.T, p *Page, script string) (answer T) {
	t.Helper()
	chromium, folder := program(t, "chromium"), t.TempDir()
	var page bytes.Buffer
	require.NoError(t, p.WriteHTML(&page))
	fmt.Fprintf(&page, `<script>document.body.textContent = JSON.stringify((() => {%s})())</script>`, script)
	path := filepath.Join(folder, "page.html")
	require.NoError(t, os.WriteFile(path, page.Bytes(), 0o600))
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	dom, err := exec.CommandContext(t.Context(), chromium, append(args, "file://"+path)...).Output()
	require.NoError(t, err)
	body := regexp.MustCompile(`(?s)<body>(.*)</body>`).FindSubmatch(dom)
	require.NotNil(t, body, "%s", dom)
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(string(body[1]))), &answer), "%s", body[1])
	return answer
}

func TestThePageInChromium(t *testing.T) {
	seen := browse[map[string][]string](t, markedUpPage(t), `
		const all = (selector) => [...document.querySelectorAll(selector)];
		const texts = (selector) => all(selector).map((e) => e.textContent);
		const where = () => texts("aside h3, .current .caption").join(" / ");
		const click = (selector, i) => (all(selector)[i].dispatchEvent(new MouseEvent("click")), where());
		const outcomes = texts(".outcomes > *");
		const walk = [where(), click(".outcomes button", 1), click(".outcomes button", 0), click(".outcomes button", 0)];
		const way = texts(".way li");
		walk.push(click(".back", 0), click(".restart", 0), click(".node", 2));
		return {
			walk, way, outcomes,
			first: [document.body.innerText.split("\n")[0]],
			names: texts(".run tbody tr:first-child th, .moves span, .arc text, pre"),
			injected: texts("u"),
			fetched: all("[src], [href]").map((e) => e.outerHTML),
			loop: texts("thead .loop"),
			changed: texts("td.changed"),
			fills: all(".node rect").map((e) => getComputedStyle(e).fill),
			overflowing: all(".node").filter((e) => e.querySelector("text").getBBox().width > e.querySelector("rect").getBBox().width).map((e) => e.textContent),
			bars: all(".bar").map((e) => e.title),
		};`)
	assert.Equal(t, map[string][]string{
		"walk": {
			"start · level 2 / Step 0: level 2", "start · level 2 / Step 1: level 2", "level 1 / Step 2: level 1", "goal / Step 3: in the goal",
			"level 1 / Step 2: level 1", "start · level 2 / Step 0: level 2", "goal / Step 0: in the goal",
		},
		"way":      {markup, markup, markup},
		"outcomes": {markup, "→ " + markup + " = 1", "→ no change"},
		"first":    {"yes " + markup},
		"names":    slices.Repeat([]string{markup}, 9),
		"injected": {}, "fetched": {}, "overflowing": {},
		"loop":    {"↻ 1"},
		"changed": {"1"},
		"fills":   {"rgb(163, 156, 240)", "rgb(217, 241, 251)", "rgb(169, 229, 187)"},
		"bars":    {"level 0: 1 new, 1 in all", "level 1: 1 new, 2 in all", "level 2: 1 new, 3 in all"},
	}, seen)
}

func TestGraphvizShowsNamesAsText(t *testing.T) {
	page := markedUpPage(t)
	long := strings.Repeat(`\`, 20_000)
	page.Sections[0].Graph.Labels = long
	var graph bytes.Buffer
	require.NoError(t, page.WriteDOT(&graph))
	dot := exec.CommandContext(t.Context(), program(t, "dot"), "-Tsvg")
	dot.Stdin = &graph
	svg, err := dot.Output()
	require.NoError(t, err)
	var drawn struct {
		Title []string `xml:"g>text"`
		Parts []string `xml:"g>g>text"`
	}
	require.NoError(t, xml.Unmarshal(svg, &drawn))
	assert.Equal(t, []string{"yes: " + markup}, drawn.Title)
	assert.Subset(t, drawn.Parts, []string{markup, markup + " = 2", markup + " = 0", "goal"})
	assert.Contains(t, strings.Join(drawn.Parts, ""), long)
}

// The symbolic solver shares no code with the levels that are drawn.
func TestLevelsAgreeWithTheSolver(t *testing.T) {
	ctx, compared := t.Context(), 0
	testkit.Check(t, 150, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		q := backend.Question{Kind: rapid.SampledFrom([]backend.Kind{backend.Weak, backend.Strong, backend.StrongCyclic}).Draw(t, "kind")}
		solved, err := backend.Open(backend.Explicit, backend.Options{}).Region(ctx, p, q)
		require.NoError(t, err)
		if !solved.Summary().Wins {
			return
		}
		policy, err := solved.Policy(ctx, rules.AsFits, true)
		require.NoError(t, err)
		reference, err := backend.Open(backend.Symbolic, backend.Options{}).Region(ctx, p, q)
		require.NoError(t, err)
		c, err := explore(ctx, policy, Aim{Kind: q.Kind}, nil)
		require.NoError(t, err)
		for id, s := range c.states {
			standing, err := reference.Entry(ctx, c.state(id))
			require.NoError(t, err)
			require.Equal(t, standing.Wins, s.level != NoLevel)
			if standing.Wins {
				require.Equal(t, standing.Level, s.level)
				compared += s.level
			}
		}
	})
	assert.Positive(t, compared)
}

func TestEveryGraphIsLaidOutWithoutOverlap(t *testing.T) {
	testkit.Check(t, 40, func(t *rapid.T) {
		g := &Graph{Nodes: make([]Node, rapid.IntRange(1, 12).Draw(t, "nodes"))}
		for i := range g.Nodes {
			for _, to := range rapid.SliceOfN(rapid.IntRange(LeftOut, len(g.Nodes)-1), 0, 4).Draw(t, "successors") {
				g.Nodes[i].Outcomes = append(g.Nodes[i].Outcomes, Outcome{Move: strings.Repeat("m", 3*i), To: to})
			}
		}
		d, err := layOut(g)
		require.NoError(t, err)
		for i, a := range d.Boxes {
			for _, b := range d.Boxes[:i] {
				apart := a.X+a.Left >= b.X-b.Left || b.X+b.Left >= a.X-a.Left || a.Y >= b.Y+b.Height || b.Y >= a.Y+a.Height
				require.True(t, apart, "%+v and %+v", a, b)
			}
		}
		for _, c := range d.Curves {
			var x, y float64
			_, err := fmt.Sscanf(c.Path, "M%f %f", &x, &y)
			require.NoError(t, err)
			from := d.Boxes[c.From]
			require.InDelta(t, from.X, x, from.Width/2+1)
			require.InDelta(t, from.Y+from.Height/2, y, from.Height/2+1)
		}
	})
}

func TestALargePolicyIsShownAsANeighbourhood(t *testing.T) {
	portrait, err := Policy(t.Context(), counter(999), Aim{Kind: backend.StrongCyclic}, nil)
	require.NoError(t, err)
	g := portrait.Graph
	require.Len(t, g.Nodes, MaxNodes)
	assert.Equal(t, []string{"Shown: the 60 states nearest to the start. The other 940 are left out."}, g.Remarks)
	assert.Equal(t, 999, g.Nodes[0].Level)
	assert.True(t, g.Nodes[MaxNodes-1].isOpen())
	assert.Len(t, portrait.Sizes, 1000)

	portrait, err = Policy(t.Context(), counter(1<<40), Aim{Kind: backend.StrongCyclic}, nil)
	require.NoError(t, err)
	g = portrait.Graph
	assert.Equal(t, "not known", portrait.Overview.Rows[0].Levels)
	assert.Contains(t, g.Remarks[0], "too many to follow")
	assert.False(t, slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Fails || n.Level != NoLevel }))
	assert.Empty(t, portrait.Sizes)
}

func TestAFailingRunIsMarked(t *testing.T) {
	portrait, err := Policy(t.Context(), counter(2), Aim{Kind: backend.Strong}, countdown(2))
	require.NoError(t, err)
	g := portrait.Graph
	failing := slices.DeleteFunc(g.arcs(), func(a arc) bool { return !a.Failing })
	require.Len(t, failing, 2)
	assert.Equal(t, []int{0, 1, 1, 1}, []int{failing[0].From, failing[0].To, failing[1].From, failing[1].To})
	assert.Equal(t, []bool{true, true, false}, []bool{g.Nodes[0].Fails, g.Nodes[1].Fails, g.Nodes[2].Fails})
}

func TestALongRunKeepsItsLandmarks(t *testing.T) {
	table := Run(&counter(1000).Problem.Domain, countdown(1000), map[int]string{500: "here"})
	var afterGaps []int
	for _, c := range table.Columns {
		if c.AfterGap {
			afterGaps = append(afterGaps, c.Step)
		}
	}
	assert.Len(t, afterGaps, 2)
	assert.Subset(t, table.Columns, []column{{Step: 0}, {Step: 500, Noted: true}, {Step: 999, InLoop: true, LoopStart: true}})
	assert.Contains(t, table.Omitted[0], "880 of 1000 steps")
}

func TestRingsOfAnySize(t *testing.T) {
	rings := Growth(slices.Repeat([]*big.Int{new(big.Int).Lsh(big.NewInt(1), 2000)}, 250))
	require.Len(t, rings.Bars, 84)
	assert.Equal(t, "2.87e+604", rings.Total)
	last := rings.Bars[83]
	assert.Equal(t, "249", last.Levels)
	assert.InDelta(t, 100, last.Old+last.New, 0.02)
}

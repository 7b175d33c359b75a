package main

import (
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func TestEachResultIsDrawn(t *testing.T) {
	for _, c := range []struct{ example, line, page, graph string }{
		{"courier", "solve courier.pddl", "The states that the policy reaches, by level", "put-down(house)"},
		{"courier", "solve courier.pddl --region", "level 4: 1 new, 6 in all", "level 4"},
		{"courier", "solve courier.pddl --kind strong", "A run that defeats the agent", "step 0"},
		{"courier", "solve courier.pddl --kind strong --region", "Why no policy wins", "step 0"},
		{"courier", "solve courier.pddl --form rules --verify", "do put-down(house)</code><span>1 state", "put-down(house)"},
		{"courier", "solve courier.pddl --form diagram --verify", "it has no rules to show", "put-down(house)"},
		{"courier", "compare courier.pddl", "The runs of the policy", "put-down(house)"},
		{"courier", "check courier.pddl --invar !carrying", `<span class="status false">`, "pick-up(depot)"},
		{"courier", "plan courier.pddl", `class="changed`, "step 3"},
		{"buffers", "solve buffers.pddl -k min", "a move of the environment", "style=dashed"},
		{"courier", "solve courier.pddl --goal at(depot) --then carrying", "next_stage", "pick-up(depot)"},
		{"courier", "solve courier.pddl --goal carrying --recur", "goal</tspan>", "graph0_1 -> "},
		{"clear-block", "solve clear-block.qnp", "The runs of the policy", "goal"},
		{"bomb", "plan bomb.cp --conformant", "the steps that remain", "goal"},
		{"puppy", "diagnose puppy.cp --plan puppy.plan --intended !wet@1 --observe 1:wet&!inWater", `differs ">●`, "color=red"},
		{"search", "verify search.smv --policy farthest.reactive", "the failing run", "color=red"},
		{"two-phase", "verify blocks.smv --policy two-phase.reactive", "The equalized system", "level 5"},
	} {
		t.Run(c.line, func(t *testing.T) {
			t.Chdir(exampleFolder(t, c.example))
			args := strings.Fields(c.line + " --jobs 1")
			plain := invoke(t, args...)
			headline, _, _ := strings.Cut(plain.stdout, "\n")
			verdict, claim, _ := strings.Cut(headline, ": ")

			// JSON alone needs no policy, and a picture adds nothing to it.
			want, _ := invokeJSON[map[string]any](t, args...)
			got, code := invokeJSON[map[string]any](t, append(args, "--html", "page.html", "--dot", "graph.dot")...)
			assert.Equal(t, plain.code, code)
			for _, timed := range []string{"stats", "symbolic", "explicit", "default"} {
				delete(want, timed)
				delete(got, timed)
			}
			assert.Equal(t, want, got)

			page := html.UnescapeString(contents(t, "page.html"))
			assert.Contains(t, page, `<h1><span class="verdict">`+verdict+"</span> "+claim+"</h1>")
			assert.Contains(t, page, c.page)
			assert.Contains(t, contents(t, "graph.dot"), c.graph)
		})
	}
}

func TestAPictureOfNoAnswer(t *testing.T) {
	t.Chdir(exampleFolder(t, "courier"))
	assert.Equal(t, exitLimit, invoke(t, "solve", "courier.pddl", "--timeout", "1ns", "--html", "page.html").code)
	page := contents(t, "page.html")
	assert.Contains(t, page, `<span class="verdict">unknown</span>`)

	assert.Equal(t, exitBadInput, invoke(t, "solve", "missing.pddl", "--html", "page.html").code)
	assert.Equal(t, page, contents(t, "page.html"))
}

func TestPicturesThatCannotBeWritten(t *testing.T) {
	t.Chdir(exampleFolder(t, "courier"))
	for complaint, flags := range map[string][]string{
		"cannot write the picture": {"solve", "--html", filepath.Join("missing", "page.html")},
		"is an input":              {"solve", "--dot", "./courier.pddl"},
		"--output need a file":     {"solve", "-o", "found", "--html", "found"},
		"a file each":              {"solve", "--dot", "x", "--html", "x"},
		"the name of a file":       {"solve", "--dot", "-"},
		"--follow gives many":      {"diagnose", "--follow", "--html", "x"},
	} {
		got := invoke(t, append(flags, "courier.pddl")...)
		assert.Equal(t, exitBadInput, got.code, complaint)
		assert.Contains(t, got.stderr, complaint)
	}
}

func TestAVerifiedPolicyIsDrawn(t *testing.T) {
	t.Chdir(exampleFolder(t, "courier"))
	require.Equal(t, exitYes, invoke(t, "solve", "courier.pddl", "-o", "found.policy").code)
	verify := []string{"verify", "courier.pddl", "--policy", "found.policy", "--dot", "graph.dot"}

	require.Equal(t, exitYes, invoke(t, verify...).code)
	assert.Contains(t, contents(t, "graph.dot"), "start · level 4")
	assert.NotContains(t, contents(t, "graph.dot"), "color=red")

	require.Equal(t, exitNo, invoke(t, append(verify, "--kind", "strong")...).code)
	assert.Contains(t, contents(t, "graph.dot"), "start · fails")
	assert.Contains(t, contents(t, "graph.dot"), `graph1_0 -> graph1_0 [label="pick-up(depot)", color=red`)
}

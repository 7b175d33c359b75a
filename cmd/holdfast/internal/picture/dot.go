package picture

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// WriteDOT writes one graph for Graphviz, with a cluster for each graph and each run of the page.
func (p *Page) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph holdfast {\n  graph [label=%s, labelloc=t, fontname=Helvetica];\n", quote(p.Verdict+": "+p.Headline))
	out.WriteString("  node [shape=box, style=\"rounded,filled\", fontname=Helvetica, fontsize=11];\n")
	out.WriteString("  edge [fontname=Helvetica, fontsize=10];\n")
	drawn := slices.DeleteFunc(slices.Clone(p.Sections), func(s Section) bool { return s.Table == nil && s.Graph == nil })
	for i, s := range drawn {
		title := []string{strings.TrimSpace(s.Status + " " + s.Title)}
		if s.Table != nil {
			s.Table.chain.writeCluster(out, fmt.Sprint("run", i), title)
		}
		if s.Graph != nil {
			s.Graph.writeCluster(out, fmt.Sprint("graph", i), slices.Concat(title, s.Graph.Remarks, []string{s.Graph.Labels}))
		}
	}
	out.WriteString("}\n")
	return out.Flush()
}

func (g *Graph) writeCluster(out *bufio.Writer, name string, title []string) {
	fmt.Fprintf(out, "  subgraph cluster_%s {\n    graph [label=%s, color=gray, fontsize=11];\n", name, quote(title...))
	for i, n := range g.Nodes {
		lines := slices.Concat([]string{n.caption()}, atMost(n.Label, maxOutcomes), []string{n.Note})
		fmt.Fprintf(out, "    %s_%d [label=%s, fillcolor=%q", name, i, quote(lines...), g.fill(n))
		if n.Start {
			out.WriteString(", penwidth=2")
		}
		if n.isOpen() {
			out.WriteString(`, style="rounded,filled,dashed"`)
		}
		if n.Goal {
			out.WriteString(", peripheries=2")
		}
		out.WriteString("];\n")
	}
	for _, a := range g.arcs() {
		fmt.Fprintf(out, "    %s_%d -> %s_%d [label=%s", name, a.From, name, a.To, quote(a.moves...))
		if a.Environment {
			out.WriteString(", style=dashed")
		}
		if a.Failing {
			out.WriteString(", color=red, penwidth=2")
		}
		out.WriteString("];\n")
	}
	out.WriteString("  }\n")
}

// quote makes a label of the lines that are not empty. Graphviz reads both backslash
// escapes and HTML entities in one, and refuses a very wide line or a very long string.
func quote(lines ...string) string {
	const width, piece = 200, 4000
	var label strings.Builder
	start, column := 0, 0
	for _, r := range strings.Join(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == "" }), "\n") {
		column++
		if column > width && r != '\n' {
			label.WriteString(`\n`)
			column = 1
		}
		switch {
		case r == '\n':
			label.WriteString(`\n`)
			column = 0
		case r == '"', r == '\\':
			label.WriteString(`\` + string(r))
		case r == '&':
			label.WriteString("&amp;")
		case unicode.IsControl(r):
			label.WriteByte(' ')
		default:
			label.WriteRune(r)
		}
		if label.Len() > start+piece {
			label.WriteString(`" + "`)
			start = label.Len()
		}
	}
	return `"` + label.String() + `"`
}

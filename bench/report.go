package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// publish writes the three files of a suite and prints its summary. An answer that is wrong or
// disputed is an error.
func publish(prefix string, chosen suite, all results) error {
	var summary string
	for _, tool := range all.tools() {
		own := all.of(tool)
		summary += fmt.Sprintf("- %s: %d of %d solved, %d failed, %d wrong or disputed\n",
			tool, len(own.with(solved)), len(own), len(own.with(failed)), len(own.with(wrong, disputed)))
	}
	for _, line := range chosen.summary(all) {
		summary += "- " + line + "\n"
	}
	fmt.Print(summary)
	if err := os.MkdirAll(filepath.Dir(prefix), 0o777); err != nil {
		return err
	}
	for extension, text := range map[string]string{".tsv": all.tsv(), ".md": summary + "\n" + all.markdown(), ".svg": all.cactus()} {
		if err := os.WriteFile(prefix+extension, []byte(text), 0o666); err != nil {
			return err
		}
	}
	fmt.Printf("wrote %s.tsv, .md and .svg\n", prefix)
	if bad := all.with(wrong, disputed); len(bad) > 0 {
		return fmt.Errorf("wrong or disputed answers on %s", strings.Join(bad.problems(), ", "))
	}
	return nil
}

// markdown returns a table with a row for each problem and three columns for each tool.
func (rs results) markdown() string {
	var b strings.Builder
	tools := rs.tools()
	b.WriteString("| problem |")
	for _, tool := range tools {
		fmt.Fprintf(&b, " %s wall s | CPU s | MB |", tool)
	}
	b.WriteString("\n|---|" + strings.Repeat("--:|", 3*len(tools)) + "\n")
	for _, problem := range rs.problems() {
		fmt.Fprintf(&b, "| %s |", problem)
		for _, tool := range tools {
			if r := rs.find(problem, tool); r.status == solved {
				fmt.Fprintf(&b, " %.2f | %.2f | %.0f |", r.wall, r.cpu, r.megabytes)
			} else {
				fmt.Fprintf(&b, " %s | | |", r.status)
			}
		}
		b.WriteString("\n")
	}
	return b.String()
}

// times words the geometric mean of some ratios.
func times(ratios []float64) string {
	if len(ratios) == 0 {
		return "– times"
	}
	return fmt.Sprintf("%.2f times", geometricMean(ratios))
}

// listed counts problems and names them.
func listed(rs results) string {
	if len(rs) == 0 {
		return "none"
	}
	return fmt.Sprintf("%d (%s)", len(rs), strings.Join(rs.problems(), ", "))
}

// overHard words the median ratios over the problems on which a peer needs more than a second, which its start-up does not distort.
func (rs results) overHard(peer, name string) string {
	hard := rs.of(peer).with(solved).where(func(r result) bool { return r.cpu > 1 })
	ratios := rs.ratios(hard, cpuTime)
	if len(ratios) == 0 {
		return name + " needs over 1 s on nothing that holdfast solves"
	}
	return fmt.Sprintf("%s needs over 1 s on %d; on the %d of them that holdfast solves, it takes %.1f times the CPU time, "+
		"%.1f times the wall time and %.2f times the memory of holdfast (medians)",
		name, len(hard), len(ratios), median(ratios), median(rs.ratios(hard, wallTime)), median(rs.ratios(hard, memory)))
}

// missed lists the problems that only a peer solves.
func (rs results) missed(peer string) string {
	return listed(rs.of(peer).with(solved).where(func(r result) bool { return rs.find(r.problem, ours).status != solved }))
}

package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/testkit"
)

type solveJSON struct {
	Verdict, Kind, Region, Reason string
	K, Level                      *int
	Error                         *string
	Agree                         bool
	List                          []struct {
		State   struct{ State string }
		Actions []string
	}
}

func cell(n *int) string {
	if n == nil {
		return "-"
	}
	return fmt.Sprint(*n)
}

func TestThePapersCases(t *testing.T) {
	const folder = "../../testdata/cases"
	for _, row := range testkit.ReadTable(t, filepath.Join(folder, "expected.tsv")) {
		for _, command := range []string{"solve", "solve --bdd rudd", "solve --backend explicit", "compare"} {
			args := slices.Concat(strings.Fields(command), strings.Fields(row["flags"]), []string{"--list", filepath.Join(folder, row["file"])})
			got, code := invokeJSON[solveJSON](t, args...)
			var policy []string
			for _, e := range got.List {
				policy = append(policy, e.State.State+":"+strings.Join(e.Actions, ","))
			}
			assert.Equal(t,
				[]string{row["verdict"], row["region"], row["level"], row["k"], row["policy"]},
				[]string{got.Verdict, got.Region, cell(got.Level), cell(got.K), strings.Join(policy, " ")}, args)
			assert.Equal(t, map[string]int{"yes": exitYes, "no": exitNo}[row["verdict"]], code, args)
			assert.Equal(t, command == "compare", got.Agree)
		}
	}
}

func TestAWrittenPolicyVerifiesAndANoKeepsTheOldFile(t *testing.T) {
	model := filepath.Join(exampleFolder(t, "courier"), "courier.pddl")
	for _, form := range []string{"rules", "diagram"} {
		file := filepath.Join(t.TempDir(), "la stratégie")
		require.Equal(t, exitYes, invoke(t, "solve", model, "--form", form, "-o", file).code)
		written, err := os.ReadFile(file)
		require.NoError(t, err)

		assert.Equal(t, exitNo, invoke(t, "solve", model, "--kind", "strong", "-o", file).code)
		kept, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.Equal(t, written, kept)
		assert.Equal(t, exitYes, invoke(t, "verify", model, "--policy", file).code)
	}
}

func TestFailuresAreOneJSONObjectToo(t *testing.T) {
	rooms := filepath.Join(exampleFolder(t, "rooms", "60"), "rooms.pddl")
	for _, test := range []struct {
		args string
		code int
		says string
	}{
		{"solve", exitBadInput, "needs a model file"},
		{"solve missing.pddl", exitBadInput, "cannot read missing.pddl"},
		{"slove", exitBadInput, "solve"},
		{"solve ROOMS --regoin", exitBadInput, `did you mean "--region"?`},
		{"solve ROOMS --kind strnog", exitBadInput, `did you mean "strong"?`},
		{"solve ROOMS --kind weak -k 2", exitBadInput, "k belongs to the kind maintain"},
		{"solve ROOMS -k -1", exitBadInput, "expected a number of steps"},
		{"solve ROOMS --backend bdd", exitBadInput, "unknown backend"},
		{"solve ROOMS -o ROOMS", exitBadInput, "is an input of this command"},
		{"compare ROOMS --region --ctl TRUE", exitBadInput, "none has all of --region, --ctl"},
		{"solve ROOMS --list", exitLimit, "states to list"},
		{"solve ROOMS --backend explicit --timeout 50ms", exitLimit, "out of time"},
		{"info ROOMS --backend explicit --memory 1M", exitLimit, "out of memory"},
	} {
		args := strings.Fields(test.args)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "ROOMS", rooms)
		}
		got, code := invokeJSON[solveJSON](t, args...)
		assert.Equal(t, test.code, code, test.args)
		assert.Equal(t, "unknown", got.Verdict, test.args)
		assert.Contains(t, *cmp.Or(got.Error, new("")), test.says)
	}
}

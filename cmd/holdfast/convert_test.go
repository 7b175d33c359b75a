package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestConvertWritesAndListsItsFiles(t *testing.T) {
	folder := exampleFolder(t, "endless-loop")
	qnp, prefix := filepath.Join(folder, "endless-loop.qnp"), filepath.Join(folder, "out")
	got, code := invokeJSON[convertResult](t, "convert", qnp, "--to", "pddl", "-o", prefix)
	require.Equal(t, exitYes, code)
	require.Equal(t, []string{prefix + "-domain.pddl", prefix + "-problem.pddl"}, got.Files)
	require.Equal(t, exitNo, invoke(t, "solve", got.Files[0], got.Files[1]).code)

	direct := invoke(t, "convert", qnp, "--to", "pddl", "--direct")
	require.Contains(t, direct.stderr, "leaves termination out")
	require.Equal(t, exitYes, invoke(t, "solve", writeFile(t, "direct.pddl", direct.stdout)).code)
}

func TestConvertNeverOverwritesAnInput(t *testing.T) {
	const text = "start(a). goal(b). trans(a, go, b)."
	path := writeFile(t, "system.dl", text)
	for _, prefix := range []string{path, strings.TrimSuffix(path, ".dl"), filepath.Dir(path) + "/./system"} {
		got := invoke(t, "convert", path, "--to", "facts", "-o", prefix)
		require.Equal(t, exitBadInput, got.code)
		require.Contains(t, got.stderr, "is an input")
	}
	kept, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, text, string(kept))
}

func TestConvertNamesWhatItCannotDo(t *testing.T) {
	qnp := filepath.Join(exampleFolder(t, "endless-loop"), "endless-loop.qnp")
	facts := writeFile(t, "system.dl", "start(a). goal(b). trans(a, go, b). trans(b, slip, a). exo(b, slip).")
	for _, c := range []struct {
		model, flags, message string
		code                  int
	}{
		{qnp, "", "--to", exitBadInput},
		{qnp, "--to dimac", `"dimacs"`, exitBadInput},
		{qnp, "--to qnp", "a QNP already", exitBadInput},
		{qnp, "--to dimacs", "fair has no Horn encoding", exitBadInput},
		{qnp, "--to smv --direct", "belong to pddl", exitBadInput},
		{qnp, "--to smv -k 2", "belong to qnp, dimacs and asp", exitBadInput},
		{qnp, "--to pddl --direct --stack-depth 1", "has no stack", exitBadInput},
		{qnp, "--to pddl --counter-bits 2", "counter bits is 2, below the 5", exitYes},
		{qnp, "--to facts", "numeric features", exitYes},
		{facts, "--to qnp", "maintain has no reduction", exitBadInput},
		{facts, "--to qnp --kind strong", "environment's actions", exitYes},
		{facts, "--to pddl", "environment's actions", exitYes},
		{facts, "--to dimacs --linear", "maintain has none", exitBadInput},
		{facts, "--to smv -o .", "not a folder", exitBadInput},
	} {
		got := invoke(t, append([]string{"convert", c.model}, strings.Fields(c.flags)...)...)
		require.Equal(t, c.code, got.code, c.flags)
		require.Contains(t, got.stderr, c.message, c.flags)
	}
}

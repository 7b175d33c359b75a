package policyfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	humanPolicy = `Mapping:

  var0:0	<-> 	 carrying()
  var0:1	<-> 	 parcel-at(depot)
  var0:2	<-> 	 <none of those>

Policy:

If holds: parcel-at(house)
Execute: goal / SC / d=0

If holds: at(house)/carrying()
Execute: put-down_ver1 house / SC / d=1

If holds: at(depot)/carrying()
Execute: wade depot house / NSC / d=2

If holds: at(bridge)/!parcel-at(depot)
Execute: walk bridge house  / SC / d=2

If holds: at(depot)/not(parcel-at(depot))
Execute: walk depot bridge / SC / d=3

If holds: 
Execute: pick-up depot / SC / d=4

FSAP:

If holds: carrying()
Forbid: wade_ver2 depot house
`
	rawPolicy = `
If holds: var0:2 var1:1
Execute: wade depot house / SC / d=1

If holds: var1:1
Execute: walk depot bridge / SC / d=2
`
	rawVariables = `begin_version
3
end_version
begin_variable
var0
-1
3
Atom carrying()
Atom parcel-at(depot)
<none of those>
end_variable
begin_variable
var1
-1
2
Atom at(house)
NegatedAtom at(house)
end_variable
`
)

func TestAForbiddenPairHandsOverToTheNextRule(t *testing.T) {
	p, err := read(t, courier(t), humanPolicy)
	require.NoError(t, err)
	assert.Equal(t, 5, closure(t, p))
	converted, err := read(t, p.Problem, written(t, p))
	require.NoError(t, err)
	assert.Equal(t, 5, closure(t, converted))

	unguarded, _, _ := strings.Cut(humanPolicy, "FSAP:")
	_, err = read(t, courier(t), unguarded)
	require.ErrorContains(t, err, "cut short")
	p, err = read(t, courier(t), unguarded+"FSAP:")
	require.NoError(t, err)
	assert.Zero(t, closure(t, p))
}

func TestNoneOfThoseIsReadOnlyIfOneVariableCanBeMeant(t *testing.T) {
	text := strings.Replace(humanPolicy, "If holds: parcel-at(house)\nExecute: goal", "If holds: <none of those>\nExecute: walk house depot", 1)
	p, err := read(t, courier(t), text)
	require.NoError(t, err)
	assert.Equal(t, []string{"walk(house, depot)"}, offers(p, "at(house)"))
	assert.Equal(t, []string{"put-down(house)"}, offers(p, "at(house)", "carrying"))

	_, err = read(t, courier(t), strings.Replace(text, "Policy:", "var1:0 <-> at(house)\nvar1:1 <-> <none of those>\nPolicy:", 1))
	assert.ErrorContains(t, err, "pass the planner's policy.out instead, with output.sas")
}

func TestRawFilesAreFoundBesideThePolicy(t *testing.T) {
	folder := t.TempDir()
	save := func(name, text string) string {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
		return filepath.Join(folder, name)
	}
	paths := Paths{Policy: save("x.policy.out", rawPolicy)}
	try := func(atoms ...string) ([]string, []string, error) {
		files, err := Open(paths)
		require.NoError(t, err)
		p, warnings, err := Read(t.Context(), courier(t), files)
		if err != nil {
			return nil, nil, err
		}
		return offers(p, atoms...), warnings, nil
	}
	_, _, err := try()
	require.ErrorContains(t, err, "name it with LoadRaw.sas")

	save("x.output.sas", rawVariables)
	got, warnings, _ := try("at(depot)")
	assert.Equal(t, []string{"wade(depot, house)"}, got)
	assert.Len(t, warnings, 1)
	got, _, _ = try("at(depot)", "carrying")
	assert.Equal(t, []string{"walk(depot, bridge)"}, got)

	save("x.policy.fsap", "If holds: var1:1\nForbid: wade depot house\n")
	got, warnings, _ = try("at(depot)")
	assert.Equal(t, []string{"walk(depot, bridge)"}, got)
	assert.Empty(t, warnings)

	for text, want := range map[string]string{
		strings.Replace(rawVariables, "var1", "var7", 1):         "output.sas does not define var1:1",
		strings.Replace(rawVariables, "Atom at(house)\n", "", 1): "as many values as it announces",
		strings.TrimSuffix(rawVariables, "end_variable\n"):       "cut short",
	} {
		paths.Variables = save("other.sas", text)
		_, _, err = try()
		assert.ErrorContains(t, err, want)
	}
}

func TestErrorsInPlannerOutput(t *testing.T) {
	for text, want := range map[string]string{
		"If holds: carrying()":                           "p:2:1: no Execute or Forbid line follows",
		"Execute: pick-up depot":                         `expected "If holds:"`,
		"If holds: carying()\nExecute: goal":             `did you mean "carrying"`,
		"If holds: at(shed)\nExecute: goal":              `the model has no place "shed"`,
		"If holds: not(at(house)\nExecute: goal":         "expected a literal",
		"If holds: carrying()\nExecute: walk depot / SC": "walk takes 2 arguments, not 1",
		"If holds: carrying()\nExecute: / SC":            "the action is missing",
	} {
		_, err := read(t, courier(t), "Policy:\n"+text)
		assert.ErrorContains(t, err, want, text)
	}
}

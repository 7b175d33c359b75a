package policyfile

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// Paths says where the [Files] of a policy are.
type Paths struct{ Policy, Variables, Forbidden string }

// Open reads the files at the paths. Those of a raw planner's policy that are not
// named are sought beside it: for x.policy.out, they are x.output.sas and x.policy.fsap.
func Open(paths Paths) (files Files, err error) {
	if files.Policy, err = source.Open(paths.Policy); err != nil {
		return files, err
	}
	if !isRawOutput(firstLine(files.Policy)) {
		if paths.Variables != "" || paths.Forbidden != "" {
			err = fmt.Errorf("%s: LoadRaw.sas and LoadRaw.fsap go with a planner's raw policy.out only", files.Policy.Name)
		}
		return files, err
	}
	if files.Variables, err = openBeside(paths.Policy, paths.Variables, "output.sas"); err != nil {
		return files, err
	}
	files.Forbidden, err = openBeside(paths.Policy, paths.Forbidden, "policy.fsap")
	return files, err
}

// openBeside opens the given path, or else the file of the usual name if there is one.
func openBeside(policy, given, usual string) (*source.File, error) {
	if given != "" {
		return source.Open(given)
	}
	prefix, ok := strings.CutSuffix(policy, "policy.out")
	if !ok {
		prefix, _ = filepath.Split(policy)
	}
	file, err := source.Open(prefix + usual)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return file, err
}

package main

import (
	"context"
	"path/filepath"
)

// qnpProblems are the large ones of the corpus, whose answers are not known. So each yes is verified.
func qnpProblems(s *session) (problems []problem, err error) {
	root, _, err := s.corpusTable("qnp", "expected.tsv")
	if err != nil {
		return nil, err
	}
	files, err := filepath.Glob(filepath.Join(root, "large", "*", "*.qnp"))
	for _, file := range files {
		name := filepath.Base(filepath.Dir(file)) + "/" + filepath.Base(file)
		problems = append(problems, problem{name, func(ctx context.Context, dir string) ([]result, error) {
			own, err := s.solveAndVerify(ctx, dir, "fair", file)
			return []result{own}, err
		}})
	}
	return problems, err
}

package domain

import "fmt"

// An InputError says where a model, a policy, a plan or a formula is wrong. The error of a
// call wraps one for each fault that was found, and [errors.As] returns the first.
type InputError struct {
	// File is a path, the name given for a text in memory, or that of an option such as
	// "LoadOptions.Goal" for a formula.
	File string
	// Line and Column count from 1, the latter in characters. They are 0 where they say nothing.
	Line, Column int
	Message      string
}

// Error returns the place and the message on one line.
func (e *InputError) Error() string {
	switch {
	case e.Line == 0:
		return fmt.Sprintf("%s: %s", e.File, e.Message)
	case e.Column == 0:
		return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

package explicit

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// An unwinder lets code without error results end when its context does.
type unwinder struct{ ctx context.Context }

// An interruption unwinds to Run.
type interruption struct{ cause error }

// Run calls work, and unwinds it if ctx ends. Calls may nest.
func (u *unwinder) Run(ctx context.Context, work func() error) (err error) {
	outer := u.ctx
	u.ctx = ctx
	defer func() {
		u.ctx = outer
		switch r := recover().(type) {
		case nil:
		case interruption:
			err = r.cause
		default:
			panic(r)
		}
	}()
	return work()
}

func (u *unwinder) poll() {
	if err := limit.Check(u.ctx); err != nil {
		panic(interruption{err})
	}
}

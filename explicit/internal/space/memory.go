package space

import (
	"cmp"
	"context"
	"unsafe"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Allocate makes a slice, if the memory cap of ctx has room for it.
func Allocate[T any](ctx context.Context, n int) ([]T, error) {
	var element T
	bytes := int64(n) * int64(unsafe.Sizeof(element))
	if bytes <= tuning.LargeArray {
		return make([]T, n), nil
	}
	if err := cmp.Or(limit.Check(ctx), limit.Reserve(ctx, bytes)); err != nil {
		return nil, err
	}
	s := make([]T, n)
	adviseHugePages(unsafe.Pointer(&s[0]), bytes)
	return s, nil
}

// Grow makes room to append n elements. It doubles, where append would copy a
// large slice four times as often.
func Grow[T any](ctx context.Context, s *[]T, n int) error {
	if len(*s)+n <= cap(*s) {
		return nil
	}
	grown, err := Allocate[T](ctx, max(2*cap(*s), len(*s)+n))
	if err == nil {
		*s = grown[:copy(grown, *s)]
	}
	return err
}

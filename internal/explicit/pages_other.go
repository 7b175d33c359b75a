//go:build !linux

package explicit

import "unsafe"

func adviseHugePages(unsafe.Pointer, int64) {}

//go:build !linux

package space

import "unsafe"

func adviseHugePages(unsafe.Pointer, int64) {}

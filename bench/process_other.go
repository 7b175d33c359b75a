//go:build !linux

package main

import (
	"os"
	"os/exec"
)

// Off Linux only the wall clock stops a run, only its first process, and memory is not measured.

func (caps) confine(command []string) *exec.Cmd { return exec.Command(command[0], command[1:]...) }

func killSession(leader *os.Process) { _ = leader.Kill() }

func peakBytes(*os.ProcessState) int64 { return 0 }

func sessionUsage(int) usage { return usage{} }

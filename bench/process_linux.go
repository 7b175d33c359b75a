package main

import (
	"bytes"
	"fmt"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

// confine gives a command its own session, which also holds the process groups that it starts, and
// resource limits that stop it even if this process dies. They are looser than the caps, which are
// on the whole session and on resident memory.
func (c caps) confine(command []string) *exec.Cmd {
	cpu := c.cpu
	if cpu == 0 {
		cpu = c.wall * time.Duration(runtime.NumCPU())
	}
	// The limit is on address space, since CUDD sizes its cache by the one on data. Go reserves some unused.
	const reserved = 4 << 30
	script := fmt.Sprintf(`ulimit -c 0; ulimit -t %d; ulimit -v %d; exec "$@"`, cpu/time.Second+2, (3*c.bytes+reserved)>>10)
	cmd := exec.Command("/bin/sh", append([]string{"-c", script, "sh"}, command...)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	return cmd
}

func peakBytes(state *os.ProcessState) int64 { return state.SysUsage().(*syscall.Rusage).Maxrss << 10 }

// procStat holds the fields of /proc/PID/stat that follow the name.
type procStat [][]byte

// Places in a procStat, and its unit of time.
const (
	statGroup, statSession, statFirstTime, statLastTime, statResident = 2, 3, 11, 14, 21
	statTick                                                          = 10 * time.Millisecond
)

func (s procStat) number(place int) int64 {
	n, _ := strconv.ParseInt(string(s[place]), 10, 64) // the kernel wrote it
	return n
}

func members(session int) iter.Seq[procStat] {
	return func(yield func(procStat) bool) {
		files, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is well formed
		for _, file := range files {
			text, _ := os.ReadFile(file) // a process that has just ended has no fields
			stat := procStat(bytes.Fields(text[bytes.LastIndexByte(text, ')')+1:]))
			if len(stat) > statResident && stat.number(statSession) == int64(session) && !yield(stat) {
				return
			}
		}
	}
}

// killSession kills the leader's group first, so that it starts no other. A kill fails only if the
// group has ended.
func killSession(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL)
	for stat := range members(leader.Pid) {
		_ = syscall.Kill(-int(stat.number(statGroup)), syscall.SIGKILL)
	}
}

// sessionUsage adds up the members of a session and the children that they have waited for.
func sessionUsage(session int) (total usage) {
	for stat := range members(session) {
		for place := statFirstTime; place <= statLastTime; place++ {
			total.cpu += time.Duration(stat.number(place)) * statTick
		}
		total.bytes += stat.number(statResident) * int64(os.Getpagesize())
	}
	return total
}

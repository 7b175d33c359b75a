package limit

import (
	"os"
	"path"
	"strconv"
	"strings"
)

// MachineMemory returns the bytes that the machine, and the control groups of
// the process, allow it. It returns 0 where that is not known, as off Linux.
func MachineMemory() int64 {
	least := numberAfter("/proc/meminfo", "MemTotal:") << 10
	files := []string{"/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory.max"}
	for group := wordAfter("/proc/self/cgroup", "0::"); len(group) > 1; group = path.Dir(group) {
		files = append(files, path.Join("/sys/fs/cgroup", group, "memory.max"))
	}
	for _, file := range files {
		if n := numberAfter(file, ""); n > 0 {
			least = min(least, n)
		}
	}
	return least
}

func numberAfter(file, prefix string) int64 {
	n, err := strconv.ParseInt(wordAfter(file, prefix), 10, 64)
	if err != nil {
		return 0
	}
	return n
}

// wordAfter returns the word that follows prefix at the start of a line of a file, or "".
func wordAfter(file, prefix string) string {
	data, err := os.ReadFile(file)
	if err != nil {
		return ""
	}
	for line := range strings.Lines(string(data)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok && strings.TrimSpace(rest) != "" {
			return strings.Fields(rest)[0]
		}
	}
	return ""
}

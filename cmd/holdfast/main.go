// Command holdfast checks nondeterministic systems and synthesises policies for
// them. This package holds flags, output and exit codes, and no algorithm.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
)

// collectorSlack is the garbage collector's percentage. Most of a large heap is
// free of pointers and lives long, so collecting less often costs little memory.
const collectorSlack = 200

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(collectorSlack)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	code := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

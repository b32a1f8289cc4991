// Command fuzzpe runs, transforms and compares fuzzy logic programs.
// "fuzzpe help" lists its commands.
package main

import (
	"context"
	"math"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/fuzzpe/fuzzpe/internal/ui/cli"
)

func main() {
	// A closed pipe is then an ordinary write error, which ends a command quietly.
	signal.Ignore(syscall.SIGPIPE)
	// Deep terms are bounded by --max-memory, not by a crash at Go's own limit.
	debug.SetMaxStack(math.MaxInt32)
	os.Exit(cli.Main(context.Background(), os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}

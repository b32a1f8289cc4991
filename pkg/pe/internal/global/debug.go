package global

import (
	"fmt"
	"os"
	"syscall"
)

func debug(args ...any) {
	if os.Getenv("PEDEBUG") != "" {
		var r syscall.Rusage
		syscall.Getrusage(0, &r)
		fmt.Fprintln(os.Stderr, append(args, "cpu", r.Utime.Nano()/1e6)...)
	}
}

// Command specialize measures the specializer on a suite of programs. For each it
// prints the steps, the time and the rules before and after, and the time that
// specializing took. It fails if the two programs give different answers.
//
//	go run ./bench/specialize [-steps] [-show] [FILE...]
//
// Without files it runs the suite in the programs directory. A program names its
// entry, its goals and any threshold in comments: "% entry: p(a, X)".
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"time"
)

// sampleTime is how long the goals of one program are repeated to time them.
const sampleTime = 200 * time.Millisecond

func main() {
	stepsOnly := flag.Bool("steps", false, "count steps, and do not time the goals")
	show := flag.Bool("show", false, "print each residual program")
	flag.Parse()
	if err := run(flag.Args(), *stepsOnly, *show); err != nil {
		fmt.Fprintln(os.Stderr, "specialize:", err)
		os.Exit(1)
	}
}

func run(files []string, stepsOnly, show bool) error {
	benchmarks, err := readBenchmarks(files)
	if err != nil {
		return err
	}
	var rows []row
	for _, b := range benchmarks {
		r, err := measure(context.Background(), b)
		if err == nil && !stepsOnly {
			err = r.time(context.Background(), sampleTime)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", b.name, err)
		}
		if show {
			fmt.Printf("%% %s\n%s\n", b.name, r.after.program)
		}
		rows = append(rows, r)
	}
	printTable(os.Stdout, rows)
	return nil
}

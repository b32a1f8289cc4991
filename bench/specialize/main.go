// Command specialize measures the specializer on suites of programs. For each
// program it prints the steps, the time and the rules before and after, the time
// that specializing took, and for Prolog the inferences and time of SWI-Prolog.
// It fails if a residual differs in its answers or its output.
//
//	go run ./bench/specialize [-steps] [-show] [SUITE|FILE...]
//
// The suites are textbook and realistic, which are the default, and held-out. A
// program names its entry, its goals and any threshold in comments:
// "% entry: p(a, X)".
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"

	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
)

func main() {
	stepsOnly := flag.Bool("steps", false, "count steps and inferences, and do not time the goals")
	show := flag.Bool("show", false, "print each residual program")
	flag.Parse()
	if err := run(context.Background(), flag.Args(), !*stepsOnly, *show); err != nil {
		fmt.Fprintln(os.Stderr, "specialize:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, names []string, timed, show bool) error {
	suites, err := readSuites(names)
	if err != nil {
		return err
	}
	m := measurer{timed: timed}
	m.prolog, err = swi.Start(ctx)
	switch {
	case errors.Is(err, exec.ErrNotFound):
		fmt.Fprintln(os.Stderr, "swipl is not installed, so its columns stay empty")
	case err != nil:
		return err
	default:
		defer m.prolog.Close()
	}
	var faults []error
	for _, s := range suites {
		var rows []row
		for _, b := range s.benchmarks {
			r, err := m.measure(ctx, b)
			if show && r.after.program != nil {
				fmt.Printf("%% %s\n%s\n", b.name, r.after.program)
			}
			if err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", b.name, err))
				continue
			}
			rows = append(rows, r)
		}
		fmt.Printf("## %s\n\n", s.name)
		printTable(os.Stdout, rows)
	}
	return errors.Join(faults...)
}

// Command race times fuzzpe against SWI-Prolog doing the same jobs by hand.
//
//	go run ./bench/race [-fuzzpe BINARY] [-runs N] [-processor] [PART ...]
//
// A part is the name of a workload, or one of classic, held-out, start-up, loop, scaling
// and score, whose rival is Python; by default all of them run. Times are wall times of
// whole processes, loading included, the best of several runs in which the two sides take
// turns. The exit status is 1 if the sides give different answers or a target is missed.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

func main() {
	binary := flag.String("fuzzpe", "", "the `binary` to time (default: build ./cmd/fuzzpe)")
	runs := flag.Int("runs", 3, "take the best of `n` runs")
	processor := flag.Bool("processor", false, "compare processor times, which other work on the machine disturbs less")
	launch := flag.Bool(launchFlag, false, "only run the command in the arguments, and report on it")
	flag.Parse()
	var err error
	if *launch {
		err = launcher(flag.Args())
	} else {
		err = raceIn(track{fuzzpe: *binary, runs: max(*runs, 1), processor: *processor}, flag.Args())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "race:", err)
		os.Exit(1)
	}
}

// raceIn runs the race in a directory of its own.
func raceIn(t track, parts []string) error {
	dir, err := os.MkdirTemp("", "fuzzpe-race")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	t.dir = dir
	if t.fuzzpe == "" {
		t.fuzzpe = filepath.Join(dir, "fuzzpe.exe")
		if out, err := exec.Command("go", "build", "-o", t.fuzzpe, "github.com/fuzzpe/fuzzpe/cmd/fuzzpe").CombinedOutput(); err != nil {
			return fmt.Errorf("building fuzzpe: %w\n%s", err, out)
		}
	}
	t.swipl, _ = exec.LookPath("swipl")
	r := &race{track: t, out: os.Stdout}
	return r.run(parts)
}

// Command compiled times the Go code that fuzzpe compile generates against
// SWI-Prolog doing the same jobs by hand.
//
//	go run ./bench/compiled [-runs N] [WORKLOAD ...]
//
// Times are the processor times of whole processes that count all answers, the best
// of several runs in which the two sides take turns. So Go's garbage collector counts
// in full, also where it has a core of its own. The exit status is 1 if a program is
// not native, the sides count different answers, or the mean misses its target.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/bench"
	"github.com/fuzzpe/fuzzpe/pkg/compile"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// target is the least that the geometric mean of SWI-Prolog's time over ours should be.
const target = 10

// A job is a workload whose numbers are only given at run time.
type job struct {
	bench.Workload
	entry  string
	inputs []string
	// values are the fields of the inputs, in Go.
	values string
}

func jobs() []job {
	workloads := map[string]bench.Workload{}
	for _, w := range bench.Headline() {
		workloads[w.Name] = w
	}
	return []job{
		{workloads["reverse"], "main(Rounds, Size)", []string{"Rounds:int", "Size:int"}, "200, 400"},
		{workloads["seating"], "main(Guests)", []string{"Guests:int"}, "11"},
		{workloads["recommend"], "main", nil, ""},
	}
}

const counter = `package main

import "context"

func main() {
	count := 0
	for _, err := range Main(context.Background(), MainIn{%s}) {
		if err != nil {
			panic(err)
		}
		count++
	}
	print(count)
}
`

func main() {
	runs := flag.Int("runs", 3, "take the best of `n` runs")
	flag.Parse()
	if err := race(max(*runs, 1), flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func race(runs int, names []string) error {
	if _, err := exec.LookPath("swipl"); err != nil {
		fmt.Println("SKIPPED: swipl is not installed")
		return nil
	}
	var ratios []float64
	fmt.Printf("%-10s %10s %10s %7s\n", "workload", "generated", "swipl -O", "ratio")
	for _, j := range jobs() {
		if len(names) > 0 && !slices.Contains(names, j.Name) {
			continue
		}
		ours, theirs, err := j.measure(runs)
		if err != nil {
			return fmt.Errorf("%s: %w", j.Name, err)
		}
		ratios = append(ratios, theirs.Seconds()/ours.Seconds())
		fmt.Printf("%-10s %8.3f s %8.3f s %7.1f\n", j.Name, ours.Seconds(), theirs.Seconds(), ratios[len(ratios)-1])
	}
	mean := 1.0
	for _, ratio := range ratios {
		mean *= math.Pow(ratio, 1/float64(len(ratios)))
	}
	fmt.Printf("%-32s %7.1f\n", "geometric mean", mean)
	if len(names) == 0 && mean < target {
		return fmt.Errorf("the mean is below the target of %d", target)
	}
	return nil
}

func (j job) measure(runs int) (ours, theirs time.Duration, err error) {
	folder, err := os.MkdirTemp("", "compiled")
	if err != nil {
		return 0, 0, err
	}
	defer os.RemoveAll(folder)
	if err := j.build(folder); err != nil {
		return 0, 0, err
	}
	ours, theirs = math.MaxInt64, math.MaxInt64
	for range runs {
		ourCount, ourTime, ourErr := run(folder, filepath.Join(folder, "counter.exe"))
		theirCount, theirTime, theirErr := run(folder, "swipl", "-O", "-g", "aggregate_all(count, "+j.TwinGoal+", N), print(N)", "-t", "halt", "twin.pl")
		if err := errors.Join(ourErr, theirErr); err != nil {
			return 0, 0, err
		}
		if ourCount != theirCount {
			return 0, 0, fmt.Errorf("the generated code counts %s answers, and SWI-Prolog %s", ourCount, theirCount)
		}
		ours, theirs = min(ours, ourTime), min(theirs, theirTime)
	}
	return ours, theirs, nil
}

// build writes both sides into a folder, with their facts, and builds ours.
func (j job) build(folder string) error {
	rules, rulesErr := bench.Programs.ReadFile("programs/" + j.Program)
	twin, twinErr := bench.Programs.ReadFile("programs/" + j.Twin)
	data := j.Data()
	p, err := program.Load([]program.Source{{Name: j.Program, Data: rules}, {Name: "facts.fpl", Data: data.Fuzzy.Bytes()}}, program.Options{})
	if err := errors.Join(rulesErr, twinErr, err); err != nil {
		return err
	}
	file, err := compile.Go(context.Background(), p, compile.Options{Entries: []compile.Entry{{Goal: j.entry}}, In: j.inputs, Package: "generated", Native: true})
	if err != nil {
		return err
	}
	for name, text := range map[string]string{
		"go.mod":       "module counter\n\ngo 1.23\n",
		"generated.go": strings.Replace(string(file.Source), "\npackage generated\n", "\npackage main\n", 1),
		"main.go":      fmt.Sprintf(counter, j.values),
		"twin.pl":      string(twin) + data.Prolog.String(),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			return err
		}
	}
	_, _, err = run(folder, "go", "build", "-o", "counter.exe", ".")
	return err
}

func run(folder, name string, args ...string) (output string, elapsed time.Duration, err error) {
	command := exec.Command(name, args...)
	command.Dir = folder
	printed, err := command.CombinedOutput()
	if err != nil {
		return "", 0, fmt.Errorf("%s: %w\n%s", name, err, printed)
	}
	return strings.TrimSpace(string(printed)), command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}

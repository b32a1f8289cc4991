package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
)

// TestSuite holds the specializer to its targets. Steps and rules do not depend on the machine.
func TestSuite(t *testing.T) {
	benchmarks, err := readBenchmarks(nil)
	if err != nil {
		t.Fatal(err)
	}
	var rows, prolog []row
	for _, b := range benchmarks {
		r, err := measure(t.Context(), b)
		if err != nil {
			t.Fatalf("%s: %v", b.name, err)
		}
		if r.after.steps > r.before.steps {
			t.Errorf("%s takes %d steps, and took %d", b.name, r.after.steps, r.before.steps)
		}
		rows = append(rows, r)
		if !r.isFuzzy() {
			prolog = append(prolog, r)
		}
	}
	for _, rows := range [][]row{rows, prolog} {
		if gain, growth := geometricMean(rows, row.stepRatio), arithmeticMean(rows, row.growth); gain <= 4 || growth > 2 {
			t.Errorf("%d programs take %.2f times fewer steps with %.2f times the rules, want over 4 and at most 2", len(rows), gain, growth)
		}
	}
	t.Run("SWI-Prolog", func(t *testing.T) { runInSWI(t, prolog) })
}

// runInSWI checks that the residuals load without a warning, and give as many answers as here.
func runInSWI(t *testing.T, rows []row) {
	swipl, err := exec.LookPath("swipl")
	if err != nil {
		t.Skip("swipl is not installed")
	}
	dir := t.TempDir()
	var script, want strings.Builder
	for i, r := range rows {
		write(t, filepath.Join(dir, r.name), r.after.program.String())
		fmt.Fprintf(&script, ":- m%d:consult('%s').\n", i, r.name)
		for _, goal := range r.goals {
			fmt.Fprintf(&script, ":- aggregate_all(count, m%d:(%s), Count), format('%s ~d~n', [Count]).\n", i, goal, r.name)
			search, err := eval.New(r.before.program).Query(t.Context(), goal, eval.Options{})
			if err != nil {
				t.Fatal(err)
			}
			count, err := search.Count(0)
			if err != nil || count == 0 {
				t.Errorf("%s: %s has %d answers (%v), want some", r.name, goal, count, err)
			}
			fmt.Fprintf(&want, "%s %d\n", r.name, count)
		}
	}
	write(t, filepath.Join(dir, "all.pl"), ":- style_check(-singleton).\n"+script.String())
	var warnings bytes.Buffer
	command := exec.CommandContext(t.Context(), swipl, "-q", "-f", "none", "-g", "true", "-t", "halt", "all.pl")
	command.Dir, command.Stderr = dir, &warnings
	if got, err := command.Output(); err != nil || warnings.Len() > 0 || string(got) != want.String() {
		t.Errorf("swipl: %v\n%s\ngot\n%swant\n%s", err, &warnings, got, &want)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

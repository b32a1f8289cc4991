package main

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/pe"
)

//go:embed programs
var suite embed.FS

// A benchmark is a program, what to specialize it to, and the goals to run.
type benchmark struct {
	name, text string
	options    pe.Options
	goals      []string
}

// readBenchmarks reads the files or, given none, the suite.
func readBenchmarks(files []string) ([]benchmark, error) {
	read := os.ReadFile
	if len(files) == 0 {
		files, _ = fs.Glob(suite, "programs/*") // the pattern is well formed
		read = suite.ReadFile
	}
	var benchmarks []benchmark
	for _, file := range files {
		data, err := read(file)
		if err != nil {
			return nil, err
		}
		b := parseBenchmark(filepath.Base(file), string(data))
		if len(b.options.Entries) == 0 || len(b.goals) == 0 {
			return nil, fmt.Errorf(`%s: want the comments "%% entry: ATOM" and "%% goal: GOAL"`, file)
		}
		benchmarks = append(benchmarks, b)
	}
	return benchmarks, nil
}

func parseBenchmark(name, text string) benchmark {
	b := benchmark{name: name, text: text, options: pe.Options{Explain: true}}
	for line := range strings.Lines(text) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), ": "); key {
		case "% entry":
			b.options.Entries = append(b.options.Entries, value)
		case "% goal":
			b.goals = append(b.goals, value)
		case "% threshold":
			b.options.Threshold = value
		}
	}
	return b
}

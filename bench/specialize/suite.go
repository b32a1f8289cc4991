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

// The held-out suite is there to be reported, so nothing is tuned on it. It is every
// second program, by name, of those that were written together with realistic.
//
//go:embed textbook realistic held-out
var embedded embed.FS

// A suite is benchmarks whose figures are summed up together.
type suite struct {
	name       string
	benchmarks []benchmark
}

// A benchmark is a program, what to specialize it to, and the goals to run.
type benchmark struct {
	name, text string
	options    pe.Options
	goals      []string
}

func (b benchmark) isProlog() bool { return filepath.Ext(b.name) == ".pl" }

// readSuites reads the named suites. Other names are of files, which make one more.
func readSuites(names []string) ([]suite, error) {
	if len(names) == 0 {
		names = []string{"textbook", "realistic"}
	}
	var suites []suite
	var files []string
	for _, name := range names {
		members, _ := fs.Glob(embedded, name+"/*") // a malformed pattern names no suite
		if len(members) == 0 {
			files = append(files, name)
			continue
		}
		s, err := readSuite(name, members, embedded.ReadFile)
		if err != nil {
			return nil, err
		}
		suites = append(suites, s)
	}
	if len(files) == 0 {
		return suites, nil
	}
	s, err := readSuite("files", files, os.ReadFile)
	return append(suites, s), err
}

func readSuite(name string, files []string, read func(string) ([]byte, error)) (suite, error) {
	s := suite{name: name}
	for _, file := range files {
		data, err := read(file)
		if err != nil {
			return s, err
		}
		b := parseBenchmark(filepath.Base(file), string(data))
		if len(b.options.Entries) == 0 || len(b.goals) == 0 {
			return s, fmt.Errorf(`%s: want the comments "%% entry: ATOM" and "%% goal: GOAL"`, file)
		}
		s.benchmarks = append(s.benchmarks, b)
	}
	return s, nil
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

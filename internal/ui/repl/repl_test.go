package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/peterh/liner"
)

const testProgram = "colour(red). colour(rose). cost(red, 3). loop <- loop. rose ~ ruby = 0.5."

func loadTestProgram(context.Context, []string) (*program.Program, error) {
	return program.Parse("test.fpl", testProgram)
}

func TestInterruptStopsOnlyTheQuery(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot interrupt itself on Windows")
	}
	// The test goes on interrupting until the query has stopped, and must survive that.
	strays := make(chan os.Signal, 1)
	signal.Notify(strays, os.Interrupt)
	defer signal.Stop(strays)
	self, err := os.FindProcess(os.Getpid())
	if err != nil {
		t.Fatal(err)
	}
	reported := make(chan error)
	var stopped error
	resume := make(chan struct{})
	go func() {
		defer close(resume)
		for stopped == nil {
			select {
			case stopped = <-reported:
			case <-time.After(10 * time.Millisecond):
				if self.Signal(os.Interrupt) == nil {
					<-strays
				}
			}
		}
	}()
	var out strings.Builder
	err = Run(t.Context(), Config{
		In: strings.NewReader("loop.\ncolour(X).\n"), Out: &out, Err: &out, Load: loadTestProgram,
		Report: func(err error) { reported <- err; <-resume }, Limits: limit.Limits{Steps: limit.None, Memory: limit.None},
	})
	if err != nil || !errors.Is(stopped, context.Canceled) || out.String() != "<1.0, {X/red}>\n" {
		t.Errorf("got %v after %v, and %q; want an interrupt and then an answer", err, stopped, &out)
	}
}

func TestCompletion(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("rules", 0o755); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"rules/a.fpl", "rules/.hidden", "my rules.fpl"} {
		if err := os.WriteFile(file, nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	s := &session{Config: Config{Load: loadTestProgram}}
	if err := s.loadFiles(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	// The cursor is at the bar.
	for line, want := range map[string][]string{
		":un|":               {":unfold ", ":undo "},
		"col|":               {"colour("},
		"é = X & co|X)":      {"é = X & code_type(X)", "é = X & colour(X)", "é = X & compare(X)", "é = X & compound(X)", "é = X & copy_term(X)", "é = X & cost(X)"},
		":best colour(r|)":   {":best colour(red)", ":best colour(rose)", ":best colour(ruby)"},
		":load r|":           {":load rules/"},
		"save a.fpl rules/|": {"save a.fpl rules/a.fpl"},
		`:load "my r|`:       {`:load "my rules.fpl`},
		":load missing/|":    nil,
	} {
		before, after, _ := strings.Cut(line, "|")
		head, words, tail := s.complete(before+after, len([]rune(before)))
		var got []string
		for _, word := range words {
			got = append(got, head+word+tail)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}

func TestHistoryKeepsTheLatestLines(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history")
	const lines = 2*liner.HistoryLimit + 1
	appendHistory(path, strings.Repeat("old\n", lines-2)+"old")
	appendHistory(path, "new")
	got := readHistory(path)
	if len(got) != liner.HistoryLimit || got[len(got)-1] != "new" {
		t.Fatalf("got %d lines, want %d that end with the new one", len(got), liner.HistoryLimit)
	}
	if kept, err := os.ReadFile(path); string(kept) != fmt.Sprintln(strings.Join(got, "\n")) {
		t.Errorf("the file has %d bytes (%v), want just the lines read", len(kept), err)
	}
}

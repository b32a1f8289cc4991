// Package docs holds the manual, and the tests that keep it true.
//
// The console blocks of a page run in order, in one folder that has copies of
// examples/ and golden/. "$ cat FILE" creates a file that is not there yet. Any
// other command must print what follows it, where a line "..." stands for any
// lines. "go test ./docs -update" rewrites the output of those that do not.
package docs

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/ui/cli"
	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the output of console examples")

// TestMain puts this test binary on the PATH as fuzzpe.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"fuzzpe": func() {
		os.Exit(cli.Main(context.Background(), os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
	}})
}

// pages returns the text of each page, by its path from this folder.
func pages(t *testing.T) map[string]string {
	paths, err := filepath.Glob("*.md")
	must(t, err)
	texts := map[string]string{}
	for _, path := range append(paths, "../README.md") {
		text, err := os.ReadFile(path)
		must(t, err)
		texts[path] = string(text)
	}
	return texts
}

func TestConsoleExamples(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("bash is not installed")
	}
	for path, text := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			replayed := replay(t, text)
			if replayed != text && *update {
				must(t, os.WriteFile(path, []byte(replayed), 0o644))
			} else if replayed != text {
				t.Errorf("%s (- the page, + what happens):\n%s", path, textdiff.Unified(text, replayed))
			}
		})
	}
}

// replay returns a page with the output that its commands have now.
func replay(t *testing.T, page string) string {
	blocks := regexp.MustCompile("(?ms)^```console\n.*?^```$")
	if !blocks.MatchString(page) {
		return page
	}
	folder := t.TempDir()
	for _, name := range []string{"examples", "golden"} {
		if strings.Contains(page, name+"/") {
			must(t, os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join("..", name))))
		}
	}
	return blocks.ReplaceAllStringFunc(page, func(block string) string {
		replayed := "```console\n"
		for _, e := range examples(t, strings.TrimSuffix(strings.TrimPrefix(block, replayed), "```")) {
			replayed += "$ " + e.command + e.run(t, folder)
		}
		return replayed + "```"
	})
}

// An example is a command and its output, both with their last line break.
type example struct{ command, output string }

func examples(t *testing.T, block string) (found []example) {
	for line := range strings.Lines(block) {
		last := len(found) - 1
		switch {
		case last >= 0 && unfinished(found[last].command):
			found[last].command += line
		case strings.HasPrefix(line, "$ "):
			found = append(found, example{command: line[len("$ "):]})
		case last < 0:
			t.Fatalf("a console block starts with %q, and not with a command", line)
		default:
			found[last].output += line
		}
	}
	return found
}

func unfinished(command string) bool {
	return strings.HasSuffix(command, "\\\n") || strings.Contains(command, "<<'END'") && !strings.HasSuffix(command, "\nEND\n")
}

// run returns the example's own output if the command agrees with it, and else the command's.
func (e example) run(t *testing.T, folder string) string {
	words := strings.Fields(e.command)
	if !slices.Contains([]string{"fuzzpe", "swipl", "cat", "echo", "printf", "head", "tail", "grep"}, words[0]) || slices.Contains(words, "serve") {
		t.Fatalf("this test runs no such command; put it in an sh block: %s", e.command)
	}
	if len(words) == 2 && words[0] == "cat" {
		path := filepath.Join(folder, words[1])
		if _, err := os.Stat(path); err != nil {
			must(t, os.WriteFile(path, []byte(e.output), 0o644))
		}
	}
	if _, err := exec.LookPath("swipl"); err != nil && words[0] == "swipl" {
		t.Logf("not run, because swipl is not installed: %s", e.command)
		return e.output
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	shell := exec.CommandContext(ctx, "bash", "-c", e.command)
	shell.Dir = folder
	shell.WaitDelay = time.Second
	got, err := shell.CombinedOutput()
	// An example may show an error, but a command that fails must say so.
	if err != nil && (len(got) == 0 || ctx.Err() != nil) {
		t.Errorf("%s: %v", e.command, err)
	}
	pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllLiteralString(regexp.QuoteMeta(e.output), `(.*\n)*`)
	if regexp.MustCompile(`\A` + pattern + `\z`).Match(got) {
		return e.output
	}
	return string(got)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

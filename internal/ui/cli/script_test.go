package cli_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/ui/cli"
	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on the PATH as fuzzpe.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"fuzzpe": func() {
		os.Exit(cli.Main(context.Background(), os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
	}})
}

// TestScripts runs the command tests of testdata/script. In them,
// "exits N fuzzpe ..." runs a command that must end with status N, and
// "lists FLAG..." checks that the help page just printed has those flags.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "lists": lists},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS COMMAND [ARG...]")
	}
	if status := exitStatus(ts.Exec(args[1], args[2:]...)); strconv.Itoa(status) != args[0] {
		ts.Fatalf("got exit status %d, want %s", status, args[0])
	}
}

func lists(ts *testscript.TestScript, _ bool, flags []string) {
	for _, flag := range flags {
		if !regexp.MustCompile(`(?m)(^   |, )` + flag + `[ ,]`).MatchString(ts.ReadFile("stdout")) {
			ts.Fatalf("the help page lacks %s", flag)
		}
	}
}

func exitStatus(err error) int {
	var exit *exec.ExitError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		return exit.ExitCode()
	}
	return -1
}

//go:build unix

package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for the command.
func TestMain(m *testing.M) {
	if os.Getenv("FUZZPE_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

// A hog is a program whose atom p would take all the memory or all the time there is.
type hog struct {
	name, text string
	// lattice is the lattice file that it names, if any.
	lattice string
}

// folder returns a new folder with the hog's files.
func (h hog) folder(t *testing.T) string {
	folder := t.TempDir()
	write(t, folder, "hog.fpl", h.text)
	write(t, folder, "hog.lat.pl", h.lattice)
	write(t, folder, "symbol.fpl", "weighted <- #w & p.")
	write(t, folder, "hog.test.fpl", "top -> weighted.")
	return folder
}

const loop = "p <- l(a). q.\n"

var (
	pendingGoals = hog{name: "pending goals", text: loop + "l(X) <- l(f(X, X)) & q."}
	wideTerms    = hog{name: "wide terms", text: loop + "l(L) <- functor(T, f, 1000000) & l([T|L])."}
	longAtoms    = hog{name: "long atoms", text: "p <- d(21, a, A) & l([A]). l([A|L]) <- atom_concat(A, b, B) & l([B, A|L]).\n" +
		"d(0, A, A). d(N, A, C) <- N > 0 & M is N - 1 & atom_concat(A, A, B) & d(M, B, C)."}
)

var hogs = []hog{
	pendingGoals,
	wideTerms,
	{name: "big integers", text: "p <- X is 1 << 4000000 & l([X]). l([X|L]) <- Y is X + 1 & l([Y, X|L])."},
	longAtoms,
	{name: "solutions", text: "p <- findall(X, n(X), _). n(z). n(s(X, X)) <- n(X)."},
	{name: "endless search", text: "p <- c(0). c(N) <- M is N + 1 & c(M)."},
	{
		name: "lattice file", text: ":- lattice('hog.lat.pl'). p <- q(a) &hog l(a). q(_) <- half. l(X) <- half &hog l(f(X)).",
		lattice: "member(no). member(half). member(yes). bot(no). top(yes). leq(no, _). leq(half, half). leq(_, yes).\n" +
			"and_min(X, Y, X) :- leq(X, Y), !. and_min(_, Y, Y).\n" +
			"and_hog(_, _, _) :- grow([]). grow(L) :- functor(T, f, 1000000), grow([T|L]).",
	},
	{name: "large clause", text: "q. p <- c(0) & " + strings.Repeat("q & ", 900_000) + "q. c(N) <- M is N + 1 & c(M)."},
}

// A command is run on each hog, which is hog.fpl.
type command struct {
	line string
	// searches says that it needs the hog's answers, and so cannot end by itself.
	searches bool
	input    string
}

var commands = []command{
	{line: "run hog.fpl --goal p", searches: true},
	{line: "run hog.fpl --goal p --reference --json", searches: true},
	{line: "best hog.fpl --goal p", searches: true},
	{line: "model hog.fpl"},
	{line: "complete hog.fpl --atom p", searches: true},
	{line: "compare hog.fpl hog.fpl --goal p", searches: true},
	{line: "score hog.fpl --rows - --goal X=X,p", input: "x\n1\n", searches: true},
	{line: "repl hog.fpl --history=", input: "p.\n", searches: true},
	{line: "specialize hog.fpl --entry p"},
	{line: "unfold hog.fpl --rounds 1000 --max-growth 1e9"},
	{line: "reductant hog.fpl --atom p --depth 1e6 --max-nodes 1e9"},
	{line: "tree hog.fpl --goal p --max-nodes 1e9"},
	{line: "compile hog.fpl --entry p --package hog"},
	{line: "tune hog.fpl symbol.fpl --tests hog.test.fpl"},
	{line: "check hog.fpl"},
	{line: "fmt hog.fpl"},
	{line: "export hog.fpl"},
}

const (
	timeout   = 250 * time.Millisecond
	maxMemory = 100 << 20
	// processors is fixed so that processor time bounds the time by the clock.
	processors = 2
)

func TestEveryCommandKeepsItsLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts a process for each command and hog")
	}
	for _, h := range hogs {
		folder := h.folder(t)
		for _, c := range commands {
			t.Run(h.name+"/"+c.line, func(t *testing.T) {
				t.Parallel()
				// A connective of a lattice file has limits of its own, past which it raises an error.
				c.check(t, folder, h.lattice != "")
			})
		}
	}
}

// On a busy machine the timeout above comes before the memory limit. Here there is none.
func TestSearchesEndAtTheMemoryLimit(t *testing.T) {
	for line, h := range map[string]hog{
		"run hog.fpl --goal p":             pendingGoals,
		"run hog.fpl --goal p --reference": wideTerms,
		"reductant hog.fpl --atom p":       wideTerms,
		"tree hog.fpl --goal p":            wideTerms,
		"best hog.fpl --goal p":            longAtoms,
	} {
		got := start(t, h.folder(t), "", append(strings.Fields(line), "--max-memory", "100MiB")...)
		if got.status != 3 || !strings.Contains(got.notes, "--max-memory") || got.peak >= 2*maxMemory {
			t.Errorf("%s on %s: got status %d at %d MiB, want the memory limit below %d: %.300s", line, h.name, got.status, got.peak>>20, 2*maxMemory>>20, got.notes)
		}
	}
}

func TestNarrowingKeepsItsLimits(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "hog.fpl", "f(X) -> f(c(X, X)). g(a(X)) -> g(X). g(b(X)) -> g(X). d(z) -> z. d(s(X)) -> c(d(X), d(s(s(X)))).")
	for _, goal := range []string{"f(z)", "g(X)", "d(s(z))"} {
		command{line: "narrow hog.fpl --goal " + goal, searches: true}.check(t, folder, false)
	}
}

func TestAFilePastALimitIsRefusedWhileItIsScanned(t *testing.T) {
	folder := t.TempDir()
	for want, text := range map[string]string{
		"operands in a row":   "p <- " + strings.Repeat("q,", 1_900_000) + "q.",
		"brackets are nested": "p" + strings.Repeat("(f", 1_100_000) + "(X" + strings.Repeat(")", 1_100_001) + ".",
		"levels":              "p(X) <- X is " + strings.Repeat("1 + ", 900_000) + "1.",
	} {
		write(t, folder, "large.fpl", text)
		if got := start(t, folder, "", "fmt", "large.fpl", "--max-memory", "100MiB"); got.status != 2 || !strings.Contains(got.notes, want) {
			t.Errorf("got status %d and %.200q, want 2 and %q", got.status, got.notes, want)
		}
	}
}

func TestAnInterruptIsReportedAsOne(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "loop.fpl", "p. p <- loop. loop <- loop.")
	process, notes := prepare(t, folder, "run", "loop.fpl", "--goal", "p", "--max-steps", "0")
	answers, err := process.StdoutPipe()
	if err == nil {
		err = process.Start()
	}
	if err == nil {
		// The first answer shows that the search is under way.
		_, err = answers.Read(make([]byte, 1))
	}
	if err != nil {
		t.Fatal(err)
	}
	err = errors.Join(process.Process.Signal(os.Interrupt), process.Wait())
	if process.ProcessState.ExitCode() != 3 || notes.String() != "fuzzpe: interrupted\n" {
		t.Errorf("got %v and %q, want status 3 and the interrupt", err, notes)
	}
}

func (c command) check(t *testing.T, folder string, mayRaise bool) {
	got := start(t, folder, c.input, append(strings.Fields(c.line), "--timeout", timeout.String(), "--max-memory", "100MiB")...)
	allowed := []int{3}
	if !c.searches {
		allowed = append(allowed, 0)
	}
	// A model may be refused as infinite, and a row that reaches a limit is a fault of that row.
	if mayRaise || strings.Contains(got.notes, "infinite") || strings.HasPrefix(c.line, "score") {
		allowed = append(allowed, 0, 1, 2)
	}
	if !slices.Contains(allowed, got.status) || strings.Contains(got.notes, "goroutine ") || strings.Contains(got.notes, "internal error") {
		t.Errorf("got status %d, want one of %v: %.300s", got.status, allowed, got.notes)
	}
	if got.peak >= 2*maxMemory {
		t.Errorf("the process held %d MiB, with a limit of %d", got.peak>>20, maxMemory>>20)
	}
	if got.busy > processors*(timeout+time.Second) {
		t.Errorf("the process worked for %v, with a timeout of %v", got.busy, timeout)
	}
}

type ending struct {
	status int
	notes  string
	peak   int64
	busy   time.Duration
}

func prepare(t testing.TB, folder string, args ...string) (process *exec.Cmd, notes *bytes.Buffer) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	notes = new(bytes.Buffer)
	process = exec.CommandContext(t.Context(), self, args...)
	process.Dir = folder
	process.Env = append(os.Environ(), "FUZZPE_AS_COMMAND=1", "GOMAXPROCS="+strconv.Itoa(processors))
	process.Stderr = notes
	return process, notes
}

func start(t testing.TB, folder, input string, args ...string) ending {
	t.Helper()
	process, notes := prepare(t, folder, args...)
	process.Stdin = strings.NewReader(input)
	if err := process.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	state := process.ProcessState
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak <<= 10
	}
	return ending{state.ExitCode(), notes.String(), peak, state.UserTime() + state.SystemTime()}
}

func write(t testing.TB, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

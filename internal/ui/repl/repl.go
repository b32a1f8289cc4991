// Package repl is the interactive prompt.
//
// A session holds a stack of programs, the current one last, and at most one
// open query. Each input is a goal, a command, or ";" for the open query's next
// answer. An error, a limit or Ctrl-C ends the input's work, not the session,
// unless the work cannot be stopped.
package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Config is what a session takes from the command line.
type Config struct {
	// In is edited and prompted for if it and Out are the process's terminal.
	In       io.Reader
	Out, Err io.Writer
	// Files are loaded first.
	Files []string
	// Load loads files as one program, or the empty one for none.
	Load func(ctx context.Context, paths []string) (*program.Program, error)
	// Report prints an error.
	Report func(error)
	// Limits bound each query or command, and Timeout, if above 0, each wait for one.
	Limits  limit.Limits
	Timeout time.Duration
	// Threshold is the least degree of an answer, in source syntax, or "".
	Threshold string
	// History is the file that keeps typed lines, or "" for none.
	History string
}

type session struct {
	Config
	console console
	// versions are the programs that undo goes back through.
	versions []*version
	query    *query
}

// errQuit ends the session.
var errQuit = errors.New("quit")

// ErrLastInputStopped ends a session whose last input reached a limit, so that a
// script can tell. The limit has been reported.
const ErrLastInputStopped limit.Error = "the last input reached a limit"

// Run reads and obeys inputs until there are no more. Its error is one that
// kept the session from starting or from going on, or is [ErrLastInputStopped].
func Run(ctx context.Context, config Config) error {
	s := &session{Config: config}
	defer s.closeQuery()
	if err := s.work(ctx, func(ctx context.Context) error { return s.loadFiles(ctx, s.Files) }); err != nil {
		return err
	}
	if _, err := s.current().checked().ParseThreshold(s.Threshold); err != nil {
		return err
	}
	s.console = newConsole(config, s.complete)
	defer s.console.close()
	var outcome error
	for ctx.Err() == nil {
		input, err := s.read()
		if err != nil {
			return cmp.Or(ignore(err, io.EOF), outcome)
		}
		err = s.obey(ctx, input)
		switch {
		case errors.Is(err, errQuit) || errors.Is(err, syscall.EPIPE):
			return outcome
		case errors.Is(err, budget.ErrAbandoned):
			return fmt.Errorf("the prompt ends, since %v: %w", budget.ErrAbandoned, err)
		case err != nil:
			s.Report(err)
		}
		outcome = nil
		if budget.Exhausted(err) && !errors.Is(err, context.Canceled) {
			outcome = ErrLastInputStopped
		}
	}
	return ctx.Err()
}

func ignore(err, expected error) error {
	if errors.Is(err, expected) {
		return nil
	}
	return err
}

func (s *session) obey(ctx context.Context, input string) error {
	if strings.Trim(input, "; ") == "" {
		return s.nextAnswers(strings.Count(input, ";"))
	}
	s.closeQuery()
	name, argument, isCommand := s.splitCommand(input)
	if !isCommand {
		if s.isClause(input) {
			return errors.New("the prompt takes goals, not rules or directives: put this in a file, and :load it")
		}
		return s.ask(ctx, s.solver(false), input)
	}
	c, err := findCommand(name)
	switch {
	case err != nil:
		return err
	case argument == "" && c.needsArgument(), argument != "" && c.argument == "":
		return fmt.Errorf("usage: %s", c.usage())
	}
	return c.run(s, ctx, argument)
}

func (s *session) isClause(input string) bool {
	p := s.current().checked()
	t, _, err := p.ParseTerm("goal", input)
	root, _ := ast.SymbolOf(t)
	return err == nil && (root.Name == "<-" || root.Name == ":-" || root.Name == "->" && p.Functional())
}

// read returns the next input, joining lines until it is whole. Ctrl-C drops
// what has been typed.
func (s *session) read() (string, error) {
	var lines []string
	for {
		prompt := "?- "
		if len(lines) > 0 {
			prompt = "|  "
		}
		line, err := s.console.readLine(prompt)
		switch {
		case errors.Is(err, errAborted):
			lines = nil
			continue
		case err != nil && len(lines) == 0:
			return "", err
		case len(lines) == 0 && isBlank(line):
			continue
		}
		lines = append(lines, line)
		if input := strings.TrimSpace(strings.Join(lines, "\n")); strings.TrimSpace(line) == "" || s.isWhole(input) {
			s.console.remember(input)
			return input, nil
		}
	}
}

func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == '%'
}

// finalDot matches a dot at the end of a text, or before its last comment.
var finalDot = regexp.MustCompile(`\.\s*(%.*)?$`)

// isWhole reports whether an input needs no more lines: it has no goal, or its
// goal ends in a dot or is a term as it stands.
func (s *session) isWhole(input string) bool {
	if name, argument, isCommand := s.splitCommand(input); isCommand {
		if c, err := findCommand(name); err != nil || !c.takesTerm() {
			return true
		}
		input = argument
	}
	if strings.Trim(input, "; ") == "" || finalDot.MatchString(input) {
		return true
	}
	_, _, err := s.current().checked().ParseTerm("goal", input)
	return err == nil
}

// work runs a command under a context that Ctrl-C and the timeout end.
func (s *session) work(ctx context.Context, run func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	return s.watch(ctx, cancel, func() error { return run(ctx) })
}

// watch cancels ctx if Ctrl-C, the timeout or the memory limit comes while run runs.
func (s *session) watch(ctx context.Context, cancel context.CancelCauseFunc, run func() error) error {
	interrupted, release := signal.NotifyContext(context.Background(), os.Interrupt)
	defer release()
	defer context.AfterFunc(interrupted, func() { cancel(context.Canceled) })()
	if s.Timeout > 0 {
		defer time.AfterFunc(s.Timeout, func() { cancel(context.DeadlineExceeded) }).Stop()
	}
	return budget.Guard(ctx, cancel, s.Limits, run)
}

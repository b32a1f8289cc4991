package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"sync/atomic"
	"syscall"

	"github.com/fuzzpe/fuzzpe/internal/base/atomicfile"
	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

// A session is one run of a command.
type session struct {
	// ctx ends at --timeout, on Ctrl-C, near twice --max-memory, and when the
	// output is closed. The work then has [budget.Grace] to print what it found.
	ctx    context.Context
	flags  *cli.Context
	limits limit.Limits
	// out is standard output or the file of -o. A command need not check its
	// writes: the first error ends ctx and becomes the command's own.
	out io.Writer
	// notes is standard error.
	notes io.Writer
	// stdin holds standard input once it has been read.
	stdin []byte
	// document is the JSON document of answers that is being printed, if any.
	document atomic.Pointer[jsonAnswers]
}

// action runs a command's work in a session. The file of -o is replaced only if
// the work gets to its end.
func action(work func(*session) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		limits, timeout, err := readLimits(c)
		if err != nil {
			return err
		}
		ctx, release := signal.NotifyContext(c.Context, os.Interrupt, syscall.SIGTERM)
		defer release()
		// A second Ctrl-C then kills the process at once.
		context.AfterFunc(ctx, release)
		if timeout > 0 {
			var release context.CancelFunc
			ctx, release = context.WithTimeout(ctx, timeout)
			defer release()
		}
		run := func(w io.Writer) error { return runSession(ctx, c, limits, w, work) }
		if path := c.String("output"); path != "" && path != "-" {
			return intoFile(path, c.App, run)
		}
		return run(c.App.Writer)
	}
}

// runSession holds work to the limits, whether or not it watches them itself.
func runSession(ctx context.Context, c *cli.Context, limits limit.Limits, w io.Writer, work func(*session) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	out := newPromptWriter(w, func() { cancel(nil) })
	s := &session{ctx: ctx, flags: c, limits: limits, out: out, notes: out.before(c.App.ErrWriter)}
	err := budget.Guard(ctx, cancel, limits, func() error { return work(s) })
	if document := s.document.Load(); document != nil {
		document.cutShort()
	}
	return cmp.Or(out.Close(), err)
}

func intoFile(path string, app *cli.App, run func(io.Writer) error) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	err = run(file)
	switch statusOf(err) {
	case statusDone, statusFault:
		if commitErr := file.Commit(); commitErr != nil {
			return commitErr
		}
	case statusLimit:
		if isWorkbookName(path) {
			fmt.Fprintf(app.ErrWriter, "fuzzpe: %s is left as it was\n", path)
			break
		}
		fmt.Fprintf(app.ErrWriter, "fuzzpe: %s is left as it was; what was found so far goes to standard output\n", path)
		return errors.Join(err, file.CopyTo(app.Writer))
	}
	return err
}

// printProgram prints a transformed program.
func (s *session) printProgram(p *program.Program) {
	fmt.Fprint(s.out, p)
	if path := s.flags.String("output"); filepath.Ext(path) != "" {
		report.WrongExtension(s.notes, bridge.Open(p), path)
	}
}

// writeJSON prints a document.
func writeJSON[Document any](w io.Writer, document Document) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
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
	// refusal ends the command, even if the work took it for a fault in a program.
	refusal atomic.Pointer[error]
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
		if path := outputPath(c); path != "" {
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
	s.warnOfFormat()
	err := budget.Guard(ctx, cancel, limits, func() error { return work(s) })
	if refusal := s.refusal.Load(); refusal != nil {
		err = *refusal
	}
	if document := s.document.Load(); document != nil {
		document.cutShort()
	}
	return cmp.Or(out.Close(), err)
}

// writeJSON prints a document.
func writeJSON[Document any](w io.Writer, document Document) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

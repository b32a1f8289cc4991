package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"syscall"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/ui/repl"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// The exit statuses.
const (
	statusDone = iota
	statusFault
	statusBadInput
	statusLimit
)

// foundFault is the outcome of a command that did its job and found a fault,
// which its output describes.
type foundFault struct{}

func (foundFault) Error() string { return "found a fault" }

func statusOf(err error) int {
	switch {
	case err == nil || errors.Is(err, syscall.EPIPE):
		return statusDone
	case errors.Is(err, foundFault{}):
		return statusFault
	case budget.Exhausted(err):
		return statusLimit
	}
	return statusBadInput
}

// reportError tells the user about a command's error, and returns its exit status.
func reportError(w io.Writer, err error) int {
	status := statusOf(err)
	var diagnostic *ast.Diagnostic
	switch {
	case err == repl.ErrLastInputStopped:
	case status == statusLimit:
		fmt.Fprintln(w, "fuzzpe: "+explainLimit(err))
	case status != statusBadInput:
	case errors.As(err, &diagnostic) && diagnostic.Pos.File != nil:
		fmt.Fprintln(w, strings.TrimSuffix(source.Render(err), "\n"))
	default:
		fmt.Fprintln(w, "fuzzpe: "+err.Error())
	}
	if noted, ok := errors.AsType[*report.Noted](err); ok && status != statusDone {
		fmt.Fprintln(w, source.Render(noted.Note))
	}
	return status
}

// explainLimit says what stopped a command, and which flag raises that limit.
func explainLimit(err error) string {
	const remedy = "; raise %s, or set it to 0 for no limit"
	switch text := err.Error(); {
	case errors.Is(err, limit.ErrSteps):
		return text + fmt.Sprintf(remedy, "--max-steps")
	case errors.Is(err, limit.ErrMemory):
		return text + fmt.Sprintf(remedy, "--max-memory")
	case errors.Is(err, context.DeadlineExceeded):
		return strings.Replace(text, context.DeadlineExceeded.Error(), "time limit reached", 1) + fmt.Sprintf(remedy, "--timeout")
	default:
		return strings.Replace(text, context.Canceled.Error(), "interrupted", 1)
	}
}

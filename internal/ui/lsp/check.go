package lsp

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/ui/lint"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

const (
	// typingPause is how long a version must last to be checked.
	typingPause = 150 * time.Millisecond
	// maxDiagnostics keeps an editor responsive.
	maxDiagnostics = 200
)

// check publishes what "fuzzpe check" finds in d, unless ctx ends first.
func (s *server) check(ctx context.Context, d *document) {
	select {
	case <-time.After(typingPause):
	case <-ctx.Done():
		return
	}
	s.checking.Lock()
	defer s.checking.Unlock()
	diagnostics, err := s.diagnose(ctx, d)
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("it took over %v; fuzzpe lsp --timeout allows more", s.Timeout)
	}
	if err != nil {
		diagnostics = append(diagnostics, diagnostic{Severity: severityWarning, Code: string(lint.Load), Source: "fuzzpe", Message: "not checked: " + err.Error()})
	}
	if ctx.Err() == nil {
		notify(s.wire, "textDocument/publishDiagnostics", publishDiagnostics{d.uri, d.version, diagnostics})
	}
}

func (s *server) diagnose(ctx context.Context, d *document) (diagnostics []diagnostic, err error) {
	defer recoverAs(&err)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	findings, err := s.findings(ctx, d)
	diagnostics = []diagnostic{}
	for _, finding := range findings[:min(len(findings), maxDiagnostics)] {
		diagnostics = append(diagnostics, d.diagnostic(finding))
	}
	return diagnostics, err
}

func (s *server) findings(ctx context.Context, d *document) ([]lint.Finding, error) {
	if _, err := d.load(); err != nil {
		if kindOf(d.path).needsProgram(d.options) {
			_, err = s.formatted(ctx, d)
		}
		if faults := source.Diagnostics(err); faults != nil {
			return lint.LoadErrors(faults), nil
		}
		return nil, err
	}
	return bounded(ctx, s.Timeout, func(ctx context.Context) ([]lint.Finding, error) {
		report, err := lint.Program(ctx, d.known())
		return report.Findings, err
	})
}

// diagnostic marks the token that a finding is at. One that is about another
// file, or about no place, goes on the first line.
func (d *document) diagnostic(finding lint.Finding) diagnostic {
	shown := diagnostic{Severity: severityWarning, Code: string(finding.Kind), Source: "fuzzpe", Message: finding.Message}
	if finding.IsError {
		shown.Severity = severityError
	}
	if finding.Pos.File == nil || finding.Pos.File.Name != d.path {
		shown.Message = finding.Error()
		return shown
	}
	start, end := finding.Pos.Offset, finding.Pos.Offset
	if t := d.syntax().tokenAt(start); t != nil {
		end = t.End
	}
	shown.Range = d.between(start, end)
	return shown
}

func (s *server) load(ctx context.Context, text program.Source, options program.Options) (*program.Program, error) {
	return bounded(ctx, s.Timeout, func(context.Context) (*program.Program, error) {
		return program.Load([]program.Source{text}, options)
	})
}

// bounded waits for work until ctx ends or the timeout, if above 0, has passed.
func bounded[Result any](ctx context.Context, timeout time.Duration, work func(context.Context) (Result, error)) (Result, error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	return budget.Await(ctx, func() (Result, error) { return work(ctx) })
}

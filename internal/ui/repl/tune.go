package repl

import (
	"context"
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
)

// continuousOption may stand among the files of :tune.
const continuousOption = "--continuous"

// tune makes the tuned program the current one. If it is interrupted, that is the best so far.
func (s *session) tune(ctx context.Context, argument string) error {
	files := paths(argument)
	options := tune.Options{Continuous: slices.Contains(files, continuousOption), Limits: s.Limits}
	for _, path := range slices.DeleteFunc(files, func(path string) bool { return path == continuousOption }) {
		data, err := source.ReadFile(path)
		if err != nil {
			return err
		}
		options.Tests = append(options.Tests, program.Source{Name: path, Data: data})
	}
	if options.Tests == nil {
		return errors.New("usage: :tune FILE... [--continuous], with tests such as 0.8 -> good(ritz). in the files")
	}
	return s.transform(ctx, ":tune "+argument, func(ctx context.Context, p *program.Program) (*program.Program, error) {
		result, err := tune.Fit(ctx, p, options)
		if result == nil {
			return nil, err
		}
		report.Warnings(s.Err, result.Warnings)
		report.Tuning(s.Out, result)
		return result.Program, nil
	})
}

package repl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/ui/draw"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
)

// reductant shows the reductant of each atom, and leaves the program as it is.
func (s *session) reductant(ctx context.Context, argument string) error {
	atoms, err := s.atoms("atom", argument)
	if err != nil {
		return err
	}
	return s.work(ctx, func(ctx context.Context) error {
		for _, atom := range atoms {
			r, err := threshold.Reduce(ctx, s.current().Program, atom, threshold.ReductantOptions{Limits: s.Limits})
			if err != nil {
				return err
			}
			report.Warnings(s.Err, r.Warnings)
			fmt.Fprintf(s.Out, "%% %s\n%s\n", report.TreeSize(r), r.Rule)
		}
		return nil
	})
}

// compare holds each transformed version against the program that was last loaded or tuned.
// A completion keeps only the greatest answers, so after one it compares those.
func (s *session) compare(ctx context.Context, goal string) error {
	loaded := len(s.versions) - 1
	for !s.versions[loaded].comesFrom(":load") && !s.versions[loaded].comesFrom(":tune") {
		loaded--
	}
	original, later := s.versions[loaded], s.versions[loaded+1:]
	if len(later) == 0 {
		return errors.New("there is nothing to compare with yet; :unfold, :specialize or :complete the program first")
	}
	c := report.Comparison{Original: strings.Join(original.files, " "), Options: compare.Options{Threshold: s.Threshold, Limits: s.Limits}}
	if original.comesFrom(":tune") {
		c.Original = original.origin
	}
	c.Options.Best = slices.ContainsFunc(later, func(v *version) bool { return v.comesFrom(":complete") })
	goals := []string{strings.TrimSuffix(goal, ".")}
	return s.work(ctx, func(ctx context.Context) error {
		warnings, err := report.GoalWarnings(original.checked(), goals[0])
		if err != nil {
			return err
		}
		report.Warnings(s.Err, warnings)
		for _, v := range later {
			version := report.Version{Name: v.origin}
			for r, err := range compare.Programs(ctx, original.Program, v.Program, goals, c.Options) {
				if err != nil {
					return err
				}
				version.Results = append(version.Results, r)
			}
			c.Versions = append(c.Versions, version)
		}
		c.WriteText(s.Out)
		return nil
	})
}

// tree draws in text the search for a goal or, without one, what [draw.Guess] finds.
func (s *session) tree(ctx context.Context, goal string) error {
	p := s.current().Program
	kind := draw.Guess(p, goal)
	if kind.NeedsGoal() && goal == "" {
		return errors.New("usage: :tree GOAL")
	}
	options := draw.Options{Goal: goal, Threshold: s.Threshold, Limits: s.Limits, Warn: func(warnings []*ast.Diagnostic) { report.Warnings(s.Err, warnings) }}
	return s.work(ctx, func(ctx context.Context) error {
		picture, err := draw.Build(ctx, p, kind, options)
		if picture == nil {
			return err
		}
		return errors.Join(err, picture.Write(s.Out, draw.Text))
	})
}

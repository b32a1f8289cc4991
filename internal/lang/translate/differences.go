package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// FasillDifferences returns a note for each goal of a rule that FASILL reads otherwise.
func (t *Translator) FasillDifferences(rule *ast.Rule) (notes []*ast.Diagnostic) {
	if ast.Args(rule.Body) == nil {
		return nil
	}
	fasill := *t
	fasill.Dialect = dialect.Fasill
	s := fasill.scope(rule.Head, rule.Body, rule.Weight)
	var called []ast.Term
	s.mapGoals(bodyOf(rule), func(goal node) node {
		called = append(called, goal.term)
		return goal
	})
	s.mapGoals(bodyOf(rule), func(goal node) node {
		note := &ast.Diagnostic{Pos: goal.place.Pos}
		if it, _ := s.idiomOf(goal); it != nil {
			note.Message = it.difference
		} else if floatArithmetic(goal).term != goal.term && !slices.Contains(called, goal.arg(0).term) {
			// A result that is used as a degree is the same either way.
			note.Message = "/ and ** of integers may give an integer here; in FASILL, they always give a float"
		}
		if note.Message != "" {
			notes = append(notes, note)
		}
		return goal
	})
	return notes
}

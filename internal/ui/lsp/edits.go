package lsp

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// format lays a document out as "fuzzpe fmt" does. One with a syntax error stays
// as it is, without a further message, since editors format on each save.
func (s *server) format(d *document, _ documentParams) ([]textEdit, error) {
	text, err := s.formatted(s.ctx, d)
	if err != nil || text == d.raw {
		return []textEdit{}, nil
	}
	return []textEdit{{textRange{End: d.position(len(d.raw))}, text}}, nil
}

// formatted returns the text of d laid out, or its syntax errors.
func (s *server) formatted(ctx context.Context, d *document) (string, error) {
	texts, err := bounded(ctx, s.Timeout, func(context.Context) ([]string, error) {
		return program.Format([]program.Source{d.source(d.raw)}, d.optionsForEdits())
	})
	if err != nil {
		return "", err
	}
	return d.withLineEnds(texts[0]), nil
}

const (
	unfoldKind  = "refactor.inline"
	unfoldTitle = "Unfold this rule"
)

// codeActions offers to unfold the rule at the start of a range.
func (s *server) codeActions(d *document, params documentParams) ([]codeAction, error) {
	p, err := d.load()
	if len(d.options.Values) > 0 {
		p, err = s.load(s.ctx, d.source(d.raw), d.optionsForEdits())
	}
	if err != nil {
		return []codeAction{}, nil
	}
	clause, number := d.ruleAt(d.at(params.Range.Start), bridge.Open(p))
	if number == 0 {
		return []codeAction{}, nil
	}
	edit, err := bounded(s.ctx, s.Timeout, func(ctx context.Context) (textEdit, error) { return s.unfoldEdit(ctx, d, p, clause, number) })
	switch {
	case err == nil:
		return []codeAction{{Title: unfoldTitle, Kind: unfoldKind, Edit: &workspaceEdit{map[string][]textEdit{d.uri: {edit}}}}}, nil
	case s.showsDisabledActions:
		return []codeAction{{Title: unfoldTitle, Kind: unfoldKind, Disabled: &disabledReason{err.Error()}}}, nil
	}
	return []codeAction{}, nil
}

// ruleAt returns the tokens and the number of the rule at an offset, or 0 if it
// is in none, or in a fact.
func (d *document) ruleAt(offset int, p *checked.Program) (clause []token, number int) {
	s := d.syntax()
	i := s.indexAt(offset)
	if before := s.tokenAt(offset - 1); before != nil && before.Kind == parser.EndSpan {
		i--
	}
	if i == len(s.tokens) {
		return nil, 0
	}
	clause = code(s.clauseTokens(s.tokens[i].clause))
	if len(clause) == 0 || offset < clause[0].Start {
		return nil, 0
	}
	return clause, 1 + slices.IndexFunc(p.Listing(), func(rule checked.Listed) bool {
		pos := rule.Clause.Where().Pos
		inClause := pos.File != nil && pos.File.Name == d.path && clause[0].Start <= pos.Offset && pos.Offset < clause[len(clause)-1].End
		return inClause && rule.Body != nil
	})
}

// unfoldEdit replaces a clause by the rules that unfolding gives, below its comments.
func (s *server) unfoldEdit(ctx context.Context, d *document, p *program.Program, clause []token, number int) (textEdit, error) {
	result, err := unfold.Program(ctx, p, unfold.Options{Rule: number, Limits: s.Limits})
	switch {
	case err != nil:
		return textEdit{}, err
	case len(result.Steps) == 0:
		return textEdit{}, errors.New("the rule has no call to unfold")
	case !result.Steps[0].Unfolded:
		return textEdit{}, errors.New(result.Steps[0].Explanation)
	}
	var lines []string
	for _, t := range clause {
		if t.Kind == parser.CommentSpan {
			lines = append(lines, d.syntax().text(t))
		}
	}
	lines = append(lines, result.Steps[0].After...)
	edit := textEdit{d.between(clause[0].Start, clause[len(clause)-1].End), d.withLineEnds(strings.Join(lines, "\n"))}
	// The edit must give just the program that unfolding gave.
	edited, err := s.load(ctx, d.source(d.replace(edit.Range, edit.NewText).raw), d.optionsForEdits())
	if err != nil || edited.String() != result.Program.String() {
		return textEdit{}, errors.New("unfolding changes more than this rule; use fuzzpe unfold")
	}
	return edit, nil
}

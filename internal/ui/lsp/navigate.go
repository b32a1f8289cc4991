package lsp

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// maxLocations is more than an editor's list is of use for.
const maxLocations = 1000

// definition finds the rules of a predicate, the declaration of a connective or
// of a dynamic predicate, or the first occurrence of a variable.
func definition(d *document, params documentParams) ([]location, error) {
	s := d.syntax()
	t := s.wordAt(d.at(params.Position))
	if t == nil {
		return nil, nil
	}
	return d.locations(s.definitions(*t)), nil
}

func references(d *document, params documentParams) ([]location, error) {
	s := d.syntax()
	t := s.wordAt(d.at(params.Position))
	if t == nil {
		return nil, nil
	}
	found := s.occurrences(*t)
	if !params.Context.IncludeDeclaration {
		defining := map[token]bool{}
		for _, t := range s.definitions(*t) {
			defining[t] = true
		}
		found = slices.DeleteFunc(found, func(t token) bool { return defining[t] })
	}
	return d.locations(found), nil
}

func (d *document) locations(tokens []token) (found []location) {
	for _, t := range tokens[:min(len(tokens), maxLocations)] {
		found = append(found, location{d.uri, d.rangeOf(t)})
	}
	return found
}

// occurrences returns the tokens that stand for the same thing as t, t included.
func (s *syntax) occurrences(t token) []token {
	switch {
	case t.Kind == parser.VariableSpan && t.Text == "_":
		return []token{t}
	case t.Kind == parser.VariableSpan:
		return keep(s.clauseTokens(t.clause), func(other token) bool { return other.Kind == t.Kind && other.Text == t.Text })
	case t.role == connective:
		return keep(s.tokens, func(other token) bool { return other.role == connective && other.Text == t.Text })
	}
	meanings := s.meanings(t)
	return keep(s.tokens, func(other token) bool {
		return other.Text == t.Text && slices.ContainsFunc(s.meanings(other), func(symbol ast.Symbol) bool { return slices.Contains(meanings, symbol) })
	})
}

func (s *syntax) definitions(t token) []token {
	all := s.occurrences(t)
	switch {
	case t.Kind == parser.VariableSpan:
		return all[:1]
	case t.role == connective:
		return keep(all, func(t token) bool { return s.inDirective(t, "connective") })
	}
	if heads := keep(all, func(t token) bool { return t.role == head }); heads != nil {
		return heads
	}
	return keep(all, func(t token) bool { return s.inDirective(t, "dynamic") })
}

// inDirective reports whether t is part of ":- name ...".
func (s *syntax) inDirective(t token, name string) bool {
	clause := code(s.clauseTokens(t.clause))
	return len(clause) > 2 && slices.Contains([]string{":-", "<-", "?-"}, clause[0].Text) && clause[1].Text == name
}

func keep(tokens []token, wanted func(token) bool) (kept []token) {
	for _, t := range tokens {
		if wanted(t) {
			kept = append(kept, t)
		}
	}
	return kept
}

package lsp

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// maxCompletions bounds a list. The editor asks again as more is typed.
const maxCompletions = 500

// completion offers the words that start with what is typed before the cursor.
func completion(d *document, params documentParams) (completionList, error) {
	s := d.syntax()
	cursor := d.at(params.Position)
	list := completionList{Items: []completionItem{}}
	previous := s.tokenAt(cursor - 1)
	if previous != nil && (previous.Kind == parser.CommentSpan || previous.Kind == parser.LiteralSpan) {
		return list, nil
	}
	start := len(strings.TrimRightFunc(s.file.Text[:cursor], chars.Word))
	offered := offers{}
	if previous != nil && (previous.role == connective || previous.Text == "@") {
		start = previous.Start
		offered.addConnectives(d.known())
	} else {
		offered.addWords(s, cursor)
		offered.addPredicates(s, d.known(), s.file.Text[start:cursor])
	}
	typed := s.file.Text[start:cursor]
	for _, key := range slices.SortedFunc(maps.Keys(offered), compareOffers) {
		if !strings.HasPrefix(key.label, typed) {
			continue
		}
		if len(list.Items) == maxCompletions {
			list.IsIncomplete = true
			break
		}
		list.Items = append(list.Items, completionItem{key.label, offered[key], key.detail, textEdit{d.between(start, cursor), key.label}})
	}
	return list, nil
}

// offers has the kind of each completion item.
type offers map[offer]int

type offer struct{ label, detail string }

func compareOffers(a, b offer) int {
	return cmp.Or(strings.Compare(a.label, b.label), strings.Compare(a.detail, b.detail))
}

func (o offers) addConnectives(p *checked.Program) {
	for _, c := range p.Lattice.Connectives() {
		o[offer{c.Name, formulaOf(c, p)}] = operatorItem
	}
}

// addWords adds the file's constants, and the variables of the clause at the cursor.
func (o offers) addWords(s *syntax, cursor int) {
	if len(s.tokens) == 0 {
		return
	}
	clause := s.tokens[min(s.indexAt(cursor), len(s.tokens)-1)].clause
	for _, t := range s.tokens {
		switch {
		case t.Start < cursor && cursor <= t.End:
		case t.Kind == parser.VariableSpan && t.clause == clause && t.Text != "_":
			o[offer{label: t.Text}] = variableItem
		case t.role == unknown && t.clause == clause:
		case t.role != goal && t.Kind == parser.NameSpan && chars.IsName(t.Text) && s.arities[t.Text] == nil:
			o[offer{label: t.Text}] = constantItem
		}
	}
}

func (o offers) addPredicates(s *syntax, p *checked.Program, typed string) {
	add := func(symbol ast.Symbol, remark string) {
		if chars.IsName(symbol.Name) {
			o[offer{symbol.Name, symbol.String() + remark}] = functionItem
		}
	}
	for symbol := range s.heads {
		add(symbol, "")
	}
	for _, pred := range p.Predicates {
		if !pred.InLibrary() {
			add(pred.Symbol, "")
		}
	}
	if p.Functional() {
		return
	}
	for _, symbol := range builtin.Symbols() {
		if _, isBuiltin := p.Builtin(symbol); isBuiltin && s.heads[symbol] == nil {
			add(symbol, ", built in")
		}
	}
	var calls []checked.Formula
	for _, symbol := range library.NewLibrary().AllSymbols() {
		if strings.HasPrefix(symbol.Name, typed) {
			calls = append(calls, &checked.Goal{Term: ast.New(symbol.Name, slices.Repeat([]ast.Term{ast.Nil}, symbol.Arity)...)})
		}
	}
	// Linking says which of them the dialect has.
	for _, pred := range p.WithLibrary(calls...).Predicates {
		if pred.InLibrary() && s.heads[pred.Symbol] == nil {
			add(pred.Symbol, ", library")
		}
	}
}

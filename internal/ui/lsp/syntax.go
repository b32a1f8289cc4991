package lsp

import (
	"slices"
	"sort"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A syntax is the tokens of a document, with what its clauses say of each name.
type syntax struct {
	file   *ast.File
	tokens []token
	// heads has the indexes of the tokens that define each predicate or function.
	heads map[ast.Symbol][]int
	// arities are those with which each name is defined.
	arities map[string][]int
}

type token struct {
	parser.Span
	role role
	// symbol is set if role is one of those of a name.
	symbol ast.Symbol
	// clause counts the final dots before the token.
	clause int
}

// A role is what a token does in its clause.
type role uint8

const (
	// unknown is also that of every name in a clause that does not parse.
	unknown role = iota
	connective
	symbolicConstant
	head
	goal
	// indicator is the name in "p/2".
	indicator
	// closure is an argument that may be called with more arguments, as by maplist.
	closure
	data
)

// readSyntax reads any text, with the operators and the dialect of a known program.
func readSyntax(text program.Source, known *checked.Program) *syntax {
	file, err := source.Decode(text.Name, text.Data)
	if err != nil {
		file = &ast.File{Name: text.Name}
	}
	s := &syntax{file: file, heads: map[ast.Symbol][]int{}, arities: map[string][]int{}}
	options := parser.Options{Operators: known.Operators, Dialect: known.Dialect.String()}
	s.scan(options, !known.LikeProlog())
	// The errors are for the check to report.
	parsed, _ := parser.ParseFile(file, options)
	s.index(parsed.Clauses)
	return s
}

// scan reads the tokens, and joins the sign and the label of each connective.
func (s *syntax) scan(options parser.Options, mayHaveSymbols bool) {
	var brackets []string
	clause := 0
	for span := range parser.Spans(s.file, options) {
		inList := len(brackets) > 0 && brackets[len(brackets)-1] == "["
		if mayHaveSymbols && s.joinSymbol(span) {
			continue
		}
		if last := len(s.tokens) - 1; last >= 0 && s.isLabel(span, s.tokens[last], inList) {
			s.tokens[last].End = span.End
			s.tokens[last].Text += span.Text
			s.tokens[last].role = connective
			continue
		}
		t := token{Span: span, clause: clause}
		switch text := s.file.Text[span.Start:span.End]; {
		case span.Kind == parser.EndSpan:
			clause++
			brackets = nil
		case text == "&" || text == "|" && !inList:
			t.role = connective
		case text == "(" || text == "[" || text == "{":
			brackets = append(brackets, text)
		case len(brackets) > 0 && (text == ")" || text == "]" || text == "}"):
			brackets = brackets[:len(brackets)-1]
		}
		s.tokens = append(s.tokens, t)
	}
}

// joinSymbol makes one token of a symbolic constant, #w or #&c, if span is its name.
func (s *syntax) joinSymbol(span parser.Span) bool {
	if span.Kind != parser.NameSpan || !chars.IsName(s.file.Text[span.Start:span.End]) {
		return false
	}
	// The bar of #|d is a token of its own.
	for first := len(s.tokens) - 1; first >= max(0, len(s.tokens)-2); first-- {
		t := &s.tokens[first]
		if sign := s.file.Text[t.Start:span.Start]; slices.Contains([]string{"#", "#&", "#|", "#@", "#?"}, sign) {
			t.End = span.End
			t.Text = sign + span.Text
			t.role = symbolicConstant
			s.tokens = s.tokens[:first+1]
			return true
		}
	}
	return false
}

func (s *syntax) isLabel(span parser.Span, sign token, inList bool) bool {
	if span.Kind != parser.NameSpan || sign.End != span.Start || !chars.Lower(chars.First(s.file.Text[span.Start:])) {
		return false
	}
	text := s.text(sign)
	return len(text) == 1 && degree.IsConnective(text+span.Text) && (text != "|" || !inList)
}

func (s *syntax) text(t token) string { return s.file.Text[t.Start:t.End] }

// indexAt returns the index of the first token that ends after an offset.
func (s *syntax) indexAt(offset int) int {
	return sort.Search(len(s.tokens), func(i int) bool { return s.tokens[i].End > offset })
}

// tokenAt returns the token that holds an offset, or nil.
func (s *syntax) tokenAt(offset int) *token {
	if i := s.indexAt(offset); i < len(s.tokens) && s.tokens[i].Start <= offset {
		return &s.tokens[i]
	}
	return nil
}

// wordAt returns the name, variable or connective that a cursor is in or just behind, or nil.
func (s *syntax) wordAt(offset int) *token {
	for _, t := range []*token{s.tokenAt(offset), s.tokenAt(offset - 1)} {
		if t != nil && (t.Kind == parser.NameSpan || t.Kind == parser.VariableSpan || t.role == connective) {
			return t
		}
	}
	return nil
}

// clauseTokens returns the tokens of a clause, with the comments before it.
func (s *syntax) clauseTokens(clause int) []token {
	from := sort.Search(len(s.tokens), func(i int) bool { return s.tokens[i].clause >= clause })
	to := sort.Search(len(s.tokens), func(i int) bool { return s.tokens[i].clause > clause })
	return s.tokens[from:to]
}

// code returns tokens from the first that is no comment.
func code(tokens []token) []token {
	first := slices.IndexFunc(tokens, func(t token) bool { return t.Kind != parser.CommentSpan })
	if first < 0 {
		return nil
	}
	return tokens[first:]
}

// commentAbove returns the text of the comments that stand on lines of their own
// directly above a clause, without their marks.
func (s *syntax) commentAbove(clause int) string {
	tokens := s.clauseTokens(clause)
	var lines []string
	for i := len(tokens) - len(code(tokens)) - 1; i >= 0 && i+1 < len(tokens); i-- {
		before := strings.TrimRight(s.file.Text[:tokens[i].Start], " \t")
		ownLine := before == "" || strings.HasSuffix(before, "\n")
		if !ownLine || strings.Count(s.file.Text[tokens[i].End:tokens[i+1].Start], "\n") > 1 {
			break
		}
		text := strings.TrimSuffix(strings.TrimPrefix(s.text(tokens[i]), "/*"), "*/")
		lines = append(lines, strings.TrimSpace(strings.TrimLeft(text, "%!*")))
	}
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}

package parser

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Format returns the text of a file in the canonical layout, which is that of
// [ast.Printer]. It changes white space, and spells "<-label" and "←" as "<label"
// and "<-". Comments, brackets, the spelling of constants and single blank lines
// between clauses stay. A long disjunction or conditional keeps its operators at the
// starts of lines, or else has them at the ends. Its errors are those of [ParseFile].
func Format(file *ast.File, options Options) (string, error) {
	if err := options.check(); err != nil {
		return "", err
	}
	r := newReader(file, options, 0)
	r.ground.listsFrom = len(r.src)
	var p page
	p.between(r.gap())
	for r.rest() != "" {
		operators := r.Operators
		start := r.offset
		clause, err := r.clause()
		if err != nil {
			_, all := ParseFile(file, options)
			return "", cmp.Or(all, err)
		}
		if r.isEndOfFile(clause) {
			return p.Builder.String() + r.src[start:], nil
		}
		words := r.words(operators)
		last := &words[len(words)-1]
		after := r.gap()
		after.comments, last.comments = append(last.comments, after.comments...), nil
		p.clause(words)
		p.between(after)
	}
	return p.String(), nil
}

// A word is a token as it is to be written, with the comments that follow it.
type word struct {
	kind kind
	text string
	// spaced is set if a space comes before it within a line.
	spaced bool
	// joins is the priority of an operator between goals, after which a line may end, or 0.
	joins int
	// leads marks the operator of a choice that starts its line in the source.
	leads    bool
	comments []comment
}

type comment struct {
	text string
	// newlines counts those in the white space before it.
	newlines int
}

// endsLine reports whether no token may follow c on its line.
func (c comment) endsLine() bool {
	return c.newlines > 0 || c.text[0] == '%' || strings.Contains(c.text, "\n")
}

// A gap is what stands between two tokens.
type gap struct {
	comments []comment
	// newlines counts those after the last comment.
	newlines int
}

// gap scans up to the next token.
func (s *scanner) gap() (g gap) {
	for {
		g.newlines = strings.Count(s.take(isLayout), "\n")
		length := s.commentLength()
		if length == 0 {
			return g
		}
		g.comments = append(g.comments, comment{strings.TrimRightFunc(s.rest()[:length], isLayout), g.newlines})
		s.offset += length
	}
}

// words returns the clause that was just read.
func (r *reader) words(operators *ast.Operators) []word {
	tokens := asWritten(r.classified)
	words := make([]word, len(tokens))
	for i := range tokens {
		t, w := &tokens[i], &words[i]
		w.kind, w.text = t.kind, r.canonical(t)
		if t.kind == infix && chars.JoinsGoals(t.text) {
			op, _ := operators.Infix(t.text)
			w.joins = op.Priority
			w.leads = chars.IsChoice(t.text) && strings.HasSuffix(strings.TrimRight(r.src[:t.start], " \t"), "\n")
		}
		if t.kind != end {
			// Only [ ] and { } can have a comment inside a token.
			w.comments = append(r.commentsInside(t), r.commentsAt(t.end)...)
		}
		if i > 0 {
			last, _ := utf8.DecodeLastRuneInString(words[i-1].text)
			w.spaced = chars.Fuse(last, chars.First(w.text)) || wantsSpace(operators, tokens, i)
			w.adoptComments(&words[i-1])
		}
	}
	return words
}

// asWritten takes out the tokens that the classifier put in. A name whose brackets
// go is then a prefix operator.
func asWritten(tokens []token) []token {
	if i := slices.IndexFunc(tokens, func(t token) bool { return t.isAdded() && t.kind == openRound }); i > 0 {
		tokens[i-1].kind = prefix
	}
	return slices.DeleteFunc(tokens, func(t token) bool { return t.isAdded() })
}

func (r *reader) commentsAt(offset int) []comment {
	s := r.scanner
	s.offset = offset
	return s.gap().comments
}

func (r *reader) commentsInside(t *token) []comment {
	if !isEmptyPair(t) {
		return nil
	}
	return r.commentsAt(t.start + 1)
}

func isEmptyPair(t *token) bool {
	return (t.kind == name || t.kind == functor) && !t.quoted && (t.text == "[]" || t.text == "{}")
}

// adoptComments moves comments that end a line past a separator, which would
// otherwise be left to start the next line.
func (w *word) adoptComments(previous *word) {
	if (w.kind == comma || w.kind == end || w.joins > 0 && !w.leads) && previous.endsLine() {
		w.comments, previous.comments = append(previous.comments, w.comments...), nil
	}
}

func (w *word) endsLine() bool { return slices.ContainsFunc(w.comments, comment.endsLine) }

func (r *reader) canonical(t *token) string {
	written := r.src[t.start:t.end]
	switch {
	case t.kind == neck && t.text != "" && t.text != grammarArrow:
		return chars.Implication(t.text)
	case written == "←" && t.text != written:
		return "<-"
	case isEmptyPair(t):
		return t.text
	}
	return written
}

// wantsSpace reports whether a space comes before token i.
func wantsSpace(operators *ast.Operators, tokens []token, i int) bool {
	before, t := &tokens[i-1], &tokens[i]
	switch {
	case before.kind.opens() || before.kind == functor || before.kind == bar:
		return false
	case t.kind.closes() || t.kind == comma || t.kind == bar || t.kind == end:
		return false
	case t.kind == infix:
		return (t.text != "," || t.quoted) && !isTight(operators, tokens, i)
	case before.kind == infix:
		return !isTight(operators, tokens, i-1)
	case before.kind == prefix:
		// "- 1" and "- (a, b)" would be other terms without their space.
		return !chars.IsSign(before.text) || t.kind == literal || t.kind == openRound
	}
	return before.kind != tilde || i > 1
}

// isTight reports whether infix token i goes without spaces, as in near/1 and X^2.
func isTight(operators *ast.Operators, tokens []token, i int) bool {
	t := &tokens[i]
	op, _ := operators.Infix(t.text)
	_, counted := tokens[i+1].value.(ast.Int)
	return !t.quoted && chars.IsTight(t.text) && !chars.IsConnective(t.text) && (op.Priority <= chars.TightPriority || t.text == ":" && op.Priority < comparisonPriority || t.text == "/" && tokens[i-1].kind == name && counted)
}

package parser

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A reader takes the clauses of a file through the stages, one after another.
type reader struct {
	scanner
	Options
	clauses []ast.Clause
	errors  []error
	// declarations counts the operators declared so far.
	declarations int
	// ground is the shortcut for ground facts and long ground lists.
	ground  groundReader
	matcher matcher
	// These buffers serve each clause in turn.
	scanned, classified []token
	builder             builder
}

func newReader(file *ast.File, options Options, offset int) *reader {
	d, _ := dialect.Named(options.Dialect) // the caller has checked it
	options.Operators = withDialect(options.Operators, d)
	s := scanner{text: text{file}, src: file.Text, offset: offset, dialect: d}
	return &reader{
		scanner: s,
		Options: options,
		ground:  newGroundReader(s),
		matcher: matcher{trees: map[string]*sentence{}},
	}
}

// readUntil reads the clauses that start before limit.
func (r *reader) readUntil(limit int) {
	for r.skipLayout(); r.offset < limit && len(r.errors) <= maxErrors; r.skipLayout() {
		clause, err := r.factOrClause()
		switch {
		case err != nil:
			r.errors = append(r.errors, err)
		case r.isEndOfFile(clause):
			r.offset = len(r.src)
		default:
			r.clauses = append(r.clauses, clause)
		}
	}
}

func (r *reader) factOrClause() (ast.Clause, error) {
	if fact, end := r.ground.fact(r.offset, r.Options); fact != nil {
		r.offset = end
		return fact, nil
	}
	return r.clause()
}

// clause reads the next clause by the grammar, and obeys it if it changes the syntax.
func (r *reader) clause() (ast.Clause, error) {
	start := r.offset
	clause, err := r.anyClause()
	if err != nil {
		return nil, r.suspectDialect(r.suspectLookalike(err), start, func(other *reader) error { _, err := other.anyClause(); return err })
	}
	if directive, ok := clause.(*ast.Directive); ok {
		return clause, r.declare(directive.Goal, directive.Arg(0))
	}
	return clause, nil
}

func (r *reader) anyClause() (ast.Clause, error) { return readInDialect(r, r.oneClause, isFuzzyClause) }

func (r *reader) oneClause() (ast.Clause, error) {
	if err := r.scan(); err != nil {
		return nil, err
	}
	tree, err := r.parse(inHead)
	if err != nil {
		return nil, err
	}
	clause := r.builder.clause(tree)
	return clause, r.builder.err
}

func (r *reader) term() (node, error) {
	return readInDialect(r, r.loneTerm, func(node) bool { return false })
}

func (r *reader) loneTerm() (node, error) {
	if err := r.scan(); err != nil {
		return node{}, err
	}
	if len(r.scanned) > 2 && r.scanned[0].is("?-") {
		r.scanned = r.scanned[1:]
	}
	r.scanned[len(r.scanned)-1].kind = end
	tree, err := r.parse(inLastPart)
	if err != nil {
		return node{}, err
	}
	r.skipLayout()
	if r.rest() != "" {
		return node{}, r.errorf(r.offset, "only one term is wanted here, but more follows its dot; join goals with & or a comma")
	}
	if n := r.builder.expression(tree.Statement.Left); r.builder.err == nil {
		return n, nil
	}
	return node{}, r.builder.err
}

// scan collects the tokens up to the next dot. It gets there even after an error.
func (r *reader) scan() (failure error) {
	r.scanned = r.scanned[:0]
	r.linguistic = r.dialect.Has(dialect.LinguisticTerms) && !isOperator(r.Operators, "#")
	for {
		if len(r.scanned) == largeClause && failure == nil {
			if err := r.checkSize(r.scanned[0].start); err != nil {
				r.offset = len(r.src)
				return err
			}
		}
		t, err := r.nextInClause(failure == nil)
		if failure == nil {
			if len(r.scanned) == cap(r.scanned) {
				r.scanned = slices.Grow(r.scanned, len(r.scanned)) // append grows too slowly for a huge clause
			}
			failure = err
			r.scanned = append(r.scanned, t)
		}
		if t.kind.ends() {
			return failure
		}
	}
}

// nextInClause returns the next token, which may be a whole long list if lists is set.
func (r *reader) nextInClause(lists bool) (token, error) {
	t, err := r.next()
	if t.kind == literal && t.quoted {
		t = token{kind: literal, start: t.start, end: t.end, value: r.doubleQuoted(t.text)}
	}
	if t.kind == openSquare && lists {
		if list, end := r.ground.longList(t.start); list != nil {
			t = token{kind: literal, start: t.start, end: end, value: list}
			r.offset = end
		}
	}
	return t, err
}

// parse classifies and matches the scanned tokens, and readies the builder for them.
func (r *reader) parse(first stage) (*sentence, error) {
	c := classifier{text: r.text, Operators: r.Operators, Prolog: r.prolog, dialect: r.dialect, in: r.scanned, out: slices.Grow(r.classified[:0], len(r.scanned)), stage: first}
	if err := c.run(); err != nil {
		return nil, err
	}
	r.classified = c.out
	if err := r.decimalComma(c.out); err != nil {
		return nil, err
	}
	r.numberVariables()
	r.builder = builder{text: r.text, operators: r.Operators, tokens: c.out, waiting: r.builder.waiting}
	return r.matcher.clause(&r.builder)
}

// numberVariables gives the variables of the clause their IDs, in order of appearance.
func (r *reader) numberVariables() {
	named := map[string]ast.Term{}
	count := 0
	for i := range r.classified {
		t := &r.classified[i]
		if t.kind != variable {
			continue
		}
		t.value = named[t.text]
		if t.value == nil || t.text == "_" {
			t.value = ast.Var{ID: count, Name: t.text}
			named[t.text], count = t.value, count+1
		}
	}
}

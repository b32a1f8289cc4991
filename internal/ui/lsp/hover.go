package lsp

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// hover describes a predicate, a connective or a symbolic constant. It writes plain
// text, so that no comment or name is taken for markup.
func hover(d *document, params documentParams) (*hoverResult, error) {
	s := d.syntax()
	t := s.wordAt(d.at(params.Position))
	if t == nil {
		return nil, nil
	}
	var paragraphs []string
	if t.role == connective {
		paragraphs = s.describeConnective(*t, d.known())
	}
	if t.role == symbolicConstant {
		paragraphs = []string{fmt.Sprintf("%s: a symbolic constant, with %s here. tune finds its value, and --set gives one.", t.Text, plaintext.Count(len(s.occurrences(*t)), "use"))}
	}
	for _, symbol := range s.meanings(*t) {
		paragraphs = append(paragraphs, s.describePredicate(symbol, *t, d.known())...)
	}
	text := strings.TrimSpace(strings.Join(paragraphs, "\n\n"))
	if text == "" {
		return nil, nil
	}
	return &hoverResult{markupContent{"plaintext", text}, d.rangeOf(*t)}, nil
}

func (s *syntax) describePredicate(symbol ast.Symbol, t token, p *checked.Program) []string {
	heads := s.heads[symbol]
	pred := p.Predicate(symbol)
	var facts []string
	if heads != nil {
		facts = append(facts, plaintext.Count(len(heads), "rule"))
	} else if _, isBuiltin := p.Builtin(symbol); isBuiltin && t.role == goal {
		facts = append(facts, "built in")
	} else if pred != nil && pred.InLibrary() {
		facts = append(facts, "from the library")
	}
	if pred != nil && pred.Dynamic {
		facts = append(facts, "dynamic")
	}
	for _, neighbour := range p.Equations.Neighbours(symbol) {
		facts = append(facts, fmt.Sprintf("similar to %s at %s", neighbour.Name, p.AnswerPrinter().Term(p.Lattice.Term(neighbour.Degree))))
	}
	if facts == nil {
		return nil
	}
	paragraphs := []string{symbol.String() + ": " + strings.Join(facts, "; ")}
	if heads != nil {
		return s.withComment(paragraphs, s.tokens[heads[0]])
	}
	if declarations := s.definitions(t); declarations != nil {
		return s.withComment(paragraphs, declarations[0])
	}
	return paragraphs
}

// withComment adds the comment above the clause that t is in, if there is one.
func (s *syntax) withComment(paragraphs []string, t token) []string {
	if comment := s.commentAbove(t.clause); comment != "" {
		return append(paragraphs, comment)
	}
	return paragraphs
}

func (s *syntax) describeConnective(t token, p *checked.Program) (paragraphs []string) {
	name := t.Text
	switch name {
	case "&":
		name = p.And.Name
	case "|":
		name = p.Lattice.Or
	}
	for _, c := range p.Lattice.Connectives() {
		if c.Name == name {
			paragraphs = append(paragraphs, formulaOf(c, p)+"\n"+lawsOf(c))
		}
	}
	if declarations := s.definitions(t); declarations != nil {
		return s.withComment(paragraphs, declarations[0])
	}
	return paragraphs
}

func lawsOf(c *degree.Connective) string {
	names := map[degree.Laws]string{
		degree.Monotone:       "monotone",
		degree.BottomAbsorbs:  "bottom absorbs",
		degree.BelowInfimum:   "at most each argument",
		degree.Positive:       "above bottom if its arguments are",
		degree.Distributes:    "distributes over suprema",
		degree.Idempotent:     "idempotent",
		degree.TopIdentity:    "top is identity",
		degree.BottomIdentity: "bottom is identity",
		degree.Associative:    "associative",
		degree.Commutative:    "commutative",
	}
	var laws []string
	for law := range degree.EachLaw() {
		if c.Has(law) {
			laws = append(laws, names[law])
		}
	}
	if laws == nil {
		return "It obeys none of the laws that rewrites rest on."
	}
	return "Laws: " + strings.Join(laws, ", ") + "."
}

// formulaOf says what a connective computes.
func formulaOf(c *degree.Connective, p *checked.Program) string {
	if declared := declarationOf(c, p); declared != nil {
		return p.Printer().Term(declared)
	}
	if c.Kernel != degree.NoKernel {
		return c.Name + kernelFormula(c.Kernel)
	}
	if onReals, err := degree.Unit().Connective(c.Name, max(c.Arity, 1)); err == nil && onReals.Kernel != degree.NoKernel && p.Lattice.IsInterval() {
		return c.Name + kernelFormula(onReals.Kernel) + ", bound by bound"
	}
	switch {
	case c.Stated != nil && c.Has(degree.Idempotent|degree.TopIdentity), c.Name == "@inf":
		return c.Name + ": the infimum in the lattice " + p.Lattice.Name
	case c.Stated != nil && c.Has(degree.Idempotent|degree.BottomIdentity), c.Name == "@sup":
		return c.Name + ": the supremum in the lattice " + p.Lattice.Name
	}
	return c.Name + ": as the lattice " + p.Lattice.Name + " defines it"
}

// declarationOf returns "@name(X, Y) = Expression" if the program declares c, or nil.
func declarationOf(c *degree.Connective, p *checked.Program) ast.Term {
	for _, clause := range p.Preamble {
		directive, isDirective := clause.(*ast.Directive)
		if !isDirective {
			continue
		}
		if args, ok := ast.Match(directive.Goal, "connective", 1); ok {
			left, _ := ast.SymbolOf(ast.Args(args[0])[0])
			if left.Name == c.Name && (left.Arity == c.Arity || c.Arity == degree.AnyArity) {
				return args[0]
			}
		}
	}
	return nil
}

func kernelFormula(kernel degree.Kernel) string {
	return map[degree.Kernel]string{
		degree.Min:     "(X, Y) = min(X, Y)",
		degree.Product: "(X, Y) = X * Y",
		degree.LukaAnd: "(X, Y) = max(0, X + Y - 1)",
		degree.Max:     "(X, Y) = max(X, Y)",
		degree.ProbSum: "(X, Y) = X + Y - X * Y",
		degree.LukaOr:  "(X, Y) = min(1, X + Y)",
		degree.Mean:    "(X1, ..., Xn) = (X1 + ... + Xn) / n",
		degree.Square:  "(X) = X * X",
	}[kernel]
}

// Package program is a checked program, as engines and transformations see it.
//
// [Check] turns clauses into a [Program]: directives become a lattice, a
// similarity relation and flags, and each body becomes a [Formula] whose degrees
// and connectives are resolved. A program is immutable; a transformation makes
// new rules with [Program.NewRule] and a new program with [Program.WithRules].
package program

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Program is rules, a similarity relation and a lattice, as in Definition 2.4 of "A
// Declarative Semantics for a Fuzzy Logic Language Managing Similarities and Truth
// Degrees". It is safe for concurrent use. Its fields are for reading.
type Program struct {
	Lattice *degree.Lattice
	// And is the default &, which also joins a similarity degree to a body.
	And *degree.Connective
	// Equations is the closed relation, which the built-in ~ uses. Similarity is
	// the one that heads match by: the same, or nil if weak unification is off.
	Equations, Similarity *similarity.Relation
	Flags                 Flags
	Dialect               Dialect
	Operators             *ast.Operators

	// Preamble holds the directives and equations that printing keeps.
	Preamble []ast.Clause
	// Stated are the equations as written, those that came by flag included.
	Stated []*ast.Equation
	// Definitions are those of the connectives that the program declares by arithmetic.
	Definitions []Definition
	// Rules are in textual order.
	Rules []*Rule
	// Entries are those that a residual program records.
	Entries []Entry
	// Rewrites are the rules of a functional program.
	Rewrites []*ast.Rewrite
	// Predicates are those declared dynamic, then those with rules, in order.
	Predicates []*Predicate
	// Data is about the facts that came from tables.
	Data Data
	// Warnings are about the source; a transformed program has none.
	Warnings []*ast.Diagnostic

	// input is what p was checked from, but for its own clauses.
	input Input
	// module is that of a Prolog file, and doubleQuotes the last value of that flag, if any.
	module       ast.Term
	doubleQuotes string
	// vocabulary is nil unless the program has linguistic terms. nestsByMin and goalAnd are
	// the Rigid and the GoalAnd of its [translate.Translator].
	vocabulary *vocabulary
	nestsByMin bool
	goalAnd    string
	// mentionsLinked says that the library predicates which the rules mention are linked.
	mentionsLinked bool
	dynamic        []ast.Symbol
	predicates     map[ast.Symbol]*Predicate
	sets           map[string]FuzzySet
	// callsLate says that the program calls goals that it does not spell out.
	callsLate bool
	// reportsAbandoned says that a library call may run inside truth_degree or catch.
	reportsAbandoned bool
	// degreeShapes are the root symbols of the lattice's compound degrees.
	degreeShapes []ast.Symbol
}

// A Rule is "Head <- Body", with any weight folded into Body.
type Rule struct {
	// Number is the rule's position in [Program.Rules], from 1.
	Number int
	Head   ast.Term
	Body   Formula
	// Vars is the number of variables, whose IDs run from 0.
	Vars int
	// Source is the rule as it is printed, in the program's dialect. Only Head and Body
	// say what it does.
	Source *ast.Rule
	// Comment, which may have several lines, is printed above the rule.
	Comment string
	// Hidden marks a rule that is not printed, since the flag or directive that
	// gave it will give it again. Transformations pass it on as it is.
	Hidden bool
	// Library marks a hidden rule of the Prolog library.
	Library bool
}

// BodyFor returns the body of r for a call at pos. The goals of a library rule
// take that place, so that their errors point at the user's own text.
func (r *Rule) BodyFor(pos ast.Pos) Formula {
	if !r.Library {
		return r.Body
	}
	return MapGoals(r.Body, func(g *Goal) Formula { return &Goal{Term: g.Term, Place: ast.Place{Pos: pos}, Late: g.Late} })
}

// A Predicate is the rules with one head symbol.
type Predicate struct {
	Symbol ast.Symbol
	Rules  []*Rule
	// Dynamic says that more facts may follow these rules at run time.
	Dynamic bool
	// Cuts says that some rule has a cut, anywhere in its body.
	Cuts bool
	// Strings says that some rule reads a string: see [builtin.String].
	Strings bool
	// ValueDependent says that the value of a symbolic constant in its rules may
	// change derivations (see [Dependence]), so no transformation may touch them.
	ValueDependent bool

	index argumentIndex
}

// InLibrary reports whether pred, which may be nil, is of the Prolog library.
func (pred *Predicate) InLibrary() bool {
	return pred != nil && len(pred.Rules) > 0 && pred.Rules[0].Library
}

// Predicate returns the predicate of that symbol, or nil if it has no rules and
// is not dynamic.
func (p *Program) Predicate(symbol ast.Symbol) *Predicate { return p.predicates[symbol] }

// Builtin describes the built-in that a goal with this symbol calls, if any.
// A program's own predicate takes the place of a built-in that is not ISO, and
// a similar one that of a built-in of the Prolog library.
func (p *Program) Builtin(symbol ast.Symbol) (builtin.Info, bool) {
	if p.predicates[symbol] != nil {
		return builtin.Info{}, false
	}
	info, isBuiltin := builtin.Describe(symbol)
	if info.Library && len(p.Matching(symbol)) > 0 {
		return builtin.Info{}, false
	}
	return info, isBuiltin
}

// Matching returns the predicates whose heads an atom with this symbol may
// match: its own, then the similar ones.
func (p *Program) Matching(symbol ast.Symbol) []*Predicate {
	var matching []*Predicate
	if own := p.predicates[symbol]; own != nil {
		matching = append(matching, own)
	}
	for _, neighbour := range p.Similarity.Neighbours(symbol) {
		if similar := p.predicates[ast.Symbol{Name: neighbour.Name, Arity: symbol.Arity}]; similar != nil && !p.Lattice.IsBottom(neighbour.Degree) {
			matching = append(matching, similar)
		}
	}
	return matching
}

// Cuts reports whether some rule has a cut.
func (p *Program) Cuts() bool {
	return slices.ContainsFunc(p.Predicates, func(pred *Predicate) bool { return pred.Cuts })
}

// NewStore returns an empty store in which the variables of terms are taken.
func (p *Program) NewStore(terms ...ast.Term) subst.Store {
	return subst.Store{Next: subst.Width(terms...), OccursCheck: p.Flags.OccursCheck}
}

// NewRule returns the rule "head <- body", with its variables numbered anew.
func (p *Program) NewRule(head ast.Term, body Formula) *Rule {
	var numbering subst.Store
	renumber := numbering.Renaming()
	rule := &Rule{Head: renumber(head)}
	rule.Body = MapTerms(p.Settle(body), renumber)
	rule.Vars = numbering.Next
	rule.Source = &ast.Rule{Head: rule.Head}
	if rule.Body != Const(p.Lattice.Top) {
		rule.Source.Body = p.Term(rule.Body)
	}
	if p.Dialect != dialect.Fuzzpe {
		rule.Source = p.translator().FromCore(rule.Source)
	}
	return rule
}

// WithRules returns p with other rules, numbered in the order given.
func (p *Program) WithRules(rules []*Rule) *Program {
	changed := *p
	changed.Warnings = nil
	changed.mentionsLinked = false
	copies := make([]Rule, len(rules))
	for i, rule := range rules {
		copies[i] = *rule
	}
	changed.adopt(copies)
	changed.markCuts()
	changed.markStrings()
	changed.markValueDependent()
	return &changed
}

// WithRewrites returns p with other functional rules.
func (p *Program) WithRewrites(rewrites []*ast.Rewrite) *Program {
	changed := *p
	changed.Warnings, changed.Rewrites = nil, rewrites
	return &changed
}

// adopt numbers rules and files them by predicate. It needs only their heads.
func (p *Program) adopt(rules []Rule) {
	p.Rules = make([]*Rule, len(rules))
	p.Predicates = nil
	p.predicates = map[ast.Symbol]*Predicate{}
	for _, symbol := range p.dynamic {
		p.declare(symbol).Dynamic = true
	}
	for i := range rules {
		rules[i].Number, p.Rules[i] = i+1, &rules[i]
	}
	for start, end := 0, 0; start < len(rules); start = end {
		symbol, _ := ast.SymbolOf(rules[start].Head)
		for end++; end < len(rules); end++ {
			if next, _ := ast.SymbolOf(rules[end].Head); next != symbol {
				break
			}
		}
		pred := p.declare(symbol)
		pred.Rules = append(pred.Rules, p.Rules[start:end]...)
	}
}

func (p *Program) declare(symbol ast.Symbol) *Predicate {
	if p.predicates[symbol] == nil {
		p.predicates[symbol] = &Predicate{Symbol: symbol}
		p.Predicates = append(p.Predicates, p.predicates[symbol])
	}
	return p.predicates[symbol]
}

func (p *Program) markCuts() {
	if p.Flags.FailureSteps {
		return
	}
	for _, pred := range p.Predicates {
		pred.Cuts = slices.ContainsFunc(pred.Rules, func(rule *Rule) bool { return p.HasCut(rule.Body) })
	}
}

// A Handle hides a program behind an exported type: see package bridge.
type Handle struct{ program *Program }

// NewHandle returns a handle on p.
func NewHandle(p *Program) *Handle { return &Handle{p} }

// Program returns what h hides.
func (h *Handle) Program() *Program { return h.program }

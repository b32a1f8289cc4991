package export

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func newExporter(p *program.Program) *exporter {
	e := &exporter{Program: p, printer: ast.Printer{Prolog: true}, contextual: map[ast.Symbol]bool{}, tables: map[ast.Symbol]bool{}}
	e.names = newNames(p, e.symbols())
	for _, rule := range p.Rules {
		for g := range p.Calls(rule.Body) {
			control := p.Control(g)
			e.interprets = e.interprets || g.Late && safety.MayBeGoal(p, rule, g.Term) || !e.isSpelledOut(g)
			e.counts = e.counts || e.interprets || control == builtin.TruthDegree || control == builtin.Catch
		}
	}
	for _, symbol := range e.symbols() {
		e.tables[symbol] = e.isTable(symbol)
		e.contextual[symbol] = !e.tables[symbol] && (e.interprets || slices.ContainsFunc(p.Matching(symbol), isDynamic))
	}
	return e
}

func isDynamic(pred *program.Predicate) bool { return pred.Dynamic }

// symbols returns what an atom can be a call of: the program's predicates, and
// the names that are only similar to one.
func (e *exporter) symbols() []ast.Symbol {
	var symbols []ast.Symbol
	seen := map[ast.Symbol]bool{}
	for _, pred := range e.Predicates {
		symbols = append(symbols, pred.Symbol)
		for _, neighbour := range e.Similarity.Neighbours(pred.Symbol) {
			symbol := ast.Symbol{Name: neighbour.Name, Arity: pred.Symbol.Arity}
			if _, isBuiltin := e.Builtin(symbol); !isBuiltin && e.Predicate(symbol) == nil && !seen[symbol] {
				symbols = append(symbols, symbol)
				seen[symbol] = true
			}
		}
	}
	return symbols
}

// candidates returns the rules that a call of symbol tries, in order.
func (e *exporter) candidates(symbol ast.Symbol) []*program.Rule {
	return e.Candidates(e.newClause(0).generalCall(symbol), &subst.Store{})
}

// isTable reports whether a call has an answer above bottom for each head that
// it matches, so that its failure is a failure step.
func (e *exporter) isTable(symbol ast.Symbol) bool {
	mayVanish := func(rule *program.Rule) bool {
		d, isFact := rule.Body.(program.Const)
		return !isFact || e.Lattice.IsBottom(degree.Degree(d))
	}
	return (e.Similarity == nil || isStrict(e.And)) &&
		!slices.ContainsFunc(e.Matching(symbol), isDynamic) && !slices.ContainsFunc(e.candidates(symbol), mayVanish)
}

// needContext notes that a call passes its context to a predicate.
func (e *exporter) needContext(symbol ast.Symbol) {
	if !e.contextual[symbol] {
		e.contextual[symbol] = true
		e.stale = append(e.stale, symbol)
	}
}

// rules returns the clauses of all predicates.
func (e *exporter) rules() string {
	written := map[ast.Symbol]string{}
	for e.stale = e.symbols(); len(e.stale) > 0; {
		symbol := e.stale[0]
		e.stale = e.stale[1:]
		written[symbol] = e.predicate(symbol)
	}
	var out strings.Builder
	for _, symbol := range e.symbols() {
		out.WriteString("\n" + written[symbol])
	}
	return out.String()
}

func (e *exporter) predicate(symbol ast.Symbol) string {
	var out strings.Builder
	contextual := e.contextual[symbol]
	if contextual {
		out.WriteString(e.entry(symbol) + "\n" + e.failureStep(symbol))
	}
	rules := e.candidates(symbol)
	own := slices.IndexFunc(rules, func(rule *program.Rule) bool { s, _ := ast.SymbolOf(rule.Head); return s != symbol })
	if own < 0 {
		own = len(rules)
	}
	added := e.addedFacts(symbol)
	for i, group := range [][]*program.Rule{rules[:own], rules[own:]} {
		for _, rule := range group {
			out.WriteString(e.rule(symbol, rule, contextual))
		}
		if added[i] != nil {
			c := e.newClause(0)
			call := c.generalCall(symbol)
			degree := c.degree()
			out.WriteString(c.text(extended(e.names.inner[symbol], call, c.variable("_"), degree), added[i](c, call, degree)...))
		}
	}
	if contextual && e.mayMatchNothing(symbol) {
		out.WriteString("\n" + e.heads(symbol))
	}
	return out.String()
}

// entry is the clause by which a call from outside starts a context of its own.
func (e *exporter) entry(symbol ast.Symbol) string {
	c := e.newClause(0)
	call := c.generalCall(symbol)
	degree := c.degree()
	return c.text(extended(e.names.public[symbol], call, degree),
		extended(e.names.inner[symbol], call, ast.Nil, degree), ast.New("fz_above_bottom", degree))
}

// mayMatchNothing reports whether some call of symbol takes a failure step.
func (e *exporter) mayMatchNothing(symbol ast.Symbol) bool {
	return e.Flags.FailureSteps &&
		!slices.ContainsFunc(e.candidates(symbol), func(rule *program.Rule) bool { return safety.Pattern(ast.Args(rule.Head)).General() })
}

func (e *exporter) failureStep(symbol ast.Symbol) string {
	if !e.mayMatchNothing(symbol) {
		return ""
	}
	c := e.newClause(0)
	call := c.generalCall(symbol)
	return c.text(extended(e.names.inner[symbol], call, c.variable("_"), c.bottom()), ast.New(`\+`, extended(e.names.heads[symbol], call)))
}

// heads defines the test whether a call matches any head.
func (e *exporter) heads(symbol ast.Symbol) string {
	var out strings.Builder
	seen := map[string]bool{}
	for _, rule := range e.candidates(symbol) {
		c := e.newClause(rule.Vars)
		head, match, _ := c.head(symbol, rule)
		if text := c.text(extended(e.names.heads[symbol], head), match...); !seen[text] {
			seen[text] = true
			out.WriteString(text)
		}
	}
	for _, lookUp := range e.addedFacts(symbol) {
		if lookUp != nil {
			c := e.newClause(0)
			call := c.generalCall(symbol)
			out.WriteString(c.text(extended(e.names.heads[symbol], call), lookUp(c, call, c.degree())...))
		}
	}
	return out.String()
}

// A lookUp returns the goals that find the degree of a call among added facts.
type lookUp func(c *clause, call, degree ast.Term) []ast.Term

// addedFacts returns the look-ups for the facts that may be added to the
// predicate itself, and to similar ones. Either may be nil.
func (e *exporter) addedFacts(symbol ast.Symbol) (lookUps [2]lookUp) {
	for _, pred := range e.Matching(symbol) {
		switch {
		case !pred.Dynamic:
		case e.Similarity == nil:
			lookUps[0] = func(c *clause, call, degree ast.Term) []ast.Term {
				given := c.variable("Degree")
				return []ast.Term{ast.New("fuzzy_fact", call, given), ast.New("fz_checked_degree", given, degree)}
			}
		case pred.Symbol == symbol:
			lookUps[0] = func(_ *clause, call, degree ast.Term) []ast.Term {
				return []ast.Term{ast.New("fz_added", call, degree)}
			}
		default:
			lookUps[1] = func(_ *clause, call, degree ast.Term) []ast.Term {
				return []ast.Term{ast.New("fz_added_similar", call, degree)}
			}
		}
	}
	return lookUps
}

// rule returns the clause by which a call of symbol uses a rule.
func (e *exporter) rule(symbol ast.Symbol, rule *program.Rule, contextual bool) string {
	c := e.newClause(rule.Vars)
	c.source = rule
	head, match, similarity := c.head(symbol, rule)
	if !contextual {
		body := c.weakened(similarity, program.Normalize(rule.Body), strict())
		return c.text(extended(e.names.public[symbol], head, body.degree), slices.Concat(match, body.goals)...)
	}
	up := c.variable("Ctx")
	body := c.weakened(similarity, program.Normalize(rule.Body), site{up: up})
	return c.text(extended(e.names.inner[symbol], head, up, body.degree), slices.Concat(match, body.goals)...)
}

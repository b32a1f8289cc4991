package program

import (
	"maps"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Dependence holds the symbolic constants that a goal may reach. It is true of
// those that are controlling.
//
// A symbol that is not controlling only adds to the degree of an answer: its
// value may make that bottom, but changes no derivation. A controlling one stands
// as data, or where a construct such as \+ asks whether a degree is bottom, or
// decides which terms are similar enough, or is in reach of a construct that can
// tell when a derivation is abandoned: a cut, catch, or a truth_degree that does
// more than name a degree.
type Dependence map[ast.Symbol]bool

// A usage is what the text of some rules, or of a goal, does with symbols.
type usage struct {
	symbols Dependence
	// calls is true of the predicates that are called inside an inner search.
	calls map[*Predicate]bool
	// late says that it runs a goal that is not written out; lateInSearch, in an inner search.
	late, lateInSearch bool
	// extends says that call/N adds arguments to such a goal.
	extends bool
	// seesAbandoning says that it has a cut, truth_degree or catch.
	seesAbandoning bool
	// data are the symbols of its arguments, of which a late goal may be made.
	data map[ast.Symbol]bool
	// namings are its goals "G on D" that only give the degree of G a name.
	namings map[*Goal]bool
}

// A SymbolAnalysis finds the dependence of goals. It is safe for concurrent use.
type SymbolAnalysis struct {
	program *Program
	usages  map[*Predicate]*usage
	// similarity holds the symbols that the degree of a match may have.
	similarity Dependence
	// aboveBottom says that no formula over symbols is bottom.
	aboveBottom bool
}

// AnalyzeSymbols analyzes p, whose lattice is lifted.
func (p *Program) AnalyzeSymbols() *SymbolAnalysis { return p.analyzeSymbols(false) }

// AnalyzeSymbolsAboveBottom is [Program.AnalyzeSymbols] for the values under which
// no formula is bottom. A construct that asks only that then makes no symbol controlling.
func (p *Program) AnalyzeSymbolsAboveBottom() *SymbolAnalysis { return p.analyzeSymbols(true) }

func (p *Program) analyzeSymbols(aboveBottom bool) *SymbolAnalysis {
	a := &SymbolAnalysis{program: p, usages: map[*Predicate]*usage{}, similarity: Dependence{}, aboveBottom: aboveBottom}
	if p.Equations != nil {
		controlling := !p.Equations.KeepsMatches()
		for _, equation := range p.Stated {
			for symbol := range symbolic.InTerm(equation.Degree) {
				// Whether it controls may depend on the value of a symbolic t-norm, which then does.
				a.similarity[symbol] = controlling && !strings.HasPrefix(p.And.Name, "#")
			}
		}
		a.similarity.addConnective(p.And, controlling)
	}
	for _, pred := range p.Predicates {
		u := newUsage()
		for _, rule := range pred.Rules {
			u.addData(ast.Args(rule.Head)...)
			a.findNamings(u, rule.Head, rule.Body)
			a.scan(u, rule.Body, false)
		}
		a.usages[pred] = u
	}
	return a
}

func newUsage() *usage {
	return &usage{symbols: Dependence{}, calls: map[*Predicate]bool{}, data: map[ast.Symbol]bool{}, namings: map[*Goal]bool{}}
}

func (d Dependence) add(symbol ast.Symbol, controlling bool) { d[symbol] = d[symbol] || controlling }

func (d Dependence) addAll(other Dependence, controlling bool) {
	for symbol, already := range other {
		d.add(symbol, already || controlling)
	}
}

func (d Dependence) addConnective(c *degree.Connective, controlling bool) {
	if !strings.HasPrefix(c.Name, "#") {
		return
	}
	symbol := ast.Symbol{Name: c.Name, Arity: c.Arity}
	if c.Binary != nil {
		symbol.Arity = 2
	}
	d.add(symbol, controlling)
}

func (u *usage) addData(terms ...ast.Term) {
	for _, t := range terms {
		for sub := range ast.Subterms(t) {
			if symbol, ok := symbolic.SymbolOf(sub); ok {
				u.symbols.add(symbol, true)
			} else if symbol, ok := ast.SymbolOf(sub); ok {
				u.data[symbol] = true
			}
		}
	}
}

// scan adds a formula to u. If observed, the formula is inside an inner search.
func (a *SymbolAnalysis) scan(u *usage, f Formula, observed bool) {
	switch f := f.(type) {
	case Const:
		if d := degree.Degree(f); symbolic.IsFormula(d) {
			for _, symbol := range symbolic.Of(a.program.Lattice).Symbols(d) {
				u.symbols.add(symbol, observed)
			}
		}
	case *Apply:
		// Whether a partial connective raises its error depends on how soon a bottom is
		// known. A transformation may change that, while a tuner runs the test to see.
		p := a.program
		observed = observed || p.input.Purpose == symbolic.Transforming && symbolic.Of(p.Lattice).IsPartial(f.connective)
		u.symbols.addConnective(f.connective, observed)
		for _, arg := range f.args {
			a.scan(u, arg, observed)
		}
	case *Goal:
		a.scanGoal(u, f, observed)
	}
}

func (a *SymbolAnalysis) scanGoal(u *usage, g *Goal, observed bool) {
	p := a.program
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := p.Builtin(symbol)
	switch {
	case g.Late:
		u.late = true
		u.lateInSearch = u.lateInSearch || observed
		u.addData(g.Term)
		return
	case !isBuiltin:
		u.symbols.addAll(a.similarity, observed)
		for _, pred := range p.Matching(symbol) {
			u.calls[pred] = u.calls[pred] || observed
		}
	case info.Control == builtin.None:
		u.data[symbol] = u.data[symbol] || buildsTerms(symbol.Name)
	case info.Control == builtin.Call:
		u.extends = u.extends || symbol.Arity > 1
	case info.Control != builtin.Or:
		// These may join degrees by the default &, or match by similarity.
		u.symbols.addConnective(p.And, observed)
		u.symbols.addAll(a.similarity, observed)
	}
	searches := !slices.Contains([]builtin.Control{builtin.None, builtin.Call, builtin.Or}, info.Control) && !u.namings[g]
	known := []builtin.Control{builtin.IfThen, builtin.Once, builtin.Not, builtin.Plus, builtin.Findall, builtin.Similar, builtin.NotSimilar}
	u.seesAbandoning = u.seesAbandoning || searches && !slices.Contains(known, info.Control)
	inner, err := p.Inner(g)
	for i, part := range inner {
		isBranch := info.Control == builtin.IfThen && i == 1
		a.scan(u, part, observed || searches && !isBranch && !a.aboveBottom)
	}
	for i, arg := range ast.Args(g.Term) {
		if err != nil || !slices.Contains(info.GoalArgs, i) || info.Control == builtin.Call && symbol.Arity > 1 {
			u.addData(arg)
		}
	}
}

// buildsTerms reports whether a built-in may make a goal that no rule spells out.
func buildsTerms(name string) bool {
	return name == "=.." || name == "functor" || name == "name" || strings.Contains(name, "atom_") && name != "atom_length" ||
		strings.HasPrefix(name, "sub_") || strings.HasPrefix(name, "atomic_")
}

// Of returns the dependence of some goals.
func (a *SymbolAnalysis) Of(goals ...Formula) Dependence {
	root := newUsage()
	for _, goal := range goals {
		a.findNamings(root, nil, goal)
		a.scan(root, goal, false)
	}
	return a.from(root)
}

// A reach gathers the usages of all that a goal may call.
type reach struct {
	*SymbolAnalysis
	// whole joins the usages, but for their data. Its calls are those visited.
	whole   *usage
	visited []*usage
}

func (a *SymbolAnalysis) from(root *usage) Dependence {
	r := reach{SymbolAnalysis: a, whole: newUsage()}
	r.visit(root, false)
	if r.whole.late {
		r.visitGoalsInData()
	}
	if r.whole.seesAbandoning || a.program.Flags.SimplificationSteps {
		r.whole.symbols.addAll(maps.Clone(r.whole.symbols), true)
	}
	return r.whole.symbols
}

func (r *reach) visit(u *usage, observed bool) {
	whole := r.whole
	r.visited = append(r.visited, u)
	whole.symbols.addAll(u.symbols, observed)
	whole.late = whole.late || u.late
	whole.lateInSearch = whole.lateInSearch || u.lateInSearch || u.late && observed
	whole.extends = whole.extends || u.extends
	whole.seesAbandoning = whole.seesAbandoning || u.seesAbandoning
	for pred, inSearch := range u.calls {
		r.call(pred, observed || inSearch)
	}
}

func (r *reach) call(pred *Predicate, observed bool) {
	if wasObserved, seen := r.whole.calls[pred]; !seen || observed && !wasObserved {
		r.whole.calls[pred] = observed
		r.visit(r.usages[pred], observed)
	}
}

// visitGoalsInData follows late goals. Most are degrees. If the data could make
// a formula, any predicate may be called, and if also a control construct, then
// in any way.
func (r *reach) visitGoalsInData() {
	p := r.program
	if formulas, _ := r.goalsInData(); !formulas {
		return
	}
	for _, pred := range p.Predicates {
		r.call(pred, false)
	}
	r.whole.symbols.addAll(r.similarity, false)
	for _, spelling := range []string{p.Lattice.And, p.Lattice.Or} {
		if strings.HasPrefix(spelling, "#") {
			r.whole.symbols.add(ast.Symbol{Name: spelling, Arity: 2}, false)
		}
	}
	_, controls := r.goalsInData()
	r.whole.seesAbandoning = r.whole.seesAbandoning || controls || r.whole.lateInSearch
}

func (r *reach) goalsInData() (formulas, controls bool) {
	p := r.program
	for _, u := range r.visited {
		for symbol, present := range u.data {
			info, isBuiltin := p.Builtin(symbol)
			controls = controls || present && isBuiltin && (info.Control != builtin.None || buildsTerms(symbol.Name))
			formulas = formulas || controls || degree.IsConnective(symbol.Name) || len(p.Matching(symbol)) > 0
		}
	}
	return formulas || r.whole.extends, controls || r.whole.extends
}

// markValueDependent sets [Predicate.ValueDependent], in a program that may be transformed.
func (p *Program) markValueDependent() {
	if symbolic.Of(p.Lattice) == nil || p.input.Purpose != symbolic.Transforming {
		return
	}
	a := p.AnalyzeSymbols()
	everything := newUsage()
	for _, pred := range p.Predicates {
		everything.calls[pred] = false
	}
	dependence := a.from(everything)
	for _, pred := range p.Predicates {
		for symbol := range a.usages[pred].symbols {
			pred.ValueDependent = pred.ValueDependent || dependence[symbol]
		}
		// A transformation must also hold where a symbolic equation is bottom.
		if len(a.similarity) > 0 && slices.ContainsFunc(pred.Rules, p.matchesWeakly) {
			pred.ValueDependent = true
		}
	}
}

// matchesWeakly reports whether similarity may bear on the head of a rule, or on
// a built-in or a late goal in its body.
func (p *Program) matchesWeakly(rule *Rule) bool {
	seen := map[int]bool{}
	for t := range ast.Subterms(rule.Head) {
		if v, isVar := t.(ast.Var); isVar {
			if seen[v.ID] {
				return true
			}
			seen[v.ID] = true
		} else if symbol, ok := ast.SymbolOf(t); ok && !p.Equations.Rigid(symbol) {
			return true
		}
	}
	return !p.eachCall(rule.Body, func(g *Goal) bool {
		return !g.Late && !slices.Contains([]builtin.Control{builtin.Similar, builtin.NotSimilar, builtin.Catch}, p.Control(g))
	})
}

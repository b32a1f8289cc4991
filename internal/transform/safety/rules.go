package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Changeable reports whether pred may have other rules when the transformed
// program runs: it is dynamic, some of its rules are not printed, or what they
// do depends on values that are not yet given.
func Changeable(pred *program.Predicate) bool {
	return pred.Dynamic || pred.ValueDependent || len(pred.Rules) > 0 && (pred.Rules[0].Hidden || pred.Rules[len(pred.Rules)-1].Hidden)
}

// IsLibrary reports whether pred is one of the library that Prolog programs get.
func IsLibrary(pred *program.Predicate) bool { return pred.InLibrary() }

// declarations are what the directives and the foreign calls of a program say of its predicates.
type declarations struct {
	// declared says why the rules of a predicate are not all that there is to its calls.
	declared map[*program.Predicate]string
	// inspected holds the predicates whose rules the program may read; inspectsAny, all.
	inspected   map[*program.Predicate]bool
	inspectsAny bool
	// asserts says that the program may add rules with a body as it runs.
	asserts bool
	// fuzzySets holds the predicates that a directive of the program's own defines.
	fuzzySets map[*program.Predicate]bool
	// opaque says why no rule of the program may be changed.
	opaque string
}

// WhyFixed says why a call of pred may not be replaced by what its rules do, or
// returns "". The reason reads on from the predicate's name.
func (a *Analysis) WhyFixed(pred *program.Predicate) string {
	switch {
	case pred.Dynamic:
		return "is dynamic"
	case pred.ValueDependent:
		return "has a symbolic constant whose value may change derivations"
	case a.declared[pred] != "":
		return a.declared[pred]
	case a.printers[pred]:
		return "prints"
	case Changeable(pred) && !pred.InLibrary() && !a.fuzzySets[pred]:
		return "has rules that come from a flag or a directive"
	}
	return ""
}

// WhyVerbatim says why the rules of pred must stay as they are written, or returns "".
func (a *Analysis) WhyVerbatim(pred *program.Predicate) string {
	switch {
	case a.opaque != "":
		return "is in a program that " + a.opaque
	case pred.ValueDependent || a.declared[pred] != "":
		return a.WhyFixed(pred)
	case a.inspected[pred] || a.inspectsAny:
		return "may be read by the program, through clause/2 or its like"
	}
	return ""
}

// Opaque says what the program does that makes its rules mean more than they say
// here, or returns "". Then all of them must stay as they are.
func (a *Analysis) Opaque() string { return a.opaque }

// IsFuzzySet reports whether the one rule of pred is that of a fuzzy_set directive.
func (a *Analysis) IsFuzzySet(pred *program.Predicate) bool { return a.fuzzySets[pred] }

func (a *Analysis) readDeclarations() {
	p := a.Program
	a.declared = map[*program.Predicate]string{}
	a.inspected = map[*program.Predicate]bool{}
	a.fuzzySets = map[*program.Predicate]bool{}
	for _, goal := range Directives(p) {
		a.readDirective(goal)
	}
	if p.Dialect != program.Prolog {
		return
	}
	for _, rule := range p.Rules {
		if symbol, _ := ast.SymbolOf(rule.Head); expands(rule.Head) {
			a.opaque = "rewrites its own clauses through " + symbol.String()
		}
		if !rule.Library {
			a.readCalls(rule.Body)
		}
	}
}

// Directives returns the goals of the directives that are printed with p, one by one.
func Directives(p *program.Program) (goals []ast.Term) {
	var add func(ast.Term)
	add = func(goal ast.Term) {
		if sides, isSequence := ast.Match(goal, ",", 2); isSequence {
			add(sides[0])
			add(sides[1])
		} else {
			goals = append(goals, goal)
		}
	}
	for _, clause := range p.Preamble {
		if directive, ok := clause.(*ast.Directive); ok {
			add(directive.Goal)
		}
	}
	return goals
}

func (a *Analysis) readDirective(goal ast.Term) {
	p := a.Program
	symbol, _ := ast.SymbolOf(goal)
	args := ast.Args(goal)
	switch {
	case symbol.String() == "fuzzy_set/2":
		sets, _ := ast.Items(args[1])
		for _, set := range sets {
			name, _ := ast.SymbolOf(set)
			if pred := p.Predicate(ast.Symbol{Name: name.Name, Arity: 1}); pred != nil && len(pred.Rules) == 1 {
				a.fuzzySets[pred] = true
			}
		}
	case p.Dialect != program.Prolog || symbol.Name == "dynamic":
	case symbol.Name == "table":
		a.declare(ast.List(args, ast.Nil), "is tabled")
	case symbol.Name == "multifile":
		a.declare(ast.List(args, ast.Nil), "is multifile")
	case symbol.Name == "use_module" && symbol.Arity > 0:
		a.readImport(args[0])
	default:
		if f, err := p.Formula(goal, ast.Place{}); err == nil {
			a.readCalls(f)
		}
	}
}

func (a *Analysis) declare(names ast.Term, why string) {
	named, _ := Named(a.Program, names)
	for _, pred := range named {
		a.declared[pred] = why
	}
}

func (a *Analysis) readImport(file ast.Term) {
	for t := range ast.Subterms(file) {
		if name, _ := t.(ast.Atom); slices.Contains([]ast.Atom{"chr", "clpq", "clpr"}, name) {
			a.opaque = "uses library(" + string(name) + "), which reads its clauses in another way"
		}
	}
}

// expands reports whether a rule with this head changes how another Prolog loads clauses.
func expands(head ast.Term) bool {
	if parts, isQualified := ast.Match(head, ":", 2); isQualified {
		head = parts[1]
	}
	symbol, _ := ast.SymbolOf(head)
	return (symbol.Name == "term_expansion" || symbol.Name == "goal_expansion") && (symbol.Arity == 2 || symbol.Arity == 4)
}

func (a *Analysis) readCalls(f program.Formula) {
	for g := range a.Calls(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		if g.Late || !a.Foreign(symbol) {
			continue
		}
		switch symbol.String() {
		case "setarg/3", "nb_setarg/3", "nb_linkarg/3", "same_term/2", "add_nb_set/2", "add_nb_set/3":
			// Substituting a term for a variable would make two terms of one.
			a.opaque = "tells a term from its copy, through " + symbol.String()
		case "freeze/2", "when/2", "put_attr/3":
			// Any later unification may then print, or leave a choice for a cut.
			a.opaque = "runs goals when a variable is bound, through " + symbol.String()
		}
		for i, role := range Roles(a.Program, symbol) {
			if role == Read || role == Written {
				a.readAccess(ast.Args(g.Term)[i], symbol, role)
			}
		}
	}
}

func (a *Analysis) readAccess(target ast.Term, by ast.Symbol, role rune) {
	named, exact := Named(a.Program, target)
	for _, pred := range named {
		a.inspected[pred] = true
		if role == Written && !pred.Dynamic {
			a.declared[pred] = "may be changed by " + by.String()
		}
	}
	_, isRule := ast.Match(target, ":-", 2)
	a.asserts = a.asserts || role == Written && (isRule || !exact)
	a.inspectsAny = a.inspectsAny || !exact && (role == Read || by.Name == "retract")
}

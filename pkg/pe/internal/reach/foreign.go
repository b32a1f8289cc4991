package reach

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// readDirectives keeps what another Prolog needs in order to load the program.
func (t *tracer) readDirectives() {
	p := t.Original
	if p.Dialect != program.Prolog {
		return
	}
	for _, pred := range p.Predicates {
		if isHook(pred) {
			t.offer(pred.Symbol, Reason{Cause: Hook})
		}
	}
	for _, clause := range p.Preamble {
		if directive, ok := clause.(*ast.Directive); ok {
			t.directive(&program.Goal{Term: directive.Goal, Place: directive.Arg(0)})
		}
	}
}

func (t *tracer) directive(g *program.Goal) {
	p := t.Original
	symbol, _ := ast.SymbolOf(g.Term)
	args := ast.Args(g.Term)
	at := place{Reason: Reason{Cause: Declared, Goal: g}}
	switch symbol.Name {
	case ",":
		for i, arg := range args {
			t.directive(&program.Goal{Term: arg, Place: g.Place.Arg(i)})
		}
	case "dynamic", "discontiguous", "thread_local", "volatile", "mode", "meta_predicate", "module_transparent", "det",
		"op", "set_prolog_flag", "style_check", "encoding":
	case "module", "public":
		// An entry is exported for its instances.
		exported, _ := safety.Named(p, ast.List(args[max(len(args)-1, 0):], ast.Nil))
		for _, pred := range exported {
			if !slices.Contains(t.Served, pred.Symbol) {
				t.offer(pred.Symbol, at.Reason)
			}
		}
	case "table", "multifile":
		t.offerAll(t.of(ast.List(args, ast.Nil), map[int]*class{}), at)
	case "use_module", "ensure_loaded", "autoload", "reexport", "include", "consult", ast.Cons:
		if len(args) > 0 {
			_, isLibrary := ast.Match(args[0], "library", 1)
			t.loadsFiles = t.loadsFiles || !isLibrary
		}
	default:
		if f, err := p.Formula(g.Term, g.Place); err == nil {
			t.formula(f, map[int]*class{}, at)
		}
	}
}

// foreign follows a call of which nothing is known but its name.
func (t *tracer) foreign(symbol ast.Symbol, args []*class, at place) {
	t.Used[symbol] = true
	t.expose(args...)
	switch {
	case slices.Contains(t.Served, symbol):
	case symbol == ast.Symbol{Name: "main"}:
		// SWI-Prolog's library(main) has this one, which calls main/1.
		t.offer(ast.Symbol{Name: "main", Arity: 1}, at.Reason)
	case symbol == ast.Symbol{Name: "listing"} || t.loadsFiles && !t.Original.Lacks(symbol):
		t.keepAll(at.because(Passed))
	case !t.Original.Lacks(symbol):
		for _, arg := range args {
			t.offerAll(arg, at.because(Passed))
		}
	}
}

// runsArguments reports whether t is the text of a format that calls one of its arguments.
func runsArguments(t ast.Term) bool {
	text, _ := t.(ast.Atom)
	return strings.Contains(string(text), "~@")
}

// format follows the goals that a call of format/2 or format/3 may run.
func (t *tracer) format(text, arguments *class, at place) {
	t.eachShape(text, func(s shape) {
		if runsArguments(ast.Atom(s.symbol.Name)) {
			t.offerAll(arguments, at.because(Passed))
		}
	})
}

// metaCall follows a call that is known to run or read some of its arguments.
func (t *tracer) metaCall(symbol ast.Symbol, args []*class, at place) {
	passed := at.because(Passed)
	for i, role := range safety.Roles(t.Original, symbol) {
		switch role {
		case safety.Data:
			if !t.collects(symbol, args) {
				t.expose(args[i])
			}
		case safety.Quantified:
			t.run(args[i], nil, at)
		case safety.GrammarBody:
			t.grammar(args[i], at.because(Computed))
		case safety.Read, safety.Written:
			t.access(args[i], strings.HasPrefix(symbol.Name, "assert"), at.because(Inspected))
		case safety.Anything:
			t.keepAll(passed)
		default:
			extra := newClasses(int(role - '0'))
			t.expose(extra...)
			t.run(args[i], extra, at)
			if symbol.Name == ">>" {
				// A lambda passes on the arguments that it does not name.
				t.offerAll(args[i], passed)
			}
		}
	}
}

// collects reports whether a call is of setof/3 or bagof/3, and gives it its list.
func (t *tracer) collects(symbol ast.Symbol, args []*class) bool {
	if symbol.Name == "setof" || symbol.Name == "bagof" {
		t.listOf(args[2], args[0])
		return true
	}
	return symbol.Name == "^" || symbol.Name == ":"
}

// grammar follows the bodies of grammar rules in a class.
func (t *tracer) grammar(bodies *class, at place) {
	if !t.once("grammar", bodies) {
		return
	}
	t.watch(bodies, at, func(s shape) {
		switch s.symbol.String() {
		case ",/2", ";/2", "|/2", "->/2", "*->/2", `\+/1`, ":/2":
			for _, arg := range s.args {
				t.grammar(arg, at)
			}
		case "{}/1":
			t.run(s.args[0], nil, at)
		case cons.String():
			t.expose(s.args...)
		default:
			words := newClasses(2)
			t.expose(words...)
			nonterminal := &class{}
			t.add(nonterminal, s.symbol, s.args...)
			t.run(nonterminal, words, at)
		}
	})
}

// access follows the clauses, heads or Name/Arity terms by which the program reads or
// changes its rules. A variable that is never bound may stand for any predicate.
func (t *tracer) access(targets *class, adds bool, at place) {
	if !t.once("access", targets) {
		return
	}
	t.watch(targets, at, func(s shape) {
		switch s.symbol.String() {
		case ":-/2":
			t.access(s.args[0], adds, at)
			if adds {
				t.run(s.args[1], nil, at)
			} else {
				t.expose(s.args[1])
			}
		case ",/2", cons.String(), ":/2":
			t.access(s.args[0], adds, at)
			t.access(s.args[1], adds, at)
		case "//2", "///2":
			t.access(s.args[0], adds, at)
		default:
			t.expose(s.args...)
			if s.symbol.Arity > 0 {
				t.offer(s.symbol, at.Reason)
			} else {
				t.offerNamed(s.symbol.Name, at)
			}
		}
	})
	if !adds {
		t.enumerated = append(t.enumerated, enumeration{targets, at})
	}
}

// An enumeration is a class of terms that name predicates.
type enumeration struct {
	names *class
	at    place
}

// offerAll keeps every predicate whose name is in a term of c, at any depth.
func (t *tracer) offerAll(c *class, at place) {
	if !t.once("names", c) {
		return
	}
	t.eachShape(c, func(s shape) {
		t.offerNamed(s.symbol.Name, at)
		for _, arg := range s.args {
			t.offerAll(arg, at)
		}
	})
}

func (t *tracer) offerNamed(name string, at place) {
	if t.byName == nil {
		t.byName = map[string][]ast.Symbol{}
		for _, pred := range t.Original.Predicates {
			t.byName[pred.Symbol.Name] = append(t.byName[pred.Symbol.Name], pred.Symbol)
		}
	}
	for _, symbol := range t.byName[name] {
		t.offer(symbol, at.Reason)
	}
}

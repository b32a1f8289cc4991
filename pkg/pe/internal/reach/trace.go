package reach

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A tracer follows terms through the code, to see what each goal may be.
type tracer struct {
	keeper
	graph
	// parameters holds the classes of the arguments of each predicate.
	parameters map[ast.Symbol][]*class
	// constraints are applied again until no class grows.
	constraints []func()
	// done holds the work that has been begun, by the numbers of its classes.
	done    map[string]bool
	numbers map[*class]int
	// enumerated are the classes by which the program looks for predicates.
	enumerated []enumeration
	byName     map[string][]ast.Symbol
	// loadsFiles says that the program loads code of its own from other files.
	loadsFiles bool
}

// A place is where a goal runs.
type place struct {
	Reason
	// library holds the parameters of the library's predicates for one call from the program,
	// so that two uses of append/3 do not mix their lists. It is nil in the program's own rules.
	library map[ast.Symbol][]*class
}

func (at place) because(cause Cause) place {
	if at.Cause == Called {
		at.Cause = cause
	}
	return at
}

func trace(code Code) Result {
	t := &tracer{
		keeper: newKeeper(code), parameters: map[ast.Symbol][]*class{}, done: map[string]bool{}, numbers: map[*class]int{},
		graph: graph{similarity: code.Original.Equations, index: map[indexKey][]*class{}},
	}
	for _, rule := range code.Rules {
		symbol, _ := ast.SymbolOf(rule.Head)
		t.parametersOf(symbol)
	}
	for _, symbol := range code.Entries {
		t.expose(t.parametersOf(symbol)...)
	}
	for _, symbol := range code.Verbatim {
		t.offer(symbol, Reason{})
	}
	t.readDirectives()
	for _, rule := range code.Rules {
		t.rule(rule, place{})
	}
	for t.changed = true; t.changed && t.Unknown == nil; {
		t.changed = false
		for ; len(t.pending) > 0; t.pending = t.pending[1:] {
			t.predicate(t.pending[0])
		}
		for i := 0; i < len(t.constraints); i++ {
			t.constraints[i]()
		}
		t.changed = t.changed || len(t.pending) > 0
	}
	for _, e := range t.enumerated {
		if len(e.names.root().shapes) == 0 {
			t.keepAll(e.at)
		}
	}
	return t.Result
}

func (t *tracer) parametersOf(symbol ast.Symbol) []*class {
	if _, known := t.parameters[symbol]; !known {
		t.parameters[symbol] = newClasses(symbol.Arity)
	}
	return t.parameters[symbol]
}

// offer keeps a predicate that may be called with anything.
func (t *tracer) offer(symbol ast.Symbol, why Reason) {
	t.use(symbol, why)
	for _, pred := range t.Original.Matching(symbol) {
		t.expose(t.parametersOf(pred.Symbol)...)
	}
}

func (t *tracer) keepAll(at place) {
	if t.Unknown != nil {
		return
	}
	t.Unknown = cmp.Or(at.Goal, &program.Goal{Term: ast.Var{Name: "Goal"}, Late: true})
	for _, pred := range t.Original.Predicates {
		t.use(pred.Symbol, at.Reason)
	}
}

func (t *tracer) predicate(pred *program.Predicate) {
	if pred.InLibrary() {
		return
	}
	if safety.Changeable(pred) {
		t.expose(t.parametersOf(pred.Symbol)...)
	}
	for _, rule := range pred.Rules {
		t.rule(rule, place{Reason: Reason{Caller: pred}})
	}
}

func (t *tracer) rule(rule *program.Rule, at place) {
	symbol, _ := ast.SymbolOf(rule.Head)
	vars := map[int]*class{}
	parameters := at.library[symbol]
	if at.library == nil {
		parameters = t.parametersOf(symbol)
	}
	t.unifyEach(parameters, t.ofEach(ast.Args(rule.Head), vars))
	t.formula(rule.Body, vars, at)
}

func (t *tracer) unifyEach(a, b []*class) {
	for i := range a {
		t.unify(a[i], b[i])
	}
}

// formula follows the goals of f. Those inside disjunctions and if-then-elses are
// read from the text, so that each has its own place.
func (t *tracer) formula(f program.Formula, vars map[int]*class, at place) {
	p := t.Original
	for g := range program.Goals(f) {
		here := at
		if at.library == nil {
			here.Goal = g
			here.Cause = cmp.Or(at.Cause, Called)
		}
		symbol, _ := ast.SymbolOf(g.Term)
		switch control := p.Control(g); {
		case g.Late:
			if safety.IsVar(g.Term) {
				t.run(t.of(g.Term, vars), nil, here.because(Computed))
			}
		case control == builtin.Or || control == builtin.IfThen || control == builtin.Not:
			inner, _ := p.Inner(g)
			for _, part := range inner {
				t.formula(part, vars, at)
			}
		default:
			t.call(symbol, t.ofEach(ast.Args(g.Term), vars), here)
		}
	}
}

// run follows the goals of a class, with more arguments.
func (t *tracer) run(goals *class, extra []*class, at place) {
	t.watch(goals, at, func(s shape) {
		if s.symbol.Arity == anyArity {
			t.offerNamed(s.symbol.Name, at.because(Computed))
		} else {
			t.call(ast.Symbol{Name: s.symbol.Name, Arity: s.symbol.Arity + len(extra)}, slices.Concat(s.args, extra), at)
		}
	})
}

// watch visits each shape that c ever gets, and keeps all predicates if c is external.
func (t *tracer) watch(c *class, at place, visit func(shape)) {
	t.eachShape(c, visit)
	t.constraints = append(t.constraints, func() {
		if c.root().external {
			t.keepAll(at.because(Computed))
		}
	})
}

func (t *tracer) eachShape(c *class, visit func(shape)) {
	seen := map[ast.Symbol]bool{}
	t.constraints = append(t.constraints, func() {
		for _, s := range c.root().shapes {
			if !seen[s.symbol] {
				seen[s.symbol] = true
				visit(s)
			}
		}
	})
}

// once reports whether a piece of work on some classes is new. A class may hold itself.
func (t *tracer) once(work string, classes ...*class) bool {
	key := work
	for _, c := range classes {
		if t.numbers[c.root()] == 0 {
			t.numbers[c.root()] = len(t.numbers) + 1
		}
		key += " " + strconv.Itoa(t.numbers[c.root()])
	}
	isNew := !t.done[key]
	t.done[key] = true
	return isNew
}

// maxArity bounds the arguments that call/N adds to a closure which holds itself.
const maxArity = 64

func (t *tracer) call(symbol ast.Symbol, args []*class, at place) {
	p := t.Original
	if t.Unknown != nil || symbol.Arity > maxArity && symbol.Name == "call" || !t.once(symbol.String(), args...) {
		return
	}
	info, isBuiltin := p.Builtin(symbol)
	pred := p.Predicate(symbol)
	_, isDefined := t.parameters[symbol]
	if symbol.Name == "format" && symbol.Arity > 1 {
		t.format(args[len(args)-2], args[len(args)-1], at)
	}
	switch {
	case isBuiltin:
		t.builtin(builtin.Public(symbol), info, args, at)
	case pred == nil && !isDefined && (degree.IsConnective(symbol.Name) && symbol.Arity > 0 || slices.Contains([]string{"{}/1", "*->/2"}, symbol.String())):
		for _, arg := range args {
			t.run(arg, nil, at)
		}
	case safety.Roles(p, symbol) != "" && (pred == nil || !followsRules(symbol)):
		t.Used[symbol] = true
		t.metaCall(symbol, args, at)
	case pred.InLibrary():
		t.library(pred, args, at)
	case isDefined && pred == nil || !safety.IsForeign(p, symbol):
		t.use(symbol, at.Reason)
		t.unifyEach(t.parametersOf(symbol), args)
		for _, similar := range p.Matching(symbol) {
			t.unifyEach(t.parametersOf(similar.Symbol), args)
		}
	default:
		t.foreign(symbol, args, at)
	}
}

// followsRules reports whether the rules of a library predicate that is given a goal
// show better than its [safety.Roles] what becomes of its arguments.
func followsRules(symbol ast.Symbol) bool {
	return !slices.Contains([]string{"setof", "bagof", "aggregate_all", "phrase", "apply"}, strings.TrimPrefix(symbol.Name, builtin.Private))
}

func (t *tracer) library(pred *program.Predicate, args []*class, at place) {
	t.use(pred.Symbol, at.Reason)
	if at.library == nil {
		at.library = map[ast.Symbol][]*class{}
	}
	if parameters, known := at.library[pred.Symbol]; known {
		t.unifyEach(parameters, args)
		return
	}
	at.library[pred.Symbol] = args
	for _, rule := range pred.Rules {
		t.rule(rule, at)
	}
}

func (t *tracer) builtin(symbol ast.Symbol, info builtin.Info, args []*class, at place) {
	for _, i := range info.GoalArgs {
		if info.Control == builtin.Call {
			t.run(args[0], args[1:], at.because(Computed))
		} else {
			t.run(args[i], nil, at)
		}
	}
	switch symbol.Name {
	case "=", "~", "unify_with_occurs_check", "copy_term":
		t.unify(args[0], args[1])
	case "findall":
		t.listOf(args[2], args[0])
		t.unify(args[2], args[len(args)-1])
	case "catch":
		t.expose(args[1])
	case "sort", "msort", "keysort":
		t.listOf(args[len(args)-1], &class{})
		t.unify(args[len(args)-2], args[len(args)-1])
	case "arg":
		t.eachShape(args[1], func(s shape) {
			for _, arg := range s.args {
				t.unify(arg, args[2])
			}
		})
		t.exposeWith(args[1], args[2])
	case "functor":
		t.shareNames(args[0], args[1], nil, anyArity)
	case "=..":
		t.univ(args[0], args[1])
	case "is", "length", "between", "succ", "plus", "atom_length", "compare":
	default:
		if info.Control == builtin.None && info.Binds {
			t.expose(args...)
		}
	}
}

// exposeWith makes c external if source ever is.
func (t *tracer) exposeWith(source, c *class) {
	t.constraints = append(t.constraints, func() {
		if source.root().external {
			t.expose(c)
		}
	})
}

// shareNames says that terms have the names that are the atoms of another class, with
// these arguments or, at [anyArity], any.
func (t *tracer) shareNames(terms, names *class, args []*class, arity int) {
	t.eachShape(terms, func(s shape) {
		t.add(names, ast.Symbol{Name: s.symbol.Name})
		if s.symbol.Arity == arity {
			t.unifyEach(s.args, args)
		}
	})
	t.eachShape(names, func(s shape) { t.add(terms, ast.Symbol{Name: s.symbol.Name, Arity: arity}, args...) })
	t.exposeWith(names, terms)
	t.exposeWith(terms, names)
	for _, arg := range args {
		t.exposeWith(terms, arg)
	}
}

func (t *tracer) univ(term, list *class) {
	items, ok := t.items(list)
	if !ok || len(items) == 0 {
		t.expose(term, list)
		return
	}
	t.shareNames(term, items[0], items[1:], len(items)-1)
	t.constraints = append(t.constraints, func() {
		if now, ok := t.items(list); !ok || len(now) != len(items) {
			t.expose(term, list)
		}
	})
}

package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A site is a call, and what its caller needs to go on from it.
type site struct {
	call *Call
	// outputs are the caller's variables that the call binds.
	outputs []ast.Var
	// pruned says that the callee gives only answers that the caller finds viable.
	pruned bool
}

// call runs an atom.
func (w *walker) call(g *program.Goal, s state, k next) *Block {
	symbol, _ := ast.SymbolOf(g.Term)
	sofar, isLast := w.accumulated(symbol, s)
	if isLast {
		s.frame, k = nil, w.answer
	}
	site, refusal := w.callSite(g, s, false)
	if refusal != nil {
		return &Block{End: refusal}
	}
	if isLast {
		site.call.Args[slices.IndexFunc(site.call.Args, func(arg *Expr) bool { return arg.Type.Is(Degree) })] = sofar
	}
	return then([]Step{site.call}, w.returned(site, s, k))
}

// accumulated returns the degree for the accumulator of a predicate that is
// called at s, if nothing would then be left to do after the call. That makes a
// last call of "W & p(...)". It is how predicates get accumulators, too.
func (w *walker) accumulated(callee ast.Symbol, s state) (sofar *Expr, ok bool) {
	if s.nested || len(s.pending()) > 0 {
		return nil, false
	}
	var joining *Connective
	var others []*Expr
	for f := s.frame; f != nil; f = f.up {
		c := f.connective
		beside := slices.DeleteFunc(slices.Concat(f.done, w.restBounds(f)), func(d *Expr) bool { return w.isIdentity(c, d) })
		switch {
		case !c.lawful(degree.Associative | degree.Commutative):
			return nil, false
		case len(beside) == 0:
			continue
		case joining != nil && joining.Kernel != c.Kernel:
			return nil, false
		}
		joining, others = c, slices.Concat(beside, others)
	}
	accumulator := w.accumulators[callee]
	caller, pred := w.program.Predicate(w.proc.Predicate), w.program.Predicate(callee)
	if accumulator == nil && joining != nil && caller != nil && pred != nil && !w.proc.Part && w.graph.Together(caller, pred) {
		w.accumulators[callee] = joining
		w.restart = true
	}
	if accumulator == nil || w.restart || joining != nil && joining.Kernel != accumulator.Kernel {
		return nil, false
	}
	return w.combine(accumulator, append(others, w.identity(accumulator))...), true
}

func (a *analysis) identity(c *Connective) *Expr {
	if c.Has(degree.TopIdentity) {
		return a.top()
	}
	return a.bottom()
}

// callSite returns the call of an atom. That of an entry keeps all of its shape.
func (w *walker) callSite(g *program.Goal, s state, isEntry bool) (site, *Refusal) {
	symbol, _ := ast.SymbolOf(g.Term)
	a := w.abstraction(s)
	wanted := Proc{Predicate: symbol, Accumulator: w.accumulators[symbol]}
	if isEntry {
		wanted.Goal = a.leaves(g.Term)
	} else {
		wanted.Goal = a.atom(s.resolve(g.Term))
	}
	context, cutoff := w.calleeContext(s)
	wanted.Context = context
	if context.HasCutoff && w.hasOnlyFacts(symbol) {
		// Nothing runs after a fact, so its caller may as well be the one to prune.
		wanted.Context = Context{Absorbs: context.Absorbs, Reports: context.Absorbs && context.Reports}
	}
	found, ok := a.site(wanted, cutoff)
	if !ok {
		return site{}, w.refusal(g, "is called with ever new terms that have unbound variables in them")
	}
	found.pruned = wanted.Context == context && context.prunes() && !context.Reports && s.isMonotone()
	return found, nil
}

func (w *walker) hasOnlyFacts(symbol ast.Symbol) bool {
	sources, _ := w.sourcesOf(symbol)
	return !slices.ContainsFunc(sources, func(from source) bool { return from.rule != nil && !w.program.Bound(from.rule.Body).Exact })
}

// partSite returns the call of a procedure that runs f.
func (w *walker) partSite(f program.Formula, s state) (site, *Refusal) {
	a := w.abstraction(s)
	formula := program.MapTerms(f, func(t ast.Term) ast.Term { return a.leaves(s.resolve(t)) })
	context, cutoff := w.calleeContext(s)
	found, ok := a.site(Proc{Predicate: w.proc.Predicate, Part: true, Goal: w.program.Term(formula), Context: context, formula: formula}, cutoff)
	if !ok {
		return site{}, w.refusal(s.rule, "has goals that grow without bound")
	}
	found.pruned = context.prunes() && !context.Reports && s.isMonotone()
	return found, nil
}

// callPart runs f in a procedure of its own, to which its cuts are local.
func (w *walker) callPart(f program.Formula, s state, k next) *Block {
	site, refusal := w.partSite(f, s)
	if refusal != nil {
		return &Block{End: refusal}
	}
	return then([]Step{site.call}, w.returned(site, s, k))
}

// site makes the call of the wanted procedure.
func (a *abstraction) site(wanted Proc, cutoff *Expr) (site, bool) {
	proc := a.procFor(wanted)
	if proc == nil {
		return site{}, false
	}
	if a.proc.pattern.goal != nil && !slices.Contains(proc.callers, a.proc) {
		proc.callers = append(proc.callers, a.proc)
	}
	call := &Call{Proc: proc, Args: a.inputs}
	if proc.Accumulator != nil {
		call.Args = append(call.Args, a.identity(proc.Accumulator))
	}
	if proc.Context.HasCutoff {
		call.Args = append(call.Args, cutoff)
	}
	found := site{call: call, outputs: a.outputs}
	found.defineResults()
	return found, true
}

// defineResults gives the call a variable for each value of an answer, by what is known of them so far.
func (s site) defineResults() {
	call, proc := s.call, s.call.Proc
	call.Outputs = nil
	for i, output := range proc.Outputs {
		if i < len(s.outputs) {
			output.Name = s.outputs[i].Name
		}
		call.Outputs = append(call.Outputs, variable(output.Name, output.Type))
	}
	if len(proc.Exits) > 1 {
		call.Free = variable("Unbound", Type{Kind: Int})
	}
	if proc.Graded {
		call.Degree = variable(proc.Predicate.Name+" degree", Type{Kind: Degree})
	}
}

// returned goes on from each exit of a call.
func (w *walker) returned(site site, s state, k next) *Block {
	call := site.call
	d := call.Degree
	if d == nil {
		d = w.top()
	}
	if context := call.Proc.Context; context.Absorbs && !context.Reports {
		s = s.assuming(w.aboveBottom(d))
	}
	if site.pruned {
		s = s.assuming(w.viable(s, d))
	}
	code := &Block{End: &Unreachable{}}
	for i, free := range slices.Backward(call.Proc.Exits) {
		exit := w.bindOutputs(site, free, s)
		if i == len(call.Proc.Exits)-1 {
			code = k(exit, d)
		} else {
			code = &Block{End: &If{tests(equal(call.Free, constant(ast.Int(free)))), k(exit, d), code}}
		}
	}
	return code
}

package eval

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A parsedGoal is a goal as it was written.
type parsedGoal struct {
	term  ast.Term
	place ast.Place
}

func (e *Engine) parse(text string) (parsedGoal, error) {
	term, place, err := e.program.ParseTerm("goal", text)
	return parsedGoal{term, place}, err
}

// variables returns the variables with the given names.
func (g parsedGoal) variables(names []string) ([]ast.Var, error) {
	all := ast.Vars(g.term)
	found := make([]ast.Var, len(names))
	for i, name := range names {
		at := slices.IndexFunc(all, func(v ast.Var) bool { return v.Name == name })
		switch {
		case at < 0 || name == "_":
			return nil, checked.Fault(g.place, fmt.Sprintf("cannot bind %s: the goal has no such variable%s", name, spell.Hint(name, namesOf(all))))
		case slices.Contains(names[:i], name):
			return nil, checked.Fault(g.place, "cannot bind "+name+" twice")
		}
		found[i] = all[at]
	}
	return found, nil
}

func namesOf(vars []ast.Var) []string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = v.Name
	}
	return names
}

// substitute returns the goal with the named variables replaced by values.
func (g parsedGoal) substitute(names []string, values []ast.Term) (parsedGoal, error) {
	vars, err := g.variables(names)
	if err != nil {
		return g, err
	}
	bound := subst.Matching{}
	for i, v := range vars {
		bound[v.ID] = values[i]
	}
	return parsedGoal{bound.Apply(g.term), g.place}, nil
}

// settings are the options that a plan depends on.
type settings struct {
	threshold               string
	zeros, reference, trace bool
}

func settingsOf(o Options) settings {
	return settings{threshold: o.Threshold, zeros: o.Zeros, reference: o.Reference || o.Trace, trace: o.Trace}
}

// A plan is a checked goal, ready to run on values of its inputs. It does not change.
type plan struct {
	engine   *Engine
	goal     parsedGoal
	inputs   []string
	settings settings
	// program is the engine's, with the library predicates that the goal needs.
	program *checked.Program
	// query lists the goal's other variables. The inputs are numbered after those.
	query *checked.Query
	// code is nil for the reference evaluator, and where the inputs decide what
	// formula the goal is. Each instance of the goal then gets a plan of its own.
	code *machine.Goal
	// The threshold is one of these: prunes abandons derivations, and filters only drops answers.
	prunes, filters *degree.Degree
	// An input with a name that namesLibrary accepts may be called, so it runs on the plan withLibrary.
	namesLibrary func(name string) bool
	withLibrary  func() *plan
}

func (e *Engine) plan(goal parsedGoal, inputs []string, s settings) (*plan, error) {
	answering, err := e.program.ForAnswers(goal.term)
	if err != nil {
		return nil, err
	}
	if answering != e.program {
		return New(bridge.Seal(answering)).plan(goal, inputs, s)
	}
	inputVars, err := goal.variables(inputs)
	if err != nil {
		return nil, err
	}
	results := slices.DeleteFunc(ast.Vars(goal.term), func(v ast.Var) bool { return slices.Contains(inputVars, v) })
	numbering := subst.Matching{}
	for i, v := range slices.Concat(results, inputVars) {
		numbering[v.ID] = ast.Var{ID: i, Name: v.Name}
	}
	query, err := e.program.NewQuery(ast.Substitute(goal.term, func(v ast.Var) ast.Term { return numbering[v.ID] }), goal.place)
	if err != nil {
		return nil, err
	}
	query.Vars = slices.DeleteFunc(query.Vars, func(v ast.Var) bool { return v.ID >= len(results) })
	linked := e.link(query.Formula)
	p := &plan{engine: e, goal: goal, inputs: inputs, settings: s, program: linked.program, query: query}
	threshold, err := p.program.ParseThreshold(s.threshold)
	if err != nil {
		return nil, err
	}
	if threshold != nil && reference.Prunes(p.program, query.Formula) {
		p.prunes = threshold
	} else {
		p.filters = threshold
	}
	// The machine drops a bottom sooner than a symbolic answer such as &(#w,0.0) allows.
	if !s.reference && symbolic.Of(p.program.Lattice) == nil && !p.readsInputsAsFormulas() {
		p.compileFor(linked)
	}
	return p, nil
}

// link returns the program with the library predicates that a goal names.
func (e *Engine) link(goal checked.Formula) compiledProgram {
	if linked := e.program.WithLibrary(goal); linked != e.program {
		return compile(linked)
	}
	return e.compiledProgram
}

// compileFor compiles the goal, and arranges for inputs that name library predicates.
func (p *plan) compileFor(linked compiledProgram) {
	p.code = linked.compiled.Prepare(p.query, len(p.inputs))
	if len(p.inputs) == 0 {
		return
	}
	p.namesLibrary = p.program.LateLibraryNames(p.query.Formula)
	p.withLibrary = sync.OnceValue(func() *plan {
		whole := p.engine.shared.withLibrary()
		other := *p
		other.program = whole.program
		other.code = whole.compiled.Prepare(p.query, len(p.inputs))
		if other.prunes != nil && !reference.Prunes(other.program, p.query.Formula) {
			other.prunes, other.filters = nil, p.prunes
		}
		return &other
	})
}

// readsInputsAsFormulas reports whether an input stands for a goal, or inside what may be a
// degree, or may be a linguistic term that the similarity relation does not have yet.
func (p *plan) readsInputsAsFormulas() bool {
	isInput := func(v ast.Var) bool { return v.ID >= len(p.query.Vars) && v.ID < len(p.query.Vars)+len(p.inputs) }
	if len(p.inputs) > 0 && p.program.HasLinguisticTerms() {
		return true
	}
	for g := range p.program.Calls(p.query.Formula) {
		symbol, _ := ast.SymbolOf(g.Term)
		_, isBuiltin := p.program.Builtin(symbol)
		mayBeDegree := p.program.HasDegreeShape(symbol) || !p.program.Lattice.Numeric && !isBuiltin && len(p.program.Matching(symbol)) == 0
		if (g.Late || mayBeDegree) && slices.ContainsFunc(ast.Vars(g.Term), isInput) {
			return true
		}
	}
	return false
}

func (p *plan) search(ctx context.Context, limits limit.Limits, args []ast.Term) (*Search, error) {
	s := &Search{}
	if err := p.start(ctx, s, limits, args); err != nil {
		return nil, err
	}
	if p.program.Entries != nil && s.plan == p {
		s.inputs = ast.New("inputs", slices.Clone(args)...)
	}
	return s, nil
}

// start makes s the search for the goal with a value for each input.
func (p *plan) start(ctx context.Context, s *Search, limits limit.Limits, args []ast.Term) error {
	if len(args) != len(p.inputs) {
		return checked.Fault(p.goal.place, fmt.Sprintf("got %s, want one for each of %v", plaintext.Count(len(args), "value"), p.inputs))
	}
	args, needsLibrary, err := p.goal.checkValues(p.inputs, args, p.namesLibrary)
	if err != nil {
		return err
	}
	if needsLibrary {
		p = p.withLibrary()
	}
	if p.code == nil && len(args) > 0 {
		p, err = p.instance(args)
		if err != nil {
			return err
		}
		args = nil
	}
	*s = Search{ctx: ctx, plan: p, maxMemory: budget.Effective(limits).Memory}
	if p.code != nil {
		s.evaluator = compiled{p.code.Start(ctx, machine.Options{Zeros: p.settings.zeros, Threshold: p.prunes, Limits: limits}, args)}
		return nil
	}
	options := reference.Options{Zeros: p.settings.zeros, Threshold: p.prunes, Trace: p.settings.trace}
	s.evaluator = newStepwise(p.program, p.query, budget.New(ctx, limits), options)
	return nil
}

// variable returns the named variable of the query.
func (p *plan) variable(name string) ast.Var {
	return p.query.Vars[slices.IndexFunc(p.query.Vars, func(v ast.Var) bool { return v.Name == name })]
}

func (p *plan) instance(args []ast.Term) (*plan, error) {
	goal, err := p.goal.substitute(p.inputs, args)
	if err != nil {
		return nil, err
	}
	return p.engine.plan(goal, nil, p.settings)
}

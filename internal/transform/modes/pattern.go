package modes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A mode is the part that a variable has in a call pattern.
type mode byte

const (
	input  mode = '+'
	output mode = '-'
	// unused is a free variable that the caller never reads.
	unused mode = '_'
)

// A pattern is a goal whose variables are numbered from 0, and the mode of each.
type pattern struct {
	goal  ast.Term
	modes []mode
}

// A procKey is shared by the procedures that differ only in the types of their inputs.
type procKey struct {
	shape, modes string
	// late tells, for each goal of a part of a body, whether it is late. It is empty for a call.
	late    string
	context Context
}

// The limits that keep the patterns of a program finitely many. A recursion that
// passes on ever larger terms with free variables in them reaches one of the first two.
const (
	maxVariants = 64
	maxOutputs  = 32
	// maxPatternSize bounds the compounds and variables in a pattern.
	maxPatternSize = 4000
)

// An abstraction makes a pattern of the terms of a call.
type abstraction struct {
	*walker
	state state
	live  []ast.Var

	numbers map[int]ast.Var
	modes   []mode
	// inputs and outputs are the caller's side of the pattern's variables.
	inputs  []*Expr
	outputs []ast.Var
}

func (w *walker) abstraction(s state) *abstraction {
	return &abstraction{walker: w, state: s, live: w.live(s), numbers: map[int]ast.Var{}}
}

func (a *abstraction) add(name string, m mode) ast.Var {
	a.modes = append(a.modes, m)
	return ast.Var{ID: len(a.modes) - 1, Name: name}
}

// leaves keeps all that is known of the shape of a resolved term.
func (a *abstraction) leaves(t ast.Term) ast.Term {
	return ast.Substitute(t, func(v ast.Var) ast.Term {
		if _, seen := a.numbers[v.ID]; seen {
			return a.numbers[v.ID]
		}
		switch value := a.values[v.ID]; {
		case value != nil:
			a.inputs = append(a.inputs, value)
			a.numbers[v.ID] = a.add(v.Name, input)
		case hasVar(a.live, v):
			a.outputs = append(a.outputs, v)
			a.numbers[v.ID] = a.add(v.Name, output)
		default:
			a.numbers[v.ID] = a.add(v.Name, unused)
		}
		return a.numbers[v.ID]
	})
}

// general makes an input of each largest ground part of a resolved term.
func (a *abstraction) general(t ast.Term) ast.Term {
	if a.isGround(a.state, t) {
		v, _ := t.(ast.Var)
		a.inputs = append(a.inputs, a.build(a.state, t))
		return a.add(v.Name, input)
	}
	if c, ok := t.(*ast.Compound); ok {
		return mapArgs(c, func(_ int, arg ast.Term) ast.Term { return a.general(arg) })
	}
	return a.leaves(t)
}

// atom returns the pattern of a call. It keeps the goals that the predicate will
// call and, unless it is recursive, the records that it would only take apart.
func (a *abstraction) atom(t ast.Term) ast.Term {
	c, ok := t.(*ast.Compound)
	if !ok {
		return t
	}
	symbol, _ := ast.SymbolOf(c)
	pred := a.program.Predicate(symbol)
	return mapArgs(c, func(i int, arg ast.Term) ast.Term {
		root, callable := ast.SymbolOf(arg)
		isGoal := callable && a.goalArguments[symbol] != nil && a.goalArguments[symbol][i] && !a.namesDegree(arg)
		isRecord := root.Arity > 0 && root.Name != ast.Cons && !isOpenList(arg) && !ast.Ground(arg) && pred != nil && !a.graph.Recursive(pred)
		switch {
		case isGoal:
			return a.leaves(arg)
		case isRecord:
			return mapArgs(arg.(*ast.Compound), func(_ int, field ast.Term) ast.Term { return a.general(field) })
		}
		return a.general(arg)
	})
}

func mapArgs(c *ast.Compound, change func(i int, arg ast.Term) ast.Term) ast.Term {
	args := make([]ast.Term, len(c.Args))
	for i, arg := range c.Args {
		args[i] = change(i, arg)
	}
	return ast.New(c.Functor, args...)
}

// shape spells a pattern without the names of its variables, and counts its parts.
func shape(t ast.Term) (text string, size int) {
	var out strings.Builder
	for sub := range ast.Subterms(t) {
		size++
		if symbol, ok := ast.SymbolOf(sub); ok {
			fmt.Fprintf(&out, "%q/%d ", symbol.Name, symbol.Arity)
		} else if v, ok := sub.(ast.Var); ok {
			fmt.Fprintf(&out, "_%d ", v.ID)
		} else {
			out.WriteString(ast.Format(sub) + " ")
		}
	}
	return out.String(), size
}

// procFor returns the procedure for a pattern and these inputs, or nil if there
// would be too many. Wanted says what a new one is.
func (a *abstraction) procFor(wanted Proc) *Proc {
	text, size := shape(wanted.Goal)
	key := procKey{shape: text, modes: string(a.modes), context: wanted.Context}
	for g := range program.Goals(wanted.formula) {
		key.late += strconv.FormatBool(g.Late)
	}
	for _, proc := range a.procs[key] {
		if slices.EqualFunc(proc.Params[:len(a.inputs)], a.inputs, func(param, arg *Expr) bool { return compatible(param.Type, arg.Type) }) {
			a.widen(proc)
			return proc
		}
	}
	limit := maxVariants
	if wanted.Part {
		limit *= 1 + len(a.program.Rules)
	}
	counted := wanted.Predicate
	if wanted.Part {
		counted = ast.Symbol{}
	}
	if a.variants[counted] >= limit || size > maxPatternSize || len(a.outputs) > maxOutputs {
		return nil
	}
	a.variants[counted]++
	proc := &wanted
	proc.pattern = pattern{proc.Goal, a.modes}
	a.declare(proc)
	a.procs[key] = append(a.procs[key], proc)
	a.analyze(proc)
	return proc
}

// widen lets proc take the inputs too.
func (a *abstraction) widen(proc *Proc) {
	for i, arg := range a.inputs {
		param := proc.Params[i]
		if wider := join(param.Type, arg.Type); wider != param.Type {
			proc.Params[i] = variable(param.Name, wider)
			a.invalidate(proc)
		}
	}
}

// declare gives a new procedure its parameters and outputs.
func (a *abstraction) declare(proc *Proc) {
	if !proc.Part {
		proc.Goal = a.withHeadNames(proc.Goal)
	}
	for _, v := range ast.Vars(proc.Goal) {
		switch a.modes[v.ID] {
		case input:
			proc.Params = append(proc.Params, variable(v.Name, a.inputs[len(proc.Params)].Type))
		case output:
			proc.Outputs = append(proc.Outputs, Output{Name: v.Name})
		}
	}
	if proc.Accumulator != nil {
		proc.Params = append(proc.Params, variable("Sofar", Type{Kind: Degree}))
	}
	if proc.Context.HasCutoff {
		proc.Params = append(proc.Params, variable("Least", Type{Kind: Cutoff}))
	}
}

// withHeadNames names the variables of a call pattern as the predicate's rules
// do. Where they do not, the caller's names stay.
func (a *abstraction) withHeadNames(goal ast.Term) ast.Term {
	names := map[int]string{}
	var collect func(pattern, head ast.Term)
	collect = func(pattern, head ast.Term) {
		v, isVar := pattern.(ast.Var)
		named, isNamed := head.(ast.Var)
		if isVar && isNamed && names[v.ID] == "" {
			names[v.ID] = strings.TrimLeft(named.Name, "_")
		}
		if symbol, _ := ast.SymbolOf(pattern); symbol.Arity > 0 {
			args, _ := ast.Match(head, symbol.Name, symbol.Arity)
			for i, arg := range args {
				collect(ast.Args(pattern)[i], arg)
			}
		}
	}
	symbol, _ := ast.SymbolOf(goal)
	if pred := a.program.Predicate(symbol); pred != nil {
		for _, rule := range pred.Rules[:min(len(pred.Rules), tableRows)] {
			collect(goal, rule.Head)
		}
	}
	return ast.Substitute(goal, func(v ast.Var) ast.Term {
		if names[v.ID] != "" {
			v.Name = names[v.ID]
		}
		return v
	})
}

// goalArguments finds the arguments that each predicate calls, itself or through others.
func goalArguments(p *program.Program) map[ast.Symbol][]bool {
	marks := map[ast.Symbol][]bool{}
	for changed := true; changed; {
		changed = false
		for _, rule := range p.Rules {
			var called []ast.Term
			for g := range p.Calls(rule.Body) {
				symbol, _ := ast.SymbolOf(g.Term)
				if g.Late {
					called = append(called, g.Term)
				}
				for i, isGoal := range marks[symbol] {
					if isGoal {
						called = append(called, ast.Args(g.Term)[i])
					}
				}
			}
			if called == nil {
				continue
			}
			symbol, _ := ast.SymbolOf(rule.Head)
			for i, arg := range ast.Args(rule.Head) {
				if v, isVar := arg.(ast.Var); isVar && hasVar(ast.Vars(called...), v) {
					if marks[symbol] == nil {
						marks[symbol] = make([]bool, symbol.Arity)
					}
					changed = changed || !marks[symbol][i]
					marks[symbol][i] = true
				}
			}
		}
	}
	return marks
}

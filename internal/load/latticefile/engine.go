package latticefile

import (
	"context"
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// The bounds on one call of a predicate of a lattice file. Real ones take some
// dozens of steps.
const (
	MaxCallSteps  = 1_000_000
	maxCallMemory = 256 << 20
)

var errEndless = fmt.Errorf("it does not end within the limits of %d steps and %d MiB for a call in a lattice file", MaxCallSteps, maxCallMemory>>20)

// An engine runs the file as a plain Prolog program. The built-ins that it has
// touch nothing but terms. It is safe for concurrent use.
type engine struct {
	*text
	program  *program.Program
	compiled *machine.Program
}

func newEngine(t *text) (*engine, error) {
	in := program.Input{Lattice: degree.Bool(), Dialect: program.Prolog, Operators: t.operators}
	in.Clauses = append(in.Clauses, &ast.Directive{Goal: ast.New("set_fasill_flag", ast.Atom("unknown"), ast.Atom("error"))})
	for _, directive := range t.dynamic {
		in.Clauses = append(in.Clauses, directive)
	}
	for _, symbol := range t.symbols {
		for _, rule := range t.rules[symbol] {
			in.Clauses = append(in.Clauses, rule)
		}
	}
	program, err := program.Check(in)
	return &engine{t, program, machine.Compile(program)}, err
}

// output is the variable that receives a call's result.
func output() ast.Term { return ast.Var{ID: 0, Name: "Z"} }

// solve returns the value of [output] in each of the first most solutions of
// goal, and the error that ended the search early, if one did.
func (e *engine) solve(goal ast.Term, most int, steps int64) (values []ast.Term, err error) {
	query := &program.Query{Term: goal, Formula: &program.Goal{Term: goal}, Vars: ast.Vars(goal)}
	search := e.compiled.Query(context.Background(), query, machine.Options{Limits: limit.Limits{Steps: steps, Memory: maxCallMemory}})
	for len(values) < most {
		if _, found, err := search.Next(); budget.Exhausted(err) {
			return values, errEndless
		} else if !found {
			return values, reference.Uncaught(err)
		}
		value, err := solution(search.Values())
		if err != nil {
			return values, err
		}
		values = append(values, value)
	}
	return values, nil
}

// solution returns the value of [output], which a test does not have.
func solution(values []ast.Term) (ast.Term, error) {
	if len(values) == 0 || len(ast.Args(values[0])) == 0 {
		return append(values, output())[0], nil
	}
	if _, small := safety.Size(MaxDegreeSize, values[0]); !small {
		return nil, errHugeDegree
	}
	if !ast.Ground(values[0]) && safety.Mentions(values[0], ast.Vars(output())) {
		return nil, errors.New("its result is a cyclic term")
	}
	return values[0], nil
}

// first returns the first solution of name(Z), or nil.
func (e *engine) first(name string) (ast.Term, error) {
	if e.rules[ast.Symbol{Name: name, Arity: 1}] == nil {
		return nil, nil
	}
	values, err := e.solve(ast.New(name, output()), 1, MaxCallSteps)
	if len(values) == 0 {
		return nil, err
	}
	return values[0], nil
}

// definition returns the rules that a decision tree is to be compiled from.
func (e *engine) definition(symbol ast.Symbol) (rules []*ast.Rule, defined bool) {
	pred := e.program.Predicate(symbol)
	if pred == nil {
		return nil, false
	}
	for _, rule := range pred.Rules {
		rules = append(rules, rule.Source)
	}
	return rules, true
}

func (e *engine) show(t ast.Term) string { return e.program.Show(degree.Round(t, degree.AnswerDigits)) }

package latticefile

import (
	"context"
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/budget"
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/decision"
	"github.com/fuzzpe/fuzzpe/internal/step"
	"github.com/fuzzpe/fuzzpe/internal/truth"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// MaxCallSteps bounds one call of a predicate of a lattice file. Real ones
// take some dozens of steps.
const MaxCallSteps = 100_000

var errEndless = fmt.Errorf("it does not end within the limit of %d steps for a call in a lattice file", MaxCallSteps)

// An engine runs the file as a plain Prolog program. The built-ins that it has
// touch nothing but terms. It is safe for concurrent use.
type engine struct {
	*text
	program *core.Program
}

func newEngine(t *text) (*engine, error) {
	in := core.Input{Lattice: truth.Bool(), Dialect: core.Prolog, Operators: t.operators}
	in.Clauses = append(in.Clauses, &ast.Directive{Goal: ast.New("set_fasill_flag", ast.Atom("unknown"), ast.Atom("error"))})
	for _, directive := range t.dynamic {
		in.Clauses = append(in.Clauses, directive)
	}
	for _, symbol := range t.symbols {
		for _, rule := range t.rules[symbol] {
			in.Clauses = append(in.Clauses, rule)
		}
	}
	program, err := core.Check(in)
	return &engine{t, program}, err
}

// output is the variable that receives a call's result.
func output() ast.Term { return ast.Var{ID: 0, Name: "Z"} }

// solve returns the value of [output] in each of the first most solutions of
// goal, and the error that ended the search early, if one did.
func (e *engine) solve(goal ast.Term, most int, steps int64) (values []ast.Term, err error) {
	stepper := step.Stepper{Program: e.program, Meter: budget.New(context.Background(), limit.Limits{Steps: steps, Memory: limit.None})}
	search := stepper.Search(stepper.Start(&core.Goal{Term: goal}, e.program.NewStore(output())), step.Options{})
	for len(values) < most {
		answer, found, err := search.Next()
		if budget.Exhausted(err) {
			return values, errEndless
		} else if !found {
			return values, step.Uncaught(err)
		}
		value, finite := answer.State.Store.Resolve(output())
		if !finite {
			return values, errors.New("its result is a cyclic term")
		}
		values = append(values, value)
	}
	return values, nil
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

func (e *engine) function(symbol ast.Symbol) *decision.Tree {
	return decision.Function(e.definition, symbol)
}

func (e *engine) show(t ast.Term) string { return e.program.Show(truth.Round(t, truth.AnswerDigits)) }

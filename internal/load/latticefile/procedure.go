package latticefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile/compiler"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxRemembered bounds the results that one procedure keeps. It has room for a
// table of two arguments over a few hundred degrees.
const maxRemembered = 1 << 17

// stepsOnceEndless is the step limit for a predicate that has run past
// [MaxCallSteps] before. A left-recursive leq/2 does so whenever it should fail.
const stepsOnceEndless = MaxCallSteps / 500

var errNoSolution = errors.New("it has no solution")

// A procedure is a predicate of the file that is called on degrees: a test, or
// a function whose last argument is its result. It is safe for concurrent use.
type procedure struct {
	order *order
	name  string
	tree  *compiler.Tree
	// interpret works out what the tree cannot.
	interpret func(args []ast.Term) (degree.Degree, error)

	mutex   sync.Mutex
	results map[string]result
	endless bool
}

type result struct {
	degree degree.Degree
	err    error
}

func (o *order) newTest(symbol ast.Symbol) *procedure {
	p := &procedure{order: o, name: symbol.Name, tree: compiler.Test(o.definition, symbol)}
	p.interpret = func(args []ast.Term) (degree.Degree, error) {
		_, err := p.ask(args...)
		return degree.Degree{}, err
	}
	return p
}

// newFunction returns nil if the file does not define symbol.
func (o *order) newFunction(symbol ast.Symbol) *procedure {
	if o.rules[symbol] == nil {
		return nil
	}
	p := &procedure{order: o, name: symbol.Name, tree: compiler.Function(o.definition, symbol)}
	p.interpret = p.evaluate
	return p
}

// run returns what the tree says of args.
func (p *procedure) run(args []degree.Degree) (arith.Number, compiler.Outcome) {
	numbers := make([]arith.Number, 0, 4)
	for _, d := range args {
		n, ok := toNumber(d)
		if !ok {
			return n, compiler.Unknown
		}
		numbers = append(numbers, n)
	}
	return p.tree.Run(numbers)
}

// test returns nil if the predicate holds, and else why not.
func (p *procedure) test(args ...degree.Degree) error {
	switch _, outcome := p.run(args); outcome {
	case compiler.Succeeds:
		return nil
	case compiler.Fails:
		return errNoSolution
	}
	return p.recall(args).err
}

// apply returns the function's first solution, which must be a degree.
func (p *procedure) apply(args ...degree.Degree) (degree.Degree, error) {
	if n, outcome := p.run(args); outcome == compiler.Succeeds {
		if d, ok := p.order.numberMember(n); ok {
			return d, nil
		}
	}
	r := p.recall(args)
	return r.degree, r.err
}

// recall interprets a call, unless it remembers the result.
func (p *procedure) recall(args []degree.Degree) result {
	key := memoKey(make([]byte, 0, 64), args...)
	p.mutex.Lock()
	r, known := p.results[string(key)]
	p.mutex.Unlock()
	if known {
		return r
	}
	terms := make([]ast.Term, len(args))
	for i, d := range args {
		terms[i] = p.order.Term(d)
	}
	r.degree, r.err = p.interpret(terms)
	p.remember(key, r)
	return r
}

func memoKey(key []byte, args ...degree.Degree) []byte {
	for _, d := range args {
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(key, d.A), d.B)
	}
	return key
}

func (p *procedure) remember(key []byte, r result) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.results == nil || len(p.results) >= maxRemembered {
		p.results = map[string]result{}
	}
	p.results[string(key)] = r
}

// ask returns the value of [output] in the first solution of a call.
func (p *procedure) ask(args ...ast.Term) (ast.Term, error) {
	p.mutex.Lock()
	steps := int64(MaxCallSteps)
	if p.endless {
		steps = stepsOnceEndless
	}
	p.mutex.Unlock()
	values, err := p.order.solve(ast.New(p.name, args...), 1, steps)
	switch {
	case len(values) > 0:
		return values[0], nil
	case err == nil:
		err = errNoSolution
	case err == errEndless:
		p.mutex.Lock()
		p.endless = true
		p.mutex.Unlock()
	}
	return nil, err
}

// evaluate interprets a function. A table of facts may spell a whole number
// otherwise than the program does, so a call that fails is tried both ways.
func (p *procedure) evaluate(args []ast.Term) (d degree.Degree, err error) {
	call := ast.New(p.name, append(slices.Clip(args), output())...)
	value, err := p.ask(ast.Args(call)...)
	for _, respell := range []func(ast.Term) ast.Term{asIntegers, withFloats} {
		if other := respell(call); err == errNoSolution && !ast.Equal(other, call) {
			value, err = p.ask(ast.Args(other)...)
		}
	}
	if err == nil {
		d, err = p.order.result(value)
	}
	if err != nil {
		// The text stands alone, since it reaches the user inside an error term.
		return d, fmt.Errorf("%s has no degree: %s", p.order.show(call), err.Error())
	}
	return d, nil
}

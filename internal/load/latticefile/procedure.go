package latticefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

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
	call  compiler.Call
	// tree is for arguments that are all numbers.
	tree *compiler.Tree
	// mixed holds the trees for numbers beside named bounds, each compiled when
	// first needed. A digit of its index, in base 3, says what an argument is.
	mixed []atomic.Pointer[compiler.Tree]
	// measures says that a function gives any number, and no degree.
	measures bool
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

// maxMixedArity is the greatest arity of a predicate that has mixed trees.
const maxMixedArity = 7

func (o *order) newProcedure(call compiler.Call) *procedure {
	call.Bounds = o.named
	p := &procedure{order: o, call: call, tree: compiler.Compile(o.definition, call)}
	if len(o.named) > 0 && call.Predicate.Arity <= maxMixedArity {
		inputs := call.Predicate.Arity
		if call.IsFunction {
			inputs--
		}
		p.mixed = make([]atomic.Pointer[compiler.Tree], int(math.Pow(3, float64(inputs))))
	}
	return p
}

func (o *order) newTest(symbol ast.Symbol) *procedure {
	p := o.newProcedure(compiler.Call{Predicate: symbol})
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
	p := o.newProcedure(compiler.Call{Predicate: symbol, IsFunction: true})
	p.interpret = p.evaluate
	return p
}

// run returns what a tree says of args.
func (p *procedure) run(args []degree.Degree) (degree.Degree, compiler.Outcome) {
	for _, d := range args {
		if d.B >= firstListed {
			return p.runMixed(args)
		}
	}
	return p.tree.Run(args)
}

func (p *procedure) runMixed(args []degree.Degree) (degree.Degree, compiler.Outcome) {
	index, numbers := 0, 0
	for _, d := range args {
		index *= 3
		switch {
		case d.B < firstListed:
			numbers++
		case d == p.order.bottom:
			index++
		case d == p.order.top:
			index += 2
		default:
			return degree.Degree{}, compiler.Unknown
		}
	}
	// The calls without a number are so few that all are remembered.
	if numbers == 0 || p.mixed == nil {
		return degree.Degree{}, compiler.Unknown
	}
	tree := p.mixed[index].Load()
	if tree == nil {
		tree = p.compileMixed(args)
		p.mixed[index].Store(tree)
	}
	return tree.Run(args)
}

func (p *procedure) compileMixed(args []degree.Degree) *compiler.Tree {
	call := p.call
	for _, d := range args {
		bound := p.order.named[d]
		if bound == nil && d.B >= firstListed {
			return &compiler.Tree{}
		}
		call.Fixed = append(call.Fixed, bound)
	}
	return compiler.Compile(p.order.definition, call)
}

// holds reports whether a test succeeds.
func (p *procedure) holds(args ...degree.Degree) bool {
	if _, outcome := p.run(args); outcome != compiler.Unknown {
		return outcome == compiler.Succeeds
	}
	return p.recall(args).err == nil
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
	value, outcome := p.run(args)
	switch {
	case outcome == compiler.Succeeds && p.measures:
		if value.B < firstListed {
			return value, nil
		}
	case outcome == compiler.Succeeds:
		if d, ok := p.order.computed(value); ok {
			return d, nil
		}
	case outcome == compiler.Raises, outcome == compiler.Fails && !slices.ContainsFunc(args, isWhole):
		return degree.Degree{}, &undefinedCall{p, slices.Clone(args)}
	}
	r := p.recall(args)
	return r.degree, r.err
}

// binary returns apply for a function of two arguments. It allocates nothing, and
// skips the tree where that is one operator on a lattice of all numbers.
func (p *procedure) binary() func(a, b degree.Degree) (degree.Degree, error) {
	operator, isPlain := p.tree.Operator()
	isPlain = isPlain && p.order.member.tree.AlwaysSucceeds()
	return func(a, b degree.Degree) (degree.Degree, error) {
		if isPlain && a.B|b.B < firstListed {
			if value, ok := operator.Apply(a, b); ok && !math.IsInf(value.Float(), 0) {
				return unsigned(value), nil
			}
		}
		return p.apply(a, b)
	}
}

// isWhole reports whether d is a number that has two spellings.
func isWhole(d degree.Degree) bool { return d.B < firstListed && d.Float() == math.Trunc(d.Float()) }

// An undefinedCall is known to give no degree. Engines drop most such errors
// unread, as they work out bounds, so it is interpreted only for its text.
type undefinedCall struct {
	procedure *procedure
	args      []degree.Degree
}

func (c *undefinedCall) Error() string { return fmt.Sprint(c.procedure.recall(c.args).err) }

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
	values, err := p.order.solve(ast.New(p.call.Predicate.Name, args...), 1, steps)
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
	call := ast.New(p.call.Predicate.Name, append(slices.Clip(args), output())...)
	value, err := p.ask(ast.Args(call)...)
	for _, respell := range []func(ast.Term) ast.Term{asIntegers, withFloats} {
		if other := respell(call); err == errNoSolution && !ast.Equal(other, call) {
			value, err = p.ask(ast.Args(other)...)
		}
	}
	if err == nil {
		d, err = p.result(value)
	}
	if err != nil {
		// The text stands alone, since it reaches the user inside an error term.
		return d, fmt.Errorf("%s has no %s: %s", p.order.show(call), map[bool]string{false: "degree", true: "value"}[p.measures], err.Error())
	}
	return d, nil
}

func (p *procedure) result(value ast.Term) (degree.Degree, error) {
	if !p.measures {
		return p.order.result(value)
	}
	// A distance from a bound may be spelt as that bound is, such as +inf.
	n, err := arith.Eval(value, nil)
	if err != nil {
		return degree.Degree{}, fmt.Errorf("it gives %s, which is no number", p.order.show(value))
	}
	return degree.FromFloat(n.Float64()), nil
}

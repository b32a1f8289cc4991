// Package narrowing is needed narrowing with similarity relations, after Moreno
// and Pascual, "Similarity-based Unification Embedded into Narrowing".
//
// [Compile] checks a functional program and gives each function a definitional
// [Tree]. A [Narrower] follows those trees from a [State] to its successors,
// one [Step] for each tuple of the strategy, and a [Search] goes through them
// breadth first.
//
// A state is a zipper: the call that is being worked on, and the term around it
// as a list of frames. States, terms and bindings are immutable, so successors
// share all that a step does not touch. Evaluation is never shared: each copy
// of a duplicated argument makes its own choices among similar symbols.
package narrowing

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A System is a compiled functional program. It is safe for concurrent use.
type System struct {
	Program *program.Program
	// Functions are those that have rules, in order of their first rule.
	Functions []*Function

	defined map[ast.Symbol]*Function
	symbols map[symbolKey]*symbol
}

// A Function is the rules with one root symbol, and their tree.
type Function struct {
	Symbol ast.Symbol
	Rules  []*Rule
	Tree   *Tree
}

// A Rule is a rewrite rule of a [System].
type Rule struct {
	*ast.Rewrite
	// Number is the rule's position in the program, from 1.
	Number int

	leaf *Tree
	// slotOf gives each variable's slot at the leaf, by ID.
	slotOf map[int]int
	// right builds the right side from those slots.
	right []instruction
}

// A symbol is a function or a constructor. Numbers are constructors.
type symbol struct {
	ast.Symbol
	// constant is the term itself, for a symbol without arguments.
	constant ast.Term
	// serial numbers the symbols of a program from 1.
	serial     int
	isFunction bool
	// callees are the functions that a call may use: its own, then similar ones.
	callees []callee
	// similar are the other constructors of the program that this one matches.
	similar []similarConstructor
}

type callee struct {
	*Function
	degree degree.Degree
}

type similarConstructor struct {
	*symbol
	degree degree.Degree
}

// A symbolKey tells the number 1 from the atom '1'.
type symbolKey struct {
	ast.Symbol
	number bool
}

func keyOf(t ast.Term) symbolKey {
	if named, ok := ast.SymbolOf(t); ok {
		return symbolKey{Symbol: named}
	}
	return symbolKey{ast.Symbol{Name: ast.Format(t)}, true}
}

// Compile returns the system of a functional program, or the reasons why it has
// no definitional trees, each an *[ast.Diagnostic].
func Compile(program *program.Program) (*System, error) {
	s := &System{Program: program, defined: map[ast.Symbol]*Function{}, symbols: map[symbolKey]*symbol{}}
	for _, stage := range []func() []error{s.declare, s.checkRules, s.checkEquations, s.buildTrees} {
		if faults := stage(); len(faults) > 0 {
			return nil, errors.Join(faults[:min(len(faults), maxFaults)]...)
		}
	}
	return s, nil
}

// Rules returns all rules, in order.
func (s *System) Rules() []*Rule {
	rules := make([]*Rule, len(s.Program.Rewrites))
	for _, f := range s.Functions {
		for _, rule := range f.Rules {
			rules[rule.Number-1] = rule
		}
	}
	return rules
}

// maxFaults is how many errors are reported at once.
const maxFaults = 20

// declare files the rules by function.
func (s *System) declare() (faults []error) {
	if rules := s.Program.Rules; len(rules) > 0 {
		return []error{program.Fault(rules[0].Source.Place,
			"this is a rule of a logic program, and narrowing needs a functional one: write each rule as \"lhs -> rhs.\", or use run")}
	}
	for i, rewrite := range s.Program.Rewrites {
		root, named := ast.SymbolOf(rewrite.Left)
		if !named || isList(root) {
			faults = append(faults, program.Fault(rewrite.Arg(0),
				s.Program.Show(rewrite.Left)+" cannot be the left side of a rule: want a call such as f(X)"))
			continue
		}
		if s.defined[root] == nil {
			s.defined[root] = &Function{Symbol: root}
			s.Functions = append(s.Functions, s.defined[root])
		}
		s.defined[root].Rules = append(s.defined[root].Rules, &Rule{Rewrite: rewrite, Number: i + 1})
	}
	return faults
}

func isList(root ast.Symbol) bool {
	return root == ast.Symbol{Name: ast.Cons, Arity: 2} || root == ast.Symbol{Name: string(ast.Nil)}
}

// buildTrees makes the symbols, and then the trees.
func (s *System) buildTrees() (faults []error) {
	for _, rewrite := range s.Program.Rewrites {
		s.intern(rewrite.Left)
		s.intern(rewrite.Right)
	}
	for key, known := range s.symbols {
		known.similar = s.similarConstructors(key)
	}
	for _, f := range s.Functions {
		var err error
		f.Tree, err = s.buildTree(f.Symbol, f.Rules)
		if err != nil {
			faults = append(faults, err)
		}
	}
	return faults
}

func (s *System) intern(t ast.Term) {
	for sub := range postorder(t) {
		if _, isVar := sub.(ast.Var); isVar {
			continue
		}
		if key := keyOf(sub); s.symbols[key] == nil {
			made := s.newSymbol(key, sub)
			made.serial = len(s.symbols) + 1
			s.symbols[key] = made
		}
	}
}

// symbolOf returns the symbol at the root of t, which only a goal may have.
func (s *System) symbolOf(t ast.Term) *symbol {
	key := keyOf(t)
	if known := s.symbols[key]; known != nil {
		return known
	}
	stranger := s.newSymbol(key, t)
	stranger.similar = s.similarConstructors(key)
	return stranger
}

func (s *System) newSymbol(key symbolKey, t ast.Term) *symbol {
	made := &symbol{Symbol: key.Symbol}
	if key.Arity == 0 {
		made.constant = t
	}
	if !key.number && s.functionLike(key.Symbol) != nil {
		made.isFunction, made.callees = true, s.callees(key.Symbol)
	}
	return made
}

// functionLike returns the function that makes a symbol a function: its own or,
// if it has no rules, a similar one. It returns nil for a constructor.
func (s *System) functionLike(root ast.Symbol) *Function {
	if own := s.defined[root]; own != nil {
		return own
	}
	for _, neighbour := range s.Program.Equations.Neighbours(root) {
		if similar := s.defined[ast.Symbol{Name: neighbour.Name, Arity: root.Arity}]; similar != nil {
			return similar
		}
	}
	return nil
}

func (s *System) callees(root ast.Symbol) (callees []callee) {
	if own := s.defined[root]; own != nil {
		callees = append(callees, callee{own, s.Program.Lattice.Top})
	}
	for _, neighbour := range s.Program.Similarity.Neighbours(root) {
		if similar := s.defined[ast.Symbol{Name: neighbour.Name, Arity: root.Arity}]; similar != nil {
			callees = append(callees, callee{similar, neighbour.Degree})
		}
	}
	return callees
}

func (s *System) similarConstructors(key symbolKey) (similar []similarConstructor) {
	if key.number {
		return nil
	}
	for _, neighbour := range s.Program.Similarity.Neighbours(key.Symbol) {
		other := s.symbols[symbolKey{Symbol: ast.Symbol{Name: neighbour.Name, Arity: key.Arity}}]
		if other != nil && !other.isFunction {
			similar = append(similar, similarConstructor{other, neighbour.Degree})
		}
	}
	return similar
}

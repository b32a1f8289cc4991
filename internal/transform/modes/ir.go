package modes

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Program is the intermediate form of a program and its entries.
type Program struct {
	// Entries has a call for each entry, whose arguments are made of its inputs.
	Entries []*Call
	// Dynamic has a table for each dynamic predicate.
	Dynamic []*Table
	// TNorm joins similarities. It is nil if no code needs it.
	TNorm *Connective
}

// A Proc is a predicate in one call pattern and one [Context], or a part of a
// rule's body that has been given a procedure of its own.
type Proc struct {
	// Predicate is the one called or, if Part is set, the one whose rule has that part.
	Predicate ast.Symbol
	Part      bool
	// Goal is the call pattern, or the part.
	Goal    ast.Term
	Context Context
	// Params are the inputs, then the accumulated degree and the cutoff if there are any.
	Params []*Expr
	// Accumulator, if not nil, joins the accumulated degree to that of each answer.
	Accumulator *Connective
	Body        *Block
	Summary
	// Recursive says that the procedure is on a cycle of calls.
	Recursive bool

	pattern  pattern
	formula  program.Formula
	callers  []*Proc
	partials []*partial
}

// A Summary is what callers know of a procedure's answers.
type Summary struct {
	Outputs []Output
	// Exits are those of its answers. A procedure that never answers has none.
	Exits []uint64
	// Graded says that an answer may have another degree than top.
	Graded bool
	// CanFail says that there may be no answer, and Multi that there may be several.
	CanFail, Multi bool
}

// An Output is a variable that is free when a procedure is called, and read
// afterwards, or a ground part of what an answer binds one to.
type Output struct {
	Name string
	Type Type
}

// A Context says when a procedure abandons a derivation. In the zero Context it never does.
type Context struct {
	// Absorbs says that a derivation of degree bottom is abandoned.
	Absorbs bool
	// HasCutoff says that a parameter tells which degrees are.
	HasCutoff bool
	// Reports says that an abandoned derivation is an answer of degree bottom, as under on/2.
	Reports bool
}

// A Block is steps, and then an end. A step that fails, and an end that has no
// more answers, go back to the latest step or choice that has more.
type Block struct {
	Steps []Step
	// End is nil in a block that fails.
	End End
}

// A Step is a *[Rule], *[Let], *[Test], *[Call], *[Scan], *[Range],
// *[Collect], *[Matched], *[Cut] or *[Raise].
type Step interface{ isStep() }

// An End is an *[Answer], a *[Choice], an *[If] or *[Unreachable].
type End interface{ isEnd() }

// A Rule says which rule the following steps stand for.
type Rule struct{ Rule *program.Rule }

// A Let defines a variable.
type Let struct{ Var, Value *Expr }

// A Test fails unless its condition holds.
type Test struct{ Condition *Expr }

// A Call defines its results for each answer of a procedure.
type Call struct {
	Proc    *Proc
	Args    []*Expr
	Outputs []*Expr
	// Free is the answer's exit, if the procedure has several, and Degree its degree, if it is graded.
	Free, Degree *Expr
	// Caught, if not nil, makes an exception of the procedure one more answer, and is then set.
	Caught *Expr
	// Last says that the caller has no alternative left when it makes this call.
	Last bool
}

// A Scan defines Row for each row of a table, or each that an index files under Keys.
type Scan struct {
	Table *Table
	Index *Index
	Keys  []*Expr
	Row   *Expr

	// given has the type of each column that the scan compares, and [Term] for one that it reads.
	given []Type
}

// A Range defines Var for each integer from Low to High.
type Range struct{ Var, Low, High *Expr }

// A Collect runs Steps to exhaustion. It defines List as the values of Item, and
// Total, if not nil, as those of Degree joined by Connective. Item is nil if Steps never succeed.
type Collect struct {
	Steps        []Step
	Item, Degree *Expr
	Connective   *Connective
	List, Total  *Expr
}

// Matched keeps a choice from taking its Otherwise.
type Matched struct{ Choice *Choice }

// A Cut discards every alternative that the procedure has left.
type Cut struct{}

// A Raise throws Ball, raises Caught again, or else raises the error of a built-in.
type Raise struct {
	Ball, Caught *Expr
	Message      string
	// Fatal marks an error that catch/3 lets pass.
	Fatal bool

	// unbound names the variable, if arithmetic on a free one is the error.
	unbound *ast.Diagnostic
}

// An Answer is an answer of the procedure. An output that it gives no value is nil.
type Answer struct {
	Outputs []*Expr
	// Exit has a bit for each output that is not ground. See [partialShift] for its higher bits.
	Exit   uint64
	Degree *Expr
	// Last says that the procedure has no answer after this one.
	Last bool
}

// A Choice runs its alternatives in turn, and then Otherwise unless one of them
// has passed a [Matched]. Otherwise may be nil.
type Choice struct {
	Alternatives []*Block
	Otherwise    *Block
}

// An If runs Then for the first solution of Condition, and Else if there is none.
type If struct {
	Condition  []Step
	Then, Else *Block
}

// Unreachable follows a call that neither answers nor fails.
type Unreachable struct{}

// A continuation is an end that stands for another block until [simplify] puts it there.
type continuation struct{ block *Block }

// A Refusal is a goal that keeps a program from having an intermediate form.
type Refusal struct {
	Place ast.Place
	// Goal is the goal as it is written, and Reason ends a sentence that starts with it.
	Goal, Reason string
}

func (r *Refusal) Error() string { return r.Goal + " " + r.Reason }

func (*Rule) isStep()    {}
func (*Let) isStep()     {}
func (*Test) isStep()    {}
func (*Call) isStep()    {}
func (*Scan) isStep()    {}
func (*Range) isStep()   {}
func (*Collect) isStep() {}
func (*Matched) isStep() {}
func (*Cut) isStep()     {}
func (*Raise) isStep()   {}

func (*Answer) isEnd()       {}
func (*Choice) isEnd()       {}
func (*If) isEnd()           {}
func (*Unreachable) isEnd()  {}
func (*continuation) isEnd() {}
func (*Refusal) isEnd()      {}

// A Connective is a truth function: one that Kernel names, bound by bound on
// intervals, or one that the program declares. On a lattice without arithmetic,
// [degree.Min] is the infimum and [degree.Max] the supremum.
type Connective struct {
	*degree.Connective
	Kernel degree.Kernel
	// Body computes a declared connective from Params, which are numbers.
	Params []*Expr
	Body   *Expr
	// Declaration is that of a declared connective.
	Declaration ast.Term
}

// Branches returns the blocks that the end of b leads to.
func (b *Block) Branches() []*Block {
	switch end := b.End.(type) {
	case *Choice:
		if end.Otherwise != nil {
			return append(end.Alternatives[:len(end.Alternatives):len(end.Alternatives)], end.Otherwise)
		}
		return end.Alternatives
	case *If:
		return []*Block{end.Then, end.Else}
	case *continuation:
		return []*Block{end.block}
	}
	return nil
}

// EachBlock visits b and the blocks inside it, in order.
func (b *Block) EachBlock(visit func(*Block)) {
	visit(b)
	for _, branch := range b.Branches() {
		branch.EachBlock(visit)
	}
}

// EachStep visits every step in b, also those of conditions and collections.
func (b *Block) EachStep(visit func(Step)) {
	b.EachBlock(func(b *Block) {
		eachStep(b.Steps, visit)
		if branch, ok := b.End.(*If); ok {
			eachStep(branch.Condition, visit)
		}
	})
}

func eachStep(steps []Step, visit func(Step)) {
	for _, step := range steps {
		visit(step)
		if collect, ok := step.(*Collect); ok {
			eachStep(collect.Steps, visit)
		}
	}
}

// EachExpr visits the outermost expressions that b evaluates.
func (b *Block) EachExpr(visit func(*Expr)) {
	each := func(exprs ...*Expr) {
		for _, e := range exprs {
			if e != nil {
				visit(e)
			}
		}
	}
	b.EachStep(func(step Step) {
		switch step := step.(type) {
		case *Let:
			each(step.Value)
		case *Test:
			each(step.Condition)
		case *Call:
			each(step.Args...)
		case *Scan:
			each(step.Keys...)
		case *Range:
			each(step.Low, step.High)
		case *Collect:
			each(step.Item, step.Degree)
		case *Raise:
			each(step.Ball, step.Caught)
		}
	})
	b.EachBlock(func(b *Block) {
		if answer, ok := b.End.(*Answer); ok {
			each(answer.Degree)
			each(answer.Outputs...)
		}
	})
}

func isA[Kind Step](step Step) bool {
	_, ok := step.(Kind)
	return ok
}

// Defined returns the variables that steps define, in order.
func Defined(steps []Step) (variables []*Expr) {
	for _, step := range steps {
		switch step := step.(type) {
		case *Let:
			variables = append(variables, step.Var)
		case *Range:
			variables = append(variables, step.Var)
		case *Collect:
			variables = append(variables, step.List, step.Total)
		case *Call:
			variables = append(append(variables, step.Outputs...), step.Free, step.Degree, step.Caught)
		}
	}
	return slices.DeleteFunc(variables, func(v *Expr) bool { return v == nil })
}

// Signature returns the goal of p with a name of its own for each variable that
// is not ignored, and those that are its inputs and its outputs.
func (p *Proc) Signature() (goal ast.Term, inputs, outputs []ast.Var) {
	named := map[int]ast.Term{}
	taken := map[string]bool{}
	for _, v := range ast.Vars(p.Goal) {
		stem := cmp.Or(strings.TrimLeft(v.Name, "_"), "V")
		if !chars.IsVariable(stem) {
			stem = "V"
		}
		v.Name = stem
		for n := 2; taken[v.Name]; n++ {
			v.Name = stem + strconv.Itoa(n)
		}
		named[v.ID], taken[v.Name] = v, true
		switch p.pattern.modes[v.ID] {
		case input:
			inputs = append(inputs, v)
		case output:
			outputs = append(outputs, v)
		}
	}
	return ast.Substitute(p.Goal, func(v ast.Var) ast.Term { return named[v.ID] }), inputs, outputs
}

// Callees returns the procedures that p calls, once for each call.
func (p *Proc) Callees() (callees []*Proc) {
	p.Body.EachStep(func(step Step) {
		if call, ok := step.(*Call); ok {
			callees = append(callees, call.Proc)
		}
	})
	return callees
}

// then returns the block that takes steps and goes on with next.
func then(steps []Step, next *Block) *Block {
	return &Block{Steps: steps, End: &continuation{next}}
}

// tests returns a step for each part of a condition.
func tests(condition *Expr) (steps []Step) {
	for _, part := range condition.conjuncts() {
		steps = append(steps, &Test{part})
	}
	return steps
}

// Conditions returns the conditions of the tests that steps start with.
func Conditions(steps []Step) (conditions []*Expr) {
	for _, step := range steps {
		test, ok := step.(*Test)
		if !ok {
			break
		}
		conditions = append(conditions, test.Condition)
	}
	return conditions
}

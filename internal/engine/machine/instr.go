package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

type opcode uint8

const (
	// opLabel does nothing, and is gone once the code is linked.
	opLabel opcode = iota

	// opEnter starts a formula that has count connectives and the bound degree.
	opEnter
	// opFresh makes the variables in terms.
	opFresh
	// opDepth drops a derivation that is over the depth limit.
	opDepth
	// opCall calls procedure with terms. If inPlace, a last call needs only moves.
	opCall
	// opCallTerm calls the first of terms, with the others as more arguments, in
	// count steps. A cut in it is local, unless slot holds a barrier.
	opCallTerm
	// opTest runs test. With a connective, it is the left side of it: see opJoin.
	opTest
	// opSimilar is ~ on terms.
	opSimilar
	// opSolve calls a built-in of several solutions; opSolution, its alt, tries the next.
	opSolve
	opSolution

	// opValue gives degree, opReturn the last degree given.
	opValue
	opReturn
	// opFailure ends a built-in that failed; opBacktrack does so without a failure step.
	opFailure
	opBacktrack

	// opWeigh puts "degree connective" in the context.
	opWeigh
	// opWeaken does so with the last degree given and the default &, unless it is top.
	opWeaken
	// opHole pushes a frame that resumes at alt, one of the next three.
	opHole
	// opJoin weighs in the left side of connective. Its right side has the bound
	// degree and count connectives, which a short circuit skips. [Machine.give] runs it.
	opJoin
	// opNext keeps argument slot of a connective whose arguments have the given
	// bounds, and opens the hole for the next. opApply takes the last one.
	opNext
	opApply

	// opMark saves the cut barrier, for count cuts, in two slots from slot. opCut cuts back to it.
	opMark
	opCut
	// opEither pushes a choice point for alt, where opDrop pops it.
	opEither
	opDrop
	// opIf goes to alt unless test succeeds.
	opIf

	// opSearch starts an inner search: see [search].
	opSearch
	// These take an answer of an inner search: opCommit as its last, opYield as
	// one of many, opRefute for \+, opCollect for findall, opReport for truth_degree.
	opCommit
	opYield
	opRefute
	opCollect
	opReport
	// opGather ends findall, and opReported ends truth_degree.
	opGather
	opReported
	// opCatch unifies terms with the ball, or throws it on.
	opCatch

	// These stop the machine, at an answer of the query or at its end.
	opAnswer
	opHalt
)

// An instr is an instruction. Its opcode says which fields it uses.
type instr struct {
	op         opcode
	inPlace    bool
	slot       uint32
	count      int64
	next, alt  *instr
	connective *connective
	degree     degree.Degree
	procedure  *procedure
	terms      terms
	moves      []move
	test       *test
	*details
}

// details are the operands that few instructions have.
type details struct {
	// pos is where an error is reported, place where a called term is read from.
	pos       ast.Pos
	place     ast.Place
	bounds    []degree.Degree
	search    search
	solutions solver
}

// A search is the code around an inner search.
type search struct {
	// answer takes each answer, and handler any error. The alt of the opSearch
	// runs when there are no more.
	answer, handler *instr
	// reports says that an abandoned derivation is an answer of bottom.
	reports bool
	// exact says that the program will see the degrees, down to their last digit.
	exact    bool
	collects bool
}

// A rule is a compiled rule, query or called formula. Its arguments are its first slots.
type rule struct {
	slots uint32
	head  *matcher
	body  *instr

	// The rest is a shortcut into body. If bound is viable and guards succeed,
	// the rule adds applications and goes on at guarded.
	guards       *test
	guarded      *instr
	bound        degree.Degree
	applications int64
	// keeps are the flags that hold for the guards if they do for the call.
	keeps flags
	// doomed says that bound is bottom, and commits that the last guard is a cut.
	doomed, commits bool
	// cuts says that the rule has a cut, which will drop a choice point for less than it takes to avoid one.
	cuts bool
	// doubtful says that a call may well select the rule and yet not fit it.
	doubtful bool
}

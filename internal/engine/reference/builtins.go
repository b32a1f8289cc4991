package reference

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A call is one call of a built-in. Its store is that from before the call.
type call struct {
	*Stepper
	goal   *program.Goal
	symbol ast.Symbol
	args   []ast.Term
	store  subst.Store
}

func (c call) run(info builtin.Info) (moves, error) {
	top := c.Program.Lattice.Top
	switch info.Control {
	case builtin.Cut:
		move := succeed(top, c.store)
		move.cuts = true
		return only(move), nil
	case builtin.Or:
		return c.or()
	case builtin.IfThen:
		return c.ifThenElse(c.args, c.goal.Place, nil)
	case builtin.Call:
		return c.callWithArgs()
	case builtin.Once:
		answer, found, err := c.first(c.args[0], c.goal.Place.Arg(0))
		return c.outcome(found, answer.Degree, answer.State.Store), err
	case builtin.Not:
		_, found, err := c.first(c.args[0], c.goal.Place.Arg(0))
		return c.outcome(!found, top, c.store), err
	case builtin.Plus:
		return c.plus()
	case builtin.Catch:
		return c.catch(), nil
	case builtin.Findall:
		return c.findall()
	case builtin.TruthDegree:
		return c.truthDegree()
	case builtin.Similar, builtin.NotSimilar:
		after := c.store
		r, ok := after.WeakUnify(c.args[0], c.args[1], c.Program.Equations, top)
		if info.Control == builtin.NotSimilar {
			return c.outcome(!ok, top, c.store), nil
		}
		return c.outcome(ok, r, after), nil
	}
	return c.fromTable()
}

func succeed(d degree.Degree, store subst.Store) Move {
	return Move{Kind: ByBuiltin, Body: program.Const(d), Store: store}
}

// outcome is the one move of a built-in that succeeded to degree d, or failed.
func (c call) outcome(ok bool, d degree.Degree, after subst.Store) moves {
	if !ok {
		return c.failure(c.store)
	}
	return only(succeed(d, after))
}

// fromTable runs a built-in that needs nothing but its arguments.
func (c call) fromTable() (moves, error) {
	entry, _ := builtin.Find[ast.Term](c.symbol)
	if entry.Run == nil {
		return c.enumerate(entry)
	}
	after := c.store
	ok, err := entry.Run(builtin.Metered(after.ForBuiltins(), c.Meter.Charge), c.args)
	return c.outcome(ok, c.Program.Lattice.Top, after), err
}

// enumerate runs a built-in that may have several solutions, each when it is asked for.
func (c call) enumerate(entry builtin.Builtin[ast.Term]) (moves, error) {
	var cursor builtin.Cursor
	more := true
	try := func() (Move, bool, error) {
		after := c.store
		ok, again, err := entry.Solutions(builtin.Metered(after.ForBuiltins(), c.Meter.Charge), c.args, &cursor)
		more = again
		return succeed(c.Program.Lattice.Top, after), ok, err
	}
	retry := func() (move Move, ok bool, err error) {
		for more && !ok && err == nil {
			err = c.Meter.Step()
			if err == nil {
				move, ok, err = try()
			}
		}
		return move, ok && err == nil, err
	}
	first, ok, err := try()
	if !ok && err == nil {
		first, ok, err = retry()
	}
	if !ok {
		return c.failure(c.store), err
	}
	found := only(first)
	if more {
		found.more = retry
	}
	return found, err
}

func (c call) or() (moves, error) {
	place := c.goal.Place
	if parts, ok := ast.Match(c.store.Deref(c.args[0]), "->", 2); ok {
		return c.ifThenElse(parts, place.Arg(0), c.args[1])
	}
	return moves{ready: []Move{c.branch(c.args[0], place.Arg(0), c.store), c.branch(c.args[1], place.Arg(1), c.store)}}, nil
}

// branch continues with t. If t is no formula, the error waits until it is run.
func (c call) branch(t ast.Term, place ast.Place, store subst.Store) Move {
	body, err := c.Program.FormulaIn(&store, t, place)
	if err != nil {
		body = &program.Goal{Term: t, Place: place, Late: true}
	}
	return Move{Kind: ByBuiltin, Body: body, Store: store, inline: true}
}

// ifThenElse continues with "r & Then" if the condition has an answer of degree
// r, and else with otherwise, which may be nil.
func (c call) ifThenElse(parts []ast.Term, place ast.Place, otherwise ast.Term) (moves, error) {
	answer, found, err := c.first(parts[0], place.Arg(0))
	switch {
	case found:
		then := c.branch(parts[1], place.Arg(1), answer.State.Store)
		then.Body = c.Program.Weaken(answer.Degree, then.Body)
		return only(then), nil
	case otherwise != nil:
		return only(c.branch(otherwise, c.goal.Place.Arg(1), c.store)), err
	}
	return c.failure(c.store), err
}

func (c call) callWithArgs() (moves, error) {
	goal := c.store.Deref(c.args[0])
	if _, isVar := goal.(ast.Var); !isVar && len(c.args) > 1 {
		extended, callable := program.Extend(goal, c.args[1:])
		if !callable {
			return moves{}, builtin.TypeError("callable", goal, c.symbol)
		}
		goal = extended
	}
	body, err := c.formula(goal, c.goal.Place.Arg(0), &c.store)
	return only(Move{Kind: ByBuiltin, Body: body, Store: c.store}), err
}

// inner starts the search for a goal inside a control construct.
func (c call) inner(goal ast.Term, place ast.Place, options Options) (*Search, error) {
	f, err := c.formula(goal, place, &c.store)
	if err != nil {
		return nil, err
	}
	return c.Search(c.Start(f, c.store), options), nil
}

func (c call) first(goal ast.Term, place ast.Place) (answer Answer, found bool, err error) {
	search, err := c.inner(goal, place, Options{})
	if err != nil {
		return Answer{}, false, err
	}
	return search.Next()
}

func (c call) plus() (moves, error) {
	search, err := c.inner(c.args[0], c.goal.Place.Arg(0), Options{})
	return moves{more: func() (Move, bool, error) {
		answer, ok, err := search.Next()
		return succeed(answer.Degree, answer.State.Store), ok, err
	}}, err
}

func (c call) catch() moves {
	search, failed := c.inner(c.args[0], c.goal.Place.Arg(0), Options{reportsDeadEnds: true})
	recovered := false
	return moves{more: func() (Move, bool, error) {
		if recovered {
			return Move{}, false, nil
		}
		if failed == nil {
			answer, ok, err := search.Next()
			failed = err
			if err == nil {
				return succeed(answer.Degree, answer.State.Store), ok, nil
			}
		}
		var thrown *builtin.Thrown
		after := c.store
		if !errors.As(failed, &thrown) || thrown.IsUnsupported() || !after.Unify(c.args[1], after.CopyFrom(&subst.Store{}, thrown.Ball)) {
			return Move{}, false, failed
		}
		recovered = true
		recovery := c.branch(c.args[2], c.goal.Place.Arg(2), after)
		recovery.inline = false
		return recovery, true, nil
	}}
}

// findall has the & of the degrees that it collects. For none that is bottom,
// except in Prolog, where an empty list is a result like any other.
func (c call) findall() (moves, error) {
	search, err := c.inner(c.args[1], c.goal.Place.Arg(1), Options{})
	if err != nil {
		return moves{}, err
	}
	after := c.store
	var items []ast.Term
	var degrees []degree.Degree
	for answer, err := range search.All() {
		if err != nil {
			return moves{}, err
		}
		items = append(items, after.CopyFrom(&answer.State.Store, c.args[0]))
		degrees = append(degrees, answer.Degree)
	}
	d := c.Program.Lattice.Top
	if len(degrees) > 0 {
		d, err = degree.Folding("", c.Program.And.Apply2).Apply(degrees)
		if err != nil {
			return moves{}, ConnectiveError(c.Program.And, err)
		}
	} else if !c.Program.LikeProlog() {
		d = c.Program.Lattice.Bottom
	}
	var tail ast.Term = ast.Nil
	if len(c.args) == 4 {
		tail = c.args[3]
	}
	ok := after.Unify(c.args[2], ast.List(items, tail))
	return c.outcome(ok, d, after), nil
}

// truthDegree binds its second argument to each degree of its first, bottom too.
func (c call) truthDegree() (moves, error) {
	search, err := c.inner(c.args[0], c.goal.Place.Arg(0), Options{reportsDeadEnds: true})
	lattice, solved := c.Program.Lattice, false
	return moves{more: func() (Move, bool, error) {
		for answer, err := range search.All() {
			if err != nil {
				return Move{}, false, err
			}
			if after := answer.State.Store; after.Unify(c.args[1], lattice.Source(answer.Degree)) {
				solved = true
				return succeed(lattice.Top, after), true, nil
			}
		}
		if failure := c.failure(c.store).ready; !solved && failure != nil {
			solved = true
			return failure[0], true, nil
		}
		return Move{}, false, nil
	}}, err
}

package gocode

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// code is statements. If ends is set, control never passes the last of them.
type code struct {
	text string
	ends bool
}

// closed returns c followed by a statement that leaves, if c needs one and there is one.
func (c code) closed(statement string) code {
	if c.ends || statement == "" {
		return c
	}
	return code{c.text + statement + "\n", true}
}

func (c code) after(text string) code { return code{text + c.text, c.ends} }

// A place is what the code at some point of a function has around it.
type place struct {
	names *scope
	// fail is a statement that fails from here. Falling off the end of the code
	// fails too, and is the only way to if fail is empty.
	fail string
	// stop is the statement that passes on a callback's false, if any has to.
	stop string
	// callbacks counts those around the place.
	callbacks int
	// excluded holds conditions that are known not to hold.
	excluded []*modes.Expr
}

// inner returns the place inside a new pair of braces.
func (at place) inner() place {
	at.names = at.names.inner()
	return at
}

func (at place) failing(statement string) place {
	at.fail = statement
	return at
}

// A flag tells whether some head of a choice has matched.
type flag struct {
	name string
	// depth counts the callbacks around the choice.
	depth int
	used  bool
}

func (f *function) block(b *modes.Block, at place) code {
	return f.steps(b.Steps, b.End, at, func(at place) code { return f.end(b.End, at) })
}

// steps writes steps, with the code of rest where all have succeeded. End is
// the one that rest writes, if it does.
func (f *function) steps(steps []modes.Step, end modes.End, at place, rest func(place) code) code {
	if len(steps) == 0 {
		return rest(at)
	}
	if conditions := modes.Conditions(steps); conditions != nil {
		return f.test(conditions, at, func(at place) code { return f.steps(steps[len(conditions):], end, at, rest) })
	}
	if tail := tailCallOf(f.proc, steps, end); tail != nil {
		if written, ok := f.tailCall(tail, at); ok {
			return written
		}
	}
	next := func(at place) code { return f.steps(steps[1:], end, at, rest) }
	switch step := steps[0].(type) {
	case *modes.Rule:
		if f.showsRules {
			return next(at).after(commentLines("\t// ", f.ruleText(step)))
		}
	case *modes.Let:
		return f.let(step, at, next)
	case *modes.Call:
		return f.call(step, at, next)
	case *modes.Scan:
		return f.scan(step, at, next)
	case *modes.Range:
		return f.callback("eachInteger", []string{"run", f.write(step.Low).text, f.write(step.High).text}, []*modes.Expr{step.Var}, at, next)
	case *modes.Collect:
		return f.collect(step, at, next)
	case *modes.Matched:
		return f.matched(step, at, next)
	case *modes.Cut:
		return f.cut(at, next)
	case *modes.Raise:
		return f.raise(step)
	}
	return next(at)
}

func (f *function) test(conditions []*modes.Expr, at place, next func(place) code) code {
	conditions = slices.DeleteFunc(slices.Clone(conditions), func(c *modes.Expr) bool {
		return slices.ContainsFunc(at.excluded, func(other *modes.Expr) bool { return modes.Same(other.Negated(), c) })
	})
	condition := modes.Conjunction(conditions...)
	switch {
	case len(conditions) == 0:
		return next(at)
	case conditions[len(conditions)-1].IsFalse():
		return f.evaluated(modes.Conjunction(conditions[:len(conditions)-1]...))
	case at.fail != "":
		return next(at).after(sprintf("if %s {\n%s\n}\n", f.condition(condition, false).text, at.fail))
	}
	body := next(at.inner())
	if body.text == "" {
		return f.evaluated(condition)
	}
	return code{text: sprintf("if %s {\n%s}\n", f.condition(condition, true).text, body.text)}
}

// evaluated writes an expression whose value is not needed, for the error that it may raise.
func (f *function) evaluated(e *modes.Expr) code {
	if !e.MayRaise() {
		return code{}
	}
	return code{text: "_ = " + f.write(e).text + "\n"}
}

func (f *function) let(step *modes.Let, at place, next func(place) code) code {
	name := f.define(step.Var, at.names)
	rest := next(at)
	if !f.used[step.Var] {
		return rest.after(f.evaluated(step.Value).text)
	}
	value := f.write(step.Value).text
	if step.Var.Type.Is(modes.Term) && step.Value.Op == modes.Convert {
		return rest.after(sprintf("var %s Term = %s\n", name, value))
	}
	return rest.after(name + " := " + value + "\n")
}

func (f *function) matched(step *modes.Matched, at place, next func(place) code) code {
	rest := next(at)
	flag := f.flags[step.Choice]
	if flag == nil || rest.ends && at.callbacks == flag.depth {
		return rest
	}
	flag.used = true
	return rest.after(flag.name + " = true\n")
}

// cut makes failure leave the function. From a callback, that takes a variable.
func (f *function) cut(at place, next func(place) code) code {
	at.fail = f.failure()
	if at.callbacks > 0 {
		f.cutsInCallback = true
		at.fail = "cut = true\nreturn false"
	}
	return next(at).closed(cmp.Or(at.fail, unreachable))
}

func (f *function) raise(step *modes.Raise) code {
	var err string
	switch {
	case step.Caught != nil:
		err = f.write(step.Caught).text
	case step.Ball != nil:
		err = "thrown{" + f.write(step.Ball).text + "}"
	case step.Fatal:
		err = "errors.New(" + strconv.Quote(step.Message) + ")"
	default:
		err = "programError(" + strconv.Quote(step.Message) + ")"
	}
	return code{"panic(abort{" + err + "})\n", true}
}

func (f *function) end(end modes.End, at place) code {
	switch end := end.(type) {
	case *modes.Answer:
		return f.answer(end, at)
	case *modes.If:
		return f.branch(end, at)
	case *modes.Choice:
		return f.choice(end, at)
	case *modes.Unreachable:
		return code{unreachable + "\n", true}
	}
	return code{}
}

func (f *function) branch(branch *modes.If, at place) code {
	found := func(inside place) code { return f.block(branch.Then, inside.failing(at.fail)).closed(at.fail) }
	conditions := modes.Conditions(branch.Condition)
	switch {
	case len(conditions) == len(branch.Condition) && !conditions[len(conditions)-1].IsFalse():
		return f.ifElse(modes.Conjunction(conditions...), found, branch.Else, at)
	case at.fail != "" && !slices.ContainsFunc(branch.Condition, modes.IsMulti):
		first := f.steps(branch.Condition, nil, at.failing(""), found)
		if first.ends {
			return first
		}
		return f.block(branch.Else, at).after(first.text)
	}
	return f.search(branch, found, at)
}

// ifElse writes an if statement.
func (f *function) ifElse(condition *modes.Expr, found func(place) code, otherwise *modes.Block, at place) code {
	return f.twoWays(func(holds bool) string { return f.condition(condition, holds).text }, f.evaluated(condition).text, found(at.inner()), otherwise, at)
}

// twoWays writes the code for a condition, which header writes. Evaluation is its code where it decides nothing.
func (f *function) twoWays(header func(holds bool) string, evaluation string, found code, otherwise *modes.Block, at place) code {
	if found.ends {
		return f.block(otherwise, at).after(sprintf("if %s {\n%s}\n", header(true), found.text))
	}
	orElse := f.block(otherwise, at.inner())
	switch {
	case found.text == "" && orElse.text == "":
		return code{text: evaluation}
	case found.text == "":
		return code{text: sprintf("if %s {\n%s}\n", header(false), orElse.text)}
	case orElse.text == "":
		return code{text: sprintf("if %s {\n%s}\n", header(true), found.text)}
	}
	return code{text: sprintf("if %s {\n%s} else {\n%s}\n", header(true), found.text, orElse.text)}
}

// search writes a condition that keeps the values of its first solution in variables outside it.
func (f *function) search(branch *modes.If, found func(place) code, at place) code {
	defined := modes.Defined(branch.Condition)
	for _, v := range defined {
		f.define(v, at.names)
	}
	isFound := at.names.declare("found")
	header := func(holds bool) string {
		if holds {
			return isFound
		}
		return "!" + isFound
	}
	rest := f.twoWays(header, "_ = "+isFound+"\n", found(at.inner()), branch.Else, at)
	kept := slices.DeleteFunc(defined, func(v *modes.Expr) bool { return !f.used[v] })
	declarations, outer := isFound+" := false\n", []string{}
	for _, v := range kept {
		declarations += sprintf("var %s %s\n", f.variables[v], f.native.goType(v.Type))
		outer = append(outer, f.variables[v])
	}
	inside := at.failing("")
	inside.stop = ""
	condition := f.steps(branch.Condition, nil, inside, func(end place) code {
		values := commas(append(f.each(kept), atomic("true")), func(o operand) string { return o.text })
		assignment := code{text: strings.Join(append(outer, isFound), ", ") + " = " + values + "\n"}
		if end.callbacks > at.callbacks {
			return assignment.closed("return false")
		}
		return assignment
	})
	if condition.ends {
		// It always raises an error.
		return condition
	}
	return rest.after(declarations + condition.text)
}

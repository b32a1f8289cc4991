package gocode

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// callee returns the function that a call names, and its arguments but for a callback.
func (f *function) callee(call *modes.Call) (name string, args []string) {
	info := f.procs[call.Proc]
	info.called = true
	f.recurses = f.recurses || f.procs[f.proc] != nil && info.component == f.procs[f.proc].component
	args = f.leading(call.Proc, "run", "facts")
	for i, param := range call.Proc.Params {
		args = append(args, f.as(call.Args[i], param.Type).text)
	}
	if call.Caught == nil {
		return info.name, args
	}
	if info.catcher == "" {
		info.catcher = f.native.names.declare("catch" + strings.TrimPrefix(info.name, "solve"))
	}
	return info.catcher, args
}

// tailCall writes a tail call as a jump, or as a call that answers for its caller, if it can.
func (f *function) tailCall(tail *tailCall, at place) (written code, ok bool) {
	if _, isTarget := f.targets[tail.Proc]; isTarget && tail.Last {
		return f.jump(tail), true
	}
	if tail.hasPrefix() || len(f.builders) > 0 || !f.proc.Multi && !tail.Last {
		return code{}, false
	}
	name, args := f.callee(tail.Call)
	if f.proc.Multi {
		return f.delegate(name+"("+strings.Join(append(args, "yield"), ", ")+")", tail.Last, at), true
	}
	invocation := name + "(" + strings.Join(args, ", ") + ")\n"
	if !f.proc.CanFail && resultsOf(f.proc) == nil {
		return code{invocation + "return\n", true}, true
	}
	return code{"return " + invocation, true}, true
}

// delegate writes an expression that gives answers to a callback, and is false if the search is to stop.
func (f *function) delegate(invocation string, isLast bool, at place) code {
	switch {
	case at.stop == "":
		return code{text: invocation + "\n"}
	case f.cutsInCallback && at.callbacks == 0 && !strings.HasPrefix(invocation, "yield("):
		return code{text: sprintf("if !%s {\nreturn cut\n}\n", invocation)}
	case isLast || at.fail == "return true":
		return code{"return " + invocation + "\n", true}
	}
	return code{text: sprintf("if !%s {\n%s\n}\n", invocation, at.stop)}
}

func (f *function) call(call *modes.Call, at place, next func(place) code) code {
	results := modes.Defined([]modes.Step{call})
	if call.Proc.Multi {
		name, args := f.callee(call)
		return f.callback(name, args, results, at, next)
	}
	isNested := call.Proc.CanFail && at.fail == ""
	inside := at
	if isNested {
		inside = at.inner()
	}
	f.defineAll(results, inside.names)
	rest := next(inside)
	name, args := f.callee(call)
	invocation := name + "(" + strings.Join(args, ", ") + ")"
	names := commas(results, f.nameIfUsed)
	isUsed := slices.ContainsFunc(results, func(v *modes.Expr) bool { return f.used[v] })
	switch {
	case !call.Proc.CanFail && isUsed:
		return rest.after(names + " := " + invocation + "\n")
	case !call.Proc.CanFail || isNested && rest.text == "":
		return rest.after(invocation + "\n")
	case len(results) == 0 && isNested:
		return code{text: sprintf("if %s {\n%s}\n", invocation, rest.text)}
	case len(results) == 0:
		return rest.after(sprintf("if !%s {\n%s\n}\n", invocation, at.fail))
	case isNested:
		return code{text: sprintf("if %s, ok := %s; ok {\n%s}\n", names, invocation, rest.text)}
	case !isUsed:
		return rest.after(sprintf("if %s, ok := %s; !ok {\n%s\n}\n", names, invocation, at.fail))
	}
	return rest.after(sprintf("%s, ok := %s\nif !ok {\n%s\n}\n", names, invocation, at.fail))
}

func (f *function) defineAll(variables []*modes.Expr, names *scope) {
	for _, v := range variables {
		f.define(v, names)
	}
}

func (f *function) nameIfUsed(v *modes.Expr) string {
	if f.used[v] {
		return f.variables[v]
	}
	return "_"
}

// callback writes a call of a function that passes each of its results to the code of next.
func (f *function) callback(name string, args []string, results []*modes.Expr, at place, next func(place) code) code {
	inside := at.inner()
	inside.fail, inside.stop = "return true", "return false"
	inside.callbacks++
	f.defineAll(results, inside.names)
	calls := f.callbacks
	body := next(inside).closed(inside.fail).text
	if f.callbacks > calls {
		// Searches inside one another multiply, even without recursion.
		body = "run.step()\n" + body
	}
	f.callbacks++
	params := make([]string, len(results))
	for i, v := range results {
		params[i] = f.nameIfUsed(v) + " " + f.native.goType(v.Type)
	}
	args = append(args, sprintf("func(%s) bool {\n%s}", grouped(params), body))
	return f.delegate(name+"("+strings.Join(args, ", ")+")", false, at)
}

// collect writes findall/3.
func (f *function) collect(step *modes.Collect, at place, next func(place) code) code {
	list := f.define(step.List, at.names)
	builder := at.names.declare(list + "Items")
	item := step.List.Type.Item()
	declarations := sprintf("var %s listBuilder[%s]\n", builder, f.native.goType(item))
	if step.Total != nil {
		f.define(step.Total, at.names)
	}
	rest := next(at)
	needsTotal := step.Total != nil && f.used[step.Total]
	if needsTotal {
		declarations += sprintf("var %s %s = top\n", f.variables[step.Total], f.native.lattice.goType())
	}
	inside := at.failing("")
	inside.stop = ""
	search := f.steps(step.Steps, nil, inside, func(place) code {
		if step.Item == nil {
			return code{}
		}
		text := sprintf("%s.add(%s)\n", builder, f.as(step.Item, item).text)
		if needsTotal {
			total := atomic(f.variables[step.Total])
			text += total.text + " = " + f.combine(step.Connective, []operand{total, f.write(step.Degree)}).text + "\n"
		}
		return code{text: text}
	})
	if search.ends {
		return search.after(declarations + "_ = " + builder + "\n")
	}
	return rest.after(declarations + search.text + sprintf("%s %s %s.finish(nil)\n", f.nameIfUsed(step.List), assignment(f.used[step.List]), builder))
}

func assignment(declares bool) string {
	if declares {
		return ":="
	}
	return "="
}

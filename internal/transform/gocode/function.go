package gocode

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A function writes the Go function of a procedure.
type function struct {
	*native
	*expressions
	// proc is the procedure being written: the function's own, or one of targets.
	proc *modes.Proc
	// targets holds the procedures that last calls jump to, with their labels if there are several.
	targets map[*modes.Proc]string
	// builders names the list builder of each output that last calls put items before.
	builders map[int]string
	// flags names the variable of each choice that needs one to tell whether a head matched.
	flags map[*modes.Choice]*flag
	// callbacks counts those that have been written.
	callbacks int
	// recurses says that it calls its own component other than by a jump.
	recurses bool
	// cutsInCallback says that it needs the variable "cut".
	cutsInCallback bool
	// showsRules says that each rule is quoted at its code, and not above the function.
	showsRules bool
}

func (n *native) newFunction(proc *modes.Proc) *function {
	return &function{
		native: n, expressions: n.file.expressions(), proc: proc,
		targets: map[*modes.Proc]string{}, builders: map[int]string{}, flags: map[*modes.Choice]*flag{},
	}
}

func (n *native) writeFunction(proc *modes.Proc) {
	f := n.newFunction(proc)
	names := n.names.scope()
	params := n.leading(proc, "run *search", "facts *Facts")
	for _, param := range proc.Params {
		params = append(params, f.define(param, names)+" "+n.goType(param.Type))
	}
	goal := f.pattern(proc)
	results := n.resultTypes(proc)
	switch {
	case proc.Multi:
		params = append(params, "yield func("+strings.Join(results, ", ")+") bool")
		results = []string{"bool"}
	case proc.CanFail:
		results = append(results, "bool")
	}
	var rules []string
	proc.Body.EachStep(func(step modes.Step) {
		if rule, ok := step.(*modes.Rule); ok {
			rules = append(rules, f.ruleText(rule))
		}
	})
	targets := jumpTargets(proc)
	f.showsRules = len(rules) > 1 || len(targets) > 1
	if f.showsRules {
		rules = nil
	}
	body := f.body(targets, names)
	n.add("%sfunc %s(%s) (%s) {\n%s}", n.comment(proc, goal, rules), n.procs[proc].name, grouped(params), strings.Join(results, ", "), body)
	if name := n.procs[proc].catcher; name != "" {
		n.writeCatcher(name, proc)
	}
}

// grouped writes parameters, and the type of several in a row only once.
func grouped(params []string) string {
	list := slices.Clone(params)
	for i := 1; i < len(params); i++ {
		name, goType, _ := strings.Cut(params[i-1], " ")
		if _, next, _ := strings.Cut(params[i], " "); next == goType {
			list[i-1] = name
		}
	}
	return strings.Join(list, ", ")
}

func (f *function) ruleText(rule *modes.Rule) string {
	return f.native.Program.Printer().Clause(rule.Rule.Source)
}

// pattern writes the goal of a procedure, and which of its variables are given and returned.
func (f *function) pattern(proc *modes.Proc) string {
	goal, given, found := proc.Signature()
	list := func(vars []ast.Var) string { return commas(vars, func(v ast.Var) string { return v.Name }) }
	text := f.native.Program.Show(goal)
	if given != nil {
		text += ", given " + list(given)
	}
	if found != nil {
		text += ", for " + list(found)
	}
	return text
}

// comment writes the comment above a function.
func (n *native) comment(proc *modes.Proc, goal string, rules []string) string {
	text := sprintf("%s solves %s.", n.procs[proc].name, goal)
	if proc.Part {
		text += sprintf("\nThat is part of a rule for %s.", proc.Predicate.String())
	}
	if proc.Accumulator != nil {
		text += sprintf("\nIt joins each degree to sofar by %s.", proc.Accumulator.Name)
	}
	switch context := proc.Context; {
	case context.Reports:
		text += "\nA derivation that is abandoned is an answer of degree bottom."
	case context.HasCutoff:
		text += "\nIt abandons a derivation whose degree cannot be above least."
	case !context.Absorbs:
		text += "\nIt abandons no derivation, since even bottom may count."
	}
	if len(proc.Exits) > 1 {
		text += "\nAfter the outputs comes a number that tells which of them the answer binds."
	}
	text = commentLines("// ", text)
	if rules != nil {
		text += "//\n" + codeComment(rules[0])
	}
	return text
}

// body writes the statements of a function, given the procedures that share it.
func (f *function) body(targets []*modes.Proc, names *scope) string {
	own := f.proc
	var declarations strings.Builder
	loops := false
	for _, target := range targets {
		f.targets[target] = ""
		if len(targets) > 1 {
			f.targets[target] = names.declare(unexported(strings.TrimPrefix(f.procs[target].name, "solve"), "solve"))
		}
	}
	for _, target := range targets {
		for _, tail := range lastCalls(target) {
			if _, jumps := f.targets[tail.Proc]; jumps {
				loops = true
				declarations.WriteString(f.declareBuilders(tail, names))
			}
		}
		if target != own {
			for _, param := range target.Params {
				f.define(param, names)
			}
		}
	}
	var statements strings.Builder
	for _, target := range targets {
		f.proc = target
		code := f.procedure(names.inner())
		switch {
		case len(targets) > 1:
			statements.WriteString(sprintf("%s:\n// %s\n{\nrun.step()\n%s}\n", f.targets[target], strings.Map(printable, f.pattern(target)), code))
		case loops:
			statements.WriteString("for {\nrun.step()\n" + strings.TrimSuffix(code, "continue\n") + "}\n")
		default:
			statements.WriteString(code)
		}
	}
	for _, target := range targets[1:] {
		for _, param := range target.Params {
			declarations.WriteString(sprintf("var %s %s\n", f.variables[param], f.native.goType(param.Type)))
			if !f.used[param] {
				declarations.WriteString("_ = " + f.variables[param] + "\n")
			}
		}
	}
	return f.prologue(own) + declarations.String() + statements.String()
}

func (f *function) prologue(proc *modes.Proc) (text string) {
	switch {
	case f.recurses:
		text = "run.enter()\ndefer run.leave()\n"
	case f.procs[proc].calls > manyCalls && !proc.Recursive:
		text = "run.step()\n"
	}
	if f.cutsInCallback {
		text += "cut := false\n"
	}
	return text
}

func (f *function) declareBuilders(tail *tailCall, names *scope) (text string) {
	for i, items := range tail.prefixes {
		if output := f.proc.Outputs[i]; items != nil && f.builders[i] == "" {
			f.builders[i] = names.declare(unexported(output.Name+" front", "front"))
			text += sprintf("var %s listBuilder[%s]\n", f.builders[i], f.native.goType(output.Type.Item()))
		}
	}
	return text
}

// procedure writes the body of the current procedure.
func (f *function) procedure(names *scope) string {
	at := place{names: names, fail: f.failure()}
	if f.proc.Multi {
		at.stop = "return false"
	}
	return f.block(f.proc.Body, at).closed(cmp.Or(at.fail, unreachable)).text
}

const unreachable = `panic("unreachable")`

// failure returns the statement by which the procedure has no more answers, or "" if it always has one.
func (f *function) failure() string {
	switch {
	case f.proc.Multi:
		return "return true"
	case !f.proc.CanFail:
		return ""
	}
	var values []string
	for _, r := range resultsOf(f.proc) {
		values = append(values, f.native.zero(r.typ))
	}
	return "return " + strings.Join(append(values, "false"), ", ")
}

// answer writes an answer of the procedure.
func (f *function) answer(answer *modes.Answer, at place) code {
	var values []string
	for i, output := range f.proc.Outputs {
		value := f.native.zero(output.Type)
		if answer.Outputs[i] != nil {
			value = f.as(answer.Outputs[i], output.Type).text
		}
		if f.builders[i] != "" {
			value = f.builders[i] + ".finish(" + value + ")"
		}
		values = append(values, value)
	}
	if len(f.proc.Exits) > 1 {
		values = append(values, strconv.FormatUint(answer.Exit, 10))
	}
	if f.proc.Graded {
		values = append(values, f.write(answer.Degree).text)
	}
	if f.proc.Multi {
		return f.delegate("yield("+strings.Join(values, ", ")+")", answer.Last, at)
	}
	if f.proc.CanFail {
		values = append(values, "true")
	}
	return code{"return " + strings.Join(values, ", ") + "\n", true}
}

// jump writes a last call of a procedure that shares the function.
func (f *function) jump(tail *tailCall) code {
	var text strings.Builder
	cells := f.owners.spareCells(tail)
	for i, items := range tail.prefixes {
		for _, item := range items {
			k := slices.IndexFunc(cells, func(cell *modes.Expr) bool { return cell.Type.SameRepresentation(f.proc.Outputs[i].Type) })
			if k < 0 {
				text.WriteString(sprintf("%s.add(%s)\n", f.builders[i], f.write(item).text))
				continue
			}
			text.WriteString(sprintf("%s.reuse(%s, %s)\n", f.builders[i], f.write(cells[k]).text, f.write(item).text))
			cells = slices.Delete(cells, k, k+1)
		}
	}
	var params, args []string
	for i, param := range tail.Proc.Params {
		if tail.Args[i] != param && reads(tail.Proc, param) {
			params = append(params, f.variables[param])
			args = append(args, f.as(tail.Args[i], param.Type).text)
		}
	}
	if params != nil {
		text.WriteString(strings.Join(params, ", ") + " = " + strings.Join(args, ", ") + "\n")
	}
	if label := f.targets[tail.Proc]; label != "" {
		return code{text.String() + "goto " + label + "\n", true}
	}
	return code{text.String() + "continue\n", true}
}

// reads reports whether the body of a procedure has a use for a parameter.
func reads(proc *modes.Proc, param *modes.Expr) (found bool) {
	proc.Body.EachExpr(func(e *modes.Expr) { found = found || e.Mentions(param) })
	return found
}

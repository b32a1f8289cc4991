package gocode

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// A solver writes the statements that find the answers of an entry, from the
// variables ctx, facts and in. For each answer they run the code of use.
//
// Use gets the degree, and a function that writes statements which store the
// results in the variable out. If inCallback is set, its code must return whether to go on.
type solver func(use func(degree operand, results func() string, inCallback bool) string) string

// fieldNames returns the Go field for each variable. Taken holds those that the struct has besides.
func fieldNames(fields []Field, taken ...string) []string {
	for _, field := range fields {
		wanted := Exported("X", field.Var.Name)
		taken = append(taken, numbered(wanted, func(name string) bool { return slices.Contains(taken, name) }))
	}
	return taken[len(taken)-len(fields):]
}

func (fn Function) inputNames() []string  { return fieldNames(fn.Inputs) }
func (fn Function) resultNames() []string { return fieldNames(fn.Results, "Degree") }

func (f *file) structFields(fields []Field, names []string) string {
	var text strings.Builder
	for i, field := range fields {
		text.WriteString(names[i] + " " + f.publicType(field.Type) + "\n")
	}
	return text.String()
}

// exportedFunctions writes the types and the two functions of an entry.
func (f *file) exportedFunctions(fn Function, solve solver) {
	name, degreeType := fn.Name, f.lattice.goType()
	params, args := "ctx context.Context, in "+name+"In", "ctx, in"
	if f.dynamic != nil {
		params, args = "ctx context.Context, facts *Facts, in "+name+"In", "ctx, facts, in"
	}
	each := f.names.declare("each" + name)
	f.add("// %sIn holds the inputs of [%s].\ntype %sIn struct {\n%s}", name, name, name, f.structFields(fn.Inputs, fn.inputNames()))
	f.add("// %sOut is an answer of [%s].\ntype %sOut struct {\nDegree %s\n%s}", name, name, name, degreeType, f.structFields(fn.Results, fn.resultNames()))
	f.add(strings.ReplaceAll(`// NAME yields the answers of this goal in order, and last the error if one ends the search:
		//
		%s//
		// It is safe to call from many goroutines.
		func NAME(%s) iter.Seq2[NAMEOut, error] {
			return func(yield func(NAMEOut, error) bool) {
				if err := %s(%s, yield); err != nil {
					yield(NAMEOut{}, err)
				}
			}
		}`, "NAME", name), codeComment(f.Program.Printer().Term(fn.Goal)), params, each, args)

	best := solve(func(d operand, _ func() string, inCallback bool) string {
		return sprintf("out = %s\n%s", f.supremum(atomic("out"), d).text, when(inCallback, "return true\n"))
	})
	f.add(`// %sDegree returns the supremum of the degrees of the answers of [%s], or bottom if there is none.
		func %sDegree(%s) (_ %s, err error) {
			defer recoverError(&err)
			checkContext(ctx)
			var out %s%s
			%sreturn out, nil
		}`, name, name, name, params, degreeType, degreeType, when(f.lattice.family == degree.Custom, " = bottom"), best)

	answers := solve(func(d operand, results func() string, inCallback bool) string {
		return sprintf("%sout := %sOut{Degree: %s}\n%s%syield(out, nil)\n", when(inCallback, "checkContext(ctx)\n"), name, d.text, results(), when(inCallback, "return "))
	})
	f.add("func %s(%s, yield func(%sOut, error) bool) (err error) {\ndefer recoverError(&err)\ncheckContext(ctx)\n%sreturn nil\n}", each, params, name, answers)
}

// when returns text if a condition holds.
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// entry returns the solver that makes a call of native code.
func (n *native) entry(fn Function, call *modes.Call) solver {
	return func(use func(operand, func() string, bool) string) string {
		f := n.newFunction(&modes.Proc{})
		for i, input := range fn.Inputs {
			f.variables[input.Value] = n.imported(n.checked(input.Var.Name, atomic("in."+fn.inputNames()[i]), input.Type), input.Type).text
		}
		var setup string
		if n.procs[call.Proc].needsRun {
			setup += "run := &search{ctx: ctx}\n"
		}
		if n.procs[call.Proc].needsFacts {
			setup += "if facts == nil {\nfacts = &Facts{}\n}\n"
		}
		steps := []modes.Step{call}
		if call.Degree != nil {
			// A product of degrees above bottom may have underflowed.
			steps = append(steps, &modes.Test{Condition: modes.AboveBottom(call.Degree)})
		}
		return setup + f.steps(steps, nil, place{names: n.names.scope()}, func(at place) code {
			d := atomic(n.degree(n.lattice.Top))
			if call.Degree != nil {
				d = f.write(call.Degree)
			}
			inCallback := at.callbacks > 0
			return code{use(d, func() string { return f.storeResults(fn, call) }, inCallback), inCallback}
		}).text
	}
}

// storeResults writes the statements that copy the outputs of an entry's call to the variable out.
func (f *function) storeResults(fn Function, call *modes.Call) string {
	var text strings.Builder
	for i, result := range fn.Results {
		bit := uint64(1) << i
		store := func(value operand, from modes.Type) string {
			return sprintf("out.%s = %s\n", fn.resultNames()[i], f.native.exported(result.Var.Name, value, from, result.Type).text)
		}
		bound := func() string { return store(f.write(call.Outputs[i]), call.Outputs[i].Type) }
		// An unbound result is a nil Term, which no other type has.
		unbound := when(!result.Type.Is(modes.Term), store(atomic("nil"), modes.Type{Kind: modes.Term}))
		switch exits := call.Proc.Exits; {
		case !slices.ContainsFunc(exits, func(free uint64) bool { return free&bit == 0 }):
			text.WriteString(unbound)
		case !slices.ContainsFunc(exits, func(free uint64) bool { return free&bit != 0 }):
			text.WriteString(bound())
		default:
			text.WriteString(sprintf("if %s&%s == 0 {\n%s}%s\n", f.write(call.Free).text, strconv.FormatUint(bit, 10), bound(), when(unbound != "", " else {\n"+unbound+"}")))
		}
	}
	return text.String()
}

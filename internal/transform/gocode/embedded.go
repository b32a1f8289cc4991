package gocode

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// A Text is a file that the engine loads.
type Text struct{ Name, Content string }

// An Embedding is what the engine needs to load a program.
type Embedding struct {
	Program     Text
	Dialect     string
	LatticeName string
	LatticeFile *Text
	Similarity  []Text
	Values      map[string]string
	// Reason says why the code is not native.
	Reason string
	// Dynamic has a table without rows for each dynamic predicate.
	Dynamic []*modes.Table
}

// Embedded returns a file whose functions run the program in the engine.
func Embedded(request Request, e Embedding) ([]byte, error) {
	f, err := newFile(request, e.Dynamic)
	if err != nil {
		return nil, err
	}
	var entries []string
	for _, fn := range f.Functions {
		name := f.names.declare(unexported(fn.Name+" entry", "entry"))
		entries = append(entries, sprintf("var %s = entry{goal: %s, inputs: []string{%s}}", name, strconv.Quote(f.Program.Printer().Term(fn.Goal)),
			commas(fn.Inputs, func(input Field) string { return strconv.Quote(input.Var.Name) })))
		f.exportedFunctions(fn, f.engineCall(fn, name))
	}
	var methods []string
	for _, table := range f.dynamic {
		methods = append(methods, f.addMethod(table, func(args []operand) string {
			fact := sprintf("Atom(%s)", strconv.Quote(table.Predicate.Name))
			if args != nil {
				for i, arg := range args {
					args[i] = f.publicAsTerm(arg, table.Columns[i])
				}
				fact = call("compound", append([]operand{atomic(strconv.Quote(table.Predicate.Name))}, args...)...).text
			}
			return sprintf("facts.engine = facts.engine.with(%s, degree)\n", fact)
		}))
	}
	f.sections = slices.Concat(f.sections, f.factsDeclarations("engine *engine\n", methods), entries)
	f.writeLoader(e)
	return f.finish()
}

// engineCall returns the solver that asks the engine.
func (f *file) engineCall(fn Function, entry string) solver {
	return func(use func(operand, func() string, bool) string) string {
		inputs := make([]string, len(fn.Inputs))
		for i, input := range fn.Inputs {
			inputs[i] = f.publicAsTerm(f.checked(input.Var.Name, atomic("in."+fn.inputNames()[i]), input.Type), input.Type).text
		}
		answer := "_"
		body := use(atomic("degree"), func() string {
			var text strings.Builder
			for i, result := range fn.Results {
				answer = "answer"
				value := call("fromEngine", atomic("answer.Value("+strconv.Quote(result.Var.Name)+")"))
				text.WriteString(sprintf("out.%s = %s\n", fn.resultNames()[i], f.exported(result.Var.Name, value, modes.Type{Kind: modes.Term}, result.Type).text))
			}
			return text.String()
		}, true)
		setup, engine := "", "withoutFacts"
		if f.dynamic != nil {
			setup, engine = "run := &withoutFacts\nif facts != nil && facts.engine != nil {\nrun = facts.engine\n}\n", "run"
		}
		return sprintf("%s%s.solve(ctx, &%s, []Term{%s}, func(degree %s, %s eval.Answer) bool {\n%s})\n",
			setup, engine, entry, strings.Join(inputs, ", "), f.lattice.goType(), answer, body)
	}
}

func (f *file) writeLoader(e Embedding) {
	var options strings.Builder
	options.WriteString("Dialect: " + strconv.Quote(e.Dialect) + ",\n")
	if e.LatticeName != "" {
		options.WriteString("LatticeName: " + strconv.Quote(e.LatticeName) + ",\n")
	}
	if e.LatticeFile != nil {
		options.WriteString("LatticeFile: &program.Source" + e.LatticeFile.literal() + ",\n")
	}
	if e.Similarity != nil {
		options.WriteString("Similarity: []program.Source{" + commas(e.Similarity, Text.literal) + "},\n")
	}
	if len(e.Values) > 0 {
		options.WriteString("Values: map[string]string{" + commas(slices.Sorted(maps.Keys(e.Values)), func(symbol string) string {
			return strconv.Quote(symbol) + ": " + strconv.Quote(e.Values[symbol])
		}) + "},\n")
	}
	f.add("%sfunc loadProgram() (*program.Program, error) {\nreturn program.Load([]program.Source{%s}, program.Options{\n%s})\n}",
		commentLines("// ", "loadProgram loads the program for the engine. It is not native code because\n"+e.Reason+"."), e.Program.literal(), options.String())
}

// literal writes a text as a program.Source, without the type.
func (t Text) literal() string {
	content := strconv.Quote(t.Content)
	if strconv.CanBackquote(strings.ReplaceAll(t.Content, "\n", " ")) {
		content = "`" + t.Content + "`"
	}
	return sprintf("{Name: %s, Data: []byte(%s)}", strconv.Quote(t.Name), content)
}

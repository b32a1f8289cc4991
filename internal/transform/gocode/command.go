package gocode

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// offerCommand adds what the support's func main takes from the entries.
func (f *file) offerCommand() {
	f.offer(func() string { return "const takesFacts = " + strconv.FormatBool(f.dynamic != nil) }, "takesFacts")
	f.offer(func() string {
		var text strings.Builder
		for _, fn := range f.Functions {
			text.WriteString(f.command(fn))
		}
		return "var commands = []command{\n" + text.String() + "}"
	}, "commands")
	f.offer(f.factReader, "readFacts")
}

func (f *file) command(fn Function) string {
	var inputs, bindings strings.Builder
	for i, input := range fn.Inputs {
		name := strconv.Quote(input.Var.Name)
		inputs.WriteString(sprintf("%s: %s,\n", fn.inputNames()[i], f.fromJSON(name, atomic("given["+name+"]"), input.Type).text))
	}
	for i, result := range fn.Results {
		bindings.WriteString(sprintf(", binding{%s, %s}", strconv.Quote(result.Var.Name), f.publicAsTerm(atomic("out."+fn.resultNames()[i]), result.Type).text))
	}
	return sprintf(`{%s, []string{%s}, func(ctx context.Context, given request, answers *response) error {
			in := %sIn{
			%s}
			for out, err := range %s(ctx, %sin) {
				if err != nil {
					return err
				}
				answers.add(out.Degree%s)
			}
			return nil
		}},
		`, strconv.Quote(fn.Name), commas(fn.Inputs, func(input Field) string { return strconv.Quote(input.Var.Name) }),
		fn.Name, inputs.String(), fn.Name, when(f.dynamic != nil, "readFacts(given), "), bindings.String())
}

// fromJSON writes the reading of a JSON value for a variable, whose name is quoted.
func (f *file) fromJSON(name string, value operand, t modes.Type) operand {
	if !t.IsList() {
		return call("json"+typeWord(t), atomic(name), value)
	}
	return f.mapped(call("jsonList", atomic(name), value), "json.RawMessage", f.publicType(t.Item()), func(item operand) operand {
		return f.fromJSON(name, item, t.Item())
	})
}

// factReader writes the function that adds the facts of a request.
func (f *file) factReader() string {
	var cases strings.Builder
	for _, table := range f.dynamic {
		args := make([]operand, len(table.Columns))
		for i, t := range table.Columns {
			args[i] = f.exported(table.Predicate.String(), call("arg", atomic("fact"), atomic(strconv.Itoa(i))), modes.Type{Kind: modes.Term}, t)
		}
		cases.WriteString(sprintf("case nameOf(fact) == %s && hasArity(fact, %s):\nreturn %s\n", strconv.Quote(table.Predicate.Name),
			strconv.Itoa(table.Predicate.Arity), call("facts."+f.addMethods[table], append(args, atomic("d"))...).text))
	}
	return sprintf(`func readFacts(given request) *Facts {
			facts := &Facts{}
			given.eachFact(func(fact Term, d %s) error {
				switch {
				%s}
				return errors.New("facts: " + showTerm(fact) + " is not a fact of a dynamic predicate")
			})
			return facts
		}`, f.lattice.goType(), cases.String())
}

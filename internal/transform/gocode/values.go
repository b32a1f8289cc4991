package gocode

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// goType returns the type that native code has for values of t.
func (f *file) goType(t modes.Type) string {
	if t.IsList() {
		return "*list[" + f.goType(t.Item()) + "]"
	}
	switch t.Kind {
	case modes.Int:
		return "int64"
	case modes.Float:
		return "float64"
	case modes.Number:
		return "number"
	case modes.Atom:
		if t.Numbered {
			return "atom"
		}
		return "string"
	case modes.Degree:
		return f.lattice.goType()
	case modes.Cutoff:
		return f.lattice.cutoffType()
	case modes.Bool:
		return "bool"
	case modes.Exception:
		return "error"
	}
	return "Term"
}

// publicType returns the type that callers have for values of t.
func (f *file) publicType(t modes.Type) string {
	return strings.Repeat("[]", t.Nesting) + f.goType(modes.Type{Kind: t.Kind})
}

func (f *file) zero(t modes.Type) string {
	switch goType := f.goType(t); goType {
	case "int64", "float64", "atom":
		return "0"
	case "string":
		return `""`
	case "number":
		return "number{}"
	case "Degree":
		return "bottom"
	}
	return "nil"
}

// literal writes a ground term as a value of a type that has it.
func (f *file) literal(t ast.Term, as modes.Type) string {
	if as.IsList() {
		items, _ := ast.Items(t)
		if items == nil {
			return "nil"
		}
		return sprintf("listOf[%s](%s)", f.goType(as.Item()), commas(items, func(item ast.Term) string { return f.literal(item, as.Item()) }))
	}
	switch t := t.(type) {
	case ast.Int:
		if text := strconv.FormatInt(int64(t), 10); as.Is(modes.Number) {
			return "intNumber(" + text + ")"
		} else if !as.Is(modes.Term) {
			return text
		}
	case ast.Float:
		if text := floatLiteral(float64(t)); as.Is(modes.Number) {
			return "floatNumber(" + text + ")"
		} else if !as.Is(modes.Term) {
			return text
		}
	case ast.Atom:
		if as.Numbered {
			return f.numberedAtom(t)
		}
		if as.Is(modes.Atom) {
			return strconv.Quote(string(t))
		}
	}
	return termLiteral(t)
}

// constant writes a ground term in an expression. A compound is built only once.
func (f *file) constant(t ast.Term, as modes.Type) string {
	c, isCompound := t.(*ast.Compound)
	if !isCompound {
		return f.literal(t, as)
	}
	name := c.Functor + " term"
	if name == ast.Cons+" term" {
		name = "constant list"
	}
	return f.hoist(f.literal(t, as), name, f.Program.Show(t))
}

// numberedAtom returns the constant for an atom of a large table.
func (f *file) numberedAtom(atom ast.Atom) string {
	key := "atom " + string(atom)
	if f.constants[key] == "" {
		f.constants[key] = f.names.declare("atom" + CamelCase(string(atom)))
		f.atoms = append(f.atoms, atom)
	}
	return f.constants[key]
}

// atomConstants writes the type of the numbered atoms, and their constants and names.
func (f *file) atomConstants() string {
	var constants, names strings.Builder
	for i, atom := range f.atoms {
		constants.WriteString(f.numberedAtom(atom) + when(i == 0, " atom = iota") + "\n")
		names.WriteString(strconv.Quote(string(atom)) + ",\n")
	}
	return sprintf("// An atom is the number of one in atomNames. Large tables are joined by these.\ntype atom int32\n\nconst (\n%s)\n\nvar atomNames = [...]string{\n%s}",
		constants.String(), names.String())
}

// hoist returns a variable of the package that holds a value.
func (f *file) hoist(value, wanted, comment string) string {
	if f.constants[value] == "" {
		f.constants[value] = f.names.declare(unexported(wanted, "constant"))
		f.constantLines = append(f.constantLines, commentLines("// ", comment)+f.constants[value]+" = "+value)
	}
	return f.constants[value]
}

// convert writes a value in a representation that has all values of its own, or a number as a float.
func (f *file) convert(value operand, from, to modes.Type) operand {
	switch {
	case f.goType(from) == f.goType(to):
		return value
	case from.Numbered:
		return f.convert(atomic("atomNames["+value.text+"]"), modes.Type{Kind: modes.Atom}, to)
	case from.IsList() && to.IsList():
		return call("mapList", value, f.converter(f.goType(from.Item()), f.goType(to.Item()), func(item operand) operand {
			return f.convert(item, from.Item(), to.Item())
		}))
	case from.IsList():
		return call("prepend", f.convert(value, from, modes.ListOf(modes.Type{Kind: modes.Term})), atomic("emptyList"))
	case from.Is(modes.None):
		// There is no such value, so this is never evaluated.
		return atomic(f.zero(to))
	case from.Is(modes.Number) && to.Is(modes.Float):
		return atomic(value.at(atomicLevel) + ".float()")
	case from.Is(modes.Number):
		return atomic(value.at(atomicLevel) + ".asTerm()")
	}
	conversions := map[[2]modes.Kind]string{
		{modes.Int, modes.Float}: "float64", {modes.Int, modes.Number}: "intNumber", {modes.Float, modes.Number}: "floatNumber",
		{modes.Int, modes.Term}: "Int", {modes.Float, modes.Term}: "Float", {modes.Atom, modes.Term}: "Atom",
	}
	return call(conversions[[2]modes.Kind{from.Kind, to.Kind}], value)
}

// converter writes a function of one item.
func (f *file) converter(from, to string, convert func(item operand) operand) operand {
	return atomic(sprintf("func(item %s) %s { return %s }", from, to, convert(atomic("item")).text))
}

// mapped writes a slice with each item converted.
func (f *file) mapped(slice operand, from, to string, convert func(item operand) operand) operand {
	if convert(atomic("item")).text == "item" {
		return slice
	}
	return call("mapSlice", slice, f.converter(from, to, convert))
}

// checked writes a value that a caller gave for a variable, after a test that its terms are whole.
func (f *file) checked(variable string, value operand, t modes.Type) operand {
	switch {
	case t.Kind != modes.Term:
		return value
	case t.IsList():
		item := f.publicType(t.Item())
		return f.mapped(value, item, item, func(item operand) operand { return f.checked(variable, item, t.Item()) })
	}
	return call("checkTerm", atomic(strconv.Quote(variable)), value)
}

// imported writes a caller's value as native code has it.
func (f *file) imported(value operand, t modes.Type) operand {
	if !t.IsList() {
		return value
	}
	items := f.mapped(value, f.publicType(t.Item()), f.goType(t.Item()), func(item operand) operand { return f.imported(item, t.Item()) })
	return atomic("listOf(" + items.text + "...)")
}

// publicAsTerm writes a caller's value as a Term.
func (f *file) publicAsTerm(value operand, t modes.Type) operand {
	if !t.IsList() {
		return f.convert(value, t, modes.Type{Kind: modes.Term})
	}
	items := f.mapped(value, f.publicType(t.Item()), "Term", func(item operand) operand { return f.publicAsTerm(item, t.Item()) })
	return atomic("NewList(" + items.text + "...)")
}

// exported writes a native value as its caller wants it for a variable. If it
// has another type at run time, that is an error.
func (f *file) exported(variable string, value operand, from, to modes.Type) operand {
	name := atomic(strconv.Quote(variable))
	term := modes.Type{Kind: modes.Term}
	each := func(slice operand, item modes.Type) operand {
		return f.mapped(slice, f.goType(item), f.publicType(to.Item()), func(v operand) operand { return f.exported(variable, v, item, to.Item()) })
	}
	switch {
	case from.IsList() && to.IsList():
		return each(atomic(value.at(atomicLevel)+".slice()"), from.Item())
	case to.IsList():
		return each(call("wantList", name, f.convert(value, from, term)), term)
	case to.Is(modes.Term), from.Is(to.Kind), to.Is(modes.Float) && (from.Is(modes.Int) || from.Is(modes.Number)):
		return f.convert(value, from, to)
	}
	return call("want"+typeWord(to), name, f.convert(value, from, term))
}

// typeWord is the part of the support's names that stands for a type that is no list.
func typeWord(t modes.Type) string {
	return map[modes.Kind]string{modes.Int: "Int", modes.Float: "Float", modes.Number: "Number", modes.Atom: "Atom", modes.Term: "Term"}[t.Kind]
}

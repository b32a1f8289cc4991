package gocode

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A lattice is how a file writes degrees.
type lattice struct {
	*degree.Lattice
	family degree.Family
}

func latticeOf(p *program.Program) lattice {
	if p.Lattice.Reals {
		return lattice{p.Lattice, degree.UnitFamily}
	}
	return lattice{p.Lattice, p.Lattice.Family()}
}

func (l lattice) isUnit() bool { return l.family == degree.UnitFamily }

func (l lattice) goType() string {
	if l.isUnit() {
		return "float64"
	}
	return "Degree"
}

func (l lattice) cutoffType() string {
	if l.isUnit() {
		return "cutoff"
	}
	return "degreeCutoff"
}

// supportFiles names the files of the support, after "lattice_", that are for this lattice.
func (l lattice) supportFiles() []string {
	own := map[degree.Family]string{
		degree.BoolFamily: "bool.go", degree.IntervalFamily: "interval.go", degree.PowersetFamily: "powerset.go",
		degree.ChainsFamily: "chains.go", degree.Custom: "file.go",
	}
	if l.isUnit() {
		return []string{"unit.go"}
	}
	return []string{own[l.family], "other.go"}
}

// offer adds the declarations that the lattice's support leaves to the program.
func (l lattice) offer(f *file) {
	switch l.family {
	case degree.PowersetFamily:
		elements, _ := ast.Items(l.Term(l.Top))
		f.offer(func() string { return "var top = " + setLiteral(l.Top) }, "top")
		f.offer(func() string {
			return sprintf("// elements are those of the sets, by bit.\nvar elements = []Term{%s}", commas(elements, termLiteral))
		}, "elements")
	case degree.ChainsFamily:
		l.offerChains(f)
	case degree.Custom:
		f.offer(func() string {
			return sprintf("var (\nbottom = Degree{%s}\ntop = Degree{%s}\n)", termLiteral(l.Term(l.Bottom)), termLiteral(l.Term(l.Top)))
		}, "bottom", "top")
	}
}

// offerChains numbers the degrees so that each follows those below it.
func (l lattice) offerChains(f *file) {
	below := map[degree.Degree]int{}
	for _, d := range l.Samples {
		for _, other := range l.Samples {
			if l.Leq(other, d) {
				below[d]++
			}
		}
	}
	ascending := slices.Clone(l.Samples)
	slices.SortStableFunc(ascending, func(a, b degree.Degree) int { return below[a] - below[b] })
	var constants, atoms, order []string
	for _, d := range ascending {
		atom := string(l.Term(d).(ast.Atom))
		name := f.names.declare("Degree" + CamelCase(atom))
		f.constants[degreeKey(d)] = name
		constants, atoms = append(constants, name), append(atoms, strconv.Quote(atom))
		row := make([]byte, len(ascending))
		for i, other := range ascending {
			row[i] = '0'
			if l.Leq(d, other) {
				row[i] = '1'
			}
		}
		order = append(order, strconv.Quote(string(row)))
	}
	f.offer(func() string {
		return sprintf("// The degrees of the lattice.\nconst (\n%s Degree = iota\n%s\n)\n\nvar degreeNames = [...]string{%s}",
			constants[0], strings.Join(constants[1:], "\n"), strings.Join(atoms, ", "))
	}, append(constants, "degreeNames")...)
	f.offer(func() string {
		return sprintf("// degreeOrder has a 1 where the degree of the row is at most that of the column.\nvar degreeOrder = [...]string{\n%s,\n}", strings.Join(order, ",\n"))
	}, "degreeOrder")
}

func degreeKey(d degree.Degree) string { return fmt.Sprint("degree ", d) }

func setLiteral(d degree.Degree) string { return fmt.Sprintf("Degree{%#x, %#x}", d.A, d.B) }

// degreeLiteral writes a degree without naming any variable of the package.
func (f *file) degreeLiteral(d degree.Degree) string {
	switch l := f.lattice; l.family {
	case degree.UnitFamily, degree.BoolFamily:
		return floatLiteral(d.Float())
	case degree.IntervalFamily:
		return sprintf("Degree{%s}", commas(ast.Args(l.Term(d)), func(bound ast.Term) string { return floatLiteral(float64(bound.(ast.Float))) }))
	case degree.PowersetFamily:
		return setLiteral(d)
	}
	return f.constants[degreeKey(d)]
}

// degree writes a degree in an expression.
func (f *file) degree(d degree.Degree) string {
	switch l := f.lattice; {
	case l.isUnit() || l.family == degree.ChainsFamily:
		return f.degreeLiteral(d)
	case d == l.Top:
		return "top"
	case d == l.Bottom:
		return "bottom"
	case l.family == degree.PowersetFamily:
		return f.hoist(f.degreeLiteral(d), "set "+ast.Format(l.Term(d)), "")
	}
	return f.degreeLiteral(d)
}

// combine writes the application of a connective. Those of two arguments fold from the right.
func (x *expressions) combine(c *modes.Connective, args []operand) operand {
	isUnit := x.lattice.isUnit()
	switch {
	case c.Kernel == degree.Mean && isUnit:
		sum := args[0]
		for _, arg := range args[1:] {
			sum = binary(sum, "+", unfused(arg))
		}
		return binary(sum, "/", atomic(strconv.Itoa(len(args))))
	case c.Kernel == degree.Mean:
		return call("average", args...)
	case c.Kernel == degree.Square && isUnit:
		return call("very", args...)
	case c.Kernel == degree.Square:
		return call("squared", args...)
	case c.Body != nil && c.Binary == nil:
		return call(x.declaredConnective(c), args...)
	case len(args) == 1:
		return args[0]
	}
	a, b := args[0], x.combine(c, args[1:])
	scalar := map[degree.Kernel]string{degree.LukaAnd: "lukaAnd", degree.LukaOr: "lukaOr", degree.ProbSum: "prodOr"}[c.Kernel]
	switch {
	case c.Body != nil:
		return call(x.declaredConnective(c), a, b)
	case scalar != "" && isUnit:
		return call(scalar, unfused(a), unfused(b))
	case scalar != "":
		return call("boundByBound", atomic(scalar), a, b)
	case c.Kernel == degree.Product && isUnit:
		return binary(a, "*", b)
	case c.Kernel == degree.Product:
		return call("product", a, b)
	case c.Kernel == degree.Min && isUnit:
		return variadic("min", a, b)
	case c.Kernel == degree.Min:
		return call("meet", a, b)
	}
	return x.supremum(a, b)
}

func (f *file) supremum(a, b operand) operand {
	if f.lattice.isUnit() {
		return variadic("max", a, b)
	}
	return call("join", a, b)
}

// declaredConnective returns the function for a connective that the program declares.
func (f *file) declaredConnective(c *modes.Connective) string {
	if name, done := f.connectives[c]; done {
		return name
	}
	kind := map[byte]string{'&': "and", '|': "or", '@': "aggregate"}[c.Name[0]]
	name := f.names.declare(kind + CamelCase(c.Name))
	f.connectives[c] = name
	x := f.expressions()
	names := f.names.scope()
	params := make([]string, len(c.Params))
	for i, param := range c.Params {
		params[i] = x.define(param, names)
	}
	list, value := strings.Join(params, ", "), x.write(c.Body).text
	var body string
	switch f.lattice.family {
	case degree.UnitFamily:
		body = sprintf("return asDegree(%s)", value)
	case degree.BoolFamily:
		body = sprintf("return func(%s int64) Degree {\nreturn readDegree(Float(%s))\n}(%s)", list, value,
			commas(params, func(param string) string { return "int64(" + param + ")" }))
	default:
		onBound := names.declare("onBound")
		bounds := func(field string) string { return commas(params, func(param string) string { return param + field }) }
		body = sprintf("%s := func(%s float64) float64 { return asDegree(%s) }\nreturn interval(%s(%s), %s(%s))",
			onBound, list, value, onBound, bounds(".Low"), onBound, bounds(".High"))
	}
	f.later = append(f.later, sprintf("// %s is the connective\n//\n%sfunc %s(%s %s) %s {\n%s\n}",
		name, codeComment(f.Program.Printer().Term(c.Declaration)), name, list, f.lattice.goType(), f.lattice.goType(), body))
	return name
}

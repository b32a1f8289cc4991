package export

import (
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// runtimeOf names the file of support code for the degrees of a lattice.
func runtimeOf(l *degree.Lattice) string {
	switch {
	case latticefile.Of(l) == nil:
		return l.Name
	case l.Reals:
		return "unit"
	}
	return "file"
}

// builtInName returns the name that the built-in lattices have for the function c.
func builtInName(c *degree.Connective) string {
	for _, known := range degree.Unit().Connectives() {
		if c.Kernel != degree.NoKernel && known.Kernel == c.Kernel {
			return known.Name
		}
	}
	return c.Name
}

// fromFile returns the function of a connective of a lattice file, unless that
// is one of the built-in functions.
func (e *exporter) fromFile(c *degree.Connective) (function, bool) {
	file := latticefile.Of(e.Lattice)
	if file == nil || c.Lattice != file.Lattice || c.Kernel != degree.NoKernel && c.Kernel != degree.Mean {
		return nil, false
	}
	predicate, defined := file.Predicate(ast.Symbol{Name: c.Name, Arity: arityOf(c)})
	if !defined {
		bound := "fz_sup"
		stated := ast.Symbol{Name: "supremum", Arity: 3}
		if c.Name == "@inf" || c.Name == "&godel" {
			bound = "fz_inf"
			stated.Name = "infimum"
		}
		predicate, defined = file.Predicate(stated)
		if !defined {
			return func(args []ast.Term) ast.Term { return ast.New(bound, args...) }, true
		}
	}
	return func(args []ast.Term) ast.Term {
		last := len(args) - 1
		result := ast.Var{ID: args[last].(ast.Var).ID + 2*len(args), Name: "Result"}
		call := ast.New(predicate.Name, append(slices.Clone(args[:last]), result)...)
		return ast.New("fz_first", ast.Atom(c.Name), call, result, args[last])
	}, true
}

// latticeModule defines fz_lattice/1, which calls the lattice file. Its rules go
// into a module of their own, so that no name of theirs meets one of the program's.
func (e *exporter) latticeModule() string {
	hash := fnv.New32a()
	hash.Write([]byte(e.Lattice.Name + e.String()))
	module := fmt.Sprintf("lattice_%08x", hash.Sum32())
	var out strings.Builder
	fmt.Fprintf(&out, "fz_lattice(Goal) :- %[1]s:Goal.\n:- set_module(%[1]s:base(system)).\n", module)
	if slices.ContainsFunc([]ast.Term{e.top(), e.bottom()}, isInfinity) {
		// Without this, SWI-Prolog refuses even max(inf, inf).
		out.WriteString(":- set_prolog_flag(float_overflow, infinity).\n")
	}
	for symbol, rules := range latticefile.Of(e.Lattice).Definitions() {
		if slices.Contains(strings.Fields(reserved), symbol.String()) {
			fmt.Fprintf(&out, ":- redefine_system_predicate(%s:%s).\n", module, e.printer.Term(e.newClause(0).generalCall(symbol)))
		}
		if rules == nil {
			fmt.Fprintf(&out, ":- dynamic(%s:(%s)).\n", module, e.indicator(symbol))
		}
		for _, rule := range rules {
			clause := rule.Head
			if rule.Body != nil {
				clause = ast.New(":-", rule.Head, rule.Body)
			}
			fmt.Fprintf(&out, "%s:(%s).\n", module, e.printer.Term(clause))
		}
	}
	return out.String()
}

func isInfinity(t ast.Term) bool {
	n, err := arith.Eval(t, nil)
	return err == nil && math.IsInf(n.Float64(), 0)
}

// degreeShapes defines which compound terms stand for degrees of a lattice file.
func (e *exporter) degreeShapes() string {
	shapes := []string{"fz_degree_shape(_) :- fail.\n"}
	for _, d := range e.Lattice.Samples {
		symbol, _ := ast.SymbolOf(e.constant(d))
		if _, isBuiltin := e.Builtin(symbol); symbol.Arity > 0 && !isBuiltin && !degree.IsConnective(symbol.Name) {
			shapes = append(shapes, e.fact("fz_degree_shape", e.newClause(0).generalCall(symbol)))
		}
	}
	slices.Sort(shapes)
	return strings.Join(slices.Compact(shapes), "")
}

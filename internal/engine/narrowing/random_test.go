package narrowing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func compile(t testing.TB, text string) *narrowing.System {
	t.Helper()
	p, err := program.Parse("test.fpl", text)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	system, err := narrowing.Compile(bridge.Open(p))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return system
}

// A generator makes functional programs that have definitional trees, and goals.
type generator struct {
	*property.Source
	constructors, functions, aliases []ast.Symbol
	variables                        int
}

func newGenerator(s *property.Source) *generator {
	symbols := func(names string, arities ...int) (list []ast.Symbol) {
		for i, arity := range arities {
			list = append(list, ast.Symbol{Name: names[i : i+1], Arity: arity})
		}
		return list
	}
	return &generator{
		Source:       s,
		constructors: symbols("abcsrp", 0, 0, 0, 1, 1, 2),
		functions:    symbols("fghke", 1, 1, 2, 2, 0),
		aliases:      symbols("t", 1),
	}
}

func pick[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

// A setting is a lattice and a t-norm, with some degrees below top.
type setting struct {
	directives string
	degrees    []string
}

func papersSetting() setting { return setting{"", []string{"0.5", "0.7", "0.9"}} }

func (g *generator) setting() setting {
	numbers := papersSetting().degrees
	return pick(g, papersSetting(), papersSetting(),
		setting{"", []string{"0.5", "1"}},
		setting{"~tnorm = prod.\n", numbers},
		setting{"~tnorm = luka.\n", numbers},
		setting{":- transitivity(no).\n", numbers},
		setting{":- lattice(powerset([x, y, z])).\n", []string{"[x, y]", "[y, z]", "[x, z]"}},
	)
}

// program has each possible equation with the given chance.
func (g *generator) program(s setting, chance float64) string {
	var text strings.Builder
	text.WriteString(s.directives)
	for _, pair := range []string{"a ~ b", "b ~ c", "s ~ r", "f ~ g", "f ~ t", "h ~ k"} {
		if g.Float64() < chance {
			fmt.Fprintf(&text, "%s = %s.\n", pair, pick(g, s.degrees...))
		}
	}
	for _, f := range g.functions {
		for _, left := range g.patterns(g.general(f), 3) {
			var leaves []ast.Term
			for _, v := range ast.Vars(left) {
				leaves = append(leaves, v, v)
			}
			fmt.Fprintf(&text, "%s -> %s.\n", ast.Format(left), ast.Format(g.term(leaves, 2)))
		}
	}
	return text.String()
}

func (g *generator) fresh() ast.Var {
	g.variables++
	return ast.Var{ID: g.variables, Name: fmt.Sprint("V", g.variables)}
}

func (g *generator) general(root ast.Symbol) ast.Term {
	return build(root, func() ast.Term { return g.fresh() })
}

func build(root ast.Symbol, arg func() ast.Term) ast.Term {
	args := make([]ast.Term, root.Arity)
	for i := range args {
		args[i] = arg()
	}
	return ast.New(root.Name, args...)
}

// patterns returns the leaves of a random tree below pattern.
func (g *generator) patterns(pattern ast.Term, depth int) (leaves []ast.Term) {
	open := ast.Vars(pattern)
	if len(open) == 0 || g.IntN(5) >= depth {
		return []ast.Term{pattern}
	}
	inductive := pick(g, open...)
	for _, i := range g.Perm(len(g.constructors))[:1+g.IntN(4)] {
		leaves = append(leaves, g.patterns(bind(pattern, inductive, g.general(g.constructors[i])), depth-1)...)
	}
	return leaves
}

func bind(t ast.Term, variable ast.Var, value ast.Term) ast.Term {
	return ast.Substitute(t, func(v ast.Var) ast.Term {
		if v.ID == variable.ID {
			return value
		}
		return v
	})
}

func (g *generator) term(variables []ast.Term, depth int) ast.Term {
	if depth == 0 || g.IntN(4) == 0 {
		return pick(g, append([]ast.Term{ast.Atom(pick(g, "a", "b", "c", "e"))}, variables...)...)
	}
	root := pick(g, slices.Concat(g.constructors[3:], g.functions, g.functions[:4], g.aliases)...)
	return build(root, func() ast.Term { return g.term(variables, depth-1) })
}

// call returns a term whose root is a function, with variables X and Y.
func (g *generator) call() ast.Term {
	variables := []ast.Term{ast.Var{ID: 0, Name: "X"}, ast.Var{ID: 1, Name: "Y"}}
	return build(pick(g, g.functions...), func() ast.Term { return g.term(variables, 2) })
}

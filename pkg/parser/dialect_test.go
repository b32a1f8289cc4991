package parser

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Each row is a dialect, a text and the trees of its clauses.
var dialectTexts = [][]string{
	{"", "s --> [a], t with 0.5.", "grammar s ,(.(a []) t) with 0.5"},
	{"", "s, [a] --> (b -> c ; d).", "grammar ,(s .(a [])) ;(->(b c) d) with -"},
	{"", "(s --> a). f(X) -> X.", "-->(s a) < - with -", "rewrite f(V0) V0"},
	{"", ":- op(700, xfx, -->). s --> a.", "directive op(700 xfx -->)", "-->(s a) < - with -"},
	{"", "<- dynamic(p/1).", "directive dynamic(/(p 1))"},
	{"", "p <- a ~ b + 1 on D, \\+ q on D.", `p < ,(on(~(a +(b 1)) V0) \+(on(q V0))) with -`},
	{"", "p <- guards (a -> b) on D & guards - 1.", "p < &(guards(on(->(a b) V0)) -(guards 1)) with -"},
	{"", "w <-luka &godel (s, t). w <-luka with 1.", "w <luka &godel(s t) with -", "w <luka - with 1"},
	{"", "p <- a {b} | {c} d(e) {f}.", "p < |(&(a {}(b)) &({}(c) &(d(e) {}(f)))) with -"},
	{"", "p([a, .], .(b), 1_000, {}(c)).", "p(.(a .('.' [])) .(b) 1000 {}(c)) < - with -"},
	{"", "p(\"a\n\").", `p(.(a .('\n' []))) < - with -`},
	{"", `:- set_prolog_flag(double_quotes, codes). p("a"). :- set_prolog_flag(double_quotes, atom). p("a b").`,
		"directive set_prolog_flag(double_quotes codes)", "p(.(97 [])) < - with -", "directive set_prolog_flag(double_quotes atom)", "p('a b') < - with -"},
	{"fasill", ":- op(800, xfy, and). p <- a and b on D.", "directive op(800 xfy and)", "p < on(and(a b) V0) with -"},
	{"floper", "p <- a &prod b |luka c @aver d & e.", "p < &prod(a |luka(b @aver(c &(d e)))) with -"},
	{"floper", "warm (soup) <-mine &x (a, b)\n {c}.", "warm(soup) <mine &(&x(a b) {}(c)) with -"},
	{"floper", "a ~ b.", "equation a/-1 b/-1 top"},
	{"bousi", "p(very#cold, about#t#-2#14) :- somewhat#tall(X).", "p(very_cold about_t__2_14) < somewhat_tall(V0) with -"},
	{"bousi", "p :- a~b=D, a ~1~ b >= 0.5, a<~b.", "p < ,(=(~(a b) V0) ,(>=(~1~(a b) 0.5) <~(a b))) with -"},
	{"bousi", "a ~> b = 0.5. a ~ b = 1.", "=(~>(a b) 0.5) < - with -", "equation a/-1 b/-1 1"},
	{"bousi", ":- op(200, xfx, #). p(a#b).", "directive op(200 xfx #)", "p(#(a b)) < - with -"},
	{"prolog", "p(\"hi\", `a`, 1 000, 'a\\c\n  b', a|b(c)) :- m:f/1.", `p("hi" .(97 []) 1000 ab |(a b(c))) < :(m /(f 1)) with -`},
	{"prolog", "#!/bin/swipl\np(X), X > 0 => q.", "=>(,(p(V0) >(V0 0)) q) < - with -"},
	{"prolog", ":- op(1200, xfx, <-), op(9, fy, ~), op(9, xfy, [∧, '.']). a <- b. ~a ∧ b <- c&d(e).",
		"directive ,(op(1200 xfx <-) ,(op(9 fy ~) op(9 xfy .('∧' .('.' [])))))", "<-(a b) < - with -", "<-(~(∧(a b)) &(c d(e))) < - with -"},
	{"prolog", "p <prod q &luka r with 0.5. a ~ b = 0.5. eq(f, g) = 1. a -> b.",
		"p <prod &luka(q r) with 0.5", "equation a/-1 b/-1 0.5", "equation f/-1 g/-1 1", "rewrite a b"},
	{"prolog", ":- use_module(library(clp/clpfd)). p(X) :- X in 1..2.", "directive use_module(library(/(clp clpfd)))", "p(V0) < in(V0 ..(1 2)) with -"},
	{"prolog", "p.\nend_of_file.\nit's over", "p < - with -"},
}

func TestDialects(t *testing.T) {
	for _, c := range dialectTexts {
		options := Options{Dialect: c[0]}
		result, err := parse(c[1], options)
		if got := clauseTrees(result.Clauses); err != nil || !slices.Equal(got, c[2:]) {
			t.Errorf("%s: got %q, %v; want %q", c[1], got, err, c[2:])
		}
		formatted, err := Format(&ast.File{Text: c[1]}, options)
		again, _ := parse(formatted, options)
		if got := clauseTrees(again.Clauses); err != nil || !slices.Equal(got, clauseTrees(result.Clauses)) {
			t.Errorf("%s: formatted as %s, %v", c[1], formatted, err)
		}
	}
}

func TestFormatKeepsDialectsAsWritten(t *testing.T) {
	for _, c := range [][3]string{
		{"", "s-->[a],{b},!  with 0.5.", "s --> [a], {b}, ! with 0.5.\n"},
		{"floper", "p<- a{b} @aver  c. a~b.", "p <- a {b} @aver c.\na ~ b.\n"},
		{"bousi", "p(very#cold):-a~1~b>0.", "p(very#cold) :- a ~1~ b > 0.\n"},
		{"prolog", "p(\"a\").\nend_of_file.\n  it's", "p(\"a\").\nend_of_file.\n  it's"},
	} {
		if got, err := Format(&ast.File{Text: c[1]}, Options{Dialect: c[0]}); got != c[2] {
			t.Errorf("%s: got %q, %v; want %q", c[1], got, err, c[2])
		}
	}
}

func TestErrorsNameTheDialect(t *testing.T) {
	for text, want := range map[string]string{
		"p <- a @aver b.": "floper", "warm (soup).": "floper", "a ~ b.": "floper",
		"age(ana, very#young).": "bousi", "a ~> b = 0.5.": "bousi", "p <- a ~ b >= 0.5.": "bousi", "p(X) => q.": "prolog",
	} {
		if _, err := parse(text, Options{}); err == nil || !strings.Contains(err.Error(), "--dialect "+want) {
			t.Errorf("%s: got %v, want an error that names %s", text, err, want)
		}
	}
	_, err := parse("p(t#1.5).", Options{Dialect: "bousi"})
	wantError(t, "t#1.5", err, "1:5", "only names and integers")
	if _, err := parse("p.", Options{Dialect: "fasil"}); err == nil || !strings.Contains(err.Error(), "did you mean fasill") {
		t.Errorf("got %v for an unknown dialect", err)
	}
}

func TestOperatorsOfDialectsAreValid(t *testing.T) {
	var groups []dialect.Operator
	for _, d := range dialect.All() {
		groups = append(groups, d.Operators()...)
	}
	for _, library := range []string{"clpfd", "clpb", "chr", "lambda", "html_write", "rdf11", "record", "persistency"} {
		groups = append(groups, dialect.LibraryOperators(library)...)
	}
	for _, group := range groups {
		for name := range strings.FieldsSeq(group.Names) {
			if _, err := new(ast.Operators).With(group.Priority, group.Kind, name); err != nil {
				t.Error(err)
			}
		}
	}
}

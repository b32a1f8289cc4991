package program

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// StatesDialect reports whether the text of p has a dialect directive.
func (p *Program) StatesDialect() bool {
	return slices.ContainsFunc(p.Preamble, func(clause ast.Clause) bool {
		_, ok := DialectDirective(clause)
		return ok
	})
}

// DialectDirective returns the dialect that a clause chooses, if it is ":- dialect(Name)."
func DialectDirective(clause ast.Clause) (Dialect, bool) {
	directive, isDirective := clause.(*ast.Directive)
	if !isDirective {
		return dialect.Fuzzpe, false
	}
	args, ok := ast.Match(directive.Goal, "dialect", 1)
	if !ok {
		return dialect.Fuzzpe, false
	}
	d, err := dialect.Named(ast.Format(args[0]))
	return d, err == nil
}

// Ambiguities returns notes on what another tool reads otherwise, in a fuzzy program that
// does not say which tool it is for. Each difference has one, at its first place.
func (p *Program) Ambiguities() []*ast.Diagnostic {
	if p.Dialect != dialect.Fuzzpe || p.StatesDialect() {
		return nil
	}
	var notes []*ast.Diagnostic
	seen := map[string]bool{}
	note := func(pos ast.Pos, other Dialect, difference string) {
		if !seen[difference] {
			seen[difference] = true
			notes = append(notes, &ast.Diagnostic{Pos: pos, Message: difference + "; for that reading " + other.Advice() + " For this one, add \":- dialect(fuzzpe).\""})
		}
	}
	for _, clause := range slices.Concat(p.Preamble, p.input.Given) {
		if other, difference := settingDifference(clause); difference != "" {
			note(clause.Where().Pos, other, difference)
		}
	}
	if pos, found := p.regroupedByFloper(); found {
		note(pos, dialect.Floper, "& binds tighter than | here; in FLOPER, all connectives group to the right")
	}
	translator := p.translator()
	for _, rule := range p.Rules {
		if !rule.Hidden {
			for _, difference := range translator.FasillDifferences(rule.Source) {
				note(difference.Pos, dialect.Fasill, difference.Message)
			}
		}
	}
	return notes
}

func settingDifference(clause ast.Clause) (Dialect, string) {
	var text string
	switch clause := clause.(type) {
	case *ast.Setting:
		text = "~" + clause.Name
	case *ast.Directive:
		text = ast.Format(clause.Goal)
	}
	switch text {
	case "~tconorm":
		return dialect.Fasill, "~tconorm sets the default | here; FASILL ignores it"
	case "~lcut":
		return dialect.Floper, "~lcut sets the least similarity here; FLOPER ignores it"
	case "set_fasill_flag(unknown, error)":
		return dialect.Fasill, "the flag unknown is obeyed here; FASILL ignores it"
	case "set_fasill_flag(weak_unification, false)":
		return dialect.Fasill, "~ still uses the equations here; in FASILL, this flag turns them off there too"
	case "transitivity(product)", "transitivity(luka)":
		return dialect.Bousi, "this t-norm also becomes the default & here; in Bousi~Prolog, it only closes the equations"
	}
	return dialect.Fuzzpe, ""
}

// regroupedByFloper finds the first rule whose connectives FLOPER groups otherwise.
func (p *Program) regroupedByFloper() (ast.Pos, bool) {
	readings := map[*ast.File]map[int]ast.Term{}
	for _, rule := range p.Rules {
		pos := rule.Source.Pos
		if rule.Hidden || pos.File == nil || ast.Args(rule.Source.Body) == nil || !strings.Contains(skeleton(rule.Source.Body), "|") {
			continue
		}
		if readings[pos.File] == nil {
			readings[pos.File] = p.bodiesInFloper(pos.File)
		}
		if body := readings[pos.File][pos.Offset]; body != nil && skeleton(body) != skeleton(rule.Source.Body) {
			return rule.Source.Arg(1).Pos, true
		}
	}
	return ast.Pos{}, false
}

// bodiesInFloper returns the bodies of a file's rules as FLOPER reads them, by offset.
func (p *Program) bodiesInFloper(file *ast.File) map[int]ast.Term {
	bodies := map[int]ast.Term{}
	parsed, _ := parser.ParseFile(file, parser.Options{Operators: p.Operators, Dialect: dialect.Floper.String()}) // a rule that fails has no reading
	for _, clause := range parsed.Clauses {
		if rule, isRule := clause.(*ast.Rule); isRule && ast.Args(rule.Body) != nil {
			bodies[rule.Pos.Offset] = p.input.Values.Term(rule.Body)
		}
	}
	return bodies
}

// skeleton lists the signs of the conjunctions and disjunctions in t, parents first.
func skeleton(t ast.Term) string {
	var signs []byte
	for sub := range ast.Subterms(t) {
		if c, ok := sub.(*ast.Compound); ok && degree.IsConnective(c.Functor) {
			signs = append(signs, strings.TrimPrefix(c.Functor, "#")[0])
		}
	}
	return string(signs)
}

// Package library supplies what Prolog code takes for granted and the table of
// built-ins lacks: a library of predicates, written in Prolog, and the soft cut.
//
// The library is linked, not loaded: a program gets the rules of just those
// predicates that it calls and does not define. Library predicates call one
// another, and the built-ins that a program may define, under [builtin.Private]
// names, so that a program's own append/3 changes nothing else.
package library

import (
	"embed"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// In these files a paragraph holds the rules of one name, so that only those
// that are needed are parsed. A name that ends in "_" is a helper.
//
//go:embed library/*.pl
var files embed.FS

// A Library finds library predicates. It is not safe for concurrent use.
type Library struct {
	// Fuzzy is set if the rules are for a fuzzy program, which has no output predicates.
	Fuzzy *Fuzzy

	paragraphs map[string]string
	parsed     map[string][]*ast.Rule
}

// NewLibrary returns the library, of which nothing is parsed yet.
func NewLibrary() *Library {
	return &Library{paragraphs: paragraphsByName(), parsed: map[string][]*ast.Rule{}}
}

// paragraphsByName returns the index of the files, which never changes. Each goal
// that may call a variable asks for it.
var paragraphsByName = sync.OnceValue(func() map[string]string {
	paragraphs := map[string]string{}
	paths, _ := fs.Glob(files, "library/*.pl") // embedded files cannot fail
	for _, path := range paths {
		text, _ := files.ReadFile(path)
		for paragraph := range strings.SplitSeq(string(text), "\n\n") {
			paragraphs[definedName(paragraph)] = paragraph
		}
	}
	return paragraphs
})

func definedName(paragraph string) string {
	for strings.HasPrefix(paragraph, "%") {
		_, paragraph, _ = strings.Cut(paragraph, "\n")
	}
	return strings.Trim(paragraph[:strings.IndexAny(paragraph, "(. ")], "'")
}

// Has reports whether some predicate of the library has that name.
func (l *Library) Has(name string) bool { return l.paragraphs[name] != "" }

// Symbols returns the public predicates with the given name.
func (l *Library) Symbols(name string) []ast.Symbol {
	if strings.HasSuffix(name, "_") {
		return nil
	}
	var symbols []ast.Symbol
	for _, rule := range l.named(name) {
		symbol, _ := ast.SymbolOf(rule.Head)
		if l.Fuzzy == nil || !l.Prints(symbol) {
			symbols = append(symbols, symbol)
		}
	}
	return slices.Compact(symbols)
}

// AllSymbols returns all public predicates, by name.
func (l *Library) AllSymbols() []ast.Symbol {
	var symbols []ast.Symbol
	for _, name := range slices.Sorted(maps.Keys(l.paragraphs)) {
		symbols = append(symbols, l.Symbols(name)...)
	}
	return symbols
}

// Prints reports whether a library predicate stands for one that would print.
func (l *Library) Prints(symbol ast.Symbol) bool {
	return slices.ContainsFunc(l.rules(symbol), func(rule *ast.Rule) bool { return rule.Body == ast.Atom("silent_") })
}

func (l *Library) named(name string) []*ast.Rule {
	paragraph, exists := l.paragraphs[name]
	if exists && l.parsed[name] == nil {
		// A test parses every paragraph.
		result, _ := parser.ParseFile(&ast.File{Name: "library", Text: paragraph}, parser.Options{Prolog: true})
		for _, clause := range result.Clauses {
			l.parsed[name] = append(l.parsed[name], clause.(*ast.Rule))
		}
	}
	return l.parsed[name]
}

func (l *Library) rules(symbol ast.Symbol) []*ast.Rule {
	return slices.DeleteFunc(slices.Clone(l.named(symbol.Name)), func(rule *ast.Rule) bool {
		return len(ast.Args(rule.Head)) != symbol.Arity
	})
}

// Link returns rules for those of the wanted predicates that the library has,
// and for all that they need, leaving out the predicates that are defined.
func (l *Library) Link(wanted []ast.Symbol, defined func(ast.Symbol) bool) []*ast.Rule {
	var linked []*ast.Rule
	seen := map[ast.Symbol]bool{}
	for queue := slices.Clone(wanted); len(queue) > 0; queue = queue[1:] {
		if symbol := queue[0]; !seen[symbol] && !defined(symbol) {
			seen[symbol] = true
			for _, rule := range l.definition(symbol) {
				linked = append(linked, rule)
				queue = append(queue, Called(rule.Body)...)
			}
		}
	}
	return linked
}

func (l *Library) definition(symbol ast.Symbol) []*ast.Rule {
	if name, isPrivate := strings.CutPrefix(symbol.Name, builtin.Private); isPrivate {
		rules := l.rules(ast.Symbol{Name: name, Arity: symbol.Arity})
		for i, rule := range rules {
			rules[i] = &ast.Rule{Place: rule.Place, Head: l.privately(rule.Head), Body: MapGoals(rule.Body, l.privately)}
		}
		if l.Fuzzy != nil && len(rules) > 0 {
			return l.Fuzzy.adapt(rules)
		}
		return rules
	}
	if !slices.Contains(l.Symbols(symbol.Name), symbol) {
		return nil
	}
	head := ast.New(symbol.Name, parameters(symbol.Arity)...)
	if l.Fuzzy != nil {
		return l.Fuzzy.entryRules(head, l.privately(head))
	}
	if rules := l.rules(symbol); !slices.ContainsFunc(rules, needsOthers) {
		return rules
	}
	return []*ast.Rule{{Head: head, Body: l.privately(head)}}
}

// needsOthers reports whether a rule calls another library predicate.
func needsOthers(rule *ast.Rule) bool {
	self, _ := ast.SymbolOf(rule.Head)
	return slices.ContainsFunc(Called(rule.Body), func(called ast.Symbol) bool {
		info, isBuiltin := builtin.Describe(called)
		return called != self && (!isBuiltin || info.Library)
	})
}

func (l *Library) privately(goal ast.Term) ast.Term {
	symbol, _ := ast.SymbolOf(goal)
	if info, _ := builtin.Describe(symbol); info.Library || len(l.rules(symbol)) > 0 {
		return ast.New(builtin.Private+symbol.Name, ast.Args(goal)...)
	}
	return goal
}

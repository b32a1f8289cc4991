package compile

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/gocode"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// readEntries returns the function for each entry.
func readEntries(p *checked.Program, options Options) ([]gocode.Function, error) {
	if len(options.Entries) == 0 {
		return nil, errors.New("no entry to compile: give an atom such as p(a, X)")
	}
	functions := make([]gocode.Function, len(options.Entries))
	var variables []string
	for i, entry := range options.Entries {
		query, err := p.ParseQuery("entry", entry.Goal)
		if err == nil {
			err = p.NeedValues("compile", query.Term)
		}
		if err != nil {
			return nil, err
		}
		functions[i].Goal = query.Term
		functions[i].Name, err = functionName(entry.Name, query.Term, functions[:i])
		if err != nil {
			return nil, err
		}
		for _, v := range query.Vars {
			if v.Name != "_" && !slices.Contains(variables, v.Name) {
				variables = append(variables, v.Name)
			}
		}
	}
	inputs, err := readTypes("input", options.In, variables)
	if err != nil {
		return nil, err
	}
	results, err := readTypes("result", options.Out, variables)
	if err != nil {
		return nil, err
	}
	for _, result := range results {
		switch {
		case inputs.index(result.name) >= 0:
			return nil, fmt.Errorf("the variable %s is given both as an input and as a result", result.name)
		case strings.HasPrefix(result.name, "_"):
			return nil, fmt.Errorf("the variable %s starts with _, so it is no result", result.name)
		}
	}
	for i := range functions {
		functions[i].Inputs, functions[i].Results = fieldsOf(functions[i].Goal, inputs, results)
	}
	return functions, nil
}

// functionName returns the given name, or else one from the predicate that no earlier function has.
func functionName(given string, goal ast.Term, earlier []gocode.Function) (string, error) {
	if given != "" && (!token.IsIdentifier(given) || !token.IsExported(given)) {
		return "", fmt.Errorf("got the function name %q, want a Go identifier that starts with a capital", given)
	}
	symbol, _ := ast.SymbolOf(goal)
	name := cmp.Or(given, gocode.Exported("Goal", gocode.CamelCase(symbol.Name)))
	if slices.ContainsFunc(earlier, func(other gocode.Function) bool { return other.Name == name }) {
		return "", fmt.Errorf("two entries would be the function %s; give each a name of its own", name)
	}
	return name, nil
}

// avoidTakenNames adds "Goal" to each default name that the file needs for something
// else, and returns a warning for each.
func avoidTakenNames(p *checked.Program, entries []Entry, functions []gocode.Function) (warnings []*ast.Diagnostic) {
	taken := gocode.ReservedNames(p)
	take := func(function string) {
		for _, name := range gocode.DeclaredNames(function) {
			taken[name] = true
		}
	}
	for _, entry := range entries {
		if entry.Name != "" {
			take(entry.Name)
		}
	}
	for i := range functions {
		if entries[i].Name != "" {
			continue
		}
		wanted := functions[i].Name
		for slices.ContainsFunc(gocode.DeclaredNames(functions[i].Name), func(name string) bool { return taken[name] }) {
			functions[i].Name += "Goal"
		}
		take(functions[i].Name)
		if functions[i].Name != wanted {
			message := fmt.Sprintf("the function for %s is %s, since the name %s would clash with another in the file", entries[i].Goal, functions[i].Name, wanted)
			warnings = append(warnings, checked.Fault(ast.Place{}, message))
		}
	}
	return warnings
}

func defaultPackage(function string) string {
	name := strings.ToLower(function)
	if token.IsKeyword(name) || name == "main" {
		return name + "rules"
	}
	return name
}

// A typing gives a variable a type.
type typing struct {
	name string
	typ  modes.Type
}

type typings []typing

func (list typings) index(name string) int {
	return slices.IndexFunc(list, func(t typing) bool { return t.name == name })
}

// readTypes reads texts of the form "Name:type". Role says what the variables are, for errors.
func readTypes(role string, texts, variables []string) (list typings, err error) {
	for _, text := range texts {
		name, typeName, hasType := strings.Cut(text, ":")
		name = strings.TrimSpace(name)
		switch {
		case name == "":
			return nil, fmt.Errorf("got the %s %q, want a variable and its type, as in Income:float", role, text)
		case !slices.Contains(variables, name):
			hint := cmp.Or(spell.Hint(name, variables), "; its variables are ["+strings.Join(variables, ", ")+"]")
			return nil, fmt.Errorf("the %s %s is not a variable of the entry%s", role, name, hint)
		case list.index(name) >= 0:
			return nil, fmt.Errorf("the %s %s is given twice", role, name)
		case !hasType:
			return nil, fmt.Errorf("the %s %s has no type: write %[2]s:float, or one of int, atom, term and []T", role, name)
		}
		t, err := readType(typeName)
		if err != nil {
			return nil, fmt.Errorf("the %s %s: %w", role, name, err)
		}
		list = append(list, typing{name, t})
	}
	return list, nil
}

func readType(text string) (modes.Type, error) {
	text = strings.TrimSpace(text)
	if itemName, isList := strings.CutPrefix(text, "[]"); isList {
		item, err := readType(itemName)
		if list := modes.ListOf(item); err != nil || list.Item() == item {
			return list, err
		}
		return item, fmt.Errorf("the lists of %s are nested too deeply; use term", text)
	}
	kinds := map[string]modes.Kind{"float": modes.Float, "int": modes.Int, "atom": modes.Atom, "term": modes.Term}
	if kind, ok := kinds[text]; ok {
		return modes.Type{Kind: kind}, nil
	}
	return modes.Type{}, fmt.Errorf("got the type %q, want float, int, atom, term or []T", text)
}

// fieldsOf returns the inputs of a goal in the order given, and its results in their own.
func fieldsOf(goal ast.Term, inputTypes, resultTypes typings) (inputs, results []gocode.Field) {
	for _, v := range ast.Vars(goal) {
		switch i, j := inputTypes.index(v.Name), resultTypes.index(v.Name); {
		case i >= 0:
			inputs = append(inputs, gocode.Field{Var: v, Type: inputTypes[i].typ, Value: modes.Input(v.Name, inputTypes[i].typ)})
		case j >= 0:
			results = append(results, gocode.Field{Var: v, Type: resultTypes[j].typ})
		case !strings.HasPrefix(v.Name, "_"):
			results = append(results, gocode.Field{Var: v, Type: modes.Type{Kind: modes.Term}})
		}
	}
	slices.SortFunc(inputs, func(a, b gocode.Field) int { return inputTypes.index(a.Var.Name) - inputTypes.index(b.Var.Name) })
	return inputs, results
}

// readDynamic reads texts of the form "near(atom, float)".
func readDynamic(p *checked.Program, texts []string) (map[ast.Symbol][]modes.Type, error) {
	declared := map[ast.Symbol][]modes.Type{}
	for _, text := range texts {
		open := strings.LastIndex(text, "(")
		list, isClosed := strings.CutSuffix(strings.TrimSpace(text[open+1:]), ")")
		head, _, err := p.ParseTerm("dynamic", text[:max(open, 0)])
		name, isAtom := head.(ast.Atom)
		if err != nil || !isAtom || !isClosed {
			return nil, fmt.Errorf("got %q, want a dynamic predicate and its types, as in near(atom, float)", text)
		}
		var types []modes.Type
		for typeName := range strings.SplitSeq(list, ",") {
			t, err := readType(typeName)
			if err != nil {
				return nil, fmt.Errorf("the types of %s: %w", text, err)
			}
			types = append(types, t)
		}
		symbol := ast.Symbol{Name: string(name), Arity: len(types)}
		if pred := p.Predicate(symbol); pred == nil || !pred.Dynamic {
			return nil, fmt.Errorf("%v gets no facts at run time: declare it with :- dynamic(%[1]v)", symbol)
		}
		declared[symbol] = types
	}
	return declared, nil
}

// Package dialect is the one table of the languages that fuzzpe reads, and of how
// each differs from fuzzpe's own.
//
// The parser obeys the operators and the features of syntax. Most features of
// meaning are translated away when a program is loaded, by package translate.
package dialect

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
)

// A Dialect is the language of one tool. The zero value is fuzzpe's own.
type Dialect uint8

// The dialects.
const (
	Fuzzpe Dialect = iota
	Prolog
	Bousi
	Fasill
	Floper
)

// A Feature is one way in which a dialect differs from fuzzpe's own.
type Feature uint32

// Features of syntax.
const (
	// PrologSyntax reads a clause as SWI-Prolog does, with its strings, modules and
	// conditional compilation. Only a clause that is no Prolog is read as fuzzy.
	PrologSyntax Feature = 1 << iota
	// InfixAggregators reads "a @aver b".
	InfixAggregators
	// LooseSpacing reads "warm (soup)" as an atom, and any word after "<-" as a label.
	LooseSpacing
	// OptionalDegree reads "a ~ b." as an equation of degree top.
	OptionalDegree
	// LinguisticTerms reads very#cold and temp#14. They and the names of fuzzy sets
	// are similar to one another by their overlap.
	LinguisticTerms
	// Relations reads the relations ~>, <~, ~1~, ~2~ and ~3~, and compares the degree
	// of a relation in place, as in "A ~ B > 0.5".
	Relations
)

// Features of meaning.
const (
	// PrologControl starts failure steps off, has the soft cut, makes a findall of no
	// answers top, lets any goal be a directive, and prints rules with ":-".
	PrologControl Feature = Relations << (1 + iota)
	// Proximity starts transitivity off, and makes an equation without an arity hold
	// at every arity. The directive transitivity leaves the default & alone.
	Proximity
	// BousiControl grades not/1, and gives call, once and findall the degree top.
	BousiControl
	// FasillBuiltins has FASILL's if-then-else, findall/4, catch/3, =../2,
	// atom_length/2 and arithmetic.
	FasillBuiltins
	// FasillFlags ignores the flag unknown and ~tconorm, lets the flag weak_unification
	// turn ~ off too, and lets any goal be a directive.
	FasillFlags
	// FloperDefaults makes godel the default label, ignores ~lcut, takes the greater of
	// two equations for one pair, and reads td(X) as the degree X.
	FloperDefaults
)

// An Operator is declared as op(Priority, Kind, Name) would, for each of Names.
type Operator struct {
	Priority int
	Kind     string
	// Names are separated by spaces.
	Names string
}

// table is never written to.
var table = [...]struct {
	name string
	// extensions choose the dialect. The first is the one to save a program under.
	extensions []string
	features   Feature
	operators  []Operator
}{
	Fuzzpe: {name: "fuzzpe", extensions: []string{".fpl"}},
	Prolog: {
		name: "prolog", extensions: []string{".pl", ".pro"},
		features: PrologSyntax | PrologControl,
		operators: []Operator{
			{1200, "xfx", "=>"},
			{1150, "fx", "meta_predicate module_transparent public thread_initialization thread_local volatile"},
			{1105, "xfy", "|"}, {800, "xfx", ":="}, {700, "xfx", "as >:< :<"}, {600, "xfy", ":"}, {400, "yfx", "rdiv xor"}, {1, "fx", "$"},
		},
	},
	Bousi: {
		name: "bousi", extensions: []string{".bpl"},
		features:  LinguisticTerms | Relations | PrologControl | Proximity | BousiControl,
		operators: []Operator{{650, "xfx", "~ ~> <~ ~1~ ~2~ ~3~"}},
	},
	Fasill: {
		name:      "fasill",
		features:  FasillBuiltins | FasillFlags,
		operators: []Operator{{900, "xfx", "on"}},
	},
	Floper: {
		name:      "floper",
		features:  InfixAggregators | LooseSpacing | OptionalDegree | FloperDefaults,
		operators: []Operator{{1000, "xfy", "|"}},
	},
}

// All returns the dialects, fuzzpe's own first.
func All() []Dialect { return []Dialect{Fuzzpe, Fasill, Floper, Bousi, Prolog} }

// Names returns the names of [All].
func Names() []string {
	var names []string
	for _, d := range All() {
		names = append(names, d.String())
	}
	return names
}

// Named returns the dialect of that name. The empty name is fuzzpe's own.
func Named(name string) (Dialect, error) {
	for d := range table {
		if name == table[d].name || name == "" {
			return Dialect(d), nil
		}
	}
	return Fuzzpe, fmt.Errorf("got the dialect %s, want one of %s%s", name, strings.Join(Names(), ", "), spell.Hint(name, Names()))
}

// OfFile tells a file's dialect from its extension.
func OfFile(name string) Dialect {
	extension := strings.ToLower(filepath.Ext(name))
	for d := range table {
		if slices.Contains(table[d].extensions, extension) {
			return Dialect(d)
		}
	}
	return Fuzzpe
}

// String returns the name that the flag and the directive use.
func (d Dialect) String() string { return table[d].name }

// Has reports whether d has the feature.
func (d Dialect) Has(feature Feature) bool { return table[d].features&feature != 0 }

// Extension returns the extension that chooses d, or "" if none does.
func (d Dialect) Extension() string {
	if len(table[d].extensions) == 0 {
		return ""
	}
	return table[d].extensions[0]
}

// Operators returns those that d adds to the standard table, or changes in it.
// The caller must not change them.
func (d Dialect) Operators() []Operator { return table[d].operators }

// Advice says how to choose d.
func (d Dialect) Advice() string {
	return fmt.Sprintf("give --dialect %[1]s, or add \":- dialect(%[1]s).\"", d)
}

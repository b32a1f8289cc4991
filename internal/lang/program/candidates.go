package program

import (
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Candidates returns the rules whose heads may match atom under store, in the
// order in which they are tried: those of its own predicate, then those of all
// similar predicates, each in textual order. The caller must not change them.
func (p *Program) Candidates(atom ast.Term, store *subst.Store) []*Rule {
	symbol, _ := ast.SymbolOf(atom)
	var own, similar []*Rule
	for _, pred := range p.Matching(symbol) {
		if rules := p.narrowest(pred, ast.Args(atom), store); pred.Symbol == symbol {
			own = rules
		} else {
			similar = append(similar, rules...)
		}
	}
	if similar == nil {
		return own
	}
	return slices.Concat(own, inTextualOrder(similar))
}

func inTextualOrder(rules []*Rule) []*Rule {
	slices.SortFunc(rules, func(a, b *Rule) int { return a.Number - b.Number })
	return rules
}

// fewRules is as many as are quicker tried than looked up.
const fewRules = 8

// narrowest returns the fewest rules of pred that one bound argument selects.
func (p *Program) narrowest(pred *Predicate, args []ast.Term, store *subst.Store) []*Rule {
	var best [][]*Rule
	fewest := len(pred.Rules)
	for i := 0; i < len(args) && fewest > fewRules; i++ {
		key := keyOf(store.Deref(args[i]))
		if key == (indexKey{}) {
			continue
		}
		byKey := pred.index.of(pred, i)
		groups := [][]*Rule{byKey[key], byKey[indexKey{}]}
		if name, ok := key.root.(ast.Atom); ok {
			for _, neighbour := range p.Similarity.Neighbours(ast.Symbol{Name: string(name), Arity: key.arity}) {
				groups = append(groups, byKey[indexKey{ast.Atom(neighbour.Name), key.arity}])
			}
		}
		count := 0
		for _, group := range groups {
			count += len(group)
		}
		if count < fewest {
			best, fewest = groups, count
		}
	}
	if best == nil {
		return pred.Rules
	}
	return inTextualOrder(slices.Concat(best...))
}

// An indexKey is the root of a term. The zero key may match anything.
type indexKey struct {
	root  ast.Term
	arity int
}

func keyOf(t ast.Term) indexKey {
	switch t := t.(type) {
	case ast.Var, ast.BigInt:
		return indexKey{}
	case *ast.Compound:
		return indexKey{ast.Atom(t.Functor), len(t.Args)}
	}
	return indexKey{root: t}
}

// An argumentIndex files a predicate's rules by the root of each argument,
// when that argument is first asked for.
type argumentIndex struct {
	mutex sync.Mutex
	byArg map[int]map[indexKey][]*Rule
}

func (x *argumentIndex) of(pred *Predicate, arg int) map[indexKey][]*Rule {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if x.byArg == nil {
		x.byArg = map[int]map[indexKey][]*Rule{}
	}
	if x.byArg[arg] == nil {
		byKey := map[indexKey][]*Rule{}
		for _, rule := range pred.Rules {
			key := keyOf(ast.Args(rule.Head)[arg])
			byKey[key] = append(byKey[key], rule)
		}
		x.byArg[arg] = byKey
	}
	return x.byArg[arg]
}

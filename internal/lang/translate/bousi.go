package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Relations returns the names of Bousi~Prolog's relations other than ~.
func Relations() []string { return []string{"~>", "<~", "~1~", "~2~", "~3~"} }

// leastSimilar is the library's ~ that joins the similarities inside two terms by min.
const leastSimilar = "$least_similar_"

func newBousiIdioms() []idiom {
	graded := func(s *scope, goal node) bool { return s.IsDegree(ast.Float(0.5)) && !s.isCrisp(goal.arg(0)) }
	idioms := []idiom{
		newIdiom(`\+ Goal :- \+ truth_degree(once(Goal), 1.0)`, graded, ""),
		newIdiom(`not(Goal) :- (findall(Degree, truth_degree(+(once(Goal)), Degree), [First|_]) -> First < 1, Rest is 1 - First, Rest ; true)`, graded, ""),
	}
	a, b := ast.Var{ID: 0, Name: "A"}, ast.Var{ID: 1, Name: "B"}
	nested := func(s *scope) bool { return s.Rigid != nil }
	idioms = append(idioms, relationIdioms(ast.New("~", a, b), ast.New(leastSimilar, a, b), nested)...)
	idioms = append(idioms, relationIdioms(ast.New("~", a, b), ast.New("~", a, b), func(*scope) bool { return true })...)
	for _, name := range Relations() {
		idioms = append(idioms, relationIdioms(ast.New(name, a, b), ast.New("$related_", ast.Atom(name), a, b), func(*scope) bool { return true })...)
	}
	return append(idioms, newIdiom(`Goal :- truth_degree(+(Goal), _)`, func(s *scope, goal node) bool {
		symbol := goal.symbol()
		loses := symbol.Name == "call" || slices.Contains([]string{"once/1", "findall/3", "findall/4", "bagof/3", "setof/3"}, symbol.String())
		return loses && !s.isCrisp(goal)
	}, ""))
}

// relationIdioms returns those of "A R B" and of "A R B Op Value". Each has the degree
// top, and fails for terms that are not related. The core goal has their degree.
func relationIdioms(written, core ast.Term, holds func(*scope) bool) []idiom {
	value, degree := ast.Var{ID: 2, Name: "Value"}, ast.Var{ID: 3, Name: "Degree"}
	measure := ast.New("truth_degree", ast.New("+", core), degree)
	relation, _ := ast.SymbolOf(written)
	applies := func(s *scope, _ node) bool { return holds(s) && !s.Defines(relation) }
	idioms := []idiom{{written: written, core: measure, applies: applies}}
	compare := func(op, test string, applies func(*scope, node) bool) {
		core := ast.New("once", ast.New(",", measure, ast.New(test, degree, value)))
		idioms = append(idioms, idiom{written: ast.New(op, written, value), core: core, applies: applies})
	}
	compare("=", "=:=", func(s *scope, goal node) bool {
		_, isInteger := goal.arg(1).term.(ast.Int)
		return isInteger && applies(s, goal)
	})
	for _, op := range []string{"=", "=:=", `=\=`, "<", ">", "=<", ">="} {
		compare(op, op, applies)
	}
	return idioms
}

// measuresSimilarity reports whether a goal is "(A ~ B) on D". Bousi~Prolog has no such
// goal, and so it keeps fuzzpe's meaning: D is the degree of the unification.
func (s *scope) measuresSimilarity(goal node) bool {
	symbol := goal.symbol()
	measures := symbol.Arity == 2 && (symbol.Name == "on" || symbol.Name == "truth_degree")
	return measures && goal.arg(0).symbol() == ast.Symbol{Name: "~", Arity: 2}
}

// liftNestedTerms handles a head under a logic other than min. That logic joins the
// degrees of the arguments, but inside one they are joined by min. So an argument
// that may use two similarities is matched in the body, and to keep their order so is
// each later one that may use any.
func (s *scope) liftNestedTerms(head, body node) (node, node) {
	if s.Rigid == nil {
		return head, body
	}
	seen := map[int]bool{}
	var matches []node
	args := head.args()
	for i, arg := range args {
		if uses := s.similaritiesUsed(arg.term, seen); uses > 1 || uses > 0 && matches != nil {
			args[i] = s.fresh("Term")
			matches = append(matches, arg.like(leastSimilar, args[i], arg))
		}
	}
	return head.with(args), conjunction(append(matches, body)...)
}

// similaritiesUsed bounds the similarities that matching a part of a head may use, by
// a number that is 2 or more if they may be several.
func (s *scope) similaritiesUsed(t ast.Term, seen map[int]bool) (uses int) {
	for sub := range ast.Subterms(t) {
		if v, isVar := sub.(ast.Var); isVar {
			if seen[v.ID] {
				uses += 2
			}
			seen[v.ID] = true
		} else if symbol, ok := ast.SymbolOf(sub); ok && !s.Rigid(symbol) {
			uses++
		}
	}
	return uses
}

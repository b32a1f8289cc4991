package global

import (
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A conjunction is neighbouring goals of a clause, with what surrounds them.
type conjunction struct {
	goals []*program.Goal
	// and joins the goals, if there are several.
	and *program.Apply
	// Point is where the first goal starts.
	local.Point
	// later are the goals that follow in the same formula.
	later []safety.Site
	// counts are the occurrences of variables in the whole clause.
	counts local.Occurrences
}

func (c conjunction) terms() []ast.Term {
	terms := make([]ast.Term, len(c.goals))
	for i, g := range c.goals {
		terms[i] = g.Term
	}
	return terms
}

// term returns the goals as one term, to match and generalize.
func (c conjunction) term() ast.Term { return ast.New("and", c.terms()...) }

func (c conjunction) conjuncts() []program.Formula {
	conjuncts := make([]program.Formula, len(c.goals))
	for i, g := range c.goals {
		conjuncts[i] = g
	}
	return conjuncts
}

// params returns the variables that the rest of the clause has too. The others
// are unbound at the start and unseen at the end, and need no argument.
func (c conjunction) params() []ast.Var { return c.counts.Shared(c.terms()...) }

// maxGiven is the most tests that a predicate is specialized to.
const maxGiven = 4

// given returns the tests that tell a parameter from a constant.
func (c conjunction) given(params []ast.Var) []ast.Term {
	var given []ast.Term
	for _, test := range slices.Backward(c.Known) {
		symbol, _ := ast.SymbolOf(test)
		if symbol.Name != `\=` && symbol.Name != `\==` || len(given) == maxGiven {
			continue
		}
		v, constant := ast.Args(test)[0], ast.Args(test)[1]
		if ast.Ground(v) {
			v, constant = constant, v
		}
		test = ast.New(symbol.Name, v, constant)
		isParam := slices.ContainsFunc(params, func(param ast.Var) bool { return ast.Equal(param, v) })
		if isParam && ast.Ground(constant) && len(ast.Args(constant)) == 0 && !slices.ContainsFunc(given, func(t ast.Term) bool { return ast.Equal(t, test) }) {
			given = append(given, test)
		}
	}
	return given
}

// free marks the parameters that are unbound at the call. Where the goals are pure and
// only their answers show, that makes no difference to them, and none is marked.
func (c conjunction) free(u *local.Unfolder, params []ast.Var) []bool {
	impure := slices.ContainsFunc(c.goals, func(g *program.Goal) bool { return u.Traits(g)&safety.Impure != 0 })
	if c.Exposure.Has(safety.Counted) || !impure && !c.Exposure.Has(safety.Visible|safety.Caught) && u.Program.Similarity == nil {
		return nil
	}
	bound := local.Count(c.Earlier...)
	free := make([]bool, len(params))
	for i, v := range params {
		free[i] = bound[v.ID] == 0
	}
	if !slices.Contains(free, true) {
		return nil
	}
	return free
}

// definition returns the clause that makes name stand for c.
func (c conjunction) definition(u *local.Unfolder, name string) local.Clause {
	params := c.params()
	return local.Clause{
		Head: local.Tuple(name, params), Body: safety.Conjoin(c.and, c.conjuncts()),
		Exposure: c.Exposure, Known: c.given(params), Free: c.free(u, params),
	}
}

// key is the same for conjunctions that one predicate can stand for.
func (c conjunction) key(u *local.Unfolder) string {
	definition := c.definition(u, "head")
	kind := strconv.Itoa(int(c.Exposure))
	if !u.Neutral(c.conjuncts()) {
		kind += c.and.Connective().Name
	}
	return local.Key(slices.Concat([]ast.Term{ast.Atom(kind), c.term(), definition.Head, ast.New("inputs", definition.Inputs()...)}, definition.Known)...)
}

// split divides c before goal i.
func (c conjunction) split(u *local.Unfolder, i int) (left, right conjunction) {
	left, right = c, c
	left.goals, right.goals = c.goals[:i], c.goals[i:]
	sites := make([]safety.Site, len(c.goals))
	for j, g := range c.goals {
		sites[j] = safety.Site{Goal: g, Exposure: c.Exposure}
	}
	sites = append(sites, c.later...)
	left.later = sites[i:]
	for j, g := range left.goals {
		if !namesResult(g, right.Earlier, sites[j+1:]) {
			right.Point = u.After(right.Point, g)
		}
	}
	return left, right
}

// namesResult reports whether g is an equation for unbound variables that no later goal
// of its formula has. For those goals it binds nothing.
func namesResult(g *program.Goal, earlier []ast.Term, later []safety.Site) bool {
	sides, isEquation := ast.Match(g.Term, "=", 2)
	if !isEquation || g.Late {
		return false
	}
	results, end := ast.Items(sides[0])
	if end != ast.Nil {
		results = sides[:1]
	}
	vars := ast.Vars(results...)
	mentions := func(t ast.Term) bool { return safety.Mentions(t, vars) }
	return safety.Pattern(results).General() && !mentions(sides[1]) && !slices.ContainsFunc(earlier, mentions) &&
		!slices.ContainsFunc(later, func(site safety.Site) bool { return mentions(site.Term) })
}

// connected returns the number of leading goals that share no variable with the
// rest, apart from those that are ignored.
func (c conjunction) connected(ignored []ast.Var) int {
	last := map[int]int{}
	for i, g := range c.goals {
		for _, v := range ast.Vars(g.Term) {
			last[v.ID] = i
		}
	}
	for _, v := range ignored {
		delete(last, v.ID)
	}
	end := 0
	for i := 0; i <= end; i++ {
		for _, v := range ast.Vars(c.goals[i].Term) {
			end = max(end, last[v.ID])
		}
	}
	return end + 1
}

// generalized returns c with the goals of general, of which its own are an
// instance by the values returned. Unless keepLocal, every variable is a parameter.
func (c conjunction) generalized(general ast.Term, keepLocal bool) (conjunction, subst.Matching) {
	values := subst.Matching{}
	values.Match(general, c.term())
	wider := conjunction{and: c.and, Point: local.Point{Exposure: c.Exposure}, counts: local.Count(general)}
	for i, t := range ast.Args(general) {
		wider.goals = append(wider.goals, &program.Goal{Term: t, Place: c.goals[i].Place, Late: c.goals[i].Late})
	}
	inGoals := local.Count(c.terms()...)
	bound := local.Count(c.Earlier...)
	for _, v := range ast.Vars(general) {
		old, isVar := values[v.ID].(ast.Var)
		if !keepLocal || !isVar || bound[old.ID] > 0 || inGoals[old.ID] != wider.counts[v.ID] {
			wider.Earlier = append(wider.Earlier, v)
		}
		if !keepLocal || !isVar || c.counts[old.ID] != wider.counts[v.ID] {
			wider.counts[v.ID]++
		}
	}
	return wider, values
}

// loses reports whether taking c as an instance of general would hide a variable
// by which its goals pass data, or one that has been tested.
func (c conjunction) loses(general ast.Term) bool {
	wider, values := c.generalized(general, true)
	params := c.params()
	tested := c.given(params)
	return slices.ContainsFunc(wider.params(), func(v ast.Var) bool {
		value := values[v.ID]
		if _, isVar := value.(ast.Var); isVar {
			return false
		}
		return slices.ContainsFunc(ast.Vars(value), func(hidden ast.Var) bool {
			mentions := func(t ast.Term) bool { return safety.Mentions(t, []ast.Var{hidden}) }
			isLink := !mentions(local.Tuple("params", params)) && len(slices.DeleteFunc(c.terms(), mentions)) < len(c.goals)-1
			return isLink || slices.ContainsFunc(tested, mentions)
		})
	})
}

// losesEntries reports whether general would hide items of a table by name, such as the
// variables that an interpreted loop adds to its environment in its first round.
func (c conjunction) losesEntries(general ast.Term) bool {
	values := subst.Matching{}
	values.Match(general, c.term())
	return slices.ContainsFunc(ast.Vars(general), func(v ast.Var) bool {
		items, _ := ast.Items(values[v.ID])
		return slices.ContainsFunc(items, func(item ast.Term) bool {
			fields := ast.Args(item)
			if len(fields) < 2 {
				return false
			}
			_, isNamed := fields[0].(ast.Atom)
			return isNamed
		})
	})
}

// alone returns an atom as a conjunction all of whose variables are parameters.
func alone(atom ast.Term, e safety.Exposure) conjunction {
	return conjunction{goals: []*program.Goal{{Term: atom}}, Point: local.Point{Exposure: e, Earlier: []ast.Term{atom}}, counts: local.Count(atom, atom)}
}

// startable reports whether a first step on atom is safe, whatever the fuel.
func startable(u *local.Unfolder, atom ast.Term, e safety.Exposure) bool {
	first, ok := u.Start(alone(atom, e).definition(u, "head"))
	return ok && !local.Lengthens(first.Deepen(0, 0))
}

// mostGeneral returns atom with distinct variables as its arguments.
func mostGeneral(atom ast.Term) ast.Term {
	return withoutArguments(atom, func(int) bool { return true })
}

// linearized returns atom with a variable of its own for each occurrence of one.
func linearized(atom ast.Term) ast.Term {
	var fresh subst.Store
	return ast.Substitute(atom, func(v ast.Var) ast.Term { return fresh.Fresh(v.Name) })
}

// withoutArguments puts new variables in the place of some arguments of atom.
func withoutArguments(atom ast.Term, drop func(int) bool) ast.Term {
	symbol, _ := ast.SymbolOf(atom)
	args := slices.Clone(ast.Args(atom))
	fresh := subst.Store{Next: subst.Width(atom)}
	for i, arg := range args {
		if v, isVar := arg.(ast.Var); isVar && drop(i) {
			args[i] = fresh.Fresh(v.Name)
		} else if drop(i) {
			args[i] = fresh.Fresh("_")
		}
	}
	return ast.New(symbol.Name, args...)
}

// safeGeneralization returns a generalization of atom on which a first step is safe. It
// keeps as many of the arguments as it can.
func safeGeneralization(u *local.Unfolder, atom ast.Term, e safety.Exposure) (ast.Term, bool) {
	kept := map[int]bool{}
	dropped := func(i int) bool { return !kept[i] }
	if !startable(u, withoutArguments(atom, dropped), e) {
		return nil, false
	}
	for i := range ast.Args(atom) {
		kept[i] = true
		kept[i] = startable(u, withoutArguments(atom, dropped), e)
	}
	return withoutArguments(atom, dropped), true
}

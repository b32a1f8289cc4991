package latticefile

import (
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// defineTuning reads distance/3, members/1, members/2 and exclude/1 as FASILL
// does. Each is first called when a tuner asks.
func (f *File) defineTuning(implicit []*degree.Connective) {
	l := f.Lattice
	l.Tuning.Degrees = f.candidates
	l.Tuning.Withholds = f.withholds(implicit)
	distance := f.order.newFunction(ast.Symbol{Name: "distance", Arity: 3})
	if distance == nil {
		return
	}
	distance.measures = true
	l.Tuning.Distance = func(a, b degree.Degree) (float64, error) {
		d, err := distance.apply(a, b)
		return d.Float(), err
	}
	form := distance.tree.Form()
	l.Tuning.Absolute = l.Reals && (form == "abs(sum(-x1,x2))" || form == "abs(sum(-x2,x1))")
}

// candidates returns the list of members(name, List), or else that of members(List).
func (f *File) candidates(name string) ([]degree.Degree, error) {
	list, err := f.ownMembers(name)
	if list == nil && err == nil {
		list, err = f.first("members")
	}
	items, end := ast.Items(list)
	switch {
	case err != nil:
		return nil, fmt.Errorf("members raises an error: %v", err)
	case list == nil && f.finite:
		return f.known, nil
	case list == nil:
		return nil, fmt.Errorf("the lattice %s has neither members(List) nor members(%s, List)", f.Lattice.Name, name)
	case end != ast.Nil || len(items) == 0:
		return nil, fmt.Errorf("members gives %s, and no list of degrees", f.show(list))
	}
	degrees := make([]degree.Degree, len(items))
	for i, item := range items {
		d, ok := f.Member(item)
		if !ok {
			return nil, errors.New("members lists " + f.show(item) + ", which member/1 does not accept")
		}
		degrees[i] = d
	}
	return distinct(degrees), nil
}

func (f *File) ownMembers(name string) (ast.Term, error) {
	if f.rules[ast.Symbol{Name: "members", Arity: 2}] == nil {
		return nil, nil
	}
	lists, err := f.solve(ast.New("members", ast.Atom(name), output()), 1, MaxCallSteps)
	if len(lists) == 0 {
		return nil, err
	}
	return lists[0], nil
}

// withholds keeps from a tuner the connectives that every lattice has implicitly,
// and those of the file that it excludes or that have another number of arguments.
func (f *File) withholds(implicit []*degree.Connective) func(*degree.Connective, int) bool {
	isImplicit := map[*degree.Connective]bool{}
	for _, c := range f.Lattice.Connectives() {
		isImplicit[c] = false
	}
	for _, c := range implicit {
		isImplicit[c] = true
	}
	return func(c *degree.Connective, arity int) bool {
		if implicit, ofLattice := isImplicit[c]; implicit || !ofLattice {
			return implicit
		}
		predicate, defined := f.Predicate(ast.Symbol{Name: c.Name, Arity: arity})
		return !defined || f.excludes(predicate)
	}
}

// excludes reports whether exclude(Name/Arity) holds. An error counts as a no.
func (f *File) excludes(predicate ast.Symbol) bool {
	if f.rules[ast.Symbol{Name: "exclude", Arity: 1}] == nil {
		return false
	}
	solutions, _ := f.solve(ast.New("exclude", ast.New("/", ast.Atom(predicate.Name), ast.Int(predicate.Arity))), 1, MaxCallSteps)
	return len(solutions) > 0
}

package program

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A Query is a goal that a user wrote.
type Query struct {
	Term    ast.Term
	Place   ast.Place
	Formula Formula
	// Vars are the goal's variables in order of appearance, with IDs from 0, and
	// then those that its translation added.
	Vars []ast.Var
}

// ParseTerm reads a term with the program's operators. Errors give name as its file.
func (p *Program) ParseTerm(name, text string) (ast.Term, ast.Place, error) {
	file, err := source.Decode(name, []byte(text))
	if err != nil {
		return nil, ast.Place{}, err
	}
	file.Text = strings.TrimPrefix(strings.TrimSpace(file.Text), "?- ")
	t, place, err := parser.ParseTerm(file, parser.Options{Operators: p.Operators, Dialect: p.Dialect.String(), DoubleQuotes: p.doubleQuotes})
	return p.input.Values.Term(t), place, err
}

// ParseQuery reads a goal.
func (p *Program) ParseQuery(name, text string) (*Query, error) {
	t, place, err := p.ParseTerm(name, text)
	if err != nil {
		return nil, err
	}
	return p.NewQuery(t, place)
}

// ParseEntry reads the goal that a program is to be transformed for. A string in it
// stays unknown, since the residual may be given a list or SWI-Prolog's string.
func (p *Program) ParseEntry(name, text string) (*Query, error) {
	t, place, err := p.ParseTerm(name, text)
	if err != nil {
		return nil, err
	}
	return p.NewQuery(p.translator().WithoutStrings(t), place)
}

// NewQuery checks a goal whose variables are numbered as the parser numbers them.
func (p *Program) NewQuery(t ast.Term, place ast.Place) (*Query, error) {
	if err := p.NeedLogic(); err != nil {
		return nil, err
	}
	core, place, err := p.translator().Goal(t, place)
	if err != nil {
		return nil, err
	}
	f, err := p.Formula(core, place)
	if err == nil {
		err = p.Validate(f)
	}
	if err != nil {
		return nil, err
	}
	return &Query{core, place, f, ast.Vars(t, core)}, nil
}

// ParseThreshold reads a degree, or returns nil for the empty text.
func (p *Program) ParseThreshold(text string) (*degree.Degree, error) {
	if text == "" {
		return nil, nil
	}
	t, place, err := p.ParseTerm("threshold", text)
	if err != nil {
		return nil, err
	}
	if err := p.NeedValues("a threshold", t); err != nil {
		return nil, err
	}
	d, err := p.Degree(t, place)
	return &d, err
}

package ast

// A Clause is a *[Rule], *[Directive], *[Equation], *[Setting], *[Rewrite] or *[GrammarRule].
type Clause interface {
	// Where returns the clause's place in its file.
	Where() Place
	isClause()
}

// A Rule is "Head <Label Body with Weight." Body is nil in "p." and in
// "p with 0.7."; Weight is nil without "with". The arguments of its place are
// the places of Head, Body and Weight.
type Rule struct {
	Place
	Head, Body, Weight Term
	// Label names the implication, "prod" in "<prod", and "#i" in the symbolic
	// "#<i". It is empty for "<-" and ":-".
	Label string
}

// A Directive is ":- Goal." The one argument of its place is that of Goal.
type Directive struct {
	Place
	Goal Term
}

// An Equation is "Left ~ Right = Degree." A symbol written without an arity
// has [NoArity]. The arguments of its place are those of the three parts.
type Equation struct {
	Place
	Left, Right Symbol
	Degree      Term
}

// NoArity is the arity of a symbol that an [Equation] gives by name alone.
const NoArity = -1

// A Setting is "~Name = Value.", such as "~tnorm = prod." The one argument of
// its place is that of Value.
type Setting struct {
	Place
	Name  string
	Value Term
}

// A Rewrite is "Left -> Right.", a rule of a functional program. The arguments
// of its place are those of the two sides.
type Rewrite struct {
	Place
	Left, Right Term
}

// A GrammarRule is "Head --> Body with Weight." Weight is nil without "with". A
// pushback list is part of Head, after a comma. The arguments of its place are the
// places of Head, Body and Weight.
type GrammarRule struct {
	Place
	Head, Body, Weight Term
}

func (*GrammarRule) isClause() {}
func (*Rule) isClause()        {}
func (*Directive) isClause()   {}
func (*Equation) isClause()    {}
func (*Setting) isClause()     {}
func (*Rewrite) isClause()     {}

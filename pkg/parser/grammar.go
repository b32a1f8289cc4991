package parser

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar. Its terminals are the kinds of token.go.

// A sentence is a clause, or a goal, which has the form of a fact.
type sentence struct {
	Directive *expression `parser:"(  Query @@"`
	Setting   *setting    `parser:" | @@"`
	Statement *statement  `parser:" | @@ ) End"`
}

// A setting is "~tnorm = prod".
type setting struct {
	Name  lexer.Token `parser:"Tilde @Name"`
	Value *expression `parser:"Equals @@"`
}

// A statement is an equation "a ~ b = 0.5" or "eq(a, b) = 0.5", a rewrite rule
// "f(X) -> X", or else a rule or a fact.
type statement struct {
	Left    *expression `parser:"@@"`
	Similar *expression `parser:"(  ( Tilde @@ )?"`
	Degree  *expression `parser:"   Equals @@"`
	Right   *expression `parser:" | Arrow @@"`
	Neck    lexer.Token `parser:" | @Neck"`
	Body    *expression `parser:"   ( @@"`
	Weight  *expression `parser:"     ( With @@ )? | With @@ ) | With @@ )?"`
}

// An expression is a row of operands, not yet grouped by priority.
type expression struct {
	First *operand  `parser:"@@"`
	Rest  []*joined `parser:"@@*"`
}

type joined struct {
	Infix   lexer.Token `parser:"@Infix"`
	Operand *operand    `parser:"@@"`
}

type operand struct {
	Prefixes  []lexer.Token `parser:"( @( Prefix+ ) )?"`
	Leaf      lexer.Token   `parser:"(  @( Name | Variable | Literal )"`
	Compound  *compound     `parser:" | @@"`
	Group     *expression   `parser:" | '(' @@ ')'"`
	List      *list         `parser:" | @@"`
	Block     *block        `parser:" | @@ )"`
	Postfixes []lexer.Token `parser:"( @( Postfix+ ) )?"`
}

// A compound is f(a, b), or a connective in prefix form such as @aver(a, b).
type compound struct {
	Functor lexer.Token   `parser:"@Functor"`
	Args    []*expression `parser:"'(' @@ ( ',' @@ )* ')'"`
}

type list struct {
	Open  lexer.Token   `parser:"@'['"`
	Items []*expression `parser:"@@ ( ',' @@ )*"`
	Tail  *expression   `parser:"( '|' @@ )? ']'"`
}

// A block is {Goal}.
type block struct {
	Open lexer.Token `parser:"@'{'"`
	Goal *expression `parser:"@@ '}'"`
}

// grammar is built on first use, and never changes.
var grammar = sync.OnceValue(func() *participle.Parser[sentence] {
	return participle.MustBuild[sentence](participle.Lexer(terminals{}), participle.UseLookahead(0))
})

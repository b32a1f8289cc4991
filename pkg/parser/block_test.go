package parser

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const laidOut = `p(Alpha, Beta, Gamma) :-
    first(Alpha),
    (   Alpha > 10000000, Beta < 200000000
    ->  something_long(Alpha, Beta, Delta), another_thing(Delta, Gamma)
    ;   Alpha < 0
    ->  (   Beta = 1
        ->  yet_another_thing_to_do(Beta, Gamma),
            and_some_more_of_the_same_kind(Gamma, Alpha, Beta, Alpha, Beta)
        ;   otherwise(Alpha)
        )
    ;   (Beta = 2 -> Gamma = 0 ; Gamma = 1), last(Gamma)
    ),
    last(Gamma).
`

func TestLongConditionalsPrintAsBlocks(t *testing.T) {
	options := Options{Dialect: "prolog"}
	parsed, err := ParseFile(&ast.File{Text: laidOut}, options)
	if err != nil {
		t.Fatal(err)
	}
	if got := (ast.Printer{Prolog: true}).Clause(parsed.Clauses[0]) + "\n"; got != laidOut {
		t.Errorf("printed\n%s", got)
	}
	for _, text := range []string{laidOut, "p :-\n    (   a % why\n    ->  b\n    ;   c\n    ).\n", "p :-\n    (a -> % why\n     b ;\n     c).\n"} {
		if got, err := Format(&ast.File{Text: text}, options); got != text {
			t.Errorf("formatted (%v)\n%swant\n%s", err, got, text)
		}
	}
}

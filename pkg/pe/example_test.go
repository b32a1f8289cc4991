package pe_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Two passes over the first list become one, and their weights are merged.
func ExampleSpecialize() {
	p, err := program.Parse("append.fpl", `
		app([], L, L).
		app([H|T], L, [H|R]) <prod app(T, L, R) with 0.9.
		app3(X, Y, Z, R) <- app(X, Y, T) &prod app(T, Z, R).`)
	if err != nil {
		log.Fatal(err)
	}
	result, err := pe.Specialize(context.Background(), p, pe.Options{Entries: []string{"app3(X, Y, Z, R)"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(result.Program)
	// Output:
	// % Specialized for: app3(X, Y, Z, R)
	//
	// app3([], Y, Z, R) <- app(Y, Z, R).
	// app3([H|T], Y, Z, [H|R]) <- 0.81 &prod app3(T, Y, Z, R).
	//
	// app([], Z, Z).
	// app([H|T], Z, [H|R]) <- 0.9 &prod app(T, Z, R).
}

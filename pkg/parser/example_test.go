package parser_test

import (
	"fmt"
	"log"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func ExampleParseFile() {
	file := &ast.File{Name: "rain.fpl", Text: "wet <prod rain with 0.9.\nrain <- 0,5.\n"}
	result, err := parser.ParseFile(file, parser.Options{})
	rule := result.Clauses[0].(*ast.Rule)
	fmt.Println(rule.Label, ast.Format(rule.Weight), "at", rule.Arg(2).Pos)
	fmt.Println(err)
	// Output:
	// prod 0.9 at rain.fpl:1:21
	// rain.fpl:2:10: 0,5 has a decimal comma; write 0.5 with a point
}

func ExampleFormat() {
	text, err := parser.Format(&ast.File{Text: "wet<-prod rain&godel cold with 0.9.   % measured"}, parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output: wet <prod rain &godel cold with 0.9. % measured
}

package narrow_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func Example() {
	p, err := program.Parse("colours.fpl", `
		colour(car) -> red.
		colour(sky) -> blue.
		colour ~ tone = 0.8.`)
	if err != nil {
		log.Fatal(err)
	}
	engine, err := narrow.New(p)
	if err != nil {
		log.Fatal(err)
	}
	search, err := engine.Query(context.Background(), "tone(X)", narrow.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for answer, err := range search.Answers() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(answer)
	}
	// Output:
	// <0.8, red, {X/car}>
	// <0.8, blue, {X/sky}>
}

package compile_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/compile"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func ExampleGo() {
	p, err := program.Parse("warm.fpl", "warm(Celsius) <- D is max(0, min(1, Celsius / 30)) & D.")
	if err != nil {
		log.Fatal(err)
	}
	file, err := compile.Go(context.Background(), p, compile.Options{
		Entries: []compile.Entry{{Goal: "warm(Celsius)"}},
		In:      []string{"Celsius:float"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(string(file.Source)) {
		if strings.HasPrefix(line, "func Warm") {
			fmt.Print(line)
		}
	}
	// Output:
	// func Warm(ctx context.Context, in WarmIn) iter.Seq2[WarmOut, error] {
	// func WarmDegree(ctx context.Context, in WarmIn) (_ float64, err error) {
}

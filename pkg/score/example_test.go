package score_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/score"
)

func Example() {
	p, err := program.Parse("bands.fpl", `
		band(T, cold) <- T < 15 & 0.9.
		band(T, mild) <- T > 10 & 0.6.`)
	if err != nil {
		log.Fatal(err)
	}
	table := score.Table{Name: "towns.csv", Data: strings.NewReader("town;temp\nOslo;12,5\nRome;20\n")}
	scorer, err := score.New(context.Background(), p, "band(Temp, Band)", table, score.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := scorer.WriteCSV(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// town;temp;Band;degree;error
	// Oslo;12,5;cold;0,9;
	// Rome;20;mild;0,6;
}

package bench

import (
	"fmt"
	"io"
	"math/rand/v2"
)

// WriteApplications writes a table of so many cases for examples/credit.fpl, the same each time.
func WriteApplications(w io.Writer, rows int) {
	random := rand.New(rand.NewPCG(1, 1))
	securities := []string{"house", "deposit", "car", "none"}
	fmt.Fprintln(w, "id,income,debt,years,security")
	for i := range rows {
		fmt.Fprintf(w, "%07d,%d,%.2f,%d,%s\n", i, 800+random.IntN(6200), 3000*random.Float64(), random.IntN(16), securities[random.IntN(len(securities))])
	}
}

package degree

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestRoundFloatAgreesWithDecimalText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	samples := []float64{0.5039999999999999, math.Nextafter(1, 0), math.Nextafter(0.1, 0), 0.1, 1e-6, 0x1p-16, 0x3p-16, 1e-300, 7.25}
	for range 50_000 {
		samples = append(samples, random.Float64()*math.Pow10(-random.IntN(8)))
	}
	for _, x := range samples {
		for _, digits := range []int{AnswerDigits, ProgramDigits} {
			want, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
			if got := RoundFloat(x, digits); got != want {
				t.Fatalf("%v to %d digits: got %v, want %v", x, digits, got, want)
			}
		}
	}
}

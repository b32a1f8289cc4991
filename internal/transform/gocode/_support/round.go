package support

import (
	"math"
	"strconv"
)

// roundToDigits returns x as it reads back when written with 12 to 15 significant digits.
func roundToDigits(x float64, digits int) float64 {
	if x == 0 || x == 1 {
		return x
	}
	for places := digits; places <= 22 && 0 < x && x < 1; places++ {
		// Up to 1e22 a power of ten is exact, so the quotient is rounded only once.
		scale := math.Pow10(places)
		scaled := float64(x * scale)
		if scaled < math.Pow10(digits-1) {
			continue
		}
		if whole := math.Round(scaled); math.Abs(scaled-whole) < 0.5 {
			return whole / scale
		}
		break
	}
	if rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64); err == nil {
		return rounded
	}
	return x
}

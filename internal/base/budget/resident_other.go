//go:build !unix

package budget

import "math"

func peakResident() int64 { return math.MaxInt64 }

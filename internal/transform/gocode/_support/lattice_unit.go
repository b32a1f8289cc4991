package support

// In this lattice, the generator writes float64 for the type of degrees.

const (
	bottom = 0.0
	top    = 1.0
)

func atMost(a, b Degree) bool { return nearlyAtMost(a, b) }

func isDegree(d Degree) bool { return d >= 0 && d <= 1 }

func member(t Term) (Degree, bool) { return unitMember(t) }

func degreeTerm(d Degree) Term { return Float(d) }

// degreeValue returns a degree as on/2 gives it: without rounding noise.
func degreeValue(d Degree) float64 { return roundToDigits(max(d, 0), 15) }

func appendDegree(line []byte, d Degree) []byte { return appendFloat(line, d, answerDigits) }

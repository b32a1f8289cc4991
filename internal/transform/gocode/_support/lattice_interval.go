package support

// A Degree is an interval within 0 and 1. The zero Degree is bottom.
type Degree struct{ Low, High float64 }

var (
	bottom = Degree{0, 0}
	top    = Degree{1, 1}
)

func meet(a, b Degree) Degree { return Degree{min(a.Low, b.Low), min(a.High, b.High)} }

func join(a, b Degree) Degree { return Degree{max(a.Low, b.Low), max(a.High, b.High)} }

func product(a, b Degree) Degree { return Degree{a.Low * b.Low, a.High * b.High} }

func squared(a Degree) Degree { return product(a, a) }

func average(degrees ...Degree) (sum Degree) {
	for _, d := range degrees {
		sum = Degree{sum.Low + d.Low, sum.High + d.High}
	}
	return Degree{sum.Low / float64(len(degrees)), sum.High / float64(len(degrees))}
}

func boundByBound(f func(a, b float64) float64, a, b Degree) Degree {
	return Degree{f(a.Low, b.Low), f(a.High, b.High)}
}

// interval returns the value of a declared connective.
func interval(low, high float64) Degree {
	if !nearlyAtMost(low, high) {
		raise(programError("evaluation error: a connective gives an interval whose lower bound is above its upper bound"))
	}
	return Degree{low, high}
}

func atMost(a, b Degree) bool { return nearlyAtMost(a.Low, b.Low) && nearlyAtMost(a.High, b.High) }

func isDegree(d Degree) bool { return d.Low >= 0 && d.Low <= d.High && d.High <= 1 }

func member(t Term) (Degree, bool) {
	if !hasFunctor(t, "i", 2) {
		return bottom, false
	}
	low, lowOK := unitMember(arg(t, 0))
	high, highOK := unitMember(arg(t, 1))
	return Degree{low, high}, lowOK && highOK && nearlyAtMost(low, high)
}

func degreeTerm(d Degree) Term { return compound("i", Float(d.Low), Float(d.High)) }

// degreeValue returns a degree as on/2 gives it: without rounding noise.
func degreeValue(d Degree) Term {
	return degreeTerm(Degree{roundToDigits(d.Low, 15), roundToDigits(d.High, 15)})
}

// A degreeCutoff is one for upper bounds, since an interval is bottom just if that is 0.
type degreeCutoff = cutoff

const aboveBottom = 0

func exceeds(d Degree, least degreeCutoff) bool { return d.High > least }

// narrow returns the cutoff for the argument of a monotone function, given that for its value.
func narrow(least degreeCutoff, bound func(Degree) Degree) degreeCutoff {
	return narrowReals(least, func(x float64) float64 { return bound(Degree{0, x}).High })
}

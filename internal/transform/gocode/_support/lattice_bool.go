package support

// A Degree is 0 or 1.
type Degree uint8

const (
	bottom Degree = 0
	top    Degree = 1
)

func meet(a, b Degree) Degree { return a & b }

func join(a, b Degree) Degree { return a | b }

func atMost(a, b Degree) bool { return a <= b }

func isDegree(d Degree) bool { return d <= top }

func member(t Term) (Degree, bool) {
	x, ok := unitMember(t)
	return truth(x == 1), ok && (x == 0 || x == 1)
}

func degreeTerm(d Degree) Term { return Int(d) }

func degreeValue(d Degree) int64 { return int64(d) }

// A degreeCutoff says whether bottom is too low to give the whole goal an answer.
type degreeCutoff bool

const aboveBottom degreeCutoff = true

func exceeds(d Degree, least degreeCutoff) bool { return d != bottom || least != aboveBottom }

// narrow returns the cutoff for the argument of a monotone function, given that for its value.
func narrow(least degreeCutoff, bound func(Degree) Degree) degreeCutoff {
	return degreeCutoff(!exceeds(bound(bottom), least))
}

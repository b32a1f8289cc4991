package support

// truth is the degree of a built-in that may take a failure step.
func truth(holds bool) Degree {
	if holds {
		return top
	}
	return bottom
}

// readDegree returns the degree that a variable in a body stands for.
func readDegree(t Term) Degree {
	d, ok := degreeOf(t)
	if !ok {
		panic(typeError("a goal or a degree", t))
	}
	return d
}

// degreeOf reads a member of the lattice, or one of the names top and bot.
func degreeOf(t Term) (Degree, bool) {
	if d, ok := member(t); ok {
		return d, true
	}
	return truth(t == Atom("top")), t == Atom("top") || t == Atom("bot")
}

func namesDegree(name string) bool {
	_, ok := degreeOf(Atom(name))
	return ok
}

// DegreeOf returns the degree that t is in a program, and whether it is one.
func DegreeOf(t Term) (d Degree, ok bool) { return degreeOf(t) }

// A symbol is a name and an arity.
type symbol struct {
	name  string
	arity int
}

// similarity returns how similar a name in a goal is to one in a head, or bottom.
func similarity(goal, head string, arity int) Degree {
	if goal == head {
		return top
	}
	return similarTo(head, arity)[goal]
}

// similarTo returns the other names that match a symbol of a head.
func similarTo(head string, arity int) map[string]Degree {
	if names, ok := similarNames[symbol{head, arity}]; ok {
		return names
	}
	return similarNames[symbol{head, -1}]
}

// weakMatch conjoins sofar with the degree of a weak unification, which is bottom if it fails.
func weakMatch(goal, head Term, sofar Degree) Degree {
	matches := eachPair(goal, head, func(a, b Term) bool {
		arity := len(argsOf(a))
		if isNumber(a) || !hasArity(b, arity) {
			return false
		}
		sofar = conjoin(sofar, similarity(nameOf(a), nameOf(b), arity))
		return sofar != bottom && atMost(leastSimilarity, sofar)
	})
	if !matches {
		return bottom
	}
	return sofar
}

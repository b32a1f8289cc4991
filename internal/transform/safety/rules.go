package safety

import "github.com/fuzzpe/fuzzpe/internal/lang/program"

// Changeable reports whether pred may have other rules when the transformed
// program runs: it is dynamic, some of its rules are not printed, or what they
// do depends on values that are not yet given.
func Changeable(pred *program.Predicate) bool {
	return pred.Dynamic || pred.ValueDependent || len(pred.Rules) > 0 && (pred.Rules[0].Hidden || pred.Rules[len(pred.Rules)-1].Hidden)
}

// IsLibrary reports whether pred is one of the library that Prolog programs get.
func IsLibrary(pred *program.Predicate) bool {
	return pred != nil && len(pred.Rules) > 0 && pred.Rules[0].Library
}

// WhyFixed says why the rules of pred may not be copied into other rules, or
// returns "". The reason reads on from the predicate's name.
func WhyFixed(pred *program.Predicate) string {
	switch {
	case pred.Dynamic:
		return "is dynamic"
	case pred.ValueDependent:
		return "has a symbolic constant whose value may change derivations"
	case IsLibrary(pred):
		return "is of the library, and another file may define it anew"
	case Changeable(pred):
		return "has rules that come from a flag or a directive"
	case pred.Cuts:
		return "has a cut"
	}
	return ""
}

package gocode

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// writeCatcher writes the function that calls a procedure under catch/3. An exception is its last answer.
func (n *native) writeCatcher(name string, proc *modes.Proc) {
	params, args := n.leading(proc, "run *search", "facts *Facts"), n.leading(proc, "run", "facts")
	for i, param := range proc.Params {
		args = append(args, "arg"+strconv.Itoa(i+1))
		params = append(params, args[len(args)-1]+" "+n.goType(param.Type))
	}
	var results, declared, zeros []string
	for i, r := range resultsOf(proc) {
		results = append(results, "result"+strconv.Itoa(i+1))
		declared = append(declared, results[i]+" "+n.goType(r.typ))
		zeros = append(zeros, n.zero(r.typ))
	}
	join := func(list []string, more ...string) string { return strings.Join(slices.Concat(list, more), ", ") }
	solve := n.procs[proc].name
	comment := sprintf("// %s is %s under catch/3: an exception is its last answer.\n", name, solve)
	if proc.Multi {
		n.add(`%sfunc %s(%s) (more bool) {
			active := true
			caught := attempt(&active, func() {
				more = %s(%s)
			})
			if caught != nil {
				return yield(%s)
			}
			return more
		}`, comment, name, join(params, "yield func("+join(n.resultTypes(proc), "error")+") bool"), solve,
			join(args, sprintf("func(%s) bool {\nactive = false\nactive = yield(%s)\nreturn active\n}", join(declared), join(results, "nil"))),
			join(zeros, "caught"))
		return
	}
	assigned, returned := results, join(results, "caught")
	declared = append(declared, "caught error")
	if proc.CanFail {
		assigned, returned = append(assigned, "ok"), returned+", ok || caught != nil"
		declared = append(declared, "ok bool")
	}
	statement := sprintf("%s(%s)", solve, join(args))
	if assigned != nil {
		statement = join(assigned) + " = " + statement
	}
	n.add("%sfunc %s(%s) (%s) {\nactive := true\ncaught = attempt(&active, func() { %s })\nreturn %s\n}", comment, name, join(params), join(declared), statement, returned)
}

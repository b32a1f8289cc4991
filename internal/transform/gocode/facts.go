package gocode

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// nameAddMethods gives each dynamic predicate its method of Facts.
func (f *file) nameAddMethods() {
	taken := map[string]bool{}
	f.addMethods = map[*modes.Table]string{}
	for _, table := range f.dynamic {
		name := numbered("Add"+CamelCase(table.Predicate.Name), func(name string) bool { return taken[name] })
		f.addMethods[table], taken[name] = name, true
	}
}

// factsDeclarations returns the type Facts and its methods, if the program has dynamic predicates.
func (f *file) factsDeclarations(fields string, methods []string) []string {
	if f.dynamic == nil {
		return nil
	}
	return append([]string{sprintf(`// Facts holds facts for the dynamic predicates. They follow those of the program,
		// in the order in which they were added. The zero value and nil have none.
		// Any number of calls may read it at once, but none while a fact is being added.
		type Facts struct {
		%s}`, fields)}, methods...)
}

// addMethod writes the method that adds a fact. Store writes the statements that keep it, given its arguments.
func (f *file) addMethod(table *modes.Table, store func(args []operand) string) string {
	var params []string
	var args []operand
	var checks strings.Builder
	for i, t := range table.Columns {
		name := columnName(table, i)
		params, args = append(params, name+" "+f.publicType(t)), append(args, atomic(name))
		if t.Kind == modes.Term {
			checks.WriteString(f.checked(name, args[i], t).text + "\n")
		}
	}
	method, predicate := f.addMethods[table], table.Predicate.String()
	return sprintf(`%sfunc (facts *Facts) %s(%s) (err error) {
			defer recoverError(&err)
			if !isDegree(degree) {
				return errors.New(%s)
			}
			%s%sreturn nil
		}`, commentLines("// ", sprintf("%s adds a fact of %s.", method, predicate)), method, grouped(append(params, "degree "+f.lattice.goType())),
		strconv.Quote(sprintf("the degree of a fact of %s is not %s", predicate, f.lattice.Members)), checks.String(), store(args))
}

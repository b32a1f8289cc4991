package gocode

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// tableNames are the Go names for a table and its indexes.
type tableNames struct {
	row, rows string
	// isScanned says that some code goes through all rows.
	isScanned bool
	indexes   []indexNames
}

type indexNames struct {
	*modes.Index
	name string
	// key is the type of a key of several columns.
	key string
}

func columnName(table *modes.Table, i int) string {
	if i == len(table.Columns) {
		return "degree"
	}
	return "arg" + strconv.Itoa(i+1)
}

func (n *native) namesOf(table *modes.Table) *tableNames {
	if n.tableNames[table] == nil {
		stem := unexported(table.Predicate.Name, "fact")
		n.tableNames[table] = &tableNames{row: n.names.declare(stem + "Row"), rows: n.names.declare(stem + "Rows")}
		n.tables = append(n.tables, table)
	}
	return n.tableNames[table]
}

func (n *native) namesOfIndex(table *modes.Table, index *modes.Index) indexNames {
	names := n.namesOf(table)
	if i := slices.IndexFunc(names.indexes, func(x indexNames) bool {
		return slices.Equal(x.Columns, index.Columns) && slices.Equal(x.Keys, index.Keys)
	}); i >= 0 {
		return names.indexes[i]
	}
	stem := unexported(table.Predicate.Name, "fact")
	var columns []string
	for _, i := range index.Columns {
		columns = append(columns, CamelCase(columnName(table, i)))
	}
	added := indexNames{Index: index, name: n.names.declare(stem + "By" + strings.Join(columns, ""))}
	if len(index.Columns) > 1 {
		added.key = n.names.declare(stem + "Key")
	}
	names.indexes = append(names.indexes, added)
	return added
}

// keyOf writes the key that values of the index's columns make.
func (x indexNames) keyOf(values []operand) string {
	for i, t := range x.Keys {
		if t.Is(modes.Term) {
			values[i] = call("indexKey", values[i])
		}
	}
	list := commas(values, func(o operand) string { return o.text })
	if x.key == "" {
		return list
	}
	return x.key + "{" + list + "}"
}

// scan writes the loop over the rows of a table, or the look-up of its one row with some key.
func (f *function) scan(step *modes.Scan, at place, next func(place) code) code {
	f.rows[step.Row], f.variables[step.Row], f.used[step.Row] = step.Table, "row", false
	names := f.namesOf(step.Table)
	owner, force := "", "()"
	if step.Table.Dynamic {
		owner, force = "facts.", ""
	}
	rows := owner + names.rows
	if step.Index == nil {
		names.isScanned = true
	} else {
		index := f.namesOfIndex(step.Table, step.Index)
		rows = sprintf("%s%s%s[%s]", owner, index.name, force, index.keyOf(f.each(step.Keys)))
	}
	inside := at.inner().failing("")
	body := next(inside).text
	isUsed := f.used[step.Row]
	switch isMulti := modes.IsMulti(step); {
	case isMulti || step.Index.Short:
		return code{text: sprintf("for %srange %s {\n%s%s}\n", when(isUsed, "_, row := "), rows, when(isMulti, "run.step()\n"), body)}
	case isDense(step.Index):
		return code{text: sprintf("if rows := %s; len(rows) > 0 {\n%s%s}\n", rows, when(isUsed, "row := rows[0]\n"), body)}
	}
	return code{text: sprintf("if %s, ok := %s; ok {\n%s}\n", f.nameIfUsed(step.Row), rows, body)}
}

// isDense reports whether an index is an array, with a place for each numbered atom.
func isDense(index *modes.Index) bool { return len(index.Keys) == 1 && index.Keys[0].Numbered }

// indexType writes the type of an index.
func (n *native) indexType(table *modes.Table, index indexNames) string {
	key, value := cmp.Or(index.key, n.goType(index.Keys[0])), "[]"+n.namesOf(table).row
	if isDense(index.Index) {
		return "*[len(atomNames)]" + value
	}
	if index.Unique {
		value = n.namesOf(table).row
	}
	return "map[" + key + "]" + value
}

// fileRow writes the statements that add the variable "row" to an index.
func (n *native) fileRow(table *modes.Table, index indexNames, target string) string {
	values := make([]operand, len(index.Columns))
	for i, column := range index.Columns {
		values[i] = n.convert(atomic("row."+columnName(table, column)), table.Columns[column], index.Keys[i])
	}
	key := index.keyOf(values)
	if index.Unique && !isDense(index.Index) {
		return sprintf("%s[%s] = row\n", target, key)
	}
	text := sprintf("key := %s\n%s[key] = append(%s[key], row)\n", key, target, target)
	if index.Similar {
		text += sprintf("for other := range similarTo(key, 0) {\n%s[other] = append(%s[other], row)\n}\n", target, target)
	}
	return text
}

// writeTables writes the types of the tables that have been used, and the rows and indexes of the static ones.
func (n *native) writeTables() {
	for _, table := range n.tables {
		names := n.namesOf(table)
		var fields strings.Builder
		for i, t := range table.Columns {
			fields.WriteString(columnName(table, i) + " " + n.goType(t) + "\n")
		}
		if table.Graded {
			fields.WriteString("degree " + n.lattice.goType() + "\n")
		}
		n.add("%stype %s struct {\n%s}", commentLines("// ", sprintf("%s is a fact of %s.", names.row, table.Predicate.String())), names.row, fields.String())
		for _, index := range names.indexes {
			if index.key != "" {
				fields.Reset()
				for i, column := range index.Columns {
					fields.WriteString(columnName(table, column) + " " + n.goType(index.Keys[i]) + "\n")
				}
				n.add("type %s struct {\n%s}", index.key, fields.String())
			}
			if !table.Dynamic {
				indexType := n.indexType(table, index)
				n.add("var %s = sync.OnceValue(func() %s {\nindex := %s{}\nfor _, row := range %s {\n%s}\nreturn index\n})",
					index.name, indexType, strings.Replace(indexType, "*", "&", 1), names.rows, n.fileRow(table, index, "index"))
			}
		}
		if !table.Dynamic {
			n.writeRows(table)
		}
	}
}

func (n *native) writeRows(table *modes.Table) {
	var rows strings.Builder
	for _, row := range table.Rows {
		var values []string
		for i, arg := range row.Args {
			values = append(values, n.literal(arg, table.Columns[i]))
		}
		if table.Graded {
			values = append(values, n.degreeLiteral(row.Degree))
		}
		rows.WriteString("{" + strings.Join(values, ", ") + "},\n")
	}
	n.add("var %s = []%s{\n%s}", n.namesOf(table).rows, n.namesOf(table).row, rows.String())
}

// factsType writes the type Facts, which keeps the indexes that the code uses up to date.
func (n *native) factsType() []string {
	var fields strings.Builder
	var methods []string
	for _, table := range n.dynamic {
		names := n.tableNames[table]
		if names == nil {
			methods = append(methods, n.addMethod(table, func([]operand) string { return "// No entry reads these facts.\n" }))
			continue
		}
		var filing strings.Builder
		if names.isScanned {
			fields.WriteString(sprintf("%s []%s\n", names.rows, names.row))
			filing.WriteString(sprintf("facts.%s = append(facts.%s, row)\n", names.rows, names.rows))
		}
		for _, index := range names.indexes {
			target, indexType := "facts."+index.name, n.indexType(table, index)
			fields.WriteString(index.name + " " + indexType + "\n")
			statements := n.fileRow(table, index, target)
			if len(names.indexes) > 1 {
				statements = "{\n" + statements + "}\n"
			}
			filing.WriteString(sprintf("if %s == nil {\n%s = %s{}\n}\n%s", target, target, indexType, statements))
		}
		methods = append(methods, n.addMethod(table, func(args []operand) string {
			values := make([]string, len(args))
			for i, arg := range args {
				values[i] = n.imported(arg, table.Columns[i]).text
			}
			return sprintf("row := %s{%s}\n%s", names.row, strings.Join(append(values, "degree"), ", "), filing.String())
		}))
	}
	return n.factsDeclarations(fields.String(), methods)
}

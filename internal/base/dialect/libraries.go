package dialect

// LibraryOperators returns the operators that a file gets by importing one of
// SWI-Prolog's libraries.
func LibraryOperators(library string) []Operator {
	switch library {
	case "clpfd":
		return []Operator{
			{760, "yfx", "#<==>"}, {750, "xfy", "#==>"}, {750, "yfx", "#<=="}, {740, "yfx", `#\/`}, {730, "yfx", `#\`},
			{720, "yfx", `#/\`}, {710, "fy", `#\`}, {700, "xfx", `#> #< #>= #=< #= #\= in ins in_set`}, {450, "xfx", ".."},
			{150, "fx", "#"},
		}
	case "clpb":
		return []Operator{{300, "fy", "~"}, {500, "yfx", "#"}}
	case "chr":
		return []Operator{
			{1200, "xfx", "@"}, {1190, "xfx", "pragma"}, {1180, "xfx", "==> <=>"}, {1130, "xfx", "--->"}, {1100, "xfx", `\`},
			{1150, "fx", "constraints chr_constraint chr_preprocessor handler rules chr_type chr_declaration ?"}, {500, "yfx", "#"},
		}
	case "lambda":
		return []Operator{{201, "xfx", `+\`}}
	case "html_write":
		return []Operator{{1150, "fx", "html_meta"}}
	case "rdf_db", "rdf11", "rdf_prefixes":
		return []Operator{{1150, "fx", "rdf_meta"}}
	case "record":
		return []Operator{{1150, "fx", "record"}}
	case "persistency":
		return []Operator{{1150, "fx", "persistent"}}
	}
	return nil
}

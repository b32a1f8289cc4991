package sheet

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const (
	// separators are in order of preference: a comma also turns up in numbers and text.
	separators = "\t;,|"
	// sampleRows are enough to tell the separator, and titleRows the most above a header.
	sampleRows, titleRows = 60, 12
)

// locate finds the separator of a table and its header row.
func locate(file *ast.File) (grid, row, error) {
	candidates, offset := statedSeparator(file.Text)
	g := grid{file, rune(candidates[0])}
	var header row
	best := 0
	for _, separator := range candidates {
		candidate := grid{file, separator}
		rows := candidate.sample(offset)
		if i := headerIndex(rows); i >= 0 && agreement(rows[i:]) > best {
			g = candidate
			header = rows[i]
			best = agreement(rows[i:])
		}
	}
	single := grid{file, ','}
	rows := single.sample(offset)
	if len(rows) == 0 {
		return g, header, &ast.Diagnostic{Pos: g.pos(0), Message: "the table is empty; it needs at least a header row"}
	}
	if best > 0 && best >= unseparated(rows, g.separator) {
		return g, header, nil
	}
	header = singleHeader(rows)
	return single, header, header.err
}

// statedSeparator obeys a first line such as "sep=;", and returns where the table starts.
func statedSeparator(text string) (candidates string, offset int) {
	line, _, _ := strings.Cut(text, "\n")
	if stated, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep="); ok && len(stated) == 1 && strings.Contains(separators, stated) {
		return stated, len(line)
	}
	return separators, 0
}

func (g grid) sample(offset int) (rows []row) {
	for r := range g.rows(offset) {
		rows = append(rows, r)
		if len(rows) == sampleRows {
			break
		}
	}
	return rows
}

// headerIndex returns the first row with several values, or -1. It passes over
// that row for a fuller one which names the degree or starts a block of its own.
// A row with a column of degrees below it need not be fuller.
func headerIndex(rows []row) int {
	header, fullest := -1, 1
	for i, r := range rows[:min(len(rows), titleRows+1)] {
		if r.err != nil || r.filled() <= fullest && !headsDegrees(rows[i:]) {
			continue
		}
		startsBlock := r.afterGap && i+1 < len(rows) && len(rows[i+1].cells) == len(r.cells)
		if slices.ContainsFunc(r.cells, isDegreeHeading) {
			return i
		} else if header < 0 || startsBlock && !slices.ContainsFunc(r.cells, isNumeral) {
			header = i
		}
		fullest = r.filled()
	}
	return header
}

// headsDegrees reports whether the first row has several values, of which one
// names the degree and stands above a number.
func headsDegrees(rows []row) bool {
	column := slices.IndexFunc(rows[0].cells, isDegreeHeading)
	return column >= 0 && rows[0].filled() > 1 && len(rows) > 1 && column < len(rows[1].cells) && isNumeral(rows[1].cells[column])
}

// agreement scores a header and the rows below it. A degree column settles the matter.
func agreement(rows []row) (score int) {
	if slices.ContainsFunc(rows[0].cells, isDegreeHeading) {
		score = sampleRows
	}
	for _, r := range rows {
		if len(r.cells) == len(rows[0].cells) {
			score++
		}
	}
	return score
}

// unseparated scores the reading as a single column, against that with the rival separator.
func unseparated(rows []row, rival rune) (score int) {
	for _, r := range rows {
		if r.err == nil && r.width() == 1 && (rival == ',' || !strings.ContainsRune(r.cells[0], rival)) {
			score++
		}
	}
	return score
}

// singleHeader returns the header of a single column. There a title shows only by
// being a comment, or a phrase with an empty row between it and the table.
func singleHeader(rows []row) row {
	isTitle := func(r row) bool { return r.err == nil && strings.ContainsAny(r.cells[0], " #") }
	header := 0
	for i := 0; i+1 < len(rows) && i < titleRows && isTitle(rows[i]); i++ {
		if rows[i+1].afterGap || strings.HasPrefix(rows[i].cells[0], "# ") {
			header = i + 1
		}
	}
	return rows[header]
}

package score_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/fuzzpe/fuzzpe/bench"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/score"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, p *program.Program, goal string, data io.Reader, options score.Options) *score.Scorer {
	t.Helper()
	scorer, err := score.New(t.Context(), p, goal, score.Table{Name: "t", Data: data}, options)
	must(t, err)
	return scorer
}

func rowsOf(t *testing.T, scorer *score.Scorer) (rows []score.Row) {
	t.Helper()
	for row, err := range scorer.Rows(t.Context()) {
		must(t, err)
		rows = append(rows, row)
	}
	return rows
}

// stream hides that a reader can seek.
func stream(text string) io.Reader { return io.MultiReader(strings.NewReader(text)) }

func TestEachWayOfSavingASheetGivesTheSameScores(t *testing.T) {
	const (
		commas     = "name,income,debt,years,security\nZoë,4200,900.5,6,house\n\"Ruiz, Ana\",2600.25,1800,3,car\nBo,3400,1510,2,none\n"
		semicolons = "name;income;debt;years;security\nZoë;4.200,00;900,50;6;house\nRuiz, Ana;2.600,25;1.800;3;car\nBo;3.400,00;1.510;2;none\n"
	)
	encoded := func(e encoding.Encoding, text string) string {
		data, err := e.NewEncoder().String(text)
		must(t, err)
		return data
	}
	tabs := strings.ReplaceAll(semicolons, ";", "\t")
	book := excelize.NewFile()
	for i, row := range [][]any{ // as excelize takes them
		{"Applications"}, {}, {"name", "Security", "Income", "Debt", "Years"},
		{"Zoë", "house", 4200, 900.5, 6}, {"Ruiz, Ana", "car", 2600.25, 1800, 3}, {"Bo", "none", 3400, 1510, 2},
	} {
		must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	workbook, err := book.WriteToBuffer()
	must(t, err)
	var scored bytes.Buffer
	p := credit(t)
	must(t, open(t, p, retail, strings.NewReader(semicolons), score.Options{}).WriteWorkbook(t.Context(), &scored))

	want := []string{"Zoë 0.963988095238", "Ruiz, Ana 0.0", "Bo 0.109117647059"}
	for name, data := range map[string]string{
		"commas":            commas,
		"semicolons":        semicolons,
		"bars":              strings.ReplaceAll(semicolons, ";", "|"),
		"stated separator":  "sep=;\n" + semicolons,
		"byte-order mark":   "\ufeff" + strings.ReplaceAll(commas, "\n", "\r\n"),
		"old Macintosh":     strings.ReplaceAll(commas, "\n", "\r"),
		"Windows-1252":      encoded(charmap.Windows1252, semicolons),
		"UTF-16":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs),
		"unmarked UTF-16":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), tabs),
		"title":             "Applications, 2024\n" + commas,
		"padded titles":     "Applications;;;;\nBy;me;on;a;monday\n;;;;\n" + semicolons + ";;;;\n",
		"pandas":            "name,,Years,DEBT,In come,security\nZoë,0,6.0,900.5,4200.0,house\n\"Ruiz, Ana\",1,3.0,1800.0,2600.25,car\nBo,2,2.0,1510.0,3400.0,none\n",
		"dollars":           strings.NewReplacer("4200", `"$4,200.00"`, "1800", `" $1,800 "`).Replace(commas),
		"euros":             strings.NewReplacer("4.200,00", "4\u00a0200,00\u00a0€", "1.800", "1.800 €").Replace(semicolons),
		"workbook":          workbook.String(),
		"a scored workbook": scored.String(),
	} {
		for _, reader := range []io.Reader{strings.NewReader(data), stream(data)} {
			var got []string
			for _, row := range rowsOf(t, open(t, p, retail, reader, score.Options{})) {
				must(t, row.Err)
				got = append(got, row.Cells[0]+" "+row.Format(row.Degree))
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: got %q, want %q", name, got, want)
			}
		}
	}
}

const rules = `
fit(Income, Debt) <- R is Debt / Income & D is max(0, min(1, 1 - 2 * R)) & D.
same(X, X).
half(X, Y) <- Y is X / 2.
kind(a, first) <- 0.5.  kind(a, second) <- 0.7.  kind(a, third) <- 0.7.  kind(b, '=1+1').  kind(c, _).
weigh(W) <- W.
link(a, b) <- 0.9.  link(b, a) <- 0.8.  link(b, c) <- 0.5.
path(X, Y) <- path(X, Z) &prod link(Z, Y).  path(X, Y) <- link(X, Y).
count(0).  count(N) <- N > 0 & M is N - 1 & count(M).
grow(0, L) <- ground(L).  grow(N, L) <- N > 0 & M is N - 1 & grow(M, [N|L]).
`

func TestWriteCSV(t *testing.T) {
	p := parse(t, rules)
	for _, c := range []struct {
		goal, table, want string
		options           score.Options
	}{
		{goal: "kind(K, Kind)", table: "k\na\nb\nc\nd\n\"\"\n", want: "k,Kind,degree,error\na,second,0.7,\nb,'=1+1,1.0,\nc,,1.0,\nd,,0.0,\n\"\",,0.0,\n"},
		{goal: "half(X, Y)", table: "x;note\n1,5; a\u0301 \n", want: "x;note;Y;degree;error\n1,5; a\u0301 ;0,75;1,0;\n"},
		{goal: "half(X, Y)", table: "x,list\n3,\"1,2\"\n", want: "x,list,Y,degree,error\n3,\"1,2\",1.5,1.0,\n"},
		{goal: "same(X, Y)", table: "x\n12345678901.23\n", want: "x,Y,degree,error\n12345678901.23,12345678901.23,1.0,\n"},
		{goal: "same(A, _)", table: "a,b\n\"x\" ,5\" disk\n\"y\",\"two\r\nlines\"\n", want: "a,b,degree,error\nx,\"5\"\" disk\",1.0,\n\"y\",\"two\nlines\",1.0,\n"},
		{goal: "same(A, _)", table: "a,b\nx\ny,1,2\n", want: "a,b,degree,error\n" +
			"x,,,\"t:2:1: this row is short: got 1 cell, want 2 as in the header\"\n" +
			"y,\"1,2\",,\"t:3:5: this row is long: got 3 cells, want 2 as in the header; put a value that holds ',' in \"\"double quotes\"\"\"\n"},
		{goal: "path(From, To)", table: "from\nb\nc\n", options: score.Options{Best: true}, want: "from,To,degree,error\nb,a,0.8,\nc,,0.0,\n"},
		{goal: "same(A, _)", table: "a\n\xe9\n", options: score.Options{MarkUTF8: true}, want: "\ufeffa,degree,error\né,1.0,\n"},
	} {
		var out strings.Builder
		must(t, open(t, p, c.goal, strings.NewReader(c.table), c.options).WriteCSV(t.Context(), &out))
		if out.String() != c.want {
			t.Errorf("%s on %q: got\n%s\nwant\n%s", c.goal, c.table, &out, c.want)
		}
	}
}

func TestDegreeIsTheSupremum(t *testing.T) {
	p := parse(t, ":- lattice(powerset([a, b, c])).\nmay(x, one) <- [a].\nmay(x, two) <- [b].")
	rows := rowsOf(t, open(t, p, "may(Who, How)", strings.NewReader("who\nx\ny\n"), score.Options{}))
	if got := fmt.Sprint(p.Format(rows[0].Degree), rows[0].Results, p.Format(rows[1].Degree), rows[1].Results); got != "[a,b][one][][<nil>]" {
		t.Errorf("got %s", got)
	}
}

func TestAnErrorNamesTheCellAtFault(t *testing.T) {
	p := parse(t, rules)
	for _, c := range []struct{ goal, row, want string }{
		{"fit(A, B) & same(C, _)", "5,,", "t:2:3: the cell in column b is empty: is/2: type error"},
		{"same(A, _) & fit(C, B)", ",5,", "t:2:4: the cell in column c is empty"},
		{"same(A, _) & fit(C, B)", "n/a,n/a,1", "t:2:5: the cell in column b is the text 'n/a'"},
		{"same(A, _) & fit(C, B)", "0,0,0", "t:2:5: the cell in column c is 0: is/2: evaluation error"},
		{"weigh(B) & same(A, _)", "1.5,1.5,", "t:2:5: the cell in column b is 1.5"},
		{"X is sqrt(B) + A", "-1,-1,", "t:2:4: the cell in column b is -1"},
		{"same(A, _)", "#N/A,,", "t:2:1: the cell in column a is the spreadsheet error #N/A"},
		{"X is C / (A - B)", "5,5,0", "t:2:1: is/2: evaluation error"},
		{"same(A, _) & X is foo", "foo,1,1", "t:2:1: is/2: type error"},
	} {
		rows := rowsOf(t, open(t, p, c.goal, strings.NewReader("a,b,c\n"+c.row), score.Options{}))
		if err := rows[0].Err; err == nil || !strings.HasPrefix(err.Error(), c.want) || rows[0].Degree != nil {
			t.Errorf("%s on %s: got %v, want %s", c.goal, c.row, err, c.want)
		}
	}
}

func TestColumnsAreMatchedOrRefused(t *testing.T) {
	p := parse(t, rules)
	for _, c := range []struct {
		table   string
		columns map[string]string
		want    string
	}{
		{table: "income,dept\n1,2\n", want: "t:1:8: Debt matches no heading, and is a result; if it is column dept, give --column Debt=dept"},
		{table: "income,Monthly debt\n1,2\n", want: "give --column Debt='Monthly debt'"},
		{table: "x,y\n1,2\n", want: "no variable of the goal matches a heading"},
		{table: "income,debt,DEBT\n1,2,3\n", want: `t:1:13: Debt matches two columns, "debt" and "DEBT"`},
		{table: "income,debt,DEBT\n1,2,3\n", columns: map[string]string{"Debt": "DEBT"}, want: "<nil> []"},
		{table: "income,debt\n1,2\n", columns: map[string]string{"Dept": "debt"}, want: "the goal has no variable Dept; did you mean Debt?"},
		{table: "income,debt\n1,2\n", columns: map[string]string{"Debt": "owed"}, want: `--column Debt: no column is headed "owed"`},
		{table: "income;debt\n900;0,5\n4.200;1\n", want: "t:3:1: 4.200 could be 4.200 or 4200, and the rest of column income does not tell; give --decimal"},
		{table: "income;debt;other\n900;1;4.200\n", want: "<nil> []"},
	} {
		scorer, err := score.New(t.Context(), p, "fit(Income, Debt)", score.Table{Name: "t", Data: strings.NewReader(c.table)}, score.Options{Columns: c.columns})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(err, scorer.Warnings())
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.table, got, c.want)
		}
	}
}

func TestLimitsHoldForEachRow(t *testing.T) {
	p := parse(t, rules)
	table := "n\n" + strings.Repeat("10\n", 200) + "100000\n10\n"
	for goal, c := range map[string]struct {
		limits limit.Limits
		want   error
	}{
		"count(N)":    {limit.Limits{Steps: 100}, limit.ErrSteps},
		"grow(N, [])": {limit.Limits{Memory: 1 << 20}, limit.ErrMemory},
	} {
		scorer := open(t, p, goal, strings.NewReader(table), score.Options{Limits: c.limits})
		rows := rowsOf(t, scorer)
		if count, failed := scorer.Count(); count != 202 || failed != 1 || !errors.Is(rows[200].Err, c.want) {
			t.Errorf("%s: got %d rows, %d failed, and %v", goal, count, failed, rows[200].Err)
		}
	}
	// This row needs more than a worker's share of the memory, and less than all.
	rows := rowsOf(t, open(t, p, "grow(N, [])", strings.NewReader("n\n100000\n"), score.Options{Limits: limit.Limits{Memory: 16 << 20}}))
	must(t, rows[0].Err)
}

func TestConcurrentRowsKeepTheirOrder(t *testing.T) {
	const count = 20_000
	var table strings.Builder
	bench.WriteApplications(&table, count)
	done := 0
	options := score.Options{Progress: func(rows, _ int) { done = rows }}
	for i, row := range rowsOf(t, open(t, credit(t), retail, stream(table.String()), options)) {
		if row.Cells[0] != fmt.Sprintf("%07d", i) || row.Line != i+2 || row.Err != nil {
			t.Fatalf("row %d is %+v", i, row)
		}
	}
	if done != count {
		t.Errorf("progress ended at %d", done)
	}
}

// endless is a stream that repeats a row for ever.
type endless string

func (row endless) Read(into []byte) (n int, _ error) {
	for n+len(row) <= len(into) || n == 0 && len(into) > 0 {
		n += copy(into[n:], row)
	}
	return n, nil
}

func TestRowsComeBeforeTheTableEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	scorer := open(t, parse(t, rules), "same(A, _)", io.MultiReader(strings.NewReader("a\n"), endless("x\n")), score.Options{})
	var ended error
	for row, err := range scorer.Rows(ctx) {
		ended = cmp.Or(err, row.Err)
		if row.Line == 1000 {
			cancel()
		}
	}
	if !errors.Is(ended, context.Canceled) {
		t.Errorf("got %v, want the error of the context", ended)
	}
}

func TestALateCellOfAStreamIsNotGuessed(t *testing.T) {
	table := "a;b\n" + strings.Repeat("1;"+strings.Repeat("x", 1000)+"\n", 300) + "4.200;x\n"
	rows := rowsOf(t, open(t, parse(t, rules), "half(A, _)", stream(table), score.Options{}))
	if err := rows[300].Err; err == nil || !strings.Contains(err.Error(), "--decimal") {
		t.Errorf("got %v, want an error that names --decimal", err)
	}
}

func TestWriteWorkbook(t *testing.T) {
	const table = "zip,amount,code,note\n02134,\"$1,200.50\",1E5,=1+1\n"
	var data bytes.Buffer
	must(t, open(t, parse(t, rules), "half(Amount, Half) & 0.5", strings.NewReader(table), score.Options{}).WriteWorkbook(t.Context(), &data))
	book, err := excelize.OpenReader(&data)
	must(t, err)
	shown, err := book.GetRows("Sheet1")
	must(t, err)
	stored, err := book.GetRows("Sheet1", excelize.Options{RawCellValue: true})
	must(t, err)
	const want = "[[zip amount code note Half degree error] [02134 $1,200.50 1E5 =1+1 600.25 0.5]] 1200.5"
	if got := fmt.Sprint(shown, " ", stored[1][1]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnyTextGivesAnErrorOrAWellFormedTable(t *testing.T) {
	p := parse(t, rules)
	pieces := []string{"a", "b", "degree", ",", ",", ",", "\n", "\n", `"`, `"`, " ", "\u00a0", "1", "200", ".", "-", "(", ")", "$", "%", "e", "\r", "\xe9", "Total", "#"}
	scored := 0
	property.Check(t, 300, func(s *property.Source) error {
		text := s.Pick("", "a,b\n", "a,b,\n")
		for range s.IntN(40) {
			text += s.Pick(pieces...)
		}
		table := program.Table{Predicate: "t", Source: program.Source{Name: "t", Data: []byte(text)}}
		if _, err := program.Load(nil, program.Options{Tables: []program.Table{table}}); err != nil && !strings.HasPrefix(err.Error(), "t:") {
			return fmt.Errorf("%q: the error has no place: %w", text, err)
		}
		scorer, err := score.New(t.Context(), p, "half(A, Half) & same(B, _)", score.Table{Name: "t", Data: strings.NewReader(text)}, score.Options{})
		if err != nil {
			return nil
		}
		var out bytes.Buffer
		if err := scorer.WriteCSV(t.Context(), &out); err != nil {
			return fmt.Errorf("%q: %w", text, err)
		}
		records, err := csv.NewReader(&out).ReadAll()
		if rows, _ := scorer.Count(); err != nil || len(records) != rows+1 {
			return fmt.Errorf("%q: got %q, %v for %d rows", text, records, err, rows)
		}
		scored += len(records) - 1
		scorer, _ = score.New(t.Context(), p, "same(A, _)", score.Table{Data: strings.NewReader(text)}, score.Options{})
		if scorer == nil {
			return nil
		}
		return scorer.WriteWorkbook(t.Context(), io.Discard)
	})
	if scored == 0 {
		t.Error("no row was scored")
	}
}

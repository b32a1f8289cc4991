package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/load/sheet/xlsx"
)

// A tableCase is a table, and the facts or the error that it gives.
type tableCase struct {
	text   string
	layout Layout
	rules  string
	want   string
	// warns is how the one warning starts, or "" for none.
	warns string
}

func check(t *testing.T, cases []tableCase) {
	t.Helper()
	for _, c := range cases {
		got, warnings := describe(readFacts(c.text, c.layout, c.rules))
		if _, facts, isRead := strings.Cut(got, "). "); isRead && strings.HasPrefix(got, ":- dynamic") {
			got = facts
		} else if strings.HasPrefix(got, c.want) {
			got = c.want
		}
		if got != c.want || !strings.HasPrefix(warnings, c.warns) || c.warns == "" && warnings != "" || strings.Contains(warnings, "\n") {
			t.Errorf("%.80q:\n got %s\nwant %s\n got warnings %s\nwant %s", c.text, got, c.want, warnings, c.warns)
		}
	}
}

func TestNoRowIsDroppedWithoutAWord(t *testing.T) {
	const margin = "t:1:11: column 3 has values and no heading"
	check(t, []tableCase{
		{text: ",town\nana,paris\nbob,rome\n", want: "p(ana, paris). p(bob, rome).", warns: "t:1:1: line 1 is taken for the header, with a blank corner"},
		{text: ",town\n0,paris\n1,rome\n", want: "p(0, paris). p(1, rome)."},
		{text: ",km\nana,n/a\nbob,2\n", want: "p(ana, 'n/a'). p(bob, 2).", warns: "t:1:1: line 1 is taken for the header, with a blank corner"},
		{text: ",Report\nname,km\nana,1\n", want: "p(ana, 1).", warns: "t:2:1: line 2 is taken"},
		{text: ",Report\n,\nname,town\nana,paris\n", want: "p(ana, paris).", warns: "t:3:1: line 3 is taken"},
		{text: "Made,,today\n,,\na,b,c\nx,,z\n", want: "p(x, '', z).", warns: "t:3:1: line 3 is taken"},
		{text: "Big report,\nDraft,\n,\na,b\n,x\n,y\n,z\n", want: "p('', x). p('', y). p('', z).", warns: "t:4:1: line 4 is taken"},
		{text: "a,,c\nx,y,z\n", want: "p(x, y, z).", warns: "t:1:3: column 2 has values and no heading"},
		{text: "By,me\nOn,monday\n\na,b\nx,1\n", want: "p('On', monday). p(a, b). p(x, 1).", warns: "t:4:1: this row has text where the next ones have numbers"},
		{text: ",a,b\n\nx,y,z\nu,v,w\n", want: "p(x, y, z). p(u, v, w)."},
		{text: ",degree\nana,0.5\n", want: "p(ana) with 0.5."},
		{text: "name,town,\nana,x,\n,,\nbob,y,late\ncid,z,\n", want: "p(ana, x, ''). p(bob, y, late). p(cid, z, '').", warns: margin},
		{text: "name,town,\nana,x,\nbob,degree,late\ncid,z,\n", want: "p(ana, x, ''). p(bob, degree, late). p(cid, z, '').", warns: margin},
		{text: "name,\nana,\nbob,late\ncid,\n", want: "p(ana, ''). p(bob, late). p(cid, '').", warns: "t:1:6: column 2 has values"},
		{text: "Report,\n,\na,b\nx,y\n", want: "p(x, y).", warns: "t:3:1: line 3 is taken for the header, below 1 row of titles"},
		{text: ",Report,\n,a,b\n,x,y\n", want: "p(x, y).", warns: "t:2:1: line 2 is taken"},
		{text: "By,me,\nOn,monday,\nFor,you,\n,,\na,b,c\nx,y,z\nu,v,w\n", want: "p(x, y, z). p(u, v, w).", warns: "t:5:1: line 5 is taken"},
		{text: "Who,What,\nname,km,cost\nx,1,2\n", want: "p(x, 1, 2).", warns: "t:2:1: line 2 is taken"},
		{text: "Report\na,b\nx\nu,v\nu,v\n", want: "t:3:1: this row is short: got 1 cell, want 2 as in the header\nt:2:1: note: line 2 is taken for the header"},
		{text: "a,b\nc,d\nx,y\n", layout: Layout{Header: 2}, want: "p(x, y)."},
		{text: "a,b\n\nx,y\n", layout: Layout{Header: 2}, want: "t has no header on line 2"},
		{text: "a,2024\nx,1\n", want: "t:1:3: got the number 2024, want the name of a column; a table starts with a header row, and if this is it, give --header 1"},
		{text: "a,b\n-,km\nx,1\ny,2\n", want: "p(-, km). p(x, 1). p(y, 2).", warns: "t:2:1: this row has text where the next ones have numbers"},
	})
}

func TestTotalsAndFooters(t *testing.T) {
	const rows, facts = "a,b\nx,1\ny,2\n", "p(x, 1). p(y, 2)."
	check(t, []tableCase{
		{text: rows + "Grand total,3\n", want: facts + " p('Grand total', 3).", warns: "t:4:1: this row looks like a row of totals, and is read as data"},
		{text: rows + ",3\n", want: facts + " p('', 3).", warns: "t:4:1: this row looks like a row of totals"},
		{text: rows + "Source: us,\n", want: facts + " p('Source: us', '').", warns: "t:4:1: this row looks like a footer, and is read as data"},
		{text: rows + "\nExported today\n", want: facts, warns: "t:5:1: this row looks like a footer and cannot be a fact, so it is left out"},
		{text: rows + "Ann Lee\n", want: "t:4:1: this row is short"},
		{text: rows + "z,\n", want: facts + " p(z, '')."},
		{text: "a,b\nTotal,1\ny,2\n", want: "p('Total', 1). p(y, 2)."},
	})
}

func TestQuotes(t *testing.T) {
	long := strings.Repeat("line\n", 30_000) + "end"
	check(t, []tableCase{
		{text: "a,b\n\"x\" ,\"y, z\"\u00a0\n", want: "p(x, 'y, z')."},
		{text: "a,b\n\"Best\" hotels,\"x\"\n", want: `p('"Best" hotels', x).`},
		{text: "a,b\n\"say \"hi\" twice\",x\n", want: `p('say "hi" twice', x).`},
		{text: "\"a\"\t\"b\"\n\"x\"\t\"y\"\"\"\n", want: `p(x, 'y"').`},
		{text: "a,b\nx,\"y\nu,\"v\"\n", want: "t:2:1: a quoted cell in this row is not closed"},
		{text: "a,b\nx,\"" + long + "\"\ny\nz,z\n", want: "t:30003:1: this row is short"},
	})
}

func TestDecimalMarkGoesByColumn(t *testing.T) {
	const guessed = "could be 4.200 or 4200, and the rest of column b does not tell; it is read as "
	check(t, []tableCase{
		{text: "a;b\nx;4.200\n", want: "p(x, 4.2).", warns: "t:2:3: 4.200 " + guessed + "4.200, unless you give --decimal"},
		{text: "a;b\n0,5;4.200\n", want: "p(0.5, 4200).", warns: "t:2:5: 4.200 " + guessed + "4200"},
		{text: "a;b\nx;4.200\n", layout: Layout{Decimal: "comma"}, want: "p(x, 4200)."},
		{text: "a;b\nx;4.200\ny;1.213.500\n", want: "p(x, 4200). p(y, 1213500)."},
		{text: "a;b\n0,5;4.200\n0,5;1.25\n", want: "p(0.5, 4.2). p(0.5, 1.25)."},
		{text: "a,b\nx,4.200\n", want: "p(x, 4.2)."},
		{text: "a;b\nx;1.200E+03\n", want: "p(x, 1200.0)."},
		{text: "a,b\nx,\"4,200\"\ny,\"1,213,500\"\n", want: "p(x, 4200). p(y, 1213500)."},
		{text: "a,b\n0.5,\"4,200\"\n", want: "p(0.5, 4200).", warns: "t:2:5: 4,200 could be"},
		{text: "a,degree\n\"4,200\",\"0,5\"\n", want: "p(4.2) with 0.5.", warns: "t:2:1: 4,200 could be"},
		{text: "a,b\n\"1,2\",\"4,200\"\n", want: "t:2:7: 4,200 could be 4200 or 4.200, and the rest of column b does not tell; give --decimal"},
		{text: "a,b\n\"1,2\",\"4,200\"\n", layout: Layout{Decimal: "point"}, want: "p('1,2', 4200).", warns: "t:2:1: 1,2 is read as an atom"},
		{text: "a;b\nx;1.5\ny;2,5\n", want: "p(x, 1.5). p(y, 2.5).", warns: "t:3:3: 2,5 is read as 2.5, though column b also has decimal points"},
		{text: "a;b\nx;1.5\n", layout: Layout{Decimal: "comma"}, want: "p(x, 1.5).", warns: "t:2:3: 1.5 is read as 1.5, though"},
		{text: "a;b\nx;12.345.678\n", want: "p(x, '12.345.678').", warns: "t:2:3: 12.345.678 is read as an atom; if it is the number 12345678"},
		{text: "a\n12,5\n13\n", layout: Layout{Decimal: "comma"}, want: "p(12.5). p(13)."},
	})
}

func TestCellsThatMayBeMeantOtherwise(t *testing.T) {
	check(t, []tableCase{
		{text: "zip code\n02134\n007\n", want: "p(2134). p(7).", warns: "t:2:1: 02134 is read as the number 2134; to keep it as it is written, give --text 'zip code'"},
		{text: "tel\n+4912\n", want: "p(4912).", warns: "t:2:1: +4912 is read as the number 4912"},
		{text: "Zip Code,b\n02134,TRUE\n", layout: Layout{Text: []string{"zip_code", "b"}}, want: "p('02134', 'TRUE')."},
		{text: "code\n1\n", layout: Layout{Text: []string{"coda"}}, want: `t:1:1: --text: no column is headed "coda"; did you mean code?`},
		{text: "a,b\nx,1\ny,(2)\n", want: "p(x, 1). p(y, '(2)').", warns: `t:3:3: "(2)" is read as an atom, though the column b holds numbers`},
		{text: "a,b\nx,1\ny,e\n", want: "p(x, 1). p(y, e).", warns: "t:3:3: the cell in column b is the text 'e'"},
		{text: "a\n#N/A\n", want: "p('#N/A').", warns: "t:2:1: the cell in column a is the spreadsheet error #N/A"},
		{text: "a\nHouse\nhouse\n", rules: "q <- p(house).", want: "p('House'). p(house).", warns: "t:2:1: this cell is read as 'House', which does not match the program's house"},
		{text: "a\nHouse\n", rules: "q <- p(house) | p('House').", want: "p('House')."},
		{text: "a\n12.0\n", rules: "q(12).", want: "p(12.0).", warns: "t:2:1: this cell is read as 12.0, which does not match the program's 12"},
		{text: "a\n1.10\n", rules: "q('1.10').", want: "p(1.1).", warns: "t:2:1: this cell is read as 1.1, which does not match the program's '1.10'; to keep it as it is written, give --text a"},
		{text: "a\n12.0\n1.0\n", rules: "q(X, range(1, 12)) <- X > 12 & 1.", want: "p(12.0). p(1.0)."},
		{text: "a\nTRUE\nFALSE\nTrue\n", want: "p(true). p(false). p('True')."},
		{text: "a\nTRUE\nFALSE\n", rules: "q <- p('TRUE').", want: "p('TRUE'). p('FALSE')."},
		{text: "a\nTrue\n", rules: "q <- p(false).", want: "p(true)."},
		{text: "a,degree,w\nx,PhD,0.5\n", layout: Layout{DegreeColumn: "W"}, want: "p(x, 'PhD') with 0.5."},
	})
}

func TestAmounts(t *testing.T) {
	for cell, want := range map[string]string{
		"$1,200.00": "1200", "1.200,00 €": "1200", "(3.5)": "-3.5", "($1,200.50)": "-1200.5", "$ (3.50)": "-3.5", "-£5": "-5", "R$ -5": "-5",
		"3.50-": "-3.5", "CHF 1'200.50": "1200.5", "12 kr.": "12", "Rs. 12": "12", "$.5": "0.5", "$ -": "0", "(35%)": "-0.35", "￥１２": "12",
		"10-": "", "EUR1": "", "7 km": "", "(555) 123": "", "(-3)": "", "$5 $": "", "$5%": "", "-": "", "(3": "", "1-2": "", "$1-$2": "",
	} {
		got := ""
		if n, ok := readAmount(cell); ok {
			number, _ := n.value(n.asFraction())
			got = fmt.Sprint(numericValue(number))
			got = strings.TrimSuffix(got, " true")
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", cell, got, want)
		}
	}
}

func workbook(t *testing.T, rows ...[]xlsx.Cell) string {
	var data bytes.Buffer
	w, err := xlsx.NewWriter(&data)
	for _, row := range rows {
		err = cmp.Or(err, w.Add(row))
	}
	if err := cmp.Or(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestCellsOfAWorkbookKeepTheirTypes(t *testing.T) {
	text := func(s string) xlsx.Cell { return xlsx.Cell{Kind: xlsx.Text, Text: s} }
	number := func(x float64) xlsx.Cell { return xlsx.Cell{Kind: xlsx.Number, Text: fmt.Sprint(x), Value: x} }
	header := []xlsx.Cell{text("a"), text("b"), text("degree")}
	yes := xlsx.Cell{Kind: xlsx.Boolean, Text: "TRUE"}
	check(t, []tableCase{
		{text: workbook(t, header, []xlsx.Cell{text("02134"), number(4.125), number(0.5)}, []xlsx.Cell{yes, number(7), text("0,5")}),
			want: "p('02134', 4.125) with 0.5. p(true, 7) with 0.5."},
		{text: workbook(t, []xlsx.Cell{text("Report")}, nil, header[:2], []xlsx.Cell{text("x")}), want: "p(x, '').", warns: "t:3:1: line 3 is taken"},
		{text: workbook(t, header[:1], []xlsx.Cell{number(1)}, []xlsx.Cell{text("2")}), want: "p(1). p('2').", warns: `t:3:1: "2" is stored as text`},
		{text: workbook(t, header, []xlsx.Cell{text("x"), text("y")}), want: "t:2:4: the degree is empty"},
		{text: workbook(t), want: "t:1:1: the table is empty"},
	})
}

func TestLooksLikeTable(t *testing.T) {
	for text, want := range map[string]bool{
		"name,town\nana,paris\n":     true,
		"Report\na;b (km)\nx;1,5\n":  true,
		"p(a, b)\np(c, d)\n":         false,
		"p :- a, b\nq :- c, d\n":     false,
		"p(a, b).\nq(X) <- r(X, Y\n": false,
	} {
		if got := LooksLikeTable("stdin", []byte(text)); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

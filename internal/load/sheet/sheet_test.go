package sheet

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// readFacts returns the clauses that a file gives, with the warnings.
func readFacts(data string, layout Layout, rules string) (*program.Input, error) {
	parsed, err := parser.ParseFile(&ast.File{Text: rules}, parser.Options{})
	if err != nil {
		return nil, err
	}
	constants := NewConstants()
	for _, clause := range parsed.Clauses {
		constants.AddClause(clause)
	}
	in := &program.Input{}
	return in, ReadFacts(in, "p", Source{"t", strings.NewReader(data), layout}, constants)
}

// describe returns the clauses on one line, then the warnings, or else the error.
func describe(in *program.Input, err error) (clauses, warnings string) {
	if err != nil {
		return err.Error(), ""
	}
	var parts, notes []string
	for _, clause := range in.Given {
		parts = append(parts, ast.Printer{}.Clause(clause))
	}
	for _, warning := range in.Warnings {
		notes = append(notes, warning.Error())
	}
	return strings.Join(parts, " "), strings.Join(notes, "\n")
}

func read(text string) string {
	clauses, _ := describe(readFacts(text, Layout{}, ""))
	return clauses
}

func TestFormsOfOneTable(t *testing.T) {
	const want = ":- dynamic(p/2). p(ritz, 1200) with 0.8. p('Old Inn', -2.5) with 0.35."
	for name, text := range map[string]string{
		"clean":              "hotel,km,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"tabs":               "hotel\tkm\tdegree\nritz\t1200\t0.8\nOld Inn\t-2.5\t0.35",
		"semicolons":         "hotel;km;degree\nritz;1200;0,8\nOld Inn;-2,5;0,35\n",
		"quoted commas":      "hotel,km,degree\nritz,1200,\"0,8\"\nOld Inn,\"-2,5\",\"0,35\"\n",
		"percentages":        "hotel;km;DEGREE\nritz;1200;80%\nOld Inn;-2,5;35,0 %\n",
		"degree first":       "Degree,hotel,km\n.8,ritz,+1200\n3.5E-1,Old Inn,−2.5\n",
		"title":              "Hotels\nhotel,km,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"padded title":       "Hotels, by distance;;\n;;\nhotel;km;degree\nritz;1200;0,8\nOld Inn;-2,5;0,35\n",
		"title with a comma": "Hotels, by distance\nhotel,km,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"title with a year":  "Hotels, by distance, 2024\nhotel,km,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"a fuller title":     "Hotels, near, far, all\nhotel,km,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"year as heading":    "hotel,2024,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"quoted title":       "\"Best\" hotels\nhotel,km,degree\nritz,1200,0.8\nOld Inn,-2.5,0.35\n",
		"empty rows":         "\nhotel,km,degree\n\nritz,1200,0.8\n , ,\n  \nOld Inn,-2.5,0.35\n,,\n",
		"empty columns":      ",hotel,km,degree,\n,ritz,1200,0.8,\n,Old Inn,-2.5,0.35\n",
		"spaces and quotes":  "\"hotel\", km , degree\n\"ritz\", \"1200\", 0.8\n Old Inn ,-2.5 ,0.35\n",
		"stated separator":   "sep=;\nhotel;km;degree\nritz;1200;0.8\nOld Inn;-2.5;0.35\n",
		"thousands commas":   "hotel,km,degree\nritz,\"1,200\",0.8\nOld Inn,-2.5,0.35\n",
		"thousands points":   "hotel;km;degree\nritz;1.200;0,8\nOld Inn;-2,5;0,35\n",
		"thousands spaces":   "hotel;km;degree\nritz;1 200;0,8\nOld Inn;-2,5;0,35\n",
	} {
		if got := read(text); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestOtherTables(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n":                              ":- dynamic(p/2).",
		"a,b\nx,\nX,degree\n":                ":- dynamic(p/2). p(x, ''). p('X', degree).",
		"a,b\n\nx,degree\ny,none\n":          ":- dynamic(p/2). p(x, degree). p(y, none).",
		"Made, today\n\na,b,c\nx,y,z\n":      ":- dynamic(p/3). p(x, y, z).",
		"name\n\nx\ny;z\n\"u, v\"\n":         ":- dynamic(p/1). p(x). p('y;z'). p('u, v').",
		"All names\n\nname\nx\n":             ":- dynamic(p/1). p(x).",
		"a;b\nx, y;1,200\n":                  ":- dynamic(p/2). p('x, y', 1.2).",
		"a,b\n5\" disk,z\nx,\"two\nlines\"":  `:- dynamic(p/2). p('5" disk', z). p(x, 'two\nlines').`,
		"a,b\n192.168.100.200,612 345 678\n": ":- dynamic(p/2). p('192.168.100.200', '612 345 678').",
		"a,b\n2024-01-02,NaN\n0x1F,1_0\n":    ":- dynamic(p/2). p('2024-01-02', 'NaN'). p('0x1F', '1_0').",
		"a,b\n12345678901234567890,1e3\n":    ":- dynamic(p/2). p(12345678901234567890, 1000.0).",
		"a;degree\nx;i(0.2, 0.5)\ny;High\n":  ":- dynamic(p/1). p(x) with i(0.2, 0.5). p(y) with 'High'.",
		"a,b\nx,1\ny,(2)\n":                  `:- dynamic(p/2). p(x, 1). p(y, '(2)').`,
	} {
		if got := read(text); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestBadTables(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "t:1:1: the table is empty",
		"x,0.8\ny,0.5\n":             "t:1:3: got the number 0.8, want the name of a column",
		"degree,a,Degree\n":          "t:1:10: a second column is headed Degree",
		"a,degree\nx,0.5\n\ny,\n":    "t:4:3: the degree is empty",
		"a,b,degree\nx,0.5\n":        "t:2:1: this row is short: got 2 cells, want 3",
		"a,degree\nx,0,5\n":          "t:2:5: this row is long: got 3 cells, want 2",
		"a,degree,\nx,0,5\n":         "t:2:5: this row is long",
		"a,b\nx\ny\nz\n":             "t:2:1: this row is short",
		"a,b\nx,y\n\nx,y,z\n":        "t:4:5: this row is long",
		"a\nx\ny,z\nw\n":             "t:3:3: this row is long",
		"a,b\nx,y\nu,\"v\nw,z\n":     "t:3:1: a quoted cell in this row",
		"a,b\nx,\"1,200\"\n":         "t:2:3: 1,200 could be 1200 or 1.200",
		"a,b\n\"two\nrows\",1e999\n": "t:3:7: this number is too large",
	} {
		if got := read(text); !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestCell(t *testing.T) {
	for want, term := range map[string]ast.Term{
		"Old Inn": ast.Atom("Old Inn"),
		"-3":      ast.Int(-3),
		"-1.0e-5": ast.Float(-1e-5),
		"'=1+1":   ast.Atom("=1+1"),
		"\t'@A1":  ast.Atom("\t@A1"),
		"a;'+b":   ast.Atom("a;+b"),
		"'-a":     ast.New("-", ast.Atom("a")),
		"'-1 + 2": ast.New("+", ast.Int(-1), ast.Int(2)),
	} {
		if got := Cell(program.AnswerPrinter{}, term); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// FuzzRead checks that any text gives an error, or facts of the declared arity.
func FuzzRead(f *testing.F) {
	f.Add("Title;;\na;b;degree\n\"x\"\"\";1.200,5;80%\n5\" disk;-1e3;i(0,1)\n")
	f.Add("sep=,\nname\n\nx\n")
	f.Fuzz(func(t *testing.T, text string) {
		facts, err := readFacts(text, Layout{}, "")
		if err != nil {
			return
		}
		arity := ast.Args(ast.Args(facts.Given[0].(*ast.Directive).Goal)[0])[1]
		for _, clause := range facts.Given[1:] {
			if head := clause.(*ast.Rule).Head; ast.Int(len(ast.Args(head))) != arity || !ast.Ground(head) {
				t.Errorf("got %s, want a ground fact of arity %v", ast.Format(head), arity)
			}
		}
	})
}

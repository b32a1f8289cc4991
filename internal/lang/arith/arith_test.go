package arith_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// value returns the value of an expression, or its formal error, as source text.
func value(t *testing.T, text string) string {
	t.Helper()
	term, _, err := parser.ParseTerm(&ast.File{Name: "test", Text: text}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	n, err := arith.Eval(term, nil)
	if fault, ok := errors.AsType[*arith.Error](err); ok {
		return ast.Format(fault.Formal)
	}
	return ast.Format(n.Term())
}

func TestEval(t *testing.T) {
	const tooLarge = "resource_error(integer_size)"
	for text, want := range map[string]string{
		"6 / 3": "2", "7 / 2": "3.5", "6 / 3.0": "2.0", "10 ** 400 / 10 ** 399": "10", "(10 ** 400 + 1) / (4 * 10 ** 399)": "2.5",
		"-7 // 2": "-3", "-7 div 2": "-4", "-7 mod 2": "1", "-7 rem 2": "-1", "7 mod -2": "-1",
		"2 ** 3": "8", "2 ** -1": "0.5", "2.0 ** 3": "8.0", "2 ^ 64": "18446744073709551616", "-1 ^ -3": "-1", "0 ^ 0": "1",
		"min(1, 0.5)": "0.5", "max(2, 1.5)": "2", "abs(-3)": "3", "sign(-2.5)": "-1.0", "gcd(-12, 18)": "6",
		"round(2.5)": "3", "round(-2.5)": "-3", "truncate(-2.7)": "-2", "floor(-2.1)": "-3", "ceiling(1.0e20)": "100000000000000000000",
		"float(1)": "1.0", "sqrt(16)": "4.0", "log(2, 8)": "3.0", "float_fractional_part(-1.5)": "-0.5", "cos(pi)": "-1.0",
		`5 /\ 3`: "1", `5 \/ 3`: "7", "5 xor 3": "6", `\ 5`: "-6", "1 << 64": "18446744073709551616", "-9 >> 1": "-5", "msb(1000)": "9",
		"-(min_integer)": "9223372036854775808", "min(inf + 1, 3)": "3",
		"'$difference'(0.1 + 0.2, 0.3)": "0.0", "'$sum'(1.0e-30, 0.0)": ast.Format(ast.Float(1e-30)),

		"X + 1": "instantiation_error", "foo(1)": "type_error(evaluable, foo/1)",
		"1.5 // 1": "type_error(integer, 1.5)", "2 ^ -1": "type_error(float, 2)",
		"1 / 0": "evaluation_error(zero_divisor)", "1 mod 0": "evaluation_error(zero_divisor)", "0.0 / 0": "evaluation_error(undefined)",
		"sqrt(-1)": "evaluation_error(undefined)", "log(0)": "evaluation_error(undefined)", "round(inf)": "evaluation_error(undefined)",
		"1.0e308 * 10": "evaluation_error(float_overflow)", "float(10 ** 400)": "evaluation_error(float_overflow)",
		"9 ** (9 ** 12)": tooLarge, "2 ** (10 ** 30)": tooLarge, "1 << (10 ** 30)": tooLarge, "(1 << 4000000) * (1 << 4000000)": tooLarge,
		"1 ** (10 ** 30)": "1", "0 << (10 ** 30)": "0",
	} {
		if got := value(t, text); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

// The quick paths for small integers must agree with math/big at their edges.
func TestEdgesOfSmallIntegers(t *testing.T) {
	edges := []int64{0, 1, -1, 2, -3, 1 << 31, -1 << 32, 3037000500, math.MaxInt64, math.MaxInt64 - 1, math.MinInt64, math.MinInt64 + 1}
	for name, exact := range map[string]func(z, x, y *big.Int) *big.Int{
		"+": (*big.Int).Add, "-": (*big.Int).Sub, "*": (*big.Int).Mul, "//": (*big.Int).Quo, "rem": (*big.Int).Rem,
		"gcd": func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) },
	} {
		for _, x := range edges {
			for _, y := range edges[1:] {
				got, err := arith.Binary(name)(arith.Int(x), arith.Int(y))
				if want := ast.Integer(exact(new(big.Int), big.NewInt(x), big.NewInt(y))); err != nil || !ast.Equal(got.Term(), want) {
					t.Errorf("%d %s %d is %s (%v), want %s", x, name, y, ast.Format(got.Term()), err, ast.Format(want))
				}
			}
		}
	}
}

func TestComparisonIsExact(t *testing.T) {
	huge := arith.Big(new(big.Int).Lsh(big.NewInt(1), 2000))
	ascending := []arith.Number{arith.Float(math.Inf(-1)), arith.Int(0), arith.Float(1 << 53), arith.Int(1<<53 + 1), arith.Float(math.MaxFloat64), huge, arith.Float(math.Inf(1))}
	for i, a := range ascending {
		for j, b := range ascending {
			if arith.Less.Holds(a, b) != (i < j) {
				t.Errorf("number %d < number %d is not %t", i, j, i < j)
			}
		}
	}
	nan := arith.Float(math.NaN())
	if differs, _ := arith.LookupComparison(`=\=`); arith.Equal.Holds(nan, nan) || !differs.Holds(nan, nan) {
		t.Error("NaN equals itself")
	}
}

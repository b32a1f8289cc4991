package govalue

import (
	"reflect"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Package eval tests values that go through a goal and come back.

func TestFunctorsAreInSnakeCase(t *testing.T) {
	for name, want := range map[string]string{"App": "app", "LoanRequest": "loan_request", "HTTPRequest": "http_request", "userID": "user_id", "Old_Name": "old_name"} {
		if got := snakeCase([]rune(name)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

type Audit struct{ By string }

type loan struct {
	Audit
	Amount int `fuzzpe:"Sum"`
	Note   int `fuzzpe:"-"`
}

func TestAStructIsItsFieldsInOrder(t *testing.T) {
	got, err := NewCodec().Encode(reflect.ValueOf(loan{Audit{"ana"}, 3, 4}), &Field{})
	if err != nil || ast.Format(got) != "loan(ana, 3)" {
		t.Errorf("got %v, %v; want loan(ana, 3)", got, err)
	}
	if fields, _ := Fields(reflect.TypeFor[*loan]()); len(fields) != 2 || fields[0].Name != "By" || fields[1].Name != "Sum" {
		t.Errorf("got the fields %v, want By and Sum", fields)
	}
}

func TestDecodeSaysWhatDoesNotFit(t *testing.T) {
	list := func(items ...ast.Term) ast.Term { return ast.List(items, ast.Nil) }
	pair := ast.New(pairFunctor, ast.Atom("a"), ast.Int(1))
	for _, c := range []struct {
		term ast.Term
		into reflect.Type
		want string
	}{
		{ast.Float(2), reflect.TypeFor[int](), "got 2.0, want int"},
		{ast.Int(-1), reflect.TypeFor[uint](), "got -1, want uint"},
		{list(ast.Int(1)), reflect.TypeFor[[2]int](), "got [1], want a list for [2]int"},
		{list(pair, pair), reflect.TypeFor[map[string]int](), "the key a comes twice"},
		{list(ast.New("loan", ast.Int(1), ast.Int(2))), reflect.TypeFor[[]loan](), "index 0: field By: got 1, want string"},
	} {
		if err := NewCodec().Decode(c.term, reflect.New(c.into).Elem(), &Field{}); err == nil || err.Error() != c.want {
			t.Errorf("%v into %v: got %v, want %s", c.term, c.into, err, c.want)
		}
	}
}

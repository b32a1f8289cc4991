package govalue

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

var (
	errNil     = errors.New("the value is nil")
	errTooDeep = errors.New("the value contains itself, or is nested too deeply")
)

// Encode returns the term for a field of whole, which may point to the struct.
func (c *Codec) Encode(whole reflect.Value, field *Field) (ast.Term, error) {
	if field.path != nil && whole.Kind() == reflect.Pointer {
		if whole.IsNil() {
			return nil, errors.New("the input is nil")
		}
		whole = whole.Elem()
	}
	return c.encode(field.of(whole), 0)
}

func (c *Codec) encode(v reflect.Value, depth int) (ast.Term, error) {
	switch v.Kind() {
	case reflect.Float64:
		return ast.Float(v.Float()), nil
	case reflect.Float32:
		// The float32 nearest to 0.1 is meant as 0.1.
		shortest, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, 32), 64)
		return ast.Float(shortest), nil
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return ast.Int(v.Int()), nil
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		if v.Uint() > math.MaxInt64 {
			return ast.Integer(new(big.Int).SetUint64(v.Uint())), nil
		}
		return ast.Int(v.Uint()), nil
	case reflect.String:
		return ast.Atom(v.String()), nil
	case reflect.Bool:
		return ast.Atom(strconv.FormatBool(v.Bool())), nil
	}
	if depth > maxDepth {
		return nil, errTooDeep
	}
	return c.encodeComposite(v, depth+1)
}

func (c *Codec) encodeComposite(v reflect.Value, depth int) (ast.Term, error) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if v.IsNil() {
			return nil, errNil
		}
		if compound, isTerm := reflect.TypeAssert[*ast.Compound](v); isTerm {
			return compound, nil
		}
		return c.encode(v.Elem(), depth)
	case reflect.Slice, reflect.Array:
		items := make([]ast.Term, v.Len())
		for i := range items {
			var err error
			items[i], err = c.encode(v.Index(i), depth)
			if err != nil {
				return nil, within(fmt.Sprintf("index %d", i), err)
			}
		}
		return ast.List(items, ast.Nil), nil
	case reflect.Map:
		return c.encodeMap(v, depth)
	case reflect.Struct:
		return c.encodeStruct(v, depth)
	}
	return nil, noTerm(v.Type())
}

func (c *Codec) encodeMap(v reflect.Value, depth int) (ast.Term, error) {
	var pairs []ast.Term
	for key, value := range v.Seq2() {
		keyTerm, err := c.encode(key, depth)
		if err != nil {
			return nil, within("a key", err)
		}
		valueTerm, err := c.encode(value, depth)
		if err != nil {
			return nil, within(fmt.Sprintf("key %v", keyTerm), err)
		}
		pairs = append(pairs, ast.New(pairFunctor, keyTerm, valueTerm))
	}
	store := new(subst.Store).ForBuiltins()
	slices.SortFunc(pairs, func(a, b ast.Term) int { return builtin.Compare(store, ast.Args(a)[0], ast.Args(b)[0]) })
	return ast.List(pairs, ast.Nil), nil
}

func (c *Codec) encodeStruct(v reflect.Value, depth int) (ast.Term, error) {
	switch v.Type() {
	case reflect.TypeFor[big.Int]():
		n, _ := reflect.TypeAssert[big.Int](v)
		return ast.Integer(&n), nil
	case reflect.TypeFor[ast.BigInt](), reflect.TypeFor[ast.Var]():
		term, _ := reflect.TypeAssert[ast.Term](v)
		return term, nil
	}
	l, err := c.layoutOf(v.Type())
	if err != nil {
		return nil, err
	}
	args := make([]ast.Term, len(l.fields))
	for i, field := range l.fields {
		args[i], err = c.encode(field.of(v), depth)
		if err != nil {
			return nil, within("field "+field.Name, err)
		}
	}
	return ast.New(l.functor, args...), nil
}

package govalue

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

var errUnbound = errors.New("it is unbound; a pointer or an ast.Term can hold that")

// Decode sets a field of whole, which may be a pointer to the struct, to the value of t.
func (c *Codec) Decode(t ast.Term, whole reflect.Value, field *Field) error {
	if field.path != nil && whole.Kind() == reflect.Pointer {
		if whole.IsNil() {
			whole.Set(reflect.New(whole.Type().Elem()))
		}
		whole = whole.Elem()
	}
	return c.decode(t, field.of(whole), 0)
}

func (c *Codec) decode(t ast.Term, v reflect.Value, depth int) error {
	if reflect.TypeOf(t).AssignableTo(v.Type()) {
		v.Set(reflect.ValueOf(t))
		return nil
	}
	_, unbound := t.(ast.Var)
	switch kind := v.Kind(); {
	case depth > maxDepth:
		return errTooDeep
	case unbound && kind == reflect.Pointer:
		return nil
	case unbound:
		return errUnbound
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return c.decode(t, v.Elem(), depth+1)
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map:
		return c.decodeList(t, v, depth+1)
	case kind == reflect.Struct && v.Type() != reflect.TypeFor[big.Int]():
		return c.decodeStruct(t, v, depth+1)
	case !setAtomic(t, v):
		return mismatch(t, v.Type().String())
	}
	return nil
}

// setAtomic sets v to an atom or a number, and reports whether that fits it.
func setAtomic(t ast.Term, v reflect.Value) bool {
	atom, isAtom := t.(ast.Atom)
	n, isNumber := arith.FromTerm(t)
	small, isSmall := n.Int64()
	isInteger := isNumber && !n.IsFloat()
	switch {
	case isAtom && v.Kind() == reflect.String:
		v.SetString(string(atom))
	case v.Kind() == reflect.Bool && (atom == "true" || atom == "false"):
		v.SetBool(atom == "true")
	case isNumber && v.CanFloat() && !v.OverflowFloat(n.Float64()):
		v.SetFloat(n.Float64())
	case isInteger && isSmall && v.CanInt() && !v.OverflowInt(small):
		v.SetInt(small)
	case isInteger && v.CanUint() && n.BigInt().IsUint64() && !v.OverflowUint(n.BigInt().Uint64()):
		v.SetUint(n.BigInt().Uint64())
	case isInteger && v.Type() == reflect.TypeFor[big.Int]():
		v.Set(reflect.ValueOf(new(big.Int).Set(n.BigInt())).Elem())
	default:
		return false
	}
	return true
}

func (c *Codec) decodeList(t ast.Term, v reflect.Value, depth int) error {
	items, tail := ast.Items(t)
	switch {
	case tail != ast.Nil || v.Kind() == reflect.Array && len(items) != v.Len():
		return mismatch(t, "a list for "+v.Type().String())
	case v.Kind() == reflect.Map:
		return c.decodePairs(items, v, depth)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	}
	for i, item := range items {
		if err := c.decode(item, v.Index(i), depth); err != nil {
			return within(fmt.Sprintf("index %d", i), err)
		}
	}
	return nil
}

func (c *Codec) decodePairs(pairs []ast.Term, v reflect.Value, depth int) error {
	v.Set(reflect.MakeMapWithSize(v.Type(), len(pairs)))
	for _, pair := range pairs {
		sides, isPair := ast.Match(pair, pairFunctor, 2)
		if !isPair {
			return mismatch(pair, "Key-Value")
		}
		key := reflect.New(v.Type().Key()).Elem()
		if err := c.decode(sides[0], key, depth); err != nil {
			return within("a key", err)
		}
		if v.MapIndex(key).IsValid() {
			return fmt.Errorf("the key %s comes twice", abridged(sides[0]))
		}
		value := reflect.New(v.Type().Elem()).Elem()
		if err := c.decode(sides[1], value, depth); err != nil {
			return within("key "+abridged(sides[0]), err)
		}
		v.SetMapIndex(key, value)
	}
	return nil
}

func (c *Codec) decodeStruct(t ast.Term, v reflect.Value, depth int) error {
	l, err := c.layoutOf(v.Type())
	if err != nil {
		return err
	}
	args, fits := ast.Match(t, l.functor, len(l.fields))
	if !fits {
		return mismatch(t, ast.Symbol{Name: l.functor, Arity: len(l.fields)}.String())
	}
	for i, field := range l.fields {
		if err := c.decode(args[i], field.of(v), depth); err != nil {
			return within("field "+field.Name, err)
		}
	}
	return nil
}

func mismatch(got ast.Term, want string) error {
	return fmt.Errorf("got %s, want %s", abridged(got), want)
}

func abridged(t ast.Term) string {
	const compounds = 10
	return ast.Format(builtin.Abridge(t, compounds))
}

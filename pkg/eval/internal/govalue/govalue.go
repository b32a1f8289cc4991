// Package govalue converts between Go values and terms, as [eval.Prepare] describes.
package govalue

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const (
	tagKey = "fuzzpe"
	// pairFunctor joins a key of a map to its value.
	pairFunctor = "-"
	// maxDepth bounds the nesting of a value, and so catches one that contains itself.
	maxDepth = 100_000
)

// A Field is a part of a struct or, with no path, a whole value.
type Field struct {
	Name string
	Type reflect.Type
	// Tagged says that a tag gave the name.
	Tagged bool
	path   []int
}

// Fields returns the exported fields of a struct, or of one that t points to,
// with those of embedded structs in their place. It reports whether t is such a type.
func Fields(t reflect.Type) (fields []Field, isStruct bool) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || isTerm(reflect.PointerTo(t)) || t == reflect.TypeFor[big.Int]() {
		return nil, false
	}
	return appendFields(nil, t, nil), true
}

func appendFields(fields []Field, t reflect.Type, path []int) []Field {
	for i := range t.NumField() {
		field := t.Field(i)
		at := append(slices.Clip(path), i)
		switch tag := field.Tag.Get(tagKey); {
		case tag == "-":
		case field.Anonymous && tag == "" && field.Type.Kind() == reflect.Struct:
			fields = appendFields(fields, field.Type, at)
		case !field.IsExported():
		case tag == "":
			fields = append(fields, Field{Name: field.Name, Type: field.Type, path: at})
		default:
			fields = append(fields, Field{Name: tag, Type: field.Type, Tagged: true, path: at})
		}
	}
	return fields
}

// of returns the field in a struct.
func (f *Field) of(whole reflect.Value) reflect.Value {
	for _, i := range f.path {
		whole = whole.Field(i)
	}
	return whole
}

func isTerm(t reflect.Type) bool { return t.Implements(reflect.TypeFor[ast.Term]()) }

// A Codec converts values. It is safe for concurrent use.
type Codec struct {
	// layouts maps each struct type that has been met to its *layout.
	layouts sync.Map
}

// NewCodec returns a codec.
func NewCodec() *Codec { return &Codec{} }

// A layout is a struct type as a compound.
type layout struct {
	functor string
	fields  []Field
}

func (c *Codec) layoutOf(t reflect.Type) (*layout, error) {
	if known, ok := c.layouts.Load(t); ok {
		return known.(*layout), nil
	}
	l := &layout{functor: functorOf(t), fields: appendFields(nil, t, nil)}
	hasContent := slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return f.Name != "_" })
	switch {
	case l.functor == "":
		return nil, fmt.Errorf("%v has no name for its term; add a field _ struct{} `%s:\"name\"`", t, tagKey)
	case len(l.fields) == 0 && hasContent:
		return nil, fmt.Errorf("%v has no exported fields; use a number or a string in its place", t)
	}
	c.layouts.Store(t, l)
	return l, nil
}

func functorOf(t reflect.Type) string {
	for field := range t.Fields() {
		if tag := field.Tag.Get(tagKey); field.Name == "_" && tag != "" {
			return tag
		}
	}
	name, _, _ := strings.Cut(t.Name(), "[")
	return snakeCase([]rune(name))
}

// snakeCase turns LoanRequest into loan_request, and HTTPRequest into http_request.
func snakeCase(name []rune) string {
	var words strings.Builder
	for i, r := range name {
		if i > 0 && unicode.IsUpper(r) {
			endsAcronym := i+1 < len(name) && unicode.IsLower(name[i+1])
			if name[i-1] != '_' && (!unicode.IsUpper(name[i-1]) || endsAcronym) {
				words.WriteByte('_')
			}
		}
		words.WriteRune(unicode.ToLower(r))
	}
	return words.String()
}

// Admit returns an error if values of type t have no terms.
func (c *Codec) Admit(t reflect.Type) error { return c.admit(t, map[reflect.Type]bool{}) }

func (c *Codec) admit(t reflect.Type, met map[reflect.Type]bool) error {
	if met[t] || isTerm(t) || t == reflect.TypeFor[big.Int]() {
		return nil
	}
	met[t] = true
	switch t.Kind() {
	case reflect.Chan, reflect.Func, reflect.Complex64, reflect.Complex128, reflect.UnsafePointer:
		return noTerm(t)
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return c.admit(t.Elem(), met)
	case reflect.Map:
		if err := c.admit(t.Key(), met); err != nil {
			return err
		}
		return c.admit(t.Elem(), met)
	case reflect.Struct:
		l, err := c.layoutOf(t)
		if err != nil {
			return err
		}
		for _, field := range l.fields {
			if err := c.admit(field.Type, met); err != nil {
				return within("field "+field.Name, err)
			}
		}
	}
	return nil
}

func noTerm(t reflect.Type) error { return fmt.Errorf("a value of type %v has no term", t) }

// within says in which part of a value a fault lies.
func within(part string, fault error) error {
	if fault == errTooDeep {
		return fault
	}
	const longest = 200
	if len(fault.Error()) > longest {
		return fault
	}
	return fmt.Errorf("%s: %w", part, fault)
}

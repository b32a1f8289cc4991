package rules

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var release = flag.Bool("release", false, "record today's API as released")

// record has a line for each feature of pkg/ that a release has promised.
const record = "testdata/released-api.txt"

func TestReleasedAPIIsKept(t *testing.T) {
	var today []string
	for _, p := range load(t, packages.NeedTypes, "./pkg/...") {
		if !strings.Contains(p.PkgPath, "/internal/") {
			today = append(today, features(p.Types)...)
		}
	}
	released, err := os.ReadFile(record)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(released)) {
		if !slices.Contains(today, strings.TrimSuffix(line, "\n")) {
			t.Errorf("released, and now gone or changed: %s", line)
		}
	}
	if *release && !t.Failed() {
		if err := os.WriteFile(record, []byte(strings.Join(today, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// features lists what a client of p may rely on, such that adding to p only adds lines.
func features(p *types.Package) (lines []string) {
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		prefix := p.Name() + "." + name + " "
		switch object := object.(type) {
		case *types.Const:
			lines = append(lines, fmt.Sprintf("%sconst %s = %s", prefix, spell(object.Type()), object.Val()))
		case *types.TypeName:
			for _, feature := range typeFeatures(object.Type()) {
				lines = append(lines, prefix+feature)
			}
		default:
			lines = append(lines, prefix+spell(object.Type()))
		}
	}
	return lines
}

func typeFeatures(t types.Type) (lines []string) {
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		lines = append(lines, "struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, "field "+field.Name()+" "+spell(field.Type()))
			}
		}
	case *types.Interface:
		// One line, since a new method breaks those who implement the interface.
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+" "+spell(method.Type()))
		}
		return []string{"interface {" + strings.Join(methods, "; ") + "}"}
	default:
		lines = append(lines, "type "+spell(underlying))
	}
	if types.Comparable(t) {
		lines = append(lines, "comparable")
	}
	for i, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, []string{"method ", "pointer method "}[i]+method.Obj().Name()+" "+spell(method.Type()))
			}
		}
	}
	return lines
}

// spell writes a type, and leaves out the names of a function's parameters.
func spell(t types.Type) string {
	signature, isFunction := t.(*types.Signature)
	if !isFunction {
		return types.TypeString(t, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple) string {
		var spelt []string
		for v := range tuple.Variables() {
			spelt = append(spelt, spell(v.Type()))
		}
		return strings.Join(spelt, ", ")
	}
	parameters := list(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return "func(" + parameters + ") (" + list(signature.Results()) + ")"
}

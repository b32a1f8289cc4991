// Package rules tests what holds for the project as a whole: its layers, and
// that what was released is still exported.
package rules

import (
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const (
	module = "github.com/fuzzpe/fuzzpe/"
	root   = "../../.."
)

// layerOf returns the layer of a package, from 0 for the lowest, or -1. A
// package may import only from its own layer and lower ones.
func layerOf(path string) int {
	layers := [][]string{
		{"internal/base", "pkg/ast", "pkg/parser", "pkg/limit"},
		{"internal/lang"},
		{"internal/engine"},
		{"internal/transform"},
		{"internal/load"},
		{"pkg", "internal/bridge"},
		{"internal/ui", "examples"},
		{"cmd", "internal/testkit", "bench", "golden", "docs"},
	}
	return slices.IndexFunc(layers, func(folders []string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+folder+"/") })
	})
}

func load(t *testing.T, mode packages.LoadMode, pattern string) []*packages.Package {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | mode, Dir: root}, pattern)
	if err != nil || len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load %s: %v", pattern, err)
	}
	return loaded
}

func TestImportsPointDown(t *testing.T) {
	for _, p := range load(t, packages.NeedImports, "./...") {
		if layerOf(p.PkgPath) < 0 {
			t.Errorf("%s is in no layer", p.PkgPath)
		}
		for imported := range p.Imports {
			if layerOf(imported) > layerOf(p.PkgPath) {
				t.Errorf("%s imports %s, which is in a higher layer", p.PkgPath, imported)
			}
		}
	}
}

func TestArchitectureNamesEveryPackage(t *testing.T) {
	page, err := os.ReadFile(root + "/docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range load(t, 0, "./...") {
		path := strings.TrimPrefix(p.PkgPath, module)
		inProduct := strings.HasPrefix(path, "internal/") || strings.HasPrefix(path, "pkg/")
		if inProduct && !strings.Contains(string(page), "](../"+path+")") {
			t.Errorf("docs/architecture.md does not link to %s", path)
		}
	}
}

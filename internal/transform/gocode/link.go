package gocode

import (
	"embed"
	goast "go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

//go:embed _support/*.go
var supportFiles embed.FS

// A declaration is one that a file gets only if it uses it.
type declaration struct {
	// text returns its source, with its comment.
	text func() string
	// receiver and method are those of a method.
	receiver, method string
	linked           bool
}

// support is the declarations on offer for one file.
type support struct {
	declarations []*declaration
	named        map[string]*declaration
	// imports holds the paths of the packages that code may use, by name.
	imports map[string]string
}

// loadSupport reads the shared code, and that of one lattice.
func loadSupport(l lattice) *support {
	s := &support{named: map[string]*declaration{}, imports: map[string]string{"iter": "iter"}}
	paths, _ := fs.Glob(supportFiles, "_support/*.go") // embedded files cannot fail
	// A field of that name has a dot before it, or a colon after it.
	degreeType := regexp.MustCompile(`([^.\w])Degree([^:\w])`)
	for _, file := range paths {
		if name, ok := strings.CutPrefix(path.Base(file), "lattice_"); ok && !slices.Contains(l.supportFiles(), name) {
			continue
		}
		data, _ := supportFiles.ReadFile(file)
		text := string(data)
		if l.isUnit() {
			text = degreeType.ReplaceAllString(text, "${1}float64$2")
		}
		s.read(text)
	}
	return s
}

// read offers the declarations of a support file. A test checks that all of them parse.
func (s *support) read(text string) {
	positions := token.NewFileSet()
	parsed, _ := parser.ParseFile(positions, "", text, parser.ParseComments|parser.SkipObjectResolution)
	for _, spec := range parsed.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		s.imports[path.Base(imported)] = imported
	}
	for _, decl := range parsed.Decls {
		d := &declaration{}
		var names []string
		var doc *goast.CommentGroup
		switch decl := decl.(type) {
		case *goast.FuncDecl:
			doc = decl.Doc
			if decl.Recv == nil {
				names = []string{decl.Name.Name}
			} else {
				d.receiver, d.method = firstIdentifier(decl.Recv.List[0].Type), decl.Name.Name
			}
		case *goast.GenDecl:
			doc, names = decl.Doc, declaredNames(decl)
		}
		start := decl.Pos()
		if doc != nil {
			start = doc.Pos()
		}
		source := text[positions.Position(start).Offset:positions.Position(decl.End()).Offset]
		d.text = func() string { return source }
		s.declarations = append(s.declarations, d)
		for _, name := range names {
			s.named[name] = d
		}
	}
}

func firstIdentifier(e goast.Expr) string {
	for node := range goast.Preorder(e) {
		if identifier, ok := node.(*goast.Ident); ok {
			return identifier.Name
		}
	}
	return ""
}

func declaredNames(decl *goast.GenDecl) (names []string) {
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *goast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *goast.ValueSpec:
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
		}
	}
	return names
}

// offer adds a declaration that depends on the program.
func (f *file) offer(text func() string, names ...string) {
	d := &declaration{text: text}
	f.support.declarations = append(f.support.declarations, d)
	for _, name := range names {
		f.support.named[name] = d
		f.names.claim(name)
	}
}

// names returns the identifiers that the support takes.
func (s *support) names() []string {
	return slices.AppendSeq(slices.Collect(maps.Keys(s.named)), maps.Keys(s.imports))
}

// link returns code with the declarations that it and the roots use, and the
// lines that import what all that uses.
func (s *support) link(code string, roots []string) (linked, imports string) {
	used, selected := map[string]bool{}, map[string]bool{}
	texts := map[*declaration]string{}
	scanNames(code+"\n"+strings.Join(roots, "\n"), used, selected)
	for grew := true; grew; {
		grew = false
		for name := range used {
			if d := s.named[name]; d != nil {
				d.linked = true
			}
		}
		for _, d := range s.declarations {
			if d.method != "" && s.named[d.receiver].linked {
				d.linked = token.IsExported(d.method) || d.method == "isTerm" || selected[d.method]
			}
			if _, done := texts[d]; d.linked && !done {
				texts[d], grew = d.text(), true
				scanNames(texts[d], used, selected)
			}
		}
	}
	var out strings.Builder
	out.WriteString(code + "\n\n// What follows does not depend on the program's rules.")
	for _, d := range s.declarations {
		if d.linked {
			out.WriteString("\n\n" + texts[d])
		}
	}
	return out.String(), s.importLines(used)
}

func (s *support) importLines(used map[string]bool) string {
	var standard, others []string
	for name, imported := range s.imports {
		switch line := strconv.Quote(imported) + "\n"; {
		case !used[name+"."]:
		case strings.Contains(imported, "."):
			others = append(others, line)
		default:
			standard = append(standard, line)
		}
	}
	slices.Sort(standard)
	slices.Sort(others)
	if others != nil {
		standard = append(standard, "\n")
	}
	return strings.Join(append(standard, others...), "")
}

// scanNames notes the identifiers of Go code: in selected those after a dot,
// and in used the others. One that a dot follows is also noted with that dot.
func scanNames(code string, used, selected map[string]bool) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	previous, name := token.ILLEGAL, ""
	for {
		_, kind, text := s.Scan()
		switch {
		case kind == token.EOF:
			return
		case kind == token.IDENT && previous == token.PERIOD:
			selected[text], name = true, ""
		case kind == token.IDENT:
			used[text], name = true, text
		case kind == token.PERIOD && previous == token.IDENT:
			used[name+"."] = true
		}
		previous = kind
	}
}

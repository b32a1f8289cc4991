// Package shellcomplete writes completion scripts.
//
// A script is a template filled from a description of the commands. It holds all
// that it offers, so completing never runs the program.
package shellcomplete

import (
	"embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/template"
)

// A Command is a first word, and what may follow it.
type Command struct {
	Name, Summary string
	Flags         []Flag
	Arguments     Values
}

// A Flag has a value if it has a Placeholder.
type Flag struct {
	// Spellings have their dashes: "--goal", "-g".
	Spellings            []string
	Summary, Placeholder string
	Repeatable           bool
	Values               Values
}

// Values are what to offer for an argument: files, or some words, or nothing.
type Values struct {
	Files bool
	Words []string
}

// Names returns the shells that have a script.
func Names() []string { return []string{"bash", "zsh", "fish"} }

//go:embed *.tmpl
var templates embed.FS

// WriteScript writes the completion script of a shell.
func WriteScript(w io.Writer, shell string, commands []Command) error {
	if !slices.Contains(Names(), shell) {
		return fmt.Errorf("no completion for %q: the shells are %s", shell, strings.Join(Names(), ", "))
	}
	script, err := template.New(shell+".tmpl").Funcs(template.FuncMap{
		"join": strings.Join,
		// These escape text for single quotes, and in zsh for _arguments too.
		"zsh":  strings.NewReplacer(`'`, `'\''`, `\`, `\\`, `:`, `\:`, `[`, `\[`, `]`, `\]`).Replace,
		"fish": strings.NewReplacer(`'`, `\'`, `\`, `\\`).Replace,
		"bare": func(spelling string) string { return strings.TrimLeft(spelling, "-") },
		"long": func(spelling string) bool { return strings.HasPrefix(spelling, "--") },
	}).ParseFS(templates, shell+".tmpl")
	if err != nil {
		return err
	}
	return script.Execute(w, commands)
}

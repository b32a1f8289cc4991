// Package examples embeds the example programs, for the playground's menu.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed *.fpl *.bpl *.csv tuning
var files embed.FS

// Files returns the programs and tables of this folder.
func Files() fs.FS { return files }

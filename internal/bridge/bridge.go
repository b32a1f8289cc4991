// Package bridge converts between the exported, opaque program type and the
// checked program behind it, so that pkg/ need not export its insides.
package bridge

import (
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Open returns the checked program behind p.
func Open(p *program.Program) *checked.Program { return (*checked.Handle)(p).Program() }

// Seal returns p as users see it.
func Seal(p *checked.Program) *program.Program { return (*program.Program)(checked.NewHandle(p)) }

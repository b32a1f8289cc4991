// Package bridge converts between the exported, opaque program type and the
// checked program behind it, so that pkg/ need not export its insides.
package bridge

import (
	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Open returns the checked program behind p.
func Open(p *program.Program) *core.Program { return (*core.Handle)(p).Program() }

// Seal returns p as users see it.
func Seal(p *core.Program) *program.Program { return (*program.Program)(core.NewHandle(p)) }

package pe

import (
	"context"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// SpecializeVerified is [Specialize], with a check of the code after each pass of the clean-up.
func SpecializeVerified(ctx context.Context, p *program.Program, options Options) (Result, error) {
	return specialize(ctx, p, options, true)
}

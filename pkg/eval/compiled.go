package eval

import (
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// compiled is the evaluator that runs on the abstract machine.
type compiled struct{ machine *machine.Machine }

func (c compiled) next() (degree degree.Degree, found bool, err error) { return c.machine.Next() }

func (c compiled) totalSteps() int64 { return c.machine.TotalSteps() }

func (c compiled) spent() bool { return c.machine.Spent() }

func (c compiled) release() { c.machine.Release() }

func (c compiled) describe() (Answer, []ast.Term, error) {
	values := c.machine.Values()
	return Answer{Steps: c.machine.Steps(), InterpretiveSteps: c.machine.InterpretiveSteps()}, values, c.machine.Err()
}

package gocode

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// choice writes alternatives one after another, so that each that fails falls into the next.
func (f *function) choice(choice *modes.Choice, at place) code {
	matched := &flag{depth: at.callbacks}
	if choice.Otherwise != nil {
		matched.name = at.names.declare("matched")
		f.flags[choice] = matched
	}
	var result code
	for rest := choice.Alternatives; len(rest) > 0 && !result.ends; {
		var next code
		count := switchLength(rest)
		switch {
		case count > 0:
			next = f.switchStatement(rest[:count], at.failing(""))
		case len(rest) == 1 && choice.Otherwise == nil:
			count, next = 1, f.block(rest[0], at)
		default:
			count = 1
			next, at.excluded = f.alternative(rest[0], at.failing(""))
		}
		result, rest = next.after(result.text), rest[count:]
	}
	switch {
	case choice.Otherwise == nil || result.ends && !matched.used:
		return result
	case !matched.used:
		return f.block(choice.Otherwise, at).after(result.text)
	case result.ends:
		return result.after(sprintf("%s := false\n_ = %s\n", matched.name, matched.name))
	}
	otherwise := f.block(choice.Otherwise, at.inner())
	return code{text: sprintf("%s := false\n%sif !%s {\n%s}\n", matched.name, result.text, matched.name, otherwise.text)}
}

// alternative writes one that is not the last, and returns the conditions that do not hold after it.
func (f *function) alternative(b *modes.Block, at place) (code, []*modes.Expr) {
	rule, steps := splitRule(b)
	conditions := modes.Conditions(steps)
	if len(conditions) != 1 {
		return f.block(b, at), at.excluded
	}
	excluded := at.excluded
	written := f.steps(slices.Concat(rule, steps[:1]), nil, at, func(inside place) code {
		body := f.block(&modes.Block{Steps: steps[1:], End: b.End}, inside)
		if body.ends {
			excluded = append(slices.Clip(excluded), conditions[0])
		}
		return body
	})
	return written, excluded
}

// splitRule returns the step that names the rule of a block, if there is one, and the others.
func splitRule(b *modes.Block) (rule, steps []modes.Step) {
	if len(b.Steps) > 0 {
		if _, ok := b.Steps[0].(*modes.Rule); ok {
			return b.Steps[:1], b.Steps[1:]
		}
	}
	return nil, b.Steps
}

// switchKey returns the variable and the constant that an alternative first compares, if == can.
func switchKey(b *modes.Block) (subject, constant *modes.Expr) {
	_, steps := splitRule(b)
	if conditions := modes.Conditions(steps); conditions != nil && conditions[0].Op == modes.Equal {
		a, b := conditions[0].Args[0], conditions[0].Args[1]
		if function, _ := equality(a, b); function == "" && a.Op == modes.Variable && b.Op == modes.Constant {
			return a, b
		}
	}
	return nil, nil
}

// switchLength returns how many alternatives start by comparing one variable with a constant, or 0 if one does.
func switchLength(alternatives []*modes.Block) int {
	subject, _ := switchKey(alternatives[0])
	count := slices.IndexFunc(alternatives, func(b *modes.Block) bool {
		other, _ := switchKey(b)
		return other != subject
	})
	if count < 0 {
		count = len(alternatives)
	}
	if subject == nil || count == 1 {
		return 0
	}
	return count
}

// switchStatement writes such alternatives. Those with one constant keep their order.
func (f *function) switchStatement(alternatives []*modes.Block, at place) code {
	subject, _ := switchKey(alternatives[0])
	var text strings.Builder
	for rest := slices.Clone(alternatives); len(rest) > 0; {
		_, constant := switchKey(rest[0])
		group := &modes.Choice{}
		rest = slices.DeleteFunc(rest, func(b *modes.Block) bool {
			_, other := switchKey(b)
			if other != constant && !modes.Same(other, constant) {
				return false
			}
			rule, steps := splitRule(b)
			group.Alternatives = append(group.Alternatives, &modes.Block{Steps: slices.Concat(rule, steps[1:]), End: b.End})
			return true
		})
		text.WriteString(sprintf("case %s:\n%s", f.write(constant).text, f.choice(group, at.inner()).text))
	}
	return code{text: sprintf("switch %s {\n%s}\n", f.write(subject).text, text.String())}
}

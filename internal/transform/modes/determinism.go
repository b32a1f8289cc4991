package modes

import "slices"

// IsMulti reports whether a step may succeed more than once.
func IsMulti(step Step) bool {
	switch step := step.(type) {
	case *Call:
		return step.Proc.Multi
	case *Scan:
		return step.Index == nil || !step.Index.Unique
	}
	return isA[*Range](step)
}

func stepCanFail(step Step) bool {
	switch step := step.(type) {
	case *Call:
		return step.Proc.CanFail
	case *Scan, *Range, *Test:
		return true
	}
	return false
}

// canFail reports whether a block may end without an answer or an error.
func canFail(b *Block) bool {
	for _, step := range b.Steps {
		if isA[*Raise](step) {
			return false
		}
		if stepCanFail(step) {
			return true
		}
	}
	switch end := b.End.(type) {
	case nil:
		return true
	case *If:
		return canFail(end.Then) || slices.ContainsFunc(end.Condition, stepCanFail) && canFail(end.Else)
	case *Choice:
		return choiceCanFail(end)
	}
	return false
}

func choiceCanFail(choice *Choice) bool {
	isMatched := func(step Step) bool {
		matched, ok := step.(*Matched)
		return ok && matched.Choice == choice
	}
	// An alternative that cannot fail once its one test holds leaves the others with the opposite.
	var known facts
	hidesOtherwise := false
	for _, alternative := range choice.Alternatives {
		steps := slices.DeleteFunc(slices.Clone(alternative.Steps), func(step Step) bool {
			test, ok := step.(*Test)
			return isA[*Rule](step) || ok && known.prove(test.Condition)
		})
		switch {
		case !canFail(&Block{steps, alternative.End}):
			return false
		case failsAfter(alternative, isA[*Cut]):
			return true
		case len(Conditions(steps)) == 1 && !canFail(&Block{steps[1:], alternative.End}):
			known = known.failing(steps[:1])
		}
		hidesOtherwise = hidesOtherwise || failsAfter(alternative, isMatched)
	}
	return choice.Otherwise == nil || hidesOtherwise || canFail(choice.Otherwise)
}

// failsAfter reports whether a block may fail after it has passed a step of some kind.
func failsAfter(b *Block, isKind func(Step) bool) bool {
	if i := slices.IndexFunc(b.Steps, isKind); i >= 0 {
		return canFail(&Block{b.Steps[i+1:], b.End})
	}
	if branch, ok := b.End.(*If); ok && slices.ContainsFunc(branch.Condition, isKind) {
		return true
	}
	return slices.ContainsFunc(b.Branches(), func(branch *Block) bool { return failsAfter(branch, isKind) })
}

// A backlog is what a procedure may still go back to at some point of its body.
type backlog struct {
	// alternatives are those of the enclosing choices that follow the current ones.
	alternatives []*Block
	// inSearch says that an earlier step may succeed again.
	inSearch bool
	known    facts
}

func (b backlog) isEmpty() bool {
	return !b.inSearch && !slices.ContainsFunc(b.alternatives, func(alternative *Block) bool { return !failsAtOnce(alternative, b.known) })
}

// markLast sets Last on the answers and calls of a body, and reports whether
// the body has at most one answer.
func markLast(body *Block) bool { return backlog{}.mark(body) }

func (b backlog) mark(block *Block) (isDeterministic bool) {
	isDeterministic = true
	for _, step := range block.Steps {
		switch step := step.(type) {
		case *Call:
			step.Last = b.isEmpty()
		case *Cut:
			// A cut inside a search is only compiled where answers go to a callback.
			isDeterministic = isDeterministic && !b.inSearch
			b.alternatives = nil
		}
		b = b.passing(step)
		b.inSearch = b.inSearch || IsMulti(step)
	}
	switch end := block.End.(type) {
	case *Answer:
		end.Last = b.isEmpty()
		return isDeterministic && end.Last
	case *If:
		found, orElse := b, b
		for _, step := range end.Condition {
			found = found.passing(step)
		}
		orElse.known = b.known.failing(end.Condition)
		isDeterministic = found.mark(end.Then) && isDeterministic
		return orElse.mark(end.Else) && isDeterministic
	case *Choice:
		branches := block.Branches()
		for i, branch := range branches {
			inner := b
			inner.alternatives = slices.Concat(branches[i+1:], b.alternatives)
			isDeterministic = inner.mark(branch) && isDeterministic
		}
	}
	return isDeterministic
}

func (b backlog) passing(step Step) backlog {
	b.known = b.known.after(step)
	if matched, ok := step.(*Matched); ok {
		b.alternatives = slices.DeleteFunc(slices.Clone(b.alternatives), func(other *Block) bool { return other == matched.Choice.Otherwise })
	}
	return b
}

// failsAtOnce reports whether a block is sure to fail, without an error or a call, where the facts hold.
func failsAtOnce(b *Block, known facts) bool {
	for _, step := range b.Steps {
		switch step := step.(type) {
		case *Rule, *Matched:
		case *Let:
			if !known.safe(step.Value) {
				return false
			}
		case *Test:
			if !known.safe(step.Condition) {
				return false
			}
			if known.refute(step.Condition) {
				return true
			}
		default:
			return false
		}
	}
	switch end := b.End.(type) {
	case nil:
		return true
	case *If:
		return failsAtOnce(&Block{end.Condition, &continuation{end.Then}}, known) && failsAtOnce(end.Else, known)
	case *Choice, *continuation:
		return !slices.ContainsFunc(b.Branches(), func(branch *Block) bool { return !failsAtOnce(branch, known) })
	}
	return false
}

package modes

import "slices"

// simplify returns a block that has the same answers and errors where the facts
// hold. It has no continuations, no test whose outcome is known, no choice of
// one alternative, and no branch that only fails.
func simplify(b *Block, known facts) *Block {
	result := &Block{}
	for {
		steps, passes := simplifySteps(b.Steps, &known)
		result.Steps = append(result.Steps, steps...)
		if !passes {
			return commitFirst(result)
		}
		switch end := b.End.(type) {
		case *continuation:
			b = end.block
			continue
		case *If:
			return commitFirst(joinBlocks(result, simplifyIf(end, known)))
		case *Choice:
			return commitFirst(joinBlocks(result, simplifyChoice(end, known)))
		}
		result.End = b.End
		return commitFirst(result)
	}
}

func joinBlocks(first, second *Block) *Block {
	return &Block{Steps: append(first.Steps, second.Steps...), End: second.End}
}

// simplifySteps returns the steps that can run, and whether they may all succeed.
func simplifySteps(steps []Step, known *facts) (kept []Step, passes bool) {
	for _, step := range steps {
		switch step := step.(type) {
		case *Test:
			if known.prove(step.Condition) {
				continue
			}
			if known.refute(step.Condition) && known.safe(step.Condition) {
				return kept, false
			}
		case *Raise:
			return append(kept, step), false
		}
		kept = append(kept, step)
		*known = known.after(step)
	}
	return kept, true
}

func simplifyIf(branch *If, known facts) *Block {
	inside := known
	condition, passes := simplifySteps(branch.Condition, &inside)
	if !passes {
		orElse := simplify(branch.Else, known)
		if !slices.ContainsFunc(condition, hasEffect) {
			return orElse
		}
		return &Block{End: &If{append(condition, &Test{boolean(false)}), &Block{}, orElse}}
	}
	found, orElse := simplify(branch.Then, inside), &Block{}
	if slices.ContainsFunc(condition, stepCanFail) {
		orElse = simplify(branch.Else, known.failing(condition))
	}
	if orElse.onlyFails() && !slices.ContainsFunc(condition, IsMulti) {
		return joinBlocks(&Block{Steps: condition}, found)
	}
	return &Block{End: &If{condition, found, orElse}}
}

// simplifyChoice changes the choice itself, since its [Matched] steps point to it.
func simplifyChoice(choice *Choice, known facts) *Block {
	if choice.Otherwise != nil {
		choice.Otherwise = simplify(choice.Otherwise, known)
		if choice.Otherwise.onlyFails() {
			choice.Otherwise = nil
		}
	}
	var alternatives []*Block
	for _, alternative := range choice.Alternatives {
		if alternative := simplify(alternative, known); !alternative.onlyFails() {
			alternatives = append(alternatives, alternative)
			if alwaysCuts(alternative) {
				break
			}
		}
	}
	choice.Alternatives = alternatives
	switch {
	case len(alternatives) == 0 && choice.Otherwise != nil:
		return choice.Otherwise
	case len(alternatives) == 0:
		return &Block{}
	case len(alternatives) == 1 && choice.Otherwise == nil:
		return alternatives[0]
	}
	return &Block{End: choice}
}

// alwaysCuts reports whether a block comes to a cut or an error before anything can fail.
func alwaysCuts(b *Block) bool {
	i := slices.IndexFunc(b.Steps, func(step Step) bool { return isA[*Cut](step) || isA[*Raise](step) })
	return i >= 0 && !slices.ContainsFunc(b.Steps[:i], stepCanFail)
}

// commitFirst makes a condition of the steps before a cut, if they have several
// solutions. What follows the cut then runs after their search, and not inside it.
func commitFirst(b *Block) *Block {
	b.Steps = slices.DeleteFunc(b.Steps, func(step Step) bool {
		matched, ok := step.(*Matched)
		return ok && matched.Choice.Otherwise == nil
	})
	start := slices.IndexFunc(b.Steps, IsMulti)
	if start < 0 {
		return b
	}
	length := slices.IndexFunc(b.Steps[start:], isA[*Cut])
	if length < 0 {
		return b
	}
	rest := commitFirst(&Block{Steps: b.Steps[start+length:], End: b.End})
	return &Block{Steps: b.Steps[:start:start], End: &If{b.Steps[start : start+length : start+length], rest, &Block{}}}
}

func (b *Block) onlyFails() bool { return b.End == nil && !slices.ContainsFunc(b.Steps, hasEffect) }

// hasEffect reports whether a step may do more than succeed or fail.
func hasEffect(step Step) bool {
	switch step := step.(type) {
	case *Rule, *Scan:
		return false
	case *Let:
		return step.Value.MayRaise()
	case *Test:
		return step.Condition.MayRaise()
	}
	return true
}

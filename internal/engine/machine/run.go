package machine

// run runs the code from in until an opAnswer or an opHalt, which it returns.
// Throughout the machine, going on at nil is backtracking.
func (m *Machine) run(in *instr) *instr {
	for {
		for in == nil {
			in = m.backtrack()
		}
		switch in.op {
		case opCall:
			in = m.call(in, nil)
		case opTest:
			in = m.runTests(in)
		case opValue:
			in = m.give(in.degree)
		case opWeigh:
			m.weigh(in.connective, in.degree)
			in = in.next
		case opHole:
			if in.next.op == opCallTerm && m.weighVariable(in.next, in.alt) {
				in = in.alt.next
				continue
			}
			m.pushFrame(in.alt, m.envTop, in.alt.connective.keeps)
			in = in.next
			if in.op == opCall {
				in = m.call(in, nil)
			}
		case opEnter:
			m.applications += in.count
			if in.degree == m.top || m.viable(in.degree) {
				in = in.next
			} else {
				in = m.abandon()
			}
		case opIf:
			in = m.branchOn(in)
		case opMark:
			m.saveBarrier(in.slot)
			in = in.next
		case opCut:
			m.total++
			m.cut(m.savedBarrier(in.slot))
			in = in.next
		case opFresh:
			m.build(in.terms.template)
			in = in.next
		case opDrop:
			m.dropChoice()
			in = in.next
		case opSearch:
			in = m.startSearch(in)
		case opAnswer:
			if !m.tooDeep() {
				return in
			}
			in = nil
		case opHalt:
			return in
		default:
			in = m.runControl(in)
		}
	}
}

// runControl runs one of the instructions that plain rules do without.
func (m *Machine) runControl(in *instr) *instr {
	switch in.op {
	case opDepth:
		if m.tooDeep() {
			return nil
		}
	case opCallTerm:
		return m.callTerm(in)
	case opSimilar:
		return m.runSimilar(in)
	case opSolve:
		return m.solve(in)
	case opSolution:
		return m.nextSolution(in)
	case opReturn:
		return m.give(m.given)
	case opFailure:
		return m.failure()
	case opBacktrack:
		return nil
	case opWeaken:
		if !m.weaken(m.given) {
			return m.abandon()
		}
	case opNext:
		return m.nextArgument(in)
	case opApply:
		return m.applyAll(in)
	case opEither:
		m.total++
		m.pushChoice(in.alt, m.envTop)
	default:
		return m.runSearch(in)
	}
	return in.next
}

// runSearch runs an instruction of an inner search.
func (m *Machine) runSearch(in *instr) *instr {
	switch in.op {
	case opCommit:
		m.commit()
	case opYield:
		m.yield()
	case opRefute:
		m.unwind()
		return m.failure()
	case opCollect:
		return m.collect(in)
	case opReport:
		return m.report(in)
	case opGather:
		return m.gather(in)
	case opReported:
		return m.reported()
	case opCatch:
		return m.catch(in)
	}
	return in.next
}

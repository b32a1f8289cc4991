package intern

// Unify makes two live terms equal. If it fails, the caller undoes its bindings.
func (s *Space) Unify(a, b Term) bool {
	s.pairs = s.pairs[:0]
	var entered memo[[2]Term]
	for ok := s.unifyRoots(s.Deref(a), s.Deref(b)); ok; {
		last := len(s.pairs) - 1
		if last < 0 {
			return true
		}
		a = s.Deref(s.pairs[last][0])
		b = s.Deref(s.pairs[last][1])
		s.pairs = s.pairs[:last]
		ok = !entered.first([2]Term{a, b}) || s.unifyRoots(a, b)
	}
	return false
}

func (s *Space) unifyRoots(a, b Term) bool {
	if b.Unbound() && (!a.Unbound() || b > a) {
		a, b = b, a
	}
	switch {
	case a == b:
		return true
	case a.Unbound():
		if s.occurs(a, b) {
			return false
		}
		s.Bind(a, b)
		return true
	}
	return !(a.Ground() && b.Ground()) && s.pairArguments(a, b)
}

// pairArguments puts the arguments of two terms with one symbol on the stack.
func (s *Space) pairArguments(a, b Term) bool {
	f, left := s.Parts(a)
	g, right := s.Parts(b)
	if f != g || len(left) != len(right) {
		return false
	}
	for i := range left {
		s.pairs = append(s.pairs, [2]Term{left[i], right[i]})
	}
	return true
}

// Subsumes reports whether the stored terms specific are an instance of the
// stored terms general, which have that many slots.
func (s *Space) Subsumes(general, specific []Term, slots int) bool {
	values := s.pending[:0]
	for range slots {
		values = append(values, Blank)
	}
	s.pending = values
	s.pairs = s.pairs[:0]
	for i := range general {
		s.pairs = append(s.pairs, [2]Term{general[i], specific[i]})
	}
	for last := len(s.pairs) - 1; last >= 0; last = len(s.pairs) - 1 {
		a, b := s.pairs[last][0], s.pairs[last][1]
		s.pairs = s.pairs[:last]
		if a.tag() == slot {
			if values[a.Index()] == Blank {
				values[a.Index()] = b
			}
			a = values[a.Index()]
		} else if a.tag() == pattern {
			if !s.pairArguments(a, b) {
				return false
			}
			continue
		}
		if a != b {
			return false
		}
	}
	return true
}

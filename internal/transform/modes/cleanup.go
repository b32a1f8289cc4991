package modes

import "slices"

// unboxNumbers makes a Float of each Number variable that is only ever used as one.
func unboxNumbers(body *Block) {
	for {
		var lets []*Let
		boxed := map[*Expr]bool{}
		var visit func(e *Expr)
		visit = func(e *Expr) {
			if e.Op == Convert && e.Type.Is(Float) && e.Args[0].Op == Variable {
				return
			}
			boxed[e] = true
			for _, arg := range e.Args {
				visit(arg)
			}
		}
		body.EachExpr(visit)
		body.EachStep(func(step Step) {
			if l, ok := step.(*Let); ok && l.Var.Type.Is(Number) && !boxed[l.Var] {
				lets = append(lets, l)
			}
		})
		if len(lets) == 0 {
			return
		}
		for _, l := range lets {
			l.Value = toFloat(l.Value)
			l.Var.Type = l.Value.Type
		}
	}
}

// mergeDegrees makes one step of "D is E & D", where nothing else reads D.
func mergeDegrees(body *Block) {
	uses := map[*Expr]int{}
	body.EachExpr(func(e *Expr) { e.Each(func(part *Expr) { uses[part]++ }) })
	body.EachBlock(func(b *Block) {
		for i := len(b.Steps) - 1; i > 0; i-- {
			number, isLet := b.Steps[i-1].(*Let)
			degree, isNext := b.Steps[i].(*Let)
			if !isLet || !isNext || degree.Value.Op != Primitive || degree.Value.Name != "asDegree" || uses[number.Var] != 1 || unconverted(degree.Value.Args[0]) != number.Var {
				continue
			}
			degree.Var.Name = number.Var.Name
			degree.Value = raising(primitive("asDegree", degree.Value.Type, toFloat(number.Value)))
			b.Steps = slices.Delete(b.Steps, i-1, i)
		}
	})
}

// unconverted looks through a conversion.
func unconverted(e *Expr) *Expr {
	if e.Op == Convert {
		return e.Args[0]
	}
	return e
}

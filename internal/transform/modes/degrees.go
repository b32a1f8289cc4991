package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func degreeConstant(d degree.Degree) *Expr {
	return &Expr{Op: Constant, Type: Type{Kind: Degree}, Degree: d}
}

func (a *analysis) top() *Expr    { return degreeConstant(a.program.Lattice.Top) }
func (a *analysis) bottom() *Expr { return degreeConstant(a.program.Lattice.Bottom) }

func (a *analysis) isTop(e *Expr) bool { return e.Op == Constant && e.Degree == a.program.Lattice.Top }

func (a *analysis) isBottom(e *Expr) bool {
	return e.Op == Constant && a.program.Lattice.IsBottom(e.Degree)
}

// connective returns the intermediate form of c, or nil if it has none.
func (a *analysis) connective(c *degree.Connective) *Connective {
	if _, seen := a.connectives[c]; !seen {
		a.connectives[c] = a.newConnective(c)
	}
	return a.connectives[c]
}

func (a *analysis) newConnective(c *degree.Connective) *Connective {
	kernel := c.Kernel
	if kernel == degree.NoKernel && c.Stated != nil && a.program.Lattice.Family() != degree.Custom {
		kernel = builtInKernel(c)
	}
	if kernel != degree.NoKernel {
		return &Connective{Connective: c, Kernel: kernel}
	}
	for _, definition := range a.program.Definitions {
		head, _ := ast.SymbolOf(definition.Head)
		if head.Name == c.Name && (head.Arity == c.Arity || head.Arity == 2 && c.Binary != nil) {
			return a.declaredConnective(c, definition)
		}
	}
	return nil
}

// builtInKernel returns the kernel that the unit lattice has under the name of c.
func builtInKernel(c *degree.Connective) degree.Kernel {
	switch c.Name {
	case "&bool":
		return degree.Min
	case "|bool":
		return degree.Max
	}
	if twin, err := degree.Unit().Connective(c.Name, max(c.Arity, 1)); err == nil {
		return twin.Kernel
	}
	return degree.NoKernel
}

func (a *analysis) declaredConnective(c *degree.Connective, definition program.Definition) *Connective {
	declared := &Connective{Connective: c, Declaration: ast.New("=", definition.Head, definition.Value)}
	w := &walker{analysis: a, values: map[int]*Expr{}}
	kind := Float
	if a.program.Lattice.Numeric {
		kind = a.degreeTermType().Kind
	}
	for _, v := range ast.Vars(definition.Head) {
		w.values[v.ID] = variable(v.Name, Type{Kind: kind})
		w.values[v.ID].isDegree = true
		declared.Params = append(declared.Params, w.values[v.ID])
	}
	body, fault := w.evaluate(state{}, definition.Value)
	if fault != nil {
		return nil
	}
	declared.Body = toFloat(body)
	return declared
}

// lawful reports whether c is known, and not just sampled, to obey the laws.
func (c *Connective) lawful(laws degree.Laws) bool {
	return c.Kernel != degree.NoKernel && c.Stated != nil && c.Has(laws)
}

// isIdentity reports whether e is a degree that c ignores.
func (a *analysis) isIdentity(c *Connective, e *Expr) bool {
	return a.isTop(e) && c.lawful(degree.TopIdentity) || a.isBottom(e) && c.lawful(degree.BottomIdentity)
}

// combine applies a connective, as far as its laws allow ahead of time.
func (a *analysis) combine(c *Connective, args ...*Expr) *Expr {
	if value, ok := applyTo(c, args, func(e *Expr) (degree.Degree, bool) { return e.Degree, e.Op == Constant }); ok {
		return degreeConstant(value)
	}
	switch {
	case c.lawful(degree.BottomAbsorbs) && slices.ContainsFunc(args, a.isBottom):
		return a.bottom()
	case c.lawful(degree.BottomIdentity|degree.Monotone) && slices.ContainsFunc(args, a.isTop):
		return a.top()
	}
	args = slices.DeleteFunc(slices.Clone(args), func(e *Expr) bool { return a.isIdentity(c, e) })
	if len(args) == 1 && c.Kernel != degree.Square && (c.Kernel != degree.NoKernel || c.Binary != nil) {
		return args[0]
	}
	return &Expr{Op: Combine, Type: Type{Kind: Degree}, Connective: c, Args: args, Raises: c.Body != nil}
}

// applyTo applies c if value knows every argument, and c is defined on them.
func applyTo(c *Connective, args []*Expr, value func(*Expr) (degree.Degree, bool)) (degree.Degree, bool) {
	degrees := make([]degree.Degree, len(args))
	for i, arg := range args {
		var known bool
		degrees[i], known = value(arg)
		if !known {
			return degree.Degree{}, false
		}
	}
	result, err := c.Apply(degrees)
	return result, err == nil
}

// least returns a degree that e is sure to reach.
func (a *analysis) least(e *Expr) degree.Degree {
	e = e.defined()
	if e.Op == Constant {
		return e.Degree
	}
	if e.Op == Combine && e.Connective.Has(degree.Monotone) {
		if value, ok := applyTo(e.Connective, e.Args, func(arg *Expr) (degree.Degree, bool) { return a.least(arg), true }); ok {
			return value
		}
	}
	return a.program.Lattice.Bottom
}

func (a *analysis) truth(condition *Expr) *Expr {
	switch {
	case condition.isTrue():
		return a.top()
	case condition.IsFalse():
		return a.bottom()
	}
	return &Expr{Op: Truth, Type: Type{Kind: Degree}, Args: []*Expr{condition}}
}

// AboveBottom returns the test that a degree is not bottom.
func AboveBottom(d *Expr) *Expr { return condition(Viable, d) }

// aboveBottom returns the condition that a degree is not bottom. Like the
// reference evaluator, it takes a product of such degrees to be one.
func (a *analysis) aboveBottom(e *Expr) *Expr {
	switch root := e.defined(); {
	case !a.program.Lattice.IsBottom(a.least(e)):
		return boolean(true)
	case root.Op == Constant:
		return boolean(false)
	case e.Op == Truth:
		return e.Args[0]
	case root.Op == Combine && root.Connective.lawful(degree.BottomAbsorbs|degree.Positive):
		return a.allAboveBottom(root.Args)
	}
	return condition(Viable, e)
}

func (a *analysis) allAboveBottom(degrees []*Expr) *Expr {
	parts := make([]*Expr, len(degrees))
	for i, d := range degrees {
		parts[i] = a.aboveBottom(d)
	}
	return Conjunction(parts...)
}

// degreeTermType is the type of degrees as terms.
func (a *analysis) degreeTermType() Type {
	t := typeOf(a.program.Lattice.Term(a.program.Lattice.Top))
	if t.isNumeric() {
		return t
	}
	return Type{Kind: Term, Degrees: true}
}

// degreeAsTerm returns a degree as on/2 gives it: without rounding noise.
func (a *analysis) degreeAsTerm(d *Expr) *Expr {
	if d.Op == Constant {
		return constant(a.program.Lattice.Source(d.Degree))
	}
	value := primitive("degreeValue", a.degreeTermType(), d)
	value.isDegree = value.Type.isNumeric()
	return value
}

// termAsDegree reads a value that is no goal as a degree, and raises an error if it is none.
func (a *analysis) termAsDegree(value *Expr) *Expr {
	switch {
	case a.program.Lattice.Reals && value.defined().isDegree:
		return &Expr{Op: Convert, Type: Type{Kind: Degree}, Args: []*Expr{value}}
	case a.program.Lattice.Reals && value.Type.isNumeric():
		return raising(primitive("asDegree", Type{Kind: Degree}, toFloat(value)))
	}
	return raising(primitive("readDegree", Type{Kind: Degree}, value.asTerm()))
}

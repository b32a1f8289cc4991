package machine

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// shapes compiles formulas that are built at run time. The shape of a formula is
// its connectives, its degrees and the symbols of its goals. The arguments of
// those goals become the arguments of the code, which serves the whole shape.
type shapes struct {
	// tokens spell the shape that is being read, in prefix order, and key is its text.
	tokens []token
	key    []byte
	todo   []shapeTask
	// args are the arguments of its goals.
	args []cell

	roles map[cell]symbolRole
	code  map[shapePlace]map[string]*rule
	// size counts the tokens of all that code.
	size int
	// goals has the code of recent shapes that are one goal, which need not be read again.
	goals *[1 << knownGoalBits]knownGoal
}

const knownGoalBits = 6

type knownGoal struct {
	caller *instr
	symbol cell
	code   *rule
}

func (s *shapes) goalEntry(caller *instr, symbol cell) *knownGoal {
	return &s.goals[mix(uint64(caller.pos.Offset), symbol)>>(64-knownGoalBits)]
}

// knownGoal returns the code with which an instruction last called a goal with that symbol, or nil.
func (s *shapes) knownGoal(caller *instr, symbol cell) *rule {
	if s.goals == nil {
		return nil
	}
	if known := s.goalEntry(caller, symbol); known.caller == caller && known.symbol == symbol {
		return known.code
	}
	return nil
}

// rememberGoal keeps the code of the shape just read, if its symbol alone decides it.
func (s *shapes) rememberGoal(caller *instr, code *rule) {
	only := s.tokens[0]
	if only.role != roleGoal || s.roles[only.symbol].mayBeDegree {
		return
	}
	if s.goals == nil {
		s.goals = new([1 << knownGoalBits]knownGoal)
	}
	*s.goalEntry(caller, only.symbol) = knownGoal{caller, only.symbol, code}
}

// shapePlace identifies an [ast.Place], which the errors of the code will name.
type shapePlace struct {
	pos  ast.Pos
	args *ast.Place
}

type role uint8

const (
	// roleNone is for a term that is no formula, unless it is a degree.
	roleNone role = iota
	roleGoal
	roleConnective
	roleBraces
	roleOr
	// roleSoftCut is followed by the formula that spells it out.
	roleSoftCut
	// roleIfThenElse is "(A -> B ; C)", roleLate a term to be read when it is reached.
	roleIfThenElse
	roleLate
	roleDegree
)

// A symbolRole is the role of the terms with one symbol, but for those that are degrees.
type symbolRole struct {
	role
	mayBeDegree bool
}

type token struct {
	role   role
	symbol cell
	degree degree.Degree
}

// A shapeTask is a term to read, or a connective whose arguments have been read.
type shapeTask struct {
	term    cell
	leaving bool
}

const (
	// maxShapeTokens bounds the code that is kept for later calls.
	maxShapeTokens = 1 << 15
	// tokenBytes is about what compiling takes for each token.
	tokenBytes = 512
)

var errNoFormula = errors.New("no formula")

// codeFor returns the code for a term that is no variable, and leaves its
// arguments in m.shapes.args. If the term is a degree, it returns that and no code.
func (m *Machine) codeFor(goal cell, place ast.Place) (code *rule, degree degree.Degree, err error) {
	s := &m.shapes
	err = m.readShape(goal)
	if err == nil {
		if first := s.tokens[0]; first.role == roleDegree {
			return nil, first.degree, nil
		}
		code, err = m.compileShape(place)
	}
	switch {
	case errors.Is(err, errNoFormula):
		err = builtin.TypeError("callable", m.export(goal, -1), callSymbol(1))
	case err == nil && code == nil:
		err = builtin.Instantiation(callSymbol(1))
	}
	return code, degree, err
}

func (m *Machine) readShape(goal cell) error {
	s := &m.shapes
	s.tokens, m.shapes.args = s.tokens[:0], m.shapes.args[:0]
	// within holds the connectives being read, once there are enough to suspect a cycle.
	var within map[cell]bool
	for s.todo = append(s.todo[:0], shapeTask{term: goal}); len(s.todo) > 0; {
		task := pop(&s.todo)
		term := m.deref(task.term)
		if task.leaving {
			delete(within, term)
			continue
		}
		next, ok := m.readToken(term)
		s.tokens = append(s.tokens, next)
		switch {
		case !ok || within[term]:
			return errNoFormula
		case int64(len(s.tokens))*tokenBytes > max(m.maxMemory, fewCompounds*tokenBytes):
			return limit.ErrMemory
		case len(s.tokens) == fewCompounds:
			within = map[cell]bool{}
		}
		inner := m.innerFormulas(next, term)
		if within != nil && inner != nil {
			within[term] = true
			s.todo = append(s.todo, shapeTask{term, true})
		}
		for _, formula := range slices.Backward(inner) {
			s.todo = append(s.todo, shapeTask{term: formula})
		}
	}
	return nil
}

// innerFormulas returns the terms to read after the token of term.
func (m *Machine) innerFormulas(t token, term cell) []cell {
	switch t.role {
	case roleConnective, roleBraces:
		return m.arguments(term)
	case roleSoftCut:
		parts := slices.Clone(m.arguments(term))
		written := ast.New("*->", ast.Var{ID: 0}, ast.Var{ID: 1})
		if m.is2(term, ";") {
			parts = append(slices.Clone(m.arguments(m.deref(parts[0]))), parts[1])
			written = ast.New(";", written, ast.Var{ID: 2})
		}
		spelt, _ := library.SoftCut(written)
		return []cell{m.importTerm(spelt, parts)}
	}
	return nil
}

// is2 reports whether term is a compound of two arguments with the given name.
func (m *Machine) is2(term cell, name string) bool {
	root := m.root(m.deref(term))
	return root.isSymbol() && root.name() != bigName && m.names.symbol(root) == ast.Symbol{Name: name, Arity: 2}
}

// readToken reads the root of a formula, and adds a goal's arguments to m.shapes.args.
func (m *Machine) readToken(term cell) (t token, ok bool) {
	t.symbol = m.root(term)
	r := symbolRole{roleNone, true}
	switch m.kind(term) {
	case builtin.Variable:
		r = symbolRole{role: roleLate}
	case builtin.Atom, builtin.Compound:
		r = m.roleOf(t.symbol)
	}
	t.role = r.role
	if r.mayBeDegree {
		if d, isDegree := m.degreeOf(term); isDegree {
			return token{role: roleDegree, degree: d}, true
		}
		if t.role == roleNone && !builtin.Ground(m.store(), term) {
			t.role = roleLate
		}
	}
	switch {
	case t.role == roleLate:
		t.symbol = 0
		m.shapes.args = append(m.shapes.args, term)
	case t.role == roleOr && m.image.source.LikeProlog() && m.is2(m.arguments(term)[0], "*->"):
		t.role = roleSoftCut
	case t.role == roleOr && m.is2(m.arguments(term)[0], "->"):
		sides := m.arguments(term)
		t.role, m.shapes.args = roleIfThenElse, append(append(m.shapes.args, m.arguments(m.deref(sides[0]))...), sides[1])
	case term.isStruct() && (t.role == roleGoal || t.role == roleOr):
		m.shapes.args = append(m.shapes.args, m.arguments(term)...)
	}
	return t, t.role != roleNone
}

// roleOf follows the reader of package program.
func (m *Machine) roleOf(c cell) symbolRole {
	r, known := m.shapes.roles[c]
	if known {
		return r
	}
	p := m.image.source
	symbol := m.names.symbol(c)
	info, isBuiltin := p.Builtin(symbol)
	r = symbolRole{roleGoal, p.HasDegreeShape(symbol)}
	switch {
	case symbol == ast.Symbol{Name: "*->", Arity: 2} && p.LikeProlog():
		r.role = roleSoftCut
	case p.Predicate(symbol) != nil:
	case symbol.Arity == 0:
		_, r.mayBeDegree = p.Lattice.Read(ast.Atom(symbol.Name))
	case degree.IsConnective(symbol.Name):
		r.role = roleConnective
	case info.Control == builtin.Or:
		r.role = roleOr
	case isBuiltin:
	case r.mayBeDegree:
		r.role = roleNone
	case symbol == ast.Symbol{Name: "{}", Arity: 1}:
		r.role = roleBraces
	default:
		r.mayBeDegree = !p.Lattice.Numeric
	}
	if m.shapes.roles == nil {
		m.shapes.roles = map[cell]symbolRole{}
	}
	m.shapes.roles[c] = r
	return r
}

// compileShape returns the code for the tokens, or nil if they are one late goal.
func (m *Machine) compileShape(place ast.Place) (*rule, error) {
	s := &m.shapes
	where := shapePlace{pos: place.Pos}
	if len(place.Args) > 0 {
		where.args = &place.Args[0]
	}
	s.key = s.key[:0]
	for _, t := range s.tokens {
		s.key = binary.LittleEndian.AppendUint64(append(s.key, byte(t.role)), uint64(t.symbol)|t.degree.A)
		if t.role == roleDegree {
			s.key = binary.LittleEndian.AppendUint64(s.key, t.degree.B)
		}
	}
	if code := s.code[where][string(s.key)]; code != nil {
		return code, nil
	}
	f, err := m.formulaOfShape(place)
	if g, isGoal := f.(*program.Goal); err != nil || isGoal && g.Late {
		return nil, err
	}
	s.size += len(s.tokens)
	if s.size > maxShapeTokens || s.code == nil {
		s.size = len(s.tokens)
		s.code = map[shapePlace]map[string]*rule{}
	}
	if s.code[where] == nil {
		s.code[where] = map[string]*rule{}
	}
	code := m.compiler().goal(f, len(m.shapes.args), true)
	s.code[where][string(s.key)] = code
	return code, nil
}

// formulaOfShape returns the formula of the tokens, with a variable for each of m.shapes.args.
func (m *Machine) formulaOfShape(place ast.Place) (program.Formula, error) {
	tokens, unread := m.shapes.tokens, len(m.shapes.args)
	variables := func(n int) []ast.Term {
		vars := make([]ast.Term, n)
		unread -= n
		for i := range vars {
			vars[i] = ast.Var{ID: unread + i}
		}
		return vars
	}
	var done []program.Formula
	for i, place := range slices.Backward(placesOf(tokens, place)) {
		switch t := tokens[i]; t.role {
		case roleDegree:
			done = append(done, program.Const(t.degree))
		case roleLate:
			done = append(done, &program.Goal{Term: variables(1)[0], Place: place, Late: true})
		case roleIfThenElse:
			vars := variables(3)
			done = append(done, &program.Goal{Term: ast.New(";", ast.New("->", vars[:2]...), vars[2]), Place: place})
		case roleGoal, roleOr:
			done = append(done, &program.Goal{Term: ast.New(m.names.symbol(t.symbol).Name, variables(t.symbol.arity())...), Place: place})
		case roleConnective:
			args := make([]program.Formula, t.symbol.arity())
			for j := range args {
				args[j] = pop(&done)
			}
			applied, err := m.image.source.Apply(m.names.symbol(t.symbol).Name, args...)
			if err != nil {
				return nil, errNoFormula
			}
			done = append(done, applied.At(place.Pos))
		}
	}
	return done[0], nil
}

// placesOf returns the place of each token of a formula that is read at whole.
func placesOf(tokens []token, whole ast.Place) []ast.Place {
	places := make([]ast.Place, len(tokens))
	todo := []ast.Place{whole}
	for i, t := range tokens {
		places[i] = pop(&todo)
		switch t.role {
		case roleSoftCut:
			todo = append(todo, ast.Place{Pos: places[i].Pos})
		case roleConnective, roleBraces:
			for arg := t.symbol.arity() - 1; arg >= 0; arg-- {
				todo = append(todo, places[i].Arg(arg))
			}
		}
	}
	return places
}

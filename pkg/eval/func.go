package eval

import (
	"context"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval/internal/govalue"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A Func is a prepared goal that takes a Go value of type In, and gives each
// answer as one of type Out. It is safe for concurrent use.
type Func[In, Out any] struct {
	goal   *Goal
	codec  *govalue.Codec
	inputs []govalue.Field
	// results are the parts of Out, of which the one without a name takes the degree.
	results []govalue.Field
}

// degreeField is the field of a result that takes the degree.
const degreeField = "Degree"

// Prepare compiles a goal into a function.
//
// The fields of the struct In bind the goal's variables of the same names, and
// those of the struct Out receive the others. Out's field Degree receives the
// degree. The tag `fuzzpe:"Name"` gives a field another name, and `fuzzpe:"-"`
// leaves it out. In may have more fields than the goal needs, but a variable
// that has no field is an error, unless its name starts with "_".
//
// An In that is no struct binds the one variable that Out does not take. An Out
// that is no struct, such as float64, is just the degree.
//
// Values and terms correspond in this way:
//
//	integers, *big.Int   an integer
//	float32, float64     a float; a result may also be an integer
//	string               an atom
//	bool                 true or false
//	slice, array         a list
//	map                  a list of Key-Value pairs, in the order of the keys
//	struct               a compound of its exported fields: LoanRequest is loan_request(...),
//	                     unless a field _ struct{} `fuzzpe:"name"` names it
//	pointer              what it points to; a result that is unbound is nil
//	ast.Term             itself
func Prepare[In, Out any](e *Engine, goal string, options Options) (*Func[In, Out], error) {
	parsed, err := e.parseAndBind(goal, options.Bind)
	if err != nil {
		return nil, err
	}
	f := &Func[In, Out]{codec: govalue.NewCodec()}
	if err := f.matchFields(namesOf(ast.Vars(parsed.term))); err != nil {
		return nil, checked.Fault(parsed.place, err.Error())
	}
	f.goal, err = e.prepare(parsed, options, fieldNames(f.inputs))
	if err != nil {
		return nil, err
	}
	return f, nil
}

// matchFields finds the field of each of the goal's variables.
func (f *Func[In, Out]) matchFields(variables []string) error {
	in := reflect.TypeFor[In]()
	out := reflect.TypeFor[Out]()
	variables = slices.DeleteFunc(variables, func(name string) bool { return name == "_" })
	if err := f.matchResults(out, variables); err != nil {
		return err
	}
	open := slices.DeleteFunc(slices.Clone(variables), func(name string) bool {
		return name[0] == '_' || slices.Contains(fieldNames(f.results), name)
	})
	fields, isRecord := govalue.Fields(in)
	if !isRecord {
		if len(open) != 1 {
			return fmt.Errorf("an input of type %v binds one variable, and the goal has %d to bind: %v; use a struct", in, len(open), open)
		}
		fields = []govalue.Field{{Name: open[0], Type: in}}
	}
	for _, field := range fields {
		switch {
		case slices.Contains(fieldNames(f.results), field.Name):
			return fmt.Errorf("%s is a field of both %v and %v; tag one `fuzzpe:\"-\"`", field.Name, in, out)
		case slices.Contains(variables, field.Name):
			f.inputs = append(f.inputs, field)
		case field.Tagged:
			return fmt.Errorf("%v binds %s, and the goal has no such variable%s", in, field.Name, spell.Hint(field.Name, variables))
		}
	}
	for _, name := range open {
		if !slices.Contains(fieldNames(f.inputs), name) {
			return fmt.Errorf("the variable %s is no field of %v or %v; to ignore it, write _%[1]s%[4]s", name, in, out, spell.Hint(name, fieldNames(fields)))
		}
	}
	for _, field := range slices.Concat(f.inputs, f.results) {
		if err := f.codec.Admit(field.Type); err != nil {
			return fmt.Errorf("%s: %w", nameOrDegree(field), err)
		}
	}
	return nil
}

func (f *Func[In, Out]) matchResults(out reflect.Type, variables []string) error {
	fields, isRecord := govalue.Fields(out)
	if !isRecord {
		f.results = []govalue.Field{{Type: out}}
		return nil
	}
	for _, field := range fields {
		switch {
		case strings.HasPrefix(field.Name, "_"):
			return fmt.Errorf("%v cannot receive %s: answers leave out the variables that start with _", out, field.Name)
		case slices.Contains(variables, field.Name):
		case field.Name == degreeField:
			field.Name = ""
		default:
			return fmt.Errorf("%v has a field %s, and the goal has no such variable%s", out, field.Name, spell.Hint(field.Name, append(variables, degreeField)))
		}
		f.results = append(f.results, field)
	}
	return nil
}

func fieldNames(fields []govalue.Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}

func nameOrDegree(field govalue.Field) string {
	if field.Name == "" {
		return "the degree"
	}
	return field.Name
}

// Warnings returns those of [Goal.Warnings].
func (f *Func[In, Out]) Warnings() []*ast.Diagnostic { return f.goal.Warnings() }

// WithLimits returns the same function with other limits, which hold for each call.
func (f *Func[In, Out]) WithLimits(limits limit.Limits) *Func[In, Out] {
	changed := *f
	changed.goal = f.goal.WithLimits(limits)
	return &changed
}

// Degree is [Goal.Degree]: the supremum of the degrees of all answers.
func (f *Func[In, Out]) Degree(ctx context.Context, in In) (float64, error) {
	var room [8]ast.Term
	args, err := f.appendArgs(room[:0], in)
	if err != nil {
		return 0, err
	}
	return f.goal.Degree(ctx, args...)
}

// Best is [Goal.Best]: the first of the greatest answers. With none it returns the zero Out.
func (f *Func[In, Out]) Best(ctx context.Context, in In) (best Out, found bool, err error) {
	var room [8]ast.Term
	args, err := f.appendArgs(room[:0], in)
	if err != nil {
		return best, false, err
	}
	answer, found, err := f.goal.Best(ctx, args...)
	if !found {
		return best, false, err
	}
	best, err = f.result(answer)
	return best, err == nil, err
}

// Answers yields the answers as they are found, and last the error that ended
// the search, if one did: see [Search.Answers].
func (f *Func[In, Out]) Answers(ctx context.Context, in In) iter.Seq2[Out, error] {
	return func(yield func(Out, error) bool) {
		var s Search
		defer s.end()
		var room [8]ast.Term
		args, err := f.appendArgs(room[:0], in)
		if err == nil {
			err = f.goal.plan.start(ctx, &s, f.goal.limits, args)
		}
		for err == nil && s.evaluator != nil {
			var out Out
			var found bool
			out, found, err = f.next(&s)
			if found && !yield(out, nil) {
				return
			}
		}
		if err != nil {
			var none Out
			yield(none, err)
		}
	}
}

func (f *Func[In, Out]) next(s *Search) (out Out, found bool, err error) {
	answer, found, err := s.nextAnswer()
	if found {
		out, err = f.result(answer)
	}
	return out, found && err == nil, err
}

func (f *Func[In, Out]) appendArgs(args []ast.Term, in In) ([]ast.Term, error) {
	whole := reflect.ValueOf(&in).Elem()
	for i := range f.inputs {
		field := &f.inputs[i]
		arg, err := f.codec.Encode(whole, field)
		if err != nil {
			return nil, f.goal.plan.goal.cannotBind(field.Name, err)
		}
		args = append(args, arg)
	}
	return args, nil
}

func (f *Func[In, Out]) result(answer Answer) (out Out, err error) {
	whole := reflect.ValueOf(&out).Elem()
	for i := range f.results {
		field := &f.results[i]
		value := answer.Degree
		if field.Name != "" {
			value = answer.Value(field.Name)
		}
		if value == nil {
			value = f.goal.plan.variable(field.Name)
		}
		if err := f.codec.Decode(value, whole, field); err != nil {
			var none Out
			return none, checked.Fault(f.goal.plan.goal.place, fmt.Sprintf("cannot return %s: %v", nameOrDegree(*field), err))
		}
	}
	return out, nil
}

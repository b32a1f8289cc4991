package unfold

import (
	"errors"
	"math"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A target is a rule that is being unfolded.
type target struct {
	*round
	rule     *program.Rule
	pred     *program.Predicate
	exposure safety.Exposure
	// body is that of the rule, with its degrees folded.
	body program.Formula
	// size is the number of symbols in the rule.
	size int
}

func (r *round) newTarget(rule *program.Rule, pred *program.Predicate) *target {
	t := &target{round: r, rule: rule, pred: pred, exposure: r.exposures.Of(pred.Symbol)}
	t.body, t.size = t.fold(rule.Body), t.sizeOf(rule)
	return t
}

// unfold takes a step on the leftmost goal or, failing that, on the first goal
// where the order cannot show. Its obstacle is that of the leftmost goal.
func (t *target) unfold() (outcome, error) {
	if why := t.analysis.WhyVerbatim(t.pred); why != "" {
		return outcome{}, obstacle(t.pred.Symbol.String() + " " + why)
	}
	stepper := reference.Stepper{Program: t.program}
	first := stepper.Start(t.body, subst.Store{})
	if _, final := stepper.Value(first); final {
		return outcome{}, obstacle("no atom is left to run")
	}
	if first.Selected() == nil {
		return outcome{}, obstacle("a connective is undefined on its degrees, and the error is left for run time")
	}
	if t.result.Capped && t.wasteLeft <= 0 {
		return outcome{}, errTooLarge
	}
	prefix := newPrefix(t.rule.Head)
	out, leftmost := t.unfoldAt(first.Selected(), prefix)
	if !isObstacle(leftmost) || t.options.Classic || errors.Is(leftmost, errTooLarge) {
		return out, leftmost
	}
	for g := range program.Goals(t.body) {
		if g != first.Selected() && t.wasteLeft > 0 {
			if out, err := t.unfoldAt(g, prefix); !isObstacle(err) {
				out.explanation = leftmost.Error() + ", but a later goal can go first: " + out.explanation
				return out, err
			}
		}
		prefix.add(t.program, g)
	}
	return outcome{}, leftmost
}

func isObstacle(err error) bool { return errors.As(err, new(obstacle)) }

// fold is interpretive unfolding. The classic rule does without, except that a
// Prolog program cannot hold the degrees of its facts.
func (t *target) fold(f program.Formula) program.Formula {
	if t.options.Classic && !t.program.LikeProlog() || t.analysis.WhyVerbatim(t.pred) != "" {
		return f
	}
	return safety.Fold(t.program, f, t.exposure)
}

// onlyFolded is the outcome of a rule that takes no step.
func (t *target) onlyFolded(why string) outcome {
	if folded := t.newRule(t.rule.Head, t.body); t.sizeOf(folded) < t.size && safety.Printable(t.program, t.body) {
		return stays(folded, why+"; its degrees are folded")
	}
	return stays(t.rule, why)
}

// placeholder returns a rule without answers. A predicate that lost all its
// rules would be warned of, and its name might come to mean a built-in.
func (t *target) placeholder() *program.Rule {
	var body program.Formula = program.Const(t.program.Lattice.Bottom)
	if !t.program.Flags.FailureSteps {
		body = &program.Goal{Term: ast.Atom("fail")}
	}
	if !safety.Printable(t.program, body) {
		return t.rule
	}
	return t.newRule(t.rule.Head, body)
}

// newRule returns a rule that is written like the target: with a weight, if that has one.
func (t *target) newRule(head ast.Term, body program.Formula) *program.Rule {
	rule := t.program.NewRule(head, body)
	source := *rule.Source
	source.Pos = t.rule.Source.Pos
	if t.rule.Source.Weight != nil {
		switch body := rule.Body.(type) {
		case program.Const:
			source.Body, source.Weight = nil, source.Body
		case *program.Apply:
			label, isAnd := strings.CutPrefix(body.Spelling(), "&")
			if _, weighted := body.Args()[0].(program.Const); isAnd && weighted && len(body.Args()) == 2 {
				parts := ast.Args(source.Body)
				source.Label = label
				source.Weight = parts[0]
				source.Body = parts[1]
			}
		}
	}
	rule.Source = ast.Tidy(&source).(*ast.Rule)
	return rule
}

func (t *target) asTerm(rule *program.Rule) ast.Term {
	return ast.New(":-", rule.Head, t.program.Term(rule.Body))
}

func (t *target) sameAs(rule *program.Rule) bool {
	return subst.Variant(t.asTerm(t.rule), t.asTerm(rule))
}

func (t *target) sizeOf(rules ...*program.Rule) (total int) {
	for _, rule := range rules {
		size, _ := safety.Size(math.MaxInt, t.asTerm(rule))
		total += size
	}
	return total
}

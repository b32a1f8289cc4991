package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

// answerFlags are the flags of every command that prints answers.
func answerFlags(own ...cli.Flag) []cli.Flag {
	return withCommonFlags(append(own,
		countFlag("first", "stop after `N` answers"),
		switchFlag("count", "print only the number of answers"),
		csvFlag(),
	)...)
}

// An answer is one result of a search, of whatever command.
type answer struct {
	Degree   ast.Term
	Bindings []ast.Binding
	// Atom stands in place of Bindings in a model; Value is that of a narrowing.
	Atom, Value ast.Term
	// The counts are nil where the command has none.
	Steps, InterpretiveSteps *int
	// Trace is the derivation, a line a step.
	Trace []string
	// Proof is a JSON value that says why the answer has its degree.
	Proof json.RawMessage
	// Text is the answer as people read it, one line or more.
	Text fmt.Stringer
}

// A summary is what is known when a search has ended.
type summary struct {
	Count      int64
	TotalSteps int64
	// Complete says that the search was exhausted: there are no more answers.
	Complete bool
}

// An answerWriter prints answers as they are found, in the format of the flags.
type answerWriter interface {
	add(answer)
	// finish is called once, also if an error ended the search.
	finish(summary)
}

func (s *session) newAnswerWriter(p *program.Program) answerWriter {
	if s.flags.Bool("csv") {
		return s.newCSVAnswers(p)
	}
	if s.flags.Bool("json") {
		document := &jsonAnswers{out: s.out, program: bridge.Open(p), countOnly: s.flags.Bool("count")}
		s.document.Store(document)
		return document
	}
	return &textAnswers{out: s.out, notes: s.notes, countOnly: s.flags.Bool("count")}
}

type textAnswers struct {
	out, notes io.Writer
	countOnly  bool
	traced     bool
}

func (w *textAnswers) add(a answer) {
	if w.traced {
		fmt.Fprintln(w.out)
	}
	w.traced = len(a.Trace) > 0
	for _, line := range a.Trace {
		fmt.Fprintln(w.out, line)
	}
	fmt.Fprintln(w.out, a.Text)
}

func (w *textAnswers) finish(end summary) {
	if w.countOnly {
		fmt.Fprintln(w.out, end.Count)
	} else if end.Count == 0 && end.Complete {
		fmt.Fprintln(w.notes, "no answers")
	}
}

// jsonAnswers streams one document, an answer a line.
type jsonAnswers struct {
	out       io.Writer
	program   *checked.Program
	countOnly bool
	// more holds further members of the document, each with a comma before it.
	more string

	// mutex lets the session close the document of work that it has abandoned.
	mutex   sync.Mutex
	printed int64
	closed  bool
}

func (w *jsonAnswers) add(a answer) {
	line := []byte(",\n  ")
	if w.printed == 0 {
		line = []byte("{\"answers\": [\n  ")
	}
	line = appendAnswer(line, w.program, a)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.closed {
		w.printed++
		// The session reports a failed write.
		_, _ = w.out.Write(line)
	}
}

func (w *jsonAnswers) finish(end summary) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.close(fmt.Sprintf(`"count": %d, "total_steps": %d, "complete": %t%s`, end.Count, end.TotalSteps, end.Complete, w.more))
}

// cutShort ends the document, if the search has not.
func (w *jsonAnswers) cutShort() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.close(fmt.Sprintf(`"count": %d, "complete": false`, w.printed))
}

func (w *jsonAnswers) close(members string) {
	if w.closed {
		return
	}
	w.closed = true
	opening := "],\n "
	if w.countOnly {
		opening = "{"
	} else if w.printed == 0 {
		opening = "{\"answers\": [],\n "
	}
	fmt.Fprintf(w.out, "%s%s}\n", opening, members)
}

// A streamingSearch finds its answers one by one.
type streamingSearch[Answer any] interface {
	Warnings() []*ast.Diagnostic
	Answers() iter.Seq2[Answer, error]
	Count(most int64) (int64, error)
	TotalSteps() int64
}

// printAnswers runs a search for up to first answers, and prints what the flags ask for.
func printAnswers[Answer any](s *session, p *program.Program, search streamingSearch[Answer], first int, convert func(Answer) answer) (err error) {
	s.warn(search.Warnings())
	out := s.newAnswerWriter(p)
	var count int64
	if s.flags.Bool("count") {
		count, err = search.Count(int64(first))
	} else {
		count, err = eachAnswer(search.Answers(), first, func(a Answer) { out.add(convert(a)) })
	}
	out.finish(summary{count, search.TotalSteps(), err == nil && (first == 0 || count < int64(first))})
	return err
}

// eachAnswer shows up to first answers, or all if first is 0, and counts them.
func eachAnswer[Answer any](answers iter.Seq2[Answer, error], first int, show func(Answer)) (count int64, err error) {
	for a, err := range answers {
		if err != nil {
			return count, err
		}
		show(a)
		count++
		if count == int64(first) {
			break
		}
	}
	return count, nil
}

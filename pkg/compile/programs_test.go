package compile

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A sample is a program, and calls to hold to run.
type sample struct {
	name, text string
	// needsEngine is part of the note, or empty for native code.
	needsEngine string
	// facts are added at run time.
	facts   string
	entries []sampleEntry
}

type sampleEntry struct {
	goal, inputs string
	// calls holds the values of the inputs, separated by " | ". After " => " may
	// stand part of an error that only generated code has.
	calls []string
}

func on(goal, inputs string, calls ...string) sampleEntry { return sampleEntry{goal, inputs, calls} }

func file(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// largeTables returns facts enough for their atoms to be numbered.
func largeTables() string {
	var text strings.Builder
	for i := range 300 {
		fmt.Fprintf(&text, "friend(u%d, u%d) <- 0.%d.\n", i%50, (i*7+i/50)%50, 1+i%9)
		fmt.Fprintf(&text, "likes(u%d, f%d) <- 0.%d.\n", i%50, i, 1+i%7)
		fmt.Fprintf(&text, "acclaimed(f%d) <- 0.%d.\n", 2*i, 1+i%8)
	}
	return text.String()
}

func samples(t *testing.T) []sample {
	return []sample{
		{name: "controller.fpl", text: file(t, "testdata/controller.fpl"), entries: []sampleEntry{
			on("speed(T, H, S)", "T:float H:float", "24.0 | 60.0", "31.0 | 80.0", "12.5 | 30.0", "-5.0 | 100.0"),
		}},
		{name: "expert.fpl", text: file(t, "testdata/expert-shell.fpl"), facts: file(t, "testdata/findings.fpl"), entries: []sampleEntry{
			on("diagnose(C, F)", "C:atom", "c1", "c2", "c3", "c4"),
		}},
		{name: "workloads.fpl", text: file(t, "../../bench/programs/reverse.fpl") + file(t, "../../bench/programs/recommend.fpl") + largeTables(), entries: []sampleEntry{
			on("main(Rounds, Size)", "Rounds:int Size:int", "3 | 20", "0 | 0"),
			on("suggest(U, F)", "U:atom", "u1", "u49", "nobody"),
			on("suggest(u3, G)", "", ""),
		}},
		{name: "fuzzy.fpl", text: file(t, "testdata/fuzzy.fpl"), entries: []sampleEntry{
			on("reach(From, To)", "From:atom", "a", "c"),
			on("offer(Hotel, Price)", "Hotel:atom", "inn", "loft", "lodge"),
			on("len(L, N)", "L:[]int", "[]", "[1,2,3]"),
			on("twice(L, R)", "L:[]int", "[]", "[1,2,3]"),
			on("shared(L, R, S)", "L:[]int", "[1,2,3]"),
			on("even(K)", "K:int", "1001", "1000"),
			on("depth(Tree, D)", "Tree:term", "node(leaf, node(leaf, leaf))", "branch(leaf, leaf)", "x"),
			on("'say \"it\"'(Text, Reply)", "Text:atom", "'*/ \\n`\"'", "type"),
			on("echo(Term, Same)", "Term:term", "- 1", "-(-(1))", "1-(2-3)", "a- -1", `\+a`, "f((a,b),(c:-d))", "[a|b]", "{a,b}", "-(-)", "'A b'",
				"(a &prod b) |godel c", "@aver(a,1.0e20)", "2**(3**4)", "a=b", "[(a|b)]", "f(;)", "1.5e-7 mod 2", "'[]'(x)", "é", `"a\"b"`),
			on("weighted(Parts)", "Parts:[]term", "[w(0.5),w(1)]", "[w(a)]", "[w(2)]"),
			on("factorial(K, F)", "K:int", "20", "21 => overflow"),
			on("down(K, N)", "K:int", "1000", "3000000 => depth"),
			on("up(K)", "K:int", "0 => step limit"),
		}},
		{name: "classic.pl", text: file(t, "testdata/classic.pl"), entries: []sampleEntry{
			on("qsort(L, S)", "L:[]float", "[2.5,-1.0,2.5,0.0]"),
			on("queens(N, Qs)", "N:int", "5"),
			on("first_square(N, X)", "N:int", "10", "1000"),
			on("late_cut(Ns, X)", "Ns:[]int", "[1,2,3,4]", "[]"),
			on("summary(Ns, Out)", "Ns:[]int", "[3,1,3,2]", "[]"),
			on("words(Ws, Out)", "Ws:[]atom", "[pear,fig,apple]"),
			on("shape(T, Out)", "T:term", "f(a,1)", "7"),
			on("safe(N, Out)", "N:int", "0", "4", "-1"),
			on("sums(N, Out)", "N:int", "3", "2"),
			on("nested(N)", "N:int", "100"),
			on("value(T, V)", "T:term", "2**0.5+max(1,2)/4", "7 rem -2 - (7 mod -2) * (-7 // 2) + (-7 div 2)", "2^10 >> 3 xor 5", "cot(0)", "foo+1",
				"round(2.5)+ceiling(-0.5)+sign(-3.0)", "2** -1", "log(2,8)+gcd(12,-18)+msb(9)", "min(1,1.0)", "2^63 => overflow"),
			on("transpose(Rows, Columns)", "Rows:[][]int", "[[1,2],[3,4]]", "[[1],[]]"),
		}},
		{name: "partial.pl", text: file(t, "testdata/partial.pl"), entries: []sampleEntry{
			on("ended(Tree, End, List)", "Tree:term End:term", "n(n(l,1,l),2,n(l,3,l)) | [x]", "n(l,1,l) | end", "l | []"),
			on("measured(Tree, Out)", "Tree:term", "n(n(l,1,l),2,l)", "l"),
			on("record(N, Out)", "N:int", "1", "-2", "0"),
			on("rearranged(Items, Out)", "Items:term", "[1,a,f(x)]", "[a|b]", "[]"),
			on("grouped(Pairs, Key, Out)", "Pairs:[]term", "[b-1,a-2,b-3,a-2]", "[]"),
		}},
		{name: "text.pl", text: file(t, "testdata/text.pl"), entries: []sampleEntry{
			on("tokens(Text, Tokens)", "Text:atom", "'Éa 12, 3.'", "''"),
			on("parts(Text, Part, Out)", "Text:atom Part:atom", "'éaé' | 'é'", "'' | a", "a | ''"),
			on("numeric(Text, N)", "Text:atom", "'-1.5e3'", "'+5'", "'1 000'", "'0x1F'", "'12abc'", "' 1'", "'1.'", "'1e999'", "'1.0Inf'"),
			on("joined(Characters, Out)", "Characters:term", "[a,b]", "[49,50]", "[a,98]", "[-1]"),
		}},
		{name: "levels.fpl", text: ":- lattice(chains([[none, low, mid, high]])).\nopen <- mid.\ngrant(Level) <- Level | low.", entries: []sampleEntry{
			on("grant(Level)", "Level:atom", "high", "none", "top", "open", "true", "!", "unheard_of"),
		}},
		{name: "open.fpl", needsEngine: "wrap(", facts: "seen(a) <- 0.5.", text: ":- dynamic(seen/1).\nwrap(X, f(X, _), _) <- @aver(seen(X), 0.4).\nrun(G) <- G.", entries: []sampleEntry{
			on("wrap(X, Y, Z)", "X:term", "a", "[1,2.5]"),
			on("run(G)", "G:term", "seen(a)", "1/0 > 2"),
		}},
	}
}

// TestSamplesAgreeWithRun covers what random programs seldom do.
func TestSamplesAgreeWithRun(t *testing.T) {
	b := newBatch(t)
	for _, s := range samples(t) {
		p := load(t, s.name, s.text)
		withFacts := load(t, s.name, s.text+"\n"+s.facts)
		options := Options{Package: "main", Limits: limit.Limits{Steps: 5_000_000}}
		var checks []check
		for i, e := range s.entries {
			entry := Entry{e.goal, fmt.Sprint("Entry", i)}
			options.Entries = append(options.Entries, entry)
			for input := range strings.FieldsSeq(e.inputs) {
				if !strings.Contains(" "+strings.Join(options.In, " ")+" ", " "+input+" ") {
					options.In = append(options.In, input)
				}
			}
			for _, text := range e.calls {
				checks = append(checks, sampleCheck(t, withFacts, call{entry: entry, inputs: strings.Fields(e.inputs), facts: s.facts}, text))
			}
		}
		generated, err := Go(t.Context(), p, options)
		if err != nil {
			t.Fatalf("%s: %v", s.name, err)
		}
		if note := generated.NeedsEngine; (note == nil) != (s.needsEngine == "") || note != nil && !strings.Contains(note.Message, s.needsEngine) {
			t.Errorf("%s: got the note %v, want one with %q", s.name, note, s.needsEngine)
		}
		b.add(s.name, generated.Source).checks = checks
	}
	b.units[0].checks = append(b.units[0].checks,
		check{`{"T": 1}`, fails("H is missing")}, check{`{"T": 1, "H": "wet"}`, fails("H: got")},
		check{`{"T": 1, "H": 2, "h": 3}`, fails("h is not an input")}, check{`[`, fails("not a JSON object")})
	b.run()
}

func sampleCheck(t *testing.T, p *program.Program, c call, text string) check {
	values, fault, onlyGenerated := strings.Cut(text, " => ")
	c.values = strings.Split(values, " | ")
	if onlyGenerated {
		return check{c.request(p), fails(fault)}
	}
	want, ends := c.expected(p, 1_000_000)
	if !ends {
		t.Fatalf("run does not end on %s with %s", c.entry.Goal, text)
	}
	return check{c.request(p), agrees(want)}
}

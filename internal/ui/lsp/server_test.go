package lsp

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const hotels = `:- connective(@mostly(X, Y) = (3*X + Y) / 4).
% Findings come later.
:- dynamic(near/1).

% A hotel worth a stay.
% Elegance counts most.
good(Hotel) <- @mostly(elegant(Hotel), near(Hotel)) &prod open(Hotel). % not this
elegant(ritz) <- 0.8.
elegant(loft) <- 0.6.
open(H) <- call(elegant, H), \+ shut([H|rest]).
shut([inn|_]).
`

func TestDiagnosticsFollowEditsInUTF16Columns(t *testing.T) {
	// An astral letter, a decomposed accent, a zero-width space and Windows line ends.
	c := open(t, "a.fpl", "\ufeffq(a).\r\np('𝒳', 'e\u0301\u200b') <- q(a) & 1.5.\r\n")
	found := c.diagnostics()
	if len(found) != 1 || found[0].Severity != severityError {
		t.Fatalf("got %+v", found)
	}
	c.expect("the error", c.show(found[0].Range), "1:25 1.5")
	c.apply(textEdit{found[0].Range, "qq(Lone)"})
	var shown []string
	for _, d := range c.diagnostics() {
		shown = append(shown, fmt.Sprint(d.Severity, " ", d.Code, " ", c.show(d.Range)))
	}
	c.expect("the warnings", strings.Join(shown, "; "), "2 undefined 1:25 qq; 2 singleton 1:28 Lone")
	c.notify("textDocument/didClose", `{"textDocument": {"uri": `+encode(c.uri)+`}}`)
	if found := c.diagnostics(); len(found) > 0 {
		t.Errorf("a closed file keeps %+v", found)
	}
}

func TestAnEndlessLatticeIsReportedInTheProgram(t *testing.T) {
	c := open(t, "a.fpl", "p <- yes.\n")
	lattice := filepath.Join(filepath.Dir(pathOf(c.uri)), "loop.lat.pl")
	if err := os.WriteFile(lattice, []byte("member(no). member(yes). bot(no). leq(X, X).\ntop(X) :- top(X).\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	c.insert("^p <-", ":- lattice('loop.lat.pl').\n")
	if found := c.diagnostics(); len(found) == 0 || !strings.Contains(found[0].Message, "loop.lat.pl:") {
		t.Errorf("got %+v", found)
	}
}

func TestNavigation(t *testing.T) {
	c := open(t, "a.fpl", hotels)
	for _, test := range []struct{ method, at, want string }{
		{"definition", "(ele^gant(Hotel)", "7:0 elegant; 8:0 elegant"},
		{"definition", "call(elegant^,", "7:0 elegant; 8:0 elegant"},
		{"definition", "^near(Hotel)", "2:11 near"},
		{"definition", "<- @mo^stly", "0:14 @mostly"},
		{"definition", "open(^Hotel)", "6:5 Hotel"},
		{"definition", "^0.8", ""},
		{"references", "^elegant(ritz)", "6:23 elegant; 7:0 elegant; 8:0 elegant; 9:16 elegant"},
		{"references", "^near/1", "2:11 near; 6:39 near"},
		{"references", "open(^H)", "9:5 H; 9:25 H; 9:38 H"},
	} {
		var shown []string
		for _, found := range ask[[]location](c, test.method, test.at) {
			shown = append(shown, c.show(found.Range))
		}
		c.expect(test.method+" at "+test.at, strings.Join(shown, "; "), test.want)
	}
}

func TestGrammarRulesAndTheLibraryInProlog(t *testing.T) {
	c := open(t, "a.pl", "s --> noun, {noun(_, _)}, [noun].\nnoun --> \"it\".\np(L) :- phrase(noun, L), nth1(1, L, _).\n")
	var shown []string
	for _, found := range ask[[]location](c, "references", "^noun -->") {
		shown = append(shown, c.show(found.Range))
	}
	c.expect("references", strings.Join(shown, "; "), "0:6 noun; 0:13 noun; 1:0 noun; 2:15 noun")
	c.expect("completion", ask[completionList](c, "completion", "nt^h1").Items[0].Detail, "nth0/3, library")
}

func TestHover(t *testing.T) {
	c := open(t, "a.fpl", hotels)
	for at, want := range map[string]string{
		"^good(":         "good/1: 1 rule\n\nA hotel worth a stay.\nElegance counts most.",
		"^elegant(Hotel": "elegant/1: 2 rules",
		"^near(":         "near/1: dynamic\n\nFindings come later.",
		"^call(":         "call/2: built in",
		"<- ^@mostly":    "@mostly(X, Y) = (3 * X + Y) / 4\nLaws: monotone, above bottom if its arguments are, distributes over suprema, idempotent.",
		"&p^rod": "&prod(X, Y) = X * Y\nLaws: monotone, bottom absorbs, at most each argument, above bottom if its arguments are, " +
			"distributes over suprema, top is identity, associative, commutative.",
	} {
		c.expect(at, ask[hoverResult](c, "hover", at).Contents.Value, want)
	}
}

func TestCompletionInAHalfWrittenClause(t *testing.T) {
	c := open(t, "a.fpl", hotels)
	c.diagnostics()
	c.insert("^shut([inn", "cosy(Place) <- @m  (ele  , Pl  , ri  % op\n")
	for at, want := range map[string]string{"@m^ ": "@mostly", "(ele^ ": "elegant", "Pl^ ": "Place", "ri^ ": "ritz", "% op^": ""} {
		var labels []string
		for _, item := range ask[completionList](c, "completion", at).Items {
			labels = append(labels, item.TextEdit.NewText)
		}
		c.expect(at, strings.Join(labels, " "), want)
	}
}

func TestSemanticTokens(t *testing.T) {
	c := open(t, "a.fpl", "/* a\r\n𝒳 */ p([X|t], \"s\") <- q(X) |luka 0.5.\r\nhalf(b")
	data := ask[encodedTokens](c, "semanticTokens/full", "^p(").Data
	var shown []string
	var at position
	for ; len(data) > 0; data = data[5:] {
		if data[0] > 0 {
			at = position{Line: at.Line + data[0]}
		}
		at.Character += data[1]
		text := c.raw[c.offset(at):c.offset(position{at.Line, at.Character + data[2]})]
		shown = append(shown, text+"="+tokenLegend().TokenTypes[data[3]]+strings.Repeat("!", data[4]))
	}
	c.expect("tokens", strings.Join(shown, " "), `/* a=comment 𝒳 */=comment p=function! X=variable t=enumMember "s"=string <-=keyword `+
		`q=function X=variable |luka=keyword 0.5=number half=function b=enumMember`)
}

func TestFormatting(t *testing.T) {
	c := open(t, "a.fpl", "p(X)<-q(X)&prod 0.5. % half\r\nq(a).")
	c.apply(ask[[]textEdit](c, "formatting", "^p")[0])
	c.expect("the text", c.raw, "p(X) <- q(X) &prod 0.5. % half\r\nq(a).\r\n")
	for _, typed := range []string{"", "r(("} {
		c.insert("^q(a)", typed)
		if edits := ask[[]textEdit](c, "formatting", "^p"); len(edits) > 0 {
			t.Errorf("after typing %q: got %v", typed, edits)
		}
	}
}

func TestUnfoldThisRule(t *testing.T) {
	c := open(t, "a.fpl", ":- dynamic(d/1).\n% Above.\np(X) <- % inside\n  q(X) &prod 0.5. % beside\nq(a) <- 0.8.\nq(b).\nr(X) <- d(X).\n")
	if actions := ask[[]codeAction](c, "codeAction", "q(^b)"); len(actions) > 0 {
		t.Errorf("a fact has %+v", actions)
	}
	if action := ask[[]codeAction](c, "codeAction", "r(^X)")[0]; action.Edit != nil || !strings.Contains(action.Disabled.Reason, "dynamic") {
		t.Errorf("a call of a dynamic predicate has %+v", action)
	}
	c.apply(ask[[]codeAction](c, "codeAction", "q(X) &^prod")[0].Edit.Changes[c.uri][0])
	c.expect("the text", c.raw, ":- dynamic(d/1).\n% Above.\n% inside\np(a) <- 0.4.\np(b) <- 0.5. % beside\nq(a) <- 0.8.\nq(b).\nr(X) <- d(X).\n")
}

// Each start of a file is what its author once had.
func TestEveryRequestOnEveryStartOfAFile(t *testing.T) {
	c := open(t, "a.fpl", "")
	for _, typed := range hotels + "'é\x00" {
		end := c.position(len(c.raw))
		c.apply(textEdit{textRange{end, end}, string(typed)})
		for _, method := range []string{"definition", "references", "completion", "hover", "semanticTokens/full", "codeAction", "formatting"} {
			params := `{"textDocument": {"uri": ` + encode(c.uri) + `}, "position": ` + encode(end) + `, "range": {"start": {"line": 999}}}`
			if response := c.call("textDocument/"+method, params); response.Error != nil {
				t.Fatalf("%s on %q: %v", method, c.raw, response.Error)
			}
		}
	}
}

func TestBadMessagesGetErrorsAndTheSessionGoesOn(t *testing.T) {
	c := connect(t)
	code := func(m message) string { return fmt.Sprint(m.Error.Code) }
	c.expect("too early", code(c.call("textDocument/hover", "{}")), "-32002")
	c.call("initialize", "{}")
	for sent, want := range map[string]string{
		"Content-Length: 5\r\n\r\n{nope":                                  "-32700",
		"noise\r\n\r\nContent-Length: -1\r\n\r\nContent-Length: 2\n\n[]":  "-32700",
		"Content-Length: 8\r\nContent-Type: text/plain\r\n\r\n{\"id\":9}": "-32600",
	} {
		if _, err := io.WriteString(c.wire.out, sent); err != nil {
			t.Fatal(err)
		}
		c.expect(sent, code(c.await(func(m message) bool { return m.Error != nil })), want)
	}
	c.notify("textDocument/didChange", `{"textDocument": 7}`)
	c.notify("$/unheardOf", "{}")
	c.expect("an unknown method", code(c.call("textDocument/rename", "{}")), "-32601")
	c.expect("wrong types", code(c.call("textDocument/hover", `{"position": "here"}`)), "-32602")
	c.expect("a file that is not open", code(c.call("textDocument/hover", "{}")), "-32602")
	c.expect("shutdown", string(c.call("shutdown", "null").Result), "null")
	c.notify("exit", "null")
	if err := <-c.ended; err != nil {
		t.Error(err)
	}
}

func TestExitWithoutShutdown(t *testing.T) {
	c := connect(t)
	c.notify("exit", "null")
	if err := <-c.ended; !errors.Is(err, ErrNoShutdown) {
		t.Errorf("got %v", err)
	}
}

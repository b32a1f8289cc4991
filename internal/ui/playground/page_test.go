package playground

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestPage(t *testing.T) {
	server := start(t, New(testOptions(t, 2)))
	browser := startBrowser(t)
	for name, test := range map[string]func(page){
		"answers": page.testAnswers, "unfold": page.testUnfold, "specialize": page.testSpecialize,
		"reductants": page.testReductants, "pictures": page.testPictures, "camera": page.testCamera,
		"problems": page.testProblems, "other files": page.testOtherFiles, "keyboard": page.testKeyboard,
		"links": page.testLinks, "history": page.testHistory, "markup": page.testMarkupStaysText,
		"scoring": page.testScoring, "tuning": page.testTuning, "editing": page.testEditing, "files": page.testOpeningFiles, "in view": page.testResultsComeIntoView,
	} {
		t.Run(name, func(t *testing.T) {
			p := openPage(t, browser, server)
			p.visit("")
			test(p)
		})
	}
}

const pqProgram = "p(X) <- q(X) &prod 0.5.\nq(a) <- 0.8.\nq(b) <- 0.4.\n"

// write starts a program of the test's own, with a goal for it.
func (p page) write(program, goal string) {
	p.Helper()
	p.visit("#v1=q64FAA") // The empty state.
	p.paste("program", program)
	p.paste("goal", goal)
}

func (p page) testAnswers() {
	p.shows(".answers tbody tr:first-child td", "0.513 | {H/regent} | 7")
	p.looksRight("run")
	p.choose("examples", "Trust")
	p.shows(".answers tbody tr:first-child td", "0.9 | {Who/ben}")
	p.looksRight("best")
	p.choose("examples", "Wardrobe")
	p.shows(".answers tbody tr:last-child td", "0.7 | wear(parka,boots) | {} | 3")
	p.looksRight("narrow")
}

func (p page) testUnfold() {
	p.write(pqProgram, "p(X)")
	p.shows("#program-editor .line:first-child span", "X | <- | X | &prod | 0.5")
	p.command("unfold")
	p.paste("goals", "p(X)")
	p.shows(".rules b", "R1 | R2 | R3")
	p.click("#rule-1")
	p.shows(".diff .removed", "p(X) <- q(X) &prod 0.5.")
	p.shows(".diff .added", "p(a) <- 0.4. | p(b) <- 0.2.")
	p.shows(".chart .same", "same answers")
	p.shows(".chart .length", "2 | 1 | 2 | 1")
	p.expect(`((bars) => Math.round(bars[0].offsetWidth / bars[1].offsetWidth))(document.querySelectorAll(".length i"))`, "2")
	p.looksRight("unfold")
	p.click("#unfold-undo")
	p.shows(".rules b, .diff", "R1 | R2 | R3")
	p.click("#unfold-all")
	p.click("#edit-residual")
	p.shows("#program-editor .line:first-child", "p(a) <- 0.4.")
	p.shows(".answers td.count", "1 | 1")
}

func (p page) testSpecialize() {
	p.choose("examples", "Credit")
	p.shows(".chart .same", "same answers | same answers")
	p.expect(`[document.querySelector(".diff"), /^score\(retail/m.test(document.querySelector(".residual").textContent)]`, ",true")
	p.expect(`document.querySelector("pre.go").textContent.includes("func ScoreDegree(")`, "true")
	p.looksRight("specialize")
	p.paste("inputs", "Income:money")
	p.click("#go")
	p.expect(`["#results .problem", ".residual"].map((s) => document.querySelector(s).textContent.includes("Income"))`, "true,true")
}

func (p page) testReductants() {
	p.choose("examples", "Access")
	p.shows(".pair:first-of-type :is(code, .length)", "<[read,write,share], {}> | none | 1")
	p.looksRight("complete")
	p.command("reductant")
	p.shows("pre.framed", "may(ana, budget) <- @sup([read, write], [read, share]).")
	p.shows(".viewer .answer text:not(.step, .note)", "[read,write] | [read,share]")
	p.looksRight("reductant")
}

func (p page) testPictures() {
	p.command("tree")
	for _, c := range []struct{ example, kind, title string }{
		{"Hotels", "Derivation", "Derivation tree of good_hotel(H)"},
		{"Trust", "Tabulation", "Tabulation forest of trusts(ana,Who)"},
		{"Access", "Hasse", "Hasse diagram of powerset"},
		{"Wardrobe", "Narrowing", "Narrowing tree of outfit(sleet)"},
		{"Wardrobe", "Definitional", "Definitional trees"},
	} {
		p.choose("examples", c.example)
		p.command("tree")
		p.choose("kind", c.kind)
		p.shows(".picture h2", c.title)
		// The first node is in sight.
		p.expect(`((node, frame) => node.left >= frame.left && node.right <= frame.right && node.top >= frame.top)(
			...[".viewer .node", ".viewer"].map((s) => document.querySelector(s).getBoundingClientRect()))`, "true")
		p.looksRight(strings.ToLower(c.kind))
	}
}

func (p page) testCamera() {
	const root = `document.querySelector(".viewer .node").getBoundingClientRect()`
	p.write(pqProgram, "p(X)")
	p.command("tree")
	p.expect(`document.querySelector(".viewer svg").style.transform.endsWith("scale(1)")`, "true")
	p.evaluate("window.was = " + root)
	p.do(chromedp.DragAndDropXY(800, 600, 830, 640))
	p.expect("["+root+".x - was.x, "+root+".y - was.y].map(Math.round)", "30,40")
	p.press(kb.ArrowLeft)
	p.expect("Math.round("+root+".x - was.x)", "90")
	p.press("+")
	p.expect("("+root+".width / was.width).toFixed(2)", "1.25")
	p.press("0")
	p.expect("["+root+".x - was.x, "+root+".width - was.width].map(Math.round)", "0,0")
}

func (p page) testProblems() {
	p.write("p(a).\np('𝒳') <- 1.5.\n", "p(X)")
	p.shows("#problems b", "error in program 2:11")
	p.shows(".line.error, .culprit", "p('𝒳') <- 1.5. | 1.5")
	p.looksRight("problems")
	p.click("#problems button")
	p.expect(`document.activeElement.value.slice(document.activeElement.selectionStart)`, "1.5.\n")
	p.paste("program", "near(a).\np(X) <- naer(X).\n")
	p.shows(".line.error, .line.warning .culprit", "naer")
	p.paste("goal", "p(X")
	p.press(kb.Enter)
	p.expect(`[...document.querySelectorAll('[aria-invalid="true"]')].map((e) => e.id)`, "goal")
}

func (p page) testOtherFiles() {
	p.write("p(a) <- yes.\n", "p(b)")
	p.click(`#source-tabs [value="lattice"]`)
	p.paste("lattice", boolLattice)
	p.click(`#source-tabs [value="similarity"]`)
	p.paste("similarity", "a ~ b = yes.")
	p.click("#go")
	p.shows(".answers td", "yes | {} | 1")
	p.paste("similarity", "\na ~ b = maybe.")
	p.shows("#problems b", "error in similarity 2:9")

	p.write("p(1) :- !.\np(2).\n", "p(X)")
	p.shows("#problems b", "error in program 1:9")
	p.choose("dialect", "Prolog")
	p.click("#go")
	p.shows(".answers td.bindings", "{X/1}")
	p.shows("#problems", "2 rules, no problems")
}

func (p page) testKeyboard() {
	const focus = "document.activeElement.id || document.activeElement.value"
	for _, stop := range []string{"examples", "open", "share", "help", "program", "format", "dialect", "program"} {
		p.press(kb.Tab)
		p.expect(focus, stop)
	}
	p.press("a", chromedp.ModifierCtrl)
	p.press("p(a) <- q. q. loop <- loop.")
	p.shows("#problems", "3 rules, no problems")
	p.press(kb.Tab + kb.ArrowRight)
	p.expect(`Math.round(100 * document.getElementById("sources").offsetWidth / innerWidth)`, "47")
	p.press(kb.Tab + kb.Tab + "p(X)" + kb.Enter)
	p.shows(".answers td", "1.0 | {X/a} | 2")

	p.press("a", chromedp.ModifierCtrl)
	p.press("loop")
	p.press(kb.Enter, chromedp.ModifierCtrl)
	p.shows("#status", "Working…")
	p.press(kb.Escape)
	p.shows("#status", "Stopped.")

	p.press(kb.Tab, chromedp.ModifierShift)
	p.press(kb.ArrowRight + kb.ArrowRight)
	p.shows(`#command-tabs [aria-selected="true"], .rules b`, "Unfold | R1 | R2 | R3")
	p.press(kb.Tab + "p(X)" + kb.Tab + kb.Tab + kb.Tab)
	p.expect(focus, "rule-1")
	p.press(kb.Enter)
	p.shows(".diff .added", "p(a).")
	p.expect(focus, "rule-1")
}

// versionOneLink is as people have saved it. It must open for ever.
const versionOneLink = "#v1=LY5RCsIwDIavUvIgE2adiqBD7yGoD3XttmC7blkniOh9PIcXMx17Sfj-Lwl5QUu-IuUghzY5zcVhIbrYZ5xrkcmtvDSUFKr8fUeZyf2Y3CZaM0EKPTq0ijA8-VC3XImPIK5HnthJ9hqVNUVgWbaWufDOqUYz0xD3abCmh_x8TeGOY64N4UMF9FFXXtnpQ6ZQk-lrb-NYJjfw_gM"

func (p page) testLinks() {
	p.visit(versionOneLink)
	p.shows(".answers td", "0.4 | {X/café} | 2")
	p.expect(`["program", "similarity", "threshold"].map((id) => document.getElementById(id).value)`, "p(X) <- q(X) &prod 0.5.\nr(café) <- 0.9.\nr(b) <- 0.2.\n,q/1 ~ r/1 = 0.8.,0.3")
	p.expect("location.hash", versionOneLink)

	p.command("unfold")
	p.expect("location.hash", "")
	p.click("#rule-1")
	p.shows(".diff .added", "p(café) <- 0.4. | p(b) <- 0.1.")
	p.click("#share")
	p.expect(`location.hash.startsWith("#v1=")`, "true")
	p.visit(p.evaluate("location.hash"))
	p.shows(".diff .added", "p(café) <- 0.4. | p(b) <- 0.1.")

	p.visit(versionOneLink[:40])
	p.shows("#toast", "This link is damaged or too large. Was all of it copied?")
	p.visit("#v2=AAAA")
	p.shows("#toast", "This link needs a newer version of fuzzpe.")
}

func (p page) testHistory() {
	const program = `document.getElementById("program").value`
	p.paste("program", pqProgram)
	p.choose("examples", "Trust")
	p.evaluate("history.back()")
	p.expect(program, pqProgram)
	p.paste("program", "p.")
	p.do(chromedp.Reload())
	p.expect(program, "p.")
}

func (p page) testMarkupStaysText() {
	const atom = `'</text><img src=x onerror=a()>&lt;'`
	p.write("% <script>a()</script>\np(X) <- q(X).\nq("+atom+").\n"+atom+" <- '<b>'.\n", "p(X)")
	p.shows("#program-editor .token-comment", "% <script>a()</script>")
	p.expect(`document.getElementById("problems").textContent.includes("<b>")`, "true")
	p.click("#go")
	p.shows(".answers td.bindings", "{X/"+atom+"}")
	p.command("unfold")
	p.click("#rule-1")
	p.shows(".diff .added", "p("+atom+").")
	p.expect(`document.querySelectorAll("main img, main script").length`, "0")
	p.command("tree")
	p.expect(`[...document.querySelectorAll(".viewer .answer text")].map((row) => row.textContent).join(" ")`, "<1.0, {X/"+atom+"}>")
	p.expect(`document.querySelectorAll("main img, main script").length`, "0")
}

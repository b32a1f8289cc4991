package playground

import (
	"fmt"
	"html"
	"os"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func (p page) testEditing() {
	const text = `document.getElementById("program").value`
	p.write("p(X)<-", "p(X)")
	p.evaluate(`document.getElementById("program").focus()`)
	p.press(kb.Enter + "q(X)&" + kb.Enter + "0.5. % half" + kb.Enter + "q(a).")
	p.expect(text, "p(X)<-\n    q(X)&\n    0.5. % half\nq(a).")
	p.paste("program", "p(X)<-q(X)&prod 1.5.")
	p.click("#format")
	p.expect(text, "p(X) <- q(X) &prod 1.5.\n")
	p.evaluate(`document.execCommand("undo")`)
	p.expect(text, "p(X)<-q(X)&prod 1.5.")
	p.paste("program", "p(X")
	p.click("#format")
	p.expect(`document.getElementById("toast").textContent.startsWith("Not formatted: ")`, "true")
	p.expect(text, "p(X")
}

// openFiles chooses files, given as the arguments of JavaScript's File.
func (p page) openFiles(files ...string) {
	p.Helper()
	p.evaluate("window.chosen = new DataTransfer()")
	for _, file := range files {
		p.evaluate(fmt.Sprintf("chosen.items.add(new File(%s))", file))
	}
	p.evaluate(`((input) => (input.files = chosen.files, input.dispatchEvent(new Event("change"))))(document.getElementById("files"))`)
}

func (p page) testOpeningFiles() {
	p.write("mine.", "p(b)")
	// "p(é)." in Windows-1252.
	p.openFiles(`[new Uint8Array([112, 40, 233, 41, 46])], "a.bpl"`, `["é ~ b = 0.5."], "a.sim.pl"`)
	p.expect(`["program", "similarity", "dialect"].map((id) => document.getElementById(id).value)`, "p(é).,é ~ b = 0.5.,bpl")
	p.shows(".answers td.degree", "0.5")
	p.openFiles(`[new Uint8Array([80, 75, 3, 4, 0])], "book.xlsx"`)
	p.shows("#toast", "book.xlsx is no text file.")
	p.evaluate("history.back()")
	p.expect(`document.getElementById("program").value`, "mine.")
	p.evaluate(`document.getElementById("dialect").value = "floper"`)
	p.openFiles(`["p (b) with 0.25."], "a.fpl"`)
	p.shows(".answers td.degree", "0.25")
	p.expect(`document.getElementById("dialect").value`, "floper")
	p.do(chromedp.Navigate(p.evaluate(`document.getElementById("help").href`)))
	p.shows("h1", "fuzzpe in one page")
	p.looksRight("help")
}

func (p page) testResultsComeIntoView() {
	p.choose("examples", "Access")
	p.command("reductant")
	for _, size := range [][2]int64{{1400, 900}, {420, 800}} {
		p.do(chromedp.EmulateViewport(size[0], size[1]))
		p.click("#go")
		p.settle()
		p.expect(`[...document.querySelectorAll(".viewer .node")].every((node) => {
			const [box, frame] = [node, node.closest(".viewer")].map((e) => e.getBoundingClientRect());
			return box.left >= frame.left && box.right <= frame.right && box.top >= 0 && box.bottom <= Math.min(frame.bottom, innerHeight);
		})`, "true")
	}
}

func (p page) testScoring() {
	p.choose("examples", "Applications")
	p.shows("#status", "5 rows scored, 0 with an error.")
	p.looksRight("score")
	p.write("near(P, Km) <- D is 1 - Km / 10, D, kind(P).\nkind(inn).\n", "near(Place, Km)")
	p.command("score")
	p.paste("cases", "Name\tKm\n<b>\t2\nfar\t10\n")
	p.click("#go")
	p.shows(".scores :is(th, td)", "Degree | Name | Km | Place | 0.8 | <b> | 2 | inn | 0.0 | far | 10 | ")
	// The page's own link would start a real download.
	p.evaluate(`HTMLAnchorElement.prototype.click = () => {}, URL.createObjectURL = (blob) => blob.text().then((text) => (window.saved = text))`)
	p.click("#download-scores")
	p.expect("saved", "Name\tKm\tPlace\tdegree\terror\n<b>\t2\tinn\t0.8\t\nfar\t10\t\t0.0\t\n")
}

func (p page) testTuning() {
	p.choose("examples", "Loans")
	p.expect(`[".after", ".before"].map((kind) => document.querySelectorAll(".plot circle" + kind).length)`, "48,12")
	p.looksRight("tune")
	p.write("p <- #w &prod 0.5.\nq <- 0.25.\n", "p")
	p.command("tune")
	p.paste("tests", "0.3 -> p.\n1 -> q.\n")
	p.click("#go")
	p.shows(".fit td", "#w | 0.6")
	p.shows(".plot title", "p: expected 0.3, computed 0.3 | q: expected 1.0, computed 0.25")
	p.expect(`["cx", "cy"].map((axis) => document.querySelector(".plot circle:last-of-type").getAttribute(axis))`, "240,180")
	p.click("#edit-residual")
	p.shows("#program-editor .line:first-child", "p <- 0.6 &prod 0.5.")
}

func TestTheHelpPagesSampleLoads(t *testing.T) {
	text, err := os.ReadFile("static/help.html")
	if err != nil {
		t.Fatal(err)
	}
	sample := regexp.MustCompile(`(?s)<pre id="sample">(.*?)</pre>`).FindSubmatch(text)[1]
	p, err := program.Parse("sample.fpl", html.UnescapeString(string(sample)))
	if err != nil || len(p.Warnings()) > 0 {
		t.Fatalf("the sample does not load cleanly: %v", err)
	}
}

package playground

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// startBrowser starts a Chromium that makes no requests of its own.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("the page is not tested, because chromium is not on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	browser, quit := chromedp.NewContext(allocator)
	t.Cleanup(quit)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// A page is the playground in a tab. Whatever goes wrong in it fails the test,
// and so does any message on its console, such as a breach of the security policy.
type page struct {
	*testing.T
	tab    context.Context
	server string
}

func openPage(t *testing.T, browser context.Context, server string) page {
	tab, closeTab := chromedp.NewContext(browser)
	messages := chromedp.Console(tab)
	heard := make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range messages {
			if err != nil {
				return
			}
			t.Errorf("console: %v", message)
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-heard
	})
	p := page{t, tab, server}
	p.do(chromedp.EmulateViewport(1400, 900))
	return p
}

func (p page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.tab, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

// visit loads the page, and waits for the result of its first job.
func (p page) visit(fragment string) {
	p.Helper()
	p.do(chromedp.Navigate("about:blank"))
	p.expect("location.href", "about:blank")
	p.do(chromedp.Navigate(p.server + "/" + fragment))
	p.settle()
}

func (p page) settle() {
	p.Helper()
	p.expect(`document.getElementById("results").ariaBusy`, "false")
}

// click waits for any job, whose result replaces the buttons of the last one, and
// then until a pointer could reach the control. The page looks and clicks in one
// go, so that no change of layout can come between the two.
func (p page) click(selector string) {
	p.Helper()
	p.settle()
	p.expect(fmt.Sprintf(`((control) => {
		control.scrollIntoView({block: "nearest", behavior: "instant"});
		const box = control.getBoundingClientRect();
		if (control.disabled || !control.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2))) return "out of reach";
		control.focus();
		control.click();
		return "clicked";
	})(document.querySelector(%s))`, literal(selector)), "clicked")
}

func (p page) press(keys string, modifiers ...chromedp.Modifier) {
	p.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// paste replaces the text of a field, as typing it would.
func (p page) paste(id, text string) {
	p.Helper()
	p.evaluate(fmt.Sprintf(`document.getElementById(%s).select(), document.execCommand("insertText", false, %s)`, literal(id), literal(text)))
}

// choose picks the option of a menu whose text starts so.
func (p page) choose(id, prefix string) {
	p.Helper()
	p.evaluate(fmt.Sprintf(`((menu) => {
		[...menu.options].find((option) => option.text.startsWith(%s)).selected = true;
		for (const type of ["input", "change"]) menu.dispatchEvent(new Event(type, {bubbles: true}));
	})(document.getElementById(%s))`, literal(prefix), literal(id)))
	p.settle()
}

func (p page) command(name string) {
	p.Helper()
	p.click(`#command-tabs [value="` + name + `"]`)
	p.settle()
}

func literal(text string) string {
	// Every string has an encoding.
	encoded, _ := json.Marshal(text)
	return string(encoded)
}

func (p page) try(expression string) (string, error) {
	ctx, cancel := context.WithTimeout(p.tab, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[string]("String(("+expression+"))"))
}

func (p page) evaluate(expression string) string {
	p.Helper()
	value, err := p.try(expression)
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

// expect waits for an expression to have a value. It may throw until then.
func (p page) expect(expression, want string) {
	p.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		got, err := p.try(expression)
		if err == nil && got == want {
			return
		}
		if time.Now().After(deadline) {
			p.Fatalf("%s\ngot  %s\nwant %s\nerror: %v", expression, got, want, err)
		}
	}
}

// shows waits for the elements that match to have these texts, joined by " | ".
func (p page) shows(selector, want string) {
	p.Helper()
	p.expect(fmt.Sprintf(`[...document.querySelectorAll(%s)].map((e) => e.textContent).join(" | ")`, literal(selector)), want)
}

// looksRight checks that the page fits a wide and a narrow window. If
// FUZZPE_SCREENSHOTS names a folder, it leaves pictures there: wide and light,
// narrow and dark.
func (p page) looksRight(name string) {
	p.Helper()
	for _, view := range []struct {
		width, height int64
		scheme        string
	}{{360, 800, ""}, {420, 800, "dark"}, {1400, 900, "light"}} {
		p.do(chromedp.EmulateViewport(view.width, view.height))
		p.expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
		if folder := os.Getenv("FUZZPE_SCREENSHOTS"); folder != "" && view.scheme != "" {
			p.photograph(filepath.Join(folder, name+"-"+view.scheme+".png"), view.scheme)
		}
	}
}

func (p page) photograph(path, scheme string) {
	p.Helper()
	media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
	_, err := chromedp.Call(p.tab, emulation.SetEmulatedMedia, media)
	var picture []byte
	if err == nil {
		picture, err = chromedp.Run(p.tab, chromedp.FullScreenshot(100))
	}
	if err == nil {
		err = os.WriteFile(path, picture, 0o666)
	}
	if err != nil {
		p.Fatal(err)
	}
}

package browser

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/lang"
)

var screenshots = flag.String("screenshots", "", "`folder` to save pictures of the pages in")

func (b *tab) screenshot(name string) {
	if *screenshots == "" {
		return
	}
	capture := chromedp.CaptureScreenshot()
	if evaluate[bool](b, "document.documentElement.scrollHeight > innerHeight") {
		capture = chromedp.FullScreenshot(100)
	}
	picture, err := chromedp.Run(b.ctx, capture)
	require.NoError(b.t, err)
	require.NoError(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o644))
}

func TestGallery(t *testing.T) {
	b := newTab(t)
	journal := filepath.Join(t.TempDir(), "results.csv")
	url := startExample(t, "gallery", "-results", journal)

	type look struct {
		scheme string
		width  int64
	}
	looks := []look{{"light", 1280}, {"dark", 320}}
	if *screenshots != "" {
		looks = append(looks, look{"light", 320}, look{"dark", 1280})
	}
	for _, look := range looks {
		b.prefer(look.scheme)
		b.resize(look.width, 10000) // tall, so that every widget is seen
		b.visit(url)
		b.await(`[...document.querySelectorAll('captcha-widget')].every((widget) =>
			widget.closest('form') || ['ready', 'passed'].includes(widget.state))`)
		b.resize(look.width, 800)
		b.audit()
		b.screenshot(fmt.Sprint("gallery-", look.scheme, "-", look.width))
	}

	b.resize(900, 1400)
	b.visit(url)
	b.click("[name=name]")
	b.press("<b>Bold</b>" + kb.Enter)
	b.await("query('h1').textContent === 'Welcome, <b>Bold</b>'")
	b.audit()

	b.resize(1280, 800)
	b.visit(url)
	for _, price := range []string{"2 units of work, and nothing to do", "4 units of work, and nothing to do", "8 units of work, and a puzzle"} {
		b.click("#draw")
		b.await("query('#quote').textContent.includes(%q)", price)
	}
	b.audit()
	b.screenshot("gallery-price")

	b.resize(900, 800)
	b.visit(url + "/practice")
	b.audit()
	b.screenshot("practice")
	for _, session := range []struct{ kind, feedback string }{{"pow", "Right. In all you have 1 of 1."}, {"vro", "Not right. In all you have 0 of 1."}, {"tgc", "Skipped. In all you have 0 of 1."}} {
		b.visit(url + "/practice")
		b.run("for (const box of document.getElementsByName('kind')) box.checked = box.value === %q; query('[name=rounds]').value = 1", session.kind)
		b.click("#setup button")
		switch session.kind {
		case "vro":
			b.await("hasFocus('captcha-widget >> #answer')")
			b.screenshot("trial")
			b.press("?" + kb.Enter)
		case "tgc":
			b.await("query('captcha-widget').state === 'ready'")
			b.click("#skip")
		}
		b.await("query('#feedback').textContent === %q", session.feedback)
	}
	b.click("#finish")
	b.await("query('tbody')")
	assert.Equal(t, []string{"pow 1 1 0 0 100%", "tgc 1 0 0 1 –", "vro 1 0 1 0 0%"}, evaluate[[]string](b,
		"[...query('tbody').rows].map((row) => [...row.cells].slice(0, 6).map((cell) => cell.textContent).join(' '))"))
	b.audit()
	b.screenshot("results")
	saved, err := os.ReadFile(journal)
	require.NoError(t, err)
	assert.Regexp(t, `^minute,kind,event,seconds\n([-\dT:]+Z,\w+,(issued|passed|wrong),[\d.]+\n){5}$`, string(saved))
}

func TestNetHTTPExample(t *testing.T) {
	w := widget{tab: newTab(t), form: "form"}
	w.visit(startExample(t, "nethttp"))
	w.click("[name=name]")
	w.press("visitor" + kb.Enter)
	w.await("document.body.textContent === 'Welcome, visitor'")
}

// A visitor's font may be wider than any that the tests have, so letter spacing stands in for it.
func TestGalleryFitsANarrowScreenInAnyFont(t *testing.T) {
	b, url := newTab(t), startExample(t, "gallery")
	b.resize(320, 800)
	for _, page := range []string{"", "practice", "results"} {
		b.visit(url + "/" + page)
		for _, spacing := range []string{"1em", "0.3em", "0.12em", "0"} {
			b.run("for (const part of document.querySelectorAll('body *')) part.style.letterSpacing = %q", spacing)
			assert.LessOrEqual(t, evaluate[int](b, "document.documentElement.scrollWidth"), 320, "/%s with letters %s apart", page, spacing)
			b.screenshot("gallery-narrow-" + page + "-" + spacing)
		}
	}
}

func TestGalleryFitsANarrowScreenInEveryLanguage(t *testing.T) {
	b, url := newTab(t), startExample(t, "gallery")
	b.resize(320, 800)
	b.visit(url)
	languages := evaluate[[]string](b, "[...query('#language').options].map((option) => option.value)")
	assert.ElementsMatch(t, lang.Tags(), languages)
	for _, tag := range languages {
		b.run("query('#language').value = %q; query('#language').dispatchEvent(new Event('change'))", tag)
		b.await("query('captcha-widget >> .card').lang === %q", lang.Lineage(tag)[0])
		assert.LessOrEqual(t, evaluate[int](b, "document.documentElement.scrollWidth"), 320, tag)
	}
}

package browser

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

// lightUnit keeps the work of tests short, where its length is not the point.
const lightUnit = 2000

func newPricedSite(t *testing.T, auto captcha.Options, change func(*setup)) *site {
	return newSite(t, func(c *setup) {
		if c.auto = &auto; change != nil {
			change(c)
		}
	})
}

func alwaysAPuzzle() captcha.Options {
	return captcha.Options{UnitHashes: lightUnit, Steps: []web.Step{{Units: 2, Puzzle: true}}}
}

func (s *site) issued() int {
	return len(slices.DeleteFunc(s.requested(), func(path string) bool {
		return !strings.HasSuffix(path, "/challenges") && !strings.HasSuffix(path, "/renew")
	}))
}

func (w widget) size() (size struct{ Width, Height float64 }) {
	return evaluate[struct{ Width, Height float64 }](w.tab, "query(%q).getBoundingClientRect().toJSON()", w.host())
}

func (w widget) assertSlim(name string) {
	w.t.Helper()
	assert.InDelta(w.t, 300, w.size().Width, 2, name)
	assert.InDelta(w.t, 65, w.size().Height, 2, name)
	w.audit()
	w.screenshot("slim-" + name)
}

func TestAFirstVisitorLeavesTheWidgetAlone(t *testing.T) {
	s := newPricedSite(t, captcha.Options{}, nil)
	w := s.open(newTab(t), "")
	w.awaitState("idle")
	w.assertSlim("idle")
	assert.Zero(t, s.issued(), "a page view draws nothing")

	w.click("[name=name]")
	w.press("first")
	w.awaitState("passed")
	w.assertSlim("passed")
	w.press(" visitor" + kb.Enter)
	w.awaitAccepted("first visitor")
	assert.Equal(t, 1, s.issued())
}

func TestAnInteractionOnlyWidgetOpensOnlyForAPuzzle(t *testing.T) {
	s := newPricedSite(t, captcha.Options{UnitHashes: lightUnit, Steps: []web.Step{{Challenges: 1, Units: 1}, {Units: 2, Puzzle: true}}}, nil)
	w := s.open(newTab(t), "shy")
	w.awaitState("idle")
	assert.Zero(t, w.size().Height)
	w.click("[name=name]")
	w.awaitState("passed")
	assert.Zero(t, w.size().Height)
	w.audit()
	w.click(".send")
	w.awaitAccepted("")

	s.open(w.tab, "shy")
	w.awaitState("idle")
	w.run("query('#signup').requestSubmit()")
	w.await("hasFocus(%q)", w.part("#answer"))
	assert.Greater(t, w.size().Height, 150.0)
	w.screenshot("priced-puzzle")
	w.enterByMouse()
	w.click(".send")
	w.awaitAccepted("")
}

func TestAHandWrittenWidgetWaitsForATouchToo(t *testing.T) {
	s := newPricedSite(t, captcha.Options{UnitHashes: lightUnit}, nil)
	w := s.open(newTab(t), "")
	w.run("query('captcha-widget').removeAttribute('start')")
	w.awaitFrames()
	assert.Zero(t, s.issued())
	w.run("query('main').append(query('captcha-widget'))") // with no form to touch, it starts when it is seen
	w.await("query('captcha-widget').state === 'passed'")
}

func TestWithNoSightOrHearingWorkAlonePassesByKeyboard(t *testing.T) {
	w := newPricedSite(t, alwaysAPuzzle(), nil).open(newTab(t), "")
	w.press(kb.Tab + "keys")
	w.awaitState("ready")
	assert.Equal(t, "Please solve this check before you send the form.", w.status())
	assert.True(t, w.hasFocus("[name=name]"), "the puzzle does not take the focus")
	w.audit()
	w.tabTo(w.part(".toggle"))
	w.press(kb.Enter)
	w.tabTo(w.part(".kind[value=pow]"))
	w.press(kb.Enter)
	w.awaitState("passed")
	w.tabTo(".send")
	w.press(kb.Enter)
	w.awaitAccepted("keys")
}

func TestWithNoWebAssemblyAFewPuzzlesPass(t *testing.T) {
	s := newPricedSite(t, captcha.Options{}, func(c *setup) { c.web.Price = &web.Price{Fallbacks: 1} })
	f := newFirefox(t, map[string]any{"javascript.options.wasm": false})
	const widget = "document.querySelector('captcha-widget')"
	f.visit(s.url + "/")
	f.click("[name=name]")
	f.await(widget + ".state === 'ready'")
	answer, prompt := s.answerTo(f.eval(widget + ".challengeId").(string))
	assert.Nil(t, prompt.Work)
	f.eval(widget + ".focus()")
	f.press(answer)
	f.screenshot("firefox-fallback")
	f.click(".send")
	f.await("document.getElementById('accepted')")

	f.visit(s.url + "/")
	f.click("[name=name]")
	f.await(widget + ".state === 'error'")
	assert.Contains(t, f.eval(widget+".shadowRoot.querySelector('[role=status]').textContent"), "Use a browser with JavaScript and WebAssembly")
	f.screenshot("firefox-no-fallback")
}

func TestWithNoJavaScriptAPuzzlePasses(t *testing.T) {
	b := newTab(t)
	b.disableScripts()
	w := newPricedSite(t, captcha.Options{}, nil).open(b, "")
	w.press(kb.Tab + "plain")
	w.fillPlain()
	w.click(".send")
	w.awaitAccepted("plain")
}

// A hundred times the usual work makes any device a slow one.
func slowWork() captcha.Options {
	return captcha.Options{UnitHashes: 10_000_000, Steps: []web.Step{{Units: 10}}}
}

func TestASlowDeviceSeesTheTimeLeftAndAnotherWay(t *testing.T) {
	w := newPricedSite(t, slowWork(), nil).open(newTab(t), "")
	w.click("[name=name]")
	w.await("/^About \\d+ s left$/.test(query(%q)?.textContent)", w.part(".left"))
	w.await("query(%q)", w.part(".instead"))
	w.audit()
	w.screenshot("slim-slow")
	w.click(w.part(".instead"))
	w.solveByMouse()
	w.click(".send")
	w.awaitAccepted("")
}

func TestWorkThatOutlastsItsChallengeIsNotStartedAgain(t *testing.T) {
	s := newPricedSite(t, slowWork(), func(c *setup) { c.manager.Lifetime = time.Second })
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.awaitState("error")
	assert.Equal(t, "This device did not finish the check in time.", w.status())
	w.press("typing on")
	w.awaitFrames()
	assert.Equal(t, 1, s.issued())
	assert.Equal(t, "Distorted textAudio", w.text(w.part(".kinds")))
	w.audit()
	w.screenshot("too-slow")
}

func TestAProofThatIsRefusedTwiceIsNotTriedAgain(t *testing.T) {
	s := newPricedSite(t, captcha.Options{UnitHashes: lightUnit}, nil)
	s.setIntercept(func(_ http.ResponseWriter, r *http.Request) bool {
		if strings.HasSuffix(r.URL.Path, "/answer") {
			s.clock.Advance(10 * time.Minute)
		}
		return false
	})
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.awaitState("error")
	assert.Equal(t, 2, s.issued())
}

func TestAnExpiredPassIsRenewedOnlyByATouch(t *testing.T) {
	s := newPricedSite(t, captcha.Options{UnitHashes: lightUnit}, func(c *setup) { c.manager.TokenLifetime = 300 * time.Millisecond })
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.awaitState("expired")
	w.assertSlim("expired")
	assert.Equal(t, 1, s.issued(), "a page left open does not raise its visitor's price")
	w.press(kb.Enter)
	w.awaitAccepted("")
}

func TestTheServicesAutoOnAPageOfAnotherOrigin(t *testing.T) {
	b, service := newTab(t), startService(t, "--auto", "--origins", "*", "--secret", "0123456789abcdef")
	page := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		origin := strings.Replace(service, "127.0.0.1", "service.test", 1)
		w.Header().Set("Content-Security-Policy", fmt.Sprintf("default-src %s 'wasm-unsafe-eval'; worker-src blob:", origin))
		_, _ = fmt.Fprintf(w, `<!doctype html><link rel="icon" href="%[1]s/icon"><script src="%[1]s/widget.js" defer></script>
			<form><input name="name"><captcha-widget scope="signup"></captcha-widget></form>`, origin)
	}))

	w := widget{tab: b, form: "form"}
	w.visit(asSite(page))
	w.awaitState("idle")
	w.click("[name=name]")
	w.awaitState("passed")
	reply := challenge.Must(http.PostForm(service+"/siteverify", url.Values{"secret": {"0123456789abcdef"}, "response": {w.token()}}))
	assert.Contains(t, string(challenge.Must(io.ReadAll(reply.Body))), `"success":true`)
	assert.NoError(t, reply.Body.Close())
}

package browser

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
)

// touchForm draws a challenge only when it is touched, as it does under a price.
var touchForm = strings.Replace(plainForm, "<captcha-widget", `<captcha-widget start="touch"`, 1)

func TestAFormChangedBeforeItsTokenIsKnownSpentGetsTheNextChallenge(t *testing.T) {
	const byClick = `<output></output><script>query('.send').type = 'button'; query('.send').onclick = async () => {
		query('output').textContent = await (await fetch('/signup', {method: 'POST', body: new FormData(query('form'))})).text();
	}</script>`
	b := newTab(t)
	for name, script := range map[string]string{"on submit": byFetch, "on a click": byClick} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, nil)
			w := s.show(b, touchForm+script)
			send := func(number int) (resume func()) {
				w.solveByMouse()
				resume = s.stallRoute("/tokens/check")
				w.click(".send")
				w.awaitReply(number)
				return resume
			}
			w.retype("taken")
			resume := send(1)
			w.retype("free")
			resume()

			send(2)()
			w.awaitState("idle")
			w.awaitFrames()
			assert.Equal(t, 2, s.issued(), "a form that is left alone draws no more")
		})
	}
}

func TestAFormTouchedWhileAKeptPassIsCheckedGetsAChallenge(t *testing.T) {
	s := newStack(t, func(c *setup) { c.manager.TokenUses = 2 })
	w := s.show(newTab(t), touchForm)
	w.retype("first")
	w.solveByMouse()
	for range 2 {
		challenge.Must(s.manager.Redeem(t.Context(), "signup", evaluate[string](w.tab, "query('captcha-widget').token")))
	}

	resume := s.stallRoute("/tokens/check")
	s.show(w.tab, touchForm)
	w.awaitState("checking")
	w.retype("second")
	resume()
	w.awaitState("ready")
	assert.Equal(t, 2, s.issued())
}

func TestTheFocusThatAWidgetKeepsAfterASendingIsNoTouch(t *testing.T) {
	s := newStack(t, nil)
	w := s.show(newTab(t), touchForm+byFetch)
	w.retype("free")
	w.enterByMouse()
	w.click(".send") // the widget takes the focus while it checks the answer
	w.await("events.includes('reset:spent')")
	w.awaitFrames()
	assert.True(t, w.hasFocus(w.part(".card")))
	assert.Equal(t, 1, s.issued(), "a visitor who is done gets no further puzzle")
}

func TestAPuzzleThatExpiresWithTheFocusInItWaitsForTheVisitor(t *testing.T) {
	s := newStack(t, nil)
	w := s.show(newTab(t), touchForm)
	w.retype("away")
	w.enterByMouse()
	w.run("{const now = Date.now; Date.now = () => now() + 600_000; document.dispatchEvent(new Event('visibilitychange'))}") // as after a sleep
	w.awaitFrames()
	assert.Equal(t, []string{"challenge", "expire"}, w.events())
	assert.Equal(t, 1, s.issued())
	assert.True(t, w.hasFocus(w.part(".restart")))

	w.press(kb.Enter)
	w.solveByMouse()
}

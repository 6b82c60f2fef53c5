package browser

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

func TestEmptyWrongAndOutOfAttemptsAreToldApart(t *testing.T) {
	w := newSite(t, nil).open(newTab(t), "")
	w.awaitState("ready")
	w.click(w.part(".verify"))
	assert.Equal(t, "Enter your answer first.", w.status())
	assert.Equal(t, "Attempts left: 4", w.attempts())

	for left := 3; left > 0; left-- {
		w.replacing(func() { w.press("wrong" + kb.Enter) })
		assert.Equal(t, fmt.Sprint("That was not right. Try a new one. Attempts left: ", left), w.text(w.part("[role=status]")))
		assert.True(t, w.hasFocus(w.part("#answer")))
	}
	w.audit()
	w.screenshot("wrong")
	w.press("wrong" + kb.Enter)
	w.awaitState("exhausted")
	assert.Equal(t, "No attempts are left. Please start again.", w.status())
	assert.Empty(t, w.token())
	w.audit()
	w.screenshot("exhausted")

	w.press(kb.Enter) // the focus is on "Start again"
	w.replacing(func() { w.press("wrong" + kb.Enter) })
	w.solveByKeyboard()
	assert.Equal(t, "challenge fail:empty"+strings.Repeat(" fail:wrong challenge", 3)+
		" fail:too_many_attempts challenge fail:wrong challenge pass", strings.Join(w.events(), " "))
	w.click(".send")
	w.awaitAccepted("")
}

func TestAnotherChallengeAndAnotherKind(t *testing.T) {
	offer := func(string) []string { return []string{"vro", "tgc", "pow"} }
	w := newSite(t, func(c *setup) { c.manager.Offer = offer }).open(newTab(t), "kind=twostep")
	w.replacing(func() { w.click(w.part(".renew")) })
	assert.Equal(t, "Attempts left: 3", w.attempts())
	assert.Equal(t, "Text artAutomatic check", w.text(w.part(".kinds")), "only what the scope offers")

	w.tabTo(w.part(".toggle"))
	w.replacing(func() { w.press(kb.Enter + kb.Tab + kb.Enter) })
	assert.Equal(t, "Screen 1 of 8", w.text(w.part(".pager span")))
	w.replacing(func() { w.click(w.part(".renew")) })
	assert.Equal(t, "Attempts left: 1", w.attempts())

	// Whoever cannot solve the last challenge can still reach a kind that suits them.
	w.click(w.part(".toggle"))
	w.click(w.part(".kind[value=pow]"))
	w.awaitState("passed")
}

func TestAnExpiredChallengeIsRenewedAndTheFormIsLeftAlone(t *testing.T) {
	s := newSite(t, func(c *setup) { c.manager.Lifetime = time.Second })
	// The browser really waits. The server's second passes all at once, so that
	// a busy machine cannot expire a picture on its way.
	s.setIntercept(func(_ http.ResponseWriter, r *http.Request) bool {
		if strings.HasSuffix(r.URL.Path, "/renew") {
			s.clock.Advance(time.Second)
		}
		return false
	})
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.press("half a na")
	w.await("events.includes('expire') && query(%q).textContent === %q",
		w.part("[role=status]"), "Time ran out. Try a new one. Attempts left: 4")
	w.press("me")
	assert.Equal(t, "half a name", evaluate[string](w.tab, "query('[name=name]').value"))
}

func TestALateAnswerCostsNoAttempt(t *testing.T) {
	s := newSite(t, nil)
	w := s.open(newTab(t), "")
	for delay, notice := range map[time.Duration]string{
		5*time.Minute + time.Second: "Time ran out. Try a new one.",
		time.Hour:                   "That challenge is no longer valid. Here is a new one.", // the server no longer knows it
	} {
		w.enterByMouse()
		s.clock.Advance(delay)
		w.replacing(func() { w.press(kb.Enter) })
		assert.Equal(t, notice, w.status())
		assert.Equal(t, "Attempts left: 4", w.attempts())
	}
	w.solveByMouse()
}

func TestAnExpiredTokenLeavesTheForm(t *testing.T) {
	w := newSite(t, func(c *setup) { c.manager.TokenLifetime = 300 * time.Millisecond }).open(newTab(t), "")
	w.enterByMouse()
	w.replacing(func() { w.press(kb.Enter) })
	assert.Equal(t, []string{"challenge", "pass", "expire", "challenge"}, w.events())
	assert.Empty(t, w.token())
}

func TestAnOutageKeepsTheTypedAnswer(t *testing.T) {
	s := newSite(t, nil)
	down := func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method == http.MethodPost {
			http.Error(w, "<h1>Bad Gateway</h1>", http.StatusBadGateway)
		}
		return r.Method == http.MethodPost
	}
	s.setIntercept(down)
	w := s.open(newTab(t), "")
	w.awaitState("error")
	assert.Equal(t, "The check is not available right now.", w.status())
	s.setIntercept(nil)
	w.click(w.part(".restart"))

	w.enterByMouse()
	s.setIntercept(down)
	w.press(kb.Enter)
	w.await("events.length === 3")
	s.setIntercept(nil)
	w.press(kb.Enter)
	w.awaitState("passed")
	assert.Equal(t, []string{"error:unavailable", "challenge", "error:unavailable", "pass"}, w.events())
}

func TestARateLimitSaysHowLongToWait(t *testing.T) {
	s := newSite(t, func(c *setup) { c.web.Limits = web.Limits{Media: 1} })
	w := s.open(newTab(t), "")
	w.awaitState("ready")
	w.click(w.part(".renew"))
	w.awaitState("error")
	assert.Equal(t, "Too many requests. Try again in 60 s.", w.status())
	s.clock.Advance(time.Minute)
	w.click(w.part(".restart"))
	w.solveByMouse()
}

func TestWorkShowsProgressAndLeavesThePageFree(t *testing.T) {
	s := newSite(t, func(c *setup) { c.manager.Kinds = []challenge.Kind{longWork(t)} })
	w := s.open(newTab(t), "")
	w.await("query(%q)?.value > 0", w.part("progress"))
	w.click("[name=name]")
	w.press("still typing")
	assert.Equal(t, "still typing working", evaluate[string](w.tab, "query('[name=name]').value + ' ' + query(%q).state", w.host()))
	assert.Contains(t, s.requested(), "/captcha/worker.js")
	w.audit()
	w.screenshot("working")
}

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
)

func TestTwoWidgetsOnAPageAreIndependent(t *testing.T) {
	first := newSite(t, nil).open(newTab(t), "two")
	second := widget{first.tab, first.site, "#subscribe"}
	first.solveByMouse()
	assert.Empty(t, second.token())
	second.solveByKeyboard()
	first.audit()
	assert.Equal(t, http.StatusForbidden, evaluate[int](first.tab,
		"fetch('subscribe', {method: 'POST', body: new FormData(query('#signup'))}).then((reply) => reply.status)"))
	second.click("#subscribe .send")
	second.awaitAccepted("")
}

func TestNothingIsFetchedUntilTheWidgetIsSeenOrItsFormTouched(t *testing.T) {
	s := newSite(t, nil)
	w := s.open(newTab(t), "below")
	w.awaitFrames()
	for _, path := range s.requested() {
		assert.Contains(t, []string{"/", "/site.css", "/captcha/widget.js"}, path)
	}
	w.press(kb.Tab) // a touch of the form
	w.awaitState("ready")
	w.press(kb.Tab)
	w.await("hasFocus(%q)", w.part("#answer"))
}

// awaitFrames gives observers the time to fire, and their requests to arrive.
func (w widget) awaitFrames() {
	w.run("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => fetch('site.css')).then(() => 0)")
}

func TestResetAfterARequestAndWithTheForm(t *testing.T) {
	w := newSite(t, nil).open(newTab(t), "")
	w.site.stallRoute("/tokens/check") // or the widget might reset itself first
	send := "fetch('signup', {method: 'POST', headers: {'Captcha-Token': query('captcha-widget').token}}).then((reply) => reply.status)"
	w.solveByMouse()
	assert.Equal(t, http.StatusOK, evaluate[int](w.tab, "%s", send))
	assert.Equal(t, http.StatusForbidden, evaluate[int](w.tab, "%s", send))
	w.run("query('captcha-widget').reset()")
	assert.Empty(t, w.token())

	w.solveByMouse()
	assert.Len(t, w.token(), 100)
	w.click("[type=reset]")
	w.awaitState("ready")
	assert.Empty(t, w.token())
	assert.Equal(t, "challenge pass reset:asked challenge pass reset:form challenge", strings.Join(w.events(), " "))
}

func TestSendingTheFormVerifiesTheAnswerFirst(t *testing.T) {
	s := newSite(t, nil)
	w := s.open(newTab(t), "")
	w.awaitState("ready")
	w.click(".send")
	assert.Equal(t, "Enter your answer first.", w.status())
	w.press("wrong")
	w.replacing(func() { w.click(".send") })
	w.click("[name=name]")
	w.press("second thoughts")
	w.solveByMouse()
	w.awaitFrames()
	assert.NotContains(t, s.requested(), "/signup", "a form that was changed since is not sent unasked")

	s.open(w.tab, "")
	w.enterByMouse()
	w.click(".send")
	w.awaitAccepted("")

	s.open(w.tab, "")
	w.awaitState("ready")
	w.click(".cancel")
	w.await("location.pathname === '/app/signup'")
}

func TestARefusedFormCanBeFinishedOnTheRetryPage(t *testing.T) {
	s := newSite(t, nil)
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.press(`"kept" <&>`)
	w.solveByMouse()
	s.clock.Advance(5 * time.Minute)
	w.click(".send")
	w.await("query('.captcha-page')")

	retry := widget{w.tab, s, "main"}
	retry.awaitState("ready")
	assert.Equal(t, "Time ran out. Try a new one.", retry.status())
	retry.audit()
	retry.screenshot("retry")
	retry.enterByMouse()
	retry.click("[type=submit]")
	w.awaitAccepted(`"kept" <&>`)
}

func TestLanguagesDirectionAndTheme(t *testing.T) {
	s := newSite(t, func(c *setup) {
		c.web.Messages = challenge.Messages{"ar": {"title": "فحص الأمان", "verify": "<b>تحقق</b>", "answer": "إجابتك"}}
	})
	b := newTab(t)
	b.resize(320, 700)
	w := s.open(b, "lang=de-CH")
	verify := map[string]string{"de": "Prüfen", "es": "Verificar", "fr": "Vérifier", "pt": "Verificar", "ru": "Проверить", "zh": "验证", "ja": "確認"}
	w.awaitState("ready")
	assert.Equal(t, "Prüfen", w.text(w.part(".verify")))
	for language, word := range verify {
		w.replacing(func() { w.run("query('captcha-widget').lang = %q", language) })
		assert.Equal(t, word, w.text(w.part(".verify")))
		assert.Equal(t, language, evaluate[string](b, "query(%q).lang", w.part("#instruction")))
		assert.True(t, evaluate[bool](b, "document.documentElement.scrollWidth <= 320"), language)
	}

	s.open(b, "lang=ar&dir=rtl&theme=dark")
	w.awaitState("ready")
	assert.Equal(t, "<b>تحقق</b>", w.text(w.part(".verify")))
	assert.True(t, evaluate[bool](b, "query(%q).offsetLeft < query(%q).offsetLeft", w.part(".verify"), w.part("#answer")))
	assert.Equal(t, "rgb(26, 29, 41)", evaluate[string](b, "getComputedStyle(query(%q)).backgroundColor", w.part(".card")))
	b.audit()
	b.screenshot("rtl")
	w.run("document.body.style.setProperty('--captcha-accent', 'rgb(1, 2, 3)')")
	assert.Equal(t, "rgb(1, 2, 3)", evaluate[string](b, "getComputedStyle(query(%q)).backgroundColor", w.part(".verify")))
}

func TestAcrossOrigins(t *testing.T) {
	for name, test := range map[string]struct {
		workers string
		kinds   []string
	}{
		"with a worker":  {"blob:", []string{"classic+pow", "tgc"}},
		"without worker": {"'none'", []string{"classic+pow"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, nil)
			s.setIntercept(func(w http.ResponseWriter, r *http.Request) bool {
				w.Header().Set("Access-Control-Allow-Origin", "*")
				w.Header().Set("Access-Control-Allow-Headers", "Content-Type")
				return r.Method == http.MethodOptions
			})
			service := strings.Replace(s.url, "site.test", "service.test", 1) + "/"
			other := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Content-Security-Policy", "default-src "+service+"; worker-src "+test.workers)
				_, _ = fmt.Fprintf(w, `<!doctype html><link rel="icon" href="%[1]sicon"><script src="%[1]scaptcha/widget.js" async></script>
					<form><captcha-widget scope="signup" field="g-recaptcha-response"></captcha-widget></form>`, service)
			}))

			w := widget{newTab(t), s, "form"}
			if test.workers == "'none'" {
				w.tolerate("worker-src")
			}
			w.visit(asSite(other))
			for _, kind := range test.kinds {
				w.run("query('captcha-widget').setAttribute('kind', %q)", kind)
				w.solveByMouse()
				pass, err := s.manager.Redeem(t.Context(), "signup", evaluate[string](w.tab, "query('[name=g-recaptcha-response]').value"))
				assert.NoError(t, err)
				assert.Equal(t, kind, pass.Kind)
			}
			assert.Equal(t, test.workers == "blob:", strings.Contains(strings.Join(s.requested(), " "), "worker.js"))
		})
	}
}

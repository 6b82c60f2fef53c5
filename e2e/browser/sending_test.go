package browser

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

func (s *stack) awaitActs(n int) {
	require.Eventually(s.t, func() bool { acts, _ := s.seen(); return len(acts) >= n }, patience, 5*time.Millisecond)
}

func TestASecondClickWhileTheFormIsUnderWaySendsNothing(t *testing.T) {
	b := newTab(t)
	for name, html := range map[string]string{
		"navigation": plainForm,
		"fetch":      plainForm + byFetch,
		"htmx":       library(t, "htmx2/dist/htmx.js") + recipe(t, "htmx"),
	} {
		for _, uses := range []int{1, 5} {
			t.Run(fmt.Sprint(name, " with ", uses, " uses"), func(t *testing.T) {
				b.t = t
				s := newStack(t, func(c *setup) { withWork(c); c.manager.TokenUses = uses })
				// The page's clock moves only when told, so a busy machine cannot outlast the widget's patience.
				w := s.show(b, html+`<script>let now = performance.now(); performance.now = () => now</script>`)
				w.retype("once")
				w.awaitState("passed")
				x, y := b.aim(".send")
				resume := s.stall()
				for count := range 2 {
					w.do(chromedp.MouseClickXY(x, y, chromedp.ClickCount(count+1)))
					s.awaitActs(1)
				}
				if name != "navigation" { // Chromium runs no test script on a page that is leaving
					// Another site's analytics do not count as the form's reply.
					w.run("now += 2000; fetch(%q, {mode: 'no-cors'}).then((reply) => reply.text())", strings.Replace(s.root, "site.test", "service.test", 1)+"/lib/")
					w.await("performance.getEntriesByType('resource').some(({name}) => name.endsWith('/lib/'))")
					w.click(".send")
					w.await("performance.getEntriesByType('resource').some(({name}) => name.endsWith('/tokens/check'))")
					w.awaitFrames()
				}
				resume()
				w.awaitReply(1)
				if name != "navigation" {
					w.retype("again")
					w.awaitState("passed")
				}
				s.assertActs(t, "once")
			})
		}
	}
}

func TestASentTokenIsReplacedHoweverItWasSent(t *testing.T) {
	b := newTab(t)
	for name, send := range map[string]string{
		"the property, in a header": "fetch('/signup', {method: 'POST', headers: {'Captcha-Token': query('captcha-widget').token}}).then((reply) => reply.text())",
		"the input, by XHR": `const request = new XMLHttpRequest(); request.open('POST', '/signup');
			request.setRequestHeader('Captcha-Token', query('[name=captcha-token]').value); request.send()`,
		"a form into a frame": "query('form').target = 'frame'; query('form').requestSubmit()",
		"verify, by a beacon": "query('captcha-widget').verify().then((token) => navigator.sendBeacon('/signup', new URLSearchParams({'captcha-token': token})))",
	} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, func(c *setup) { c.manager.Offer = func(string) []string { return []string{"pow"} } })
			w := s.show(b, plainForm+`<iframe name="frame"></iframe>`)
			for round := range 2 {
				w.await("events.filter((event) => event === 'pass').length > %d", round)
				w.run("{%s}", send)
				s.awaitActs(round + 1)
			}
			assert.Equal(t, []string{"challenge", "pass", "reset:spent", "challenge", "pass"}, w.events()[:5])
			s.assertActs(t, "", "")
		})
	}
}

func TestATokenThatWasReadAndNotSentIsKept(t *testing.T) {
	s := newStack(t, nil)
	w := s.show(newTab(t), plainForm+`<script>document.forms[0].addEventListener('submit', (event) => {
		if (!new FormData(event.target).get('name')) { event.preventDefault(); fetch('/').then((reply) => reply.text()); }
	})</script>`)
	w.solveByMouse()
	w.click(".send")
	w.await("performance.getEntriesByType('resource').some(({name}) => name.endsWith('/tokens/check'))")
	w.retype("now\r")
	w.awaitReply(1)
	assert.Equal(t, 1, s.issued())
}

func TestAValidatorThatSendsTheFormAnewGetsThrough(t *testing.T) {
	s := newStack(t, withWork)
	w := s.show(newTab(t), plainForm+`<script>let isValid = false; document.forms[0].addEventListener('submit', async (event) => {
		if (isValid) return;
		event.preventDefault();
		await (await fetch('/')).text();
		isValid = true; event.target.requestSubmit(); isValid = false;
	})</script>`)
	w.retype("valid\r")
	w.awaitReply(1)
	s.assertActs(t, "valid")
}

func TestTheTokenReachesAFormFromOutsideIt(t *testing.T) {
	const attach = `<script>query('#host').attachShadow({mode: 'open'}).innerHTML = %q</script>`
	const late = `<captcha-widget scope="signup" form="f"></captcha-widget>`
	withID := strings.Replace(formStart, "<form", `<form id="f"`, 1)
	b := newTab(t)
	for name, html := range map[string]string{
		"in a shadow root":               formStart + nameField + `<div id="host"></div>` + sendButton + `</form>` + fmt.Sprintf(attach, bareWidget),
		"by attribute":                   late + withID + nameField + sendButton + `</form>`,
		"by attribute, in a shadow root": withID + nameField + sendButton + `</form><div id="host"></div>` + fmt.Sprintf(attach, late),
		"with a button outside":          withID + nameField + bareWidget + `</form><button class="send" form="f">Send</button>`,
		"after its field was cleared": formStart + nameField + bareWidget + sendButton + `</form>
			<script>addEventListener('captcha-pass', ({target}) => { target.firstChild.value = ''; target.replaceChildren() })</script>`,
	} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, withWork)
			w := s.show(b, widgetScript+html)
			w.click(".send")
			w.awaitReply(1)
			s.assertActs(t, "")
		})
	}

	b.t = t
	s := newStack(t, withWork)
	w := s.show(b, widgetScript+`<div id="host">`+bareWidget+`</div>`+fmt.Sprintf(attach, formStart+"<slot></slot>"+sendButton+"</form>"))
	w.click("#host >> .send")
	w.awaitReply(1)
}

func TestAWidgetThatIsNotDisplayed(t *testing.T) {
	b, hidden := newTab(t), strings.Replace(plainForm, bareWidget, `<div hidden><captcha-widget scope="signup" kind="KIND"></captcha-widget></div>`, 1)
	s := newStack(t, nil)
	w := s.show(b, strings.Replace(hidden, "KIND", "pow", 1))
	w.run("query('form').requestSubmit()")
	w.awaitReply(1)
	s.assertActs(t, "")

	// A puzzle in a later step of the form does not stop the earlier ones.
	s.show(b, hidden+`<script>document.forms[0].onsubmit = (event) => { event.preventDefault(); document.body.append('reply 0:') }</script>`)
	w.click(".send")
	w.awaitReply(0)
	assert.Equal(t, "hidden", evaluate[string](b, "query('captcha-widget').verify().catch((error) => error.reason)"))
}

func TestCancelClosesADialog(t *testing.T) {
	b, s := newTab(t), newStack(t, nil)
	for _, form := range []string{
		formStart + bareWidget + sendButton + `<button id="cancel" formmethod="DIALOG">Cancel</button>`,
		`<form method="dialog">` + bareWidget + sendButton + `<button id="cancel" value="cancel">Cancel</button>`,
		`<form method="dialog">` + bareWidget + `<button class="send" formmethod="post">Send</button><button id="cancel">Cancel</button>`,
	} {
		w := s.show(b, widgetScript+"<dialog>"+form+"</form></dialog><script>query('dialog').showModal()</script>")
		w.awaitState("ready")
		w.click(".send")
		w.await("events.includes('fail:empty') && query('dialog').open")
		w.click("#cancel")
		w.await("!query('dialog').open")
	}
}

func TestASendingThatWaitsIsCalledOffWithItsDialog(t *testing.T) {
	const page = widgetScript + "<dialog>" + formStart + bareWidget + sendButton +
		`<button id="cancel" formmethod="dialog">Cancel</button></form></dialog><script>query('dialog').showModal()</script>`
	b := newTab(t)
	for name, cancel := range map[string]func(){"by its button": func() { b.click("#cancel") }, "by Escape": func() { b.press(kb.Escape) }} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, withWork)
			resume := s.stallRoute("/answer")
			w := s.show(b, page+`<script>let sent = 0; document.forms[0].addEventListener('submit', (event) => {
				if (event.submitter.matches('.send')) { event.preventDefault(); sent++ }
			})</script>`)
			w.click(".send")
			w.awaitState("checking")
			cancel()
			w.await("!query('dialog').open")
			resume()
			w.awaitState("passed")
			w.awaitFrames()
			assert.Zero(t, evaluate[int](b, "sent"))

			w.run("query('dialog').showModal()")
			w.click(".send")
			w.await("sent === 1")
		})
	}
}

func TestAFormWhoseButtonGetsDisabledIsSentOnceSolved(t *testing.T) {
	const disable = `() => { query('.send').disabled = true }`
	b := newTab(t)
	for name, script := range map[string]string{
		"on the form":       `addEventListener('load', () => document.forms[0].addEventListener('submit', ` + disable + `))`,
		"before the widget": `addEventListener('submit', ` + disable + `, true)`,
		"after the click":   `addEventListener('click', ({target}) => target.matches('.send') && setTimeout(` + disable + `))`,
	} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, nil)
			w := s.show(b, "<script>"+script+"</script>"+widgetScript+formStart+bareWidget+`<button class="send" name="name" value="button">Send</button></form>`)
			w.awaitState("ready")
			w.click(".send")
			w.await("events.includes('fail:empty')")
			w.enterByMouse()
			w.press(kb.Enter)
			w.awaitReply(1)
			_, posts := s.seen()
			assert.Equal(t, 1, posts)
		})
	}
}

func TestVerifyAsksForTheAnswerAndGivesUnspentTokens(t *testing.T) {
	s := newStack(t, nil)
	w := s.show(newTab(t), widgetScript+bareWidget)
	w.run("window.asked = query('captcha-widget').verify(); 0")
	w.await("hasFocus(%q)", w.part("#answer"))
	w.replacing(func() { w.press("wrong" + kb.Enter) })
	w.solveByKeyboard()
	first := evaluate[string](w.tab, "asked")
	assert.Equal(t, first, evaluate[string](w.tab, "query('captcha-widget').verify()"))
	challenge.Must(s.manager.Redeem(t.Context(), "signup", first))

	w.run("window.asked = query('captcha-widget').verify(); 0")
	w.solveByMouse()
	challenge.Must(s.manager.Redeem(t.Context(), "signup", evaluate[string](w.tab, "asked")))

	assert.Equal(t, "removed", evaluate[string](w.tab, `{
		const widget = query('captcha-widget'); widget.reset();
		const asked = widget.verify(); widget.remove(); asked.catch((error) => error.reason) }`))

	s.show(w.tab, widgetScript+`<captcha-widget endpoint="/elsewhere/"></captcha-widget>`)
	assert.Regexp(t, "/elsewhere/ answered with status 404.*endpoint", evaluate[string](w.tab, "query('captcha-widget').verify().catch((error) => error.message)"))
}

func TestAPassThatLastsOutlivesARefusedName(t *testing.T) {
	b := newTab(t)
	for name, html := range map[string]string{"by fetch": plainForm + byFetch, "over new pages": plainForm + "<output></output>"} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newStack(t, func(c *setup) { c.manager.TokenUses = 3 })
			if !strings.Contains(html, "fetch") {
				wholePages(s)
			}
			w := s.show(b, html)
			w.solveByMouse()
			for i := range 3 {
				w.retype("taken\r")
				w.awaitReply(i + 1)
			}
			w.awaitState("ready")
			assert.Equal(t, 2, s.issued())
			s.assertActs(t, "taken", "taken", "taken")
			assert.Zero(t, evaluate[int](b, "sessionStorage.length"))
		})
	}
}

func TestAFormSentByGetIsToldWhyItFails(t *testing.T) {
	w := newStack(t, withWork).show(newTab(t), strings.Replace(plainForm, `"post"`, `"get"`, 1))
	w.click(".send")
	w.await("query('samp')?.textContent.includes('send the form by POST')")
	w.screenshot("get")
}

func TestARefusedLoginShowsNoPasswordAndCanBeFinished(t *testing.T) {
	s := newStack(t, withWork)
	w := s.show(newTab(t), formStart+`<input name="name" type="password">`+sendButton+"</form>")
	w.retype("hunter2\r")
	w.await("query('.captcha-page [type=submit]')")
	assert.NotContains(t, evaluate[string](w.tab, "document.documentElement.outerHTML"), "hunter2")
	w.click("[type=submit]")
	w.awaitReply(1)
	acts, _ := s.seen()
	assert.Equal(t, []string{"hunter2"}, acts)
}

func TestHeadersReachEveryRoute(t *testing.T) {
	s := newStack(t, nil)
	s.serveThrough(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, "/challenges") && r.Header.Get("Authorization") != "Bearer late" {
			http.Error(w, "who are you?", http.StatusUnauthorized)
		} else {
			s.mux.ServeHTTP(w, r)
		}
	}))
	b := newTab(t)
	for _, kind := range []string{"classic", "audio", "tgc"} {
		w := s.show(b, `<captcha-widget kind="`+kind+`"></captcha-widget>
			<script>query('captcha-widget').headers = async () => ({Authorization: 'Bearer late'})</script>`+widgetScript)
		w.solveByMouse()
	}
	w := s.show(b, widgetScript+`<captcha-widget headers="Authorization: secret"></captcha-widget>`)
	w.awaitState("error")
	assert.Contains(t, w.consoleErrors(), "not a JSON object")
	assert.NotContains(t, w.consoleErrors(), "secret")
}

func TestCredentialsCarryACookieToAnotherOrigin(t *testing.T) {
	s := newStack(t, func(c *setup) {
		withWork(c)
		c.web.Scope = func(r *http.Request, asked string) (string, error) {
			return fmt.Sprint(asked, r.CookiesNamed("session")), nil
		}
	})
	pages := newStack(t, nil)
	w := pages.show(newTab(t), strings.NewReplacer(`="/`, `="`+s.root+"/", "<captcha-widget", `<captcha-widget credentials="include"`).Replace(plainForm))
	w.run("document.cookie = 'session=1; max-age=100'")
	defer w.run("document.cookie = 'session=; max-age=0'")
	w.click(".send")
	w.awaitState("error")
	assert.Contains(t, w.consoleErrors(), "CORS settings do not allow the origin "+pages.root)

	s.serveThrough(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", pages.root)
		w.Header().Set("Access-Control-Allow-Headers", "Content-Type")
		w.Header().Set("Access-Control-Allow-Credentials", "true")
		if r.Method != http.MethodOptions {
			s.mux.ServeHTTP(w, r)
		}
	}))
	w.click(w.part(".restart"))
	w.awaitReply(1)
	s.assertActs(t, "")
}

// A dialog tells of its closing a frame late, and whatever happens to the widget in that frame must not reopen it.
func TestADismissedDialogStaysClosed(t *testing.T) {
	b := newTab(t)
	for name, dismiss := range map[string]string{
		"by its button": "query('captcha-widget >> .close').click()",
		"as by Escape":  "query('captcha-widget >> dialog').requestClose()",
	} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			w := newStack(t, nil).show(b, dialogForm+`<script>let closings = 0; addEventListener('captcha-close', () => closings++)</script>`)
			w.click(".send")
			w.await(inDialog)
			w.run("%s; query('captcha-widget').setAttribute('field', 'other')", dismiss)
			w.awaitFrames()
			assert.False(t, evaluate[bool](b, "Boolean(%s)", inDialog))
			assert.Equal(t, 1, evaluate[int](b, "closings"))
		})
	}
}

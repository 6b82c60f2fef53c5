package browser

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

// service is "captcha serve" with a site for each way to pass, and a site's pages on another origin.
type service struct {
	*stack
	local, url string
}

// The sites' keys. Each one's secret is its key and "-secret".
const (
	workKey   = "work"
	puzzleKey = "puzzle"
	closedKey = "closed" // to the pages' origin
)

func newService(t *testing.T, args ...string) *service {
	s := &service{stack: newStack(t, nil)}
	site := func(key, kind, origin string) object {
		return object{"key": key, "secret": key + "-secret", "kinds": []string{kind}, "origins": []string{origin}}
	}
	sites := []object{site(closedKey, "vro", "https://shop.example"), site(workKey, "pow", s.root), site(puzzleKey, "classic", s.root)}
	s.local = startService(t, append(args, "--test-seed", "hosted", "--option", "pow.hashes=20000", "--sites", string(challenge.Must(json.Marshal(sites))))...)
	s.url = strings.Replace(s.local, "127.0.0.1", "service.test", 1)
	return s
}

// page shows HTML in which SERVICE stands for the service, and which has log for callbacks to write to.
func (s *service) page(b *tab, html string) widget {
	return s.show(b, `<script>const log = [], note = (what) => (value) => log.push(value?.length >= 100 ? what : [what, value].join(' ').trim()),
		onPass = window.onPass = (value) => { window.last = value; log.push('pass') }</script>`+strings.ReplaceAll(html, "SERVICE", s.url))
}

func (s *service) call(reply *http.Response, err error) (decoded object) {
	require.NoError(s.t, err)
	require.NoError(s.t, json.Unmarshal(challenge.Must(io.ReadAll(reply.Body)), &decoded))
	require.NoError(s.t, reply.Body.Close())
	return decoded
}

func (s *service) verify(path, key, response string) object {
	return s.call(http.PostForm(s.local+path, url.Values{"secret": {key + "-secret"}, "response": {response}}))
}

func (s *service) assertPasses(t *testing.T, key, response string) {
	t.Helper()
	assert.Subset(t, s.verify("/siteverify", key, response), object{"success": true, "hostname": "site.test"})
}

// solve answers the one puzzle that is on show.
func (s *service) solve(w widget) {
	w.t.Helper()
	const asking = "captcha-widget[data-state=ready][data-view=open]"
	w.click(asking + " >> #answer")
	w.press(s.call(http.Get(s.local + "/test/solution/" + evaluate[string](w.tab, "query(%q).challengeId", asking)))["solution"].(string) + kb.Enter)
}

func (w widget) awaitLog(want string) { w.t.Helper(); w.await("log.join() === %q", want) }

// assertStaysAtHome checks that the page has asked nothing of any other host.
func (s *service) assertStaysAtHome(w widget) {
	for _, name := range evaluate[[]string](w.tab, "[...performance.getEntriesByType('resource').map(({name}) => name), ...[...document.scripts].map(({src}) => src)]") {
		assert.Regexp(w.t, `^($|data:|blob:|http://(site|service)\.test:)`, name)
	}
}

// flavour is one of the hosted services.
type flavour struct{ object, script, class, verify string }

var flavours = []flavour{
	{"grecaptcha", "/recaptcha/api.js", "g-recaptcha", "/recaptcha/api/siteverify"},
	{"hcaptcha", "/1/api.js", "h-captcha", "/siteverify"},
	{"turnstile", "/turnstile/v0/api.js", "cf-turnstile", "/turnstile/v0/siteverify"},
}

func (f flavour) tag(query string) string {
	return `<script src="SERVICE` + f.script + query + `" async defer></script>`
}

func forEveryFlavour(t *testing.T, s *service, test func(t *testing.T, b *tab, f flavour)) {
	b := newTab(t)
	for _, f := range flavours {
		t.Run(f.object, func(t *testing.T) {
			b.t = t
			test(t, b, f)
		})
	}
}

func TestHostedMarkupIsRendered(t *testing.T) {
	s := newService(t)
	forEveryFlavour(t, s, func(t *testing.T, b *tab, f flavour) {
		w := s.page(b, f.tag("?hl=de")+f.tag("?hl=de")+fmt.Sprintf(`<main><h1>Test</h1>
			<form id="a"><div class="%[1]s" data-sitekey="work" data-callback="onPass" data-action="first"></div></form>
			<form id="b"><div class="%[1]s" data-sitekey="puzzle" data-theme="dark" style="width: 300px; height: 65px"></div><button>Send</button></form></main>`, f.class))
		w.awaitLog("pass")
		w.await("query('#b captcha-widget').state === 'ready' && query('button').offsetTop > query('#b captcha-widget').getBoundingClientRect().bottom - 1")
		assert.Equal(t, "Prüfen", w.text("#b captcha-widget >> .verify"))
		assert.Contains(t, evaluate[string](b, "query('#b captcha-widget >> img').src"), "theme=dark")
		w.audit()
		w.screenshot("hosted-" + f.object)
		s.solve(w)
		w.await("query('#b captcha-widget').state === 'passed'")

		fields := map[string][]string{"hcaptcha": {"h-captcha-response", "g-recaptcha-response"}}[f.object]
		if fields == nil {
			fields = []string{f.class + "-response"}
		}
		assert.Equal(t, fields, evaluate[[]string](b, "[...new FormData(query('#a')).keys()]"))
		first := evaluate[string](b, "new FormData(query('#a')).get(%q)", fields[0])
		assert.Equal(t, []string{first, first}, evaluate[[]string](b, "[last, %s.getResponse()]", f.object))
		assert.Subset(t, s.verify(f.verify, workKey, first), object{"success": true, "action": "first"})
		second := evaluate[string](b, "new FormData(query('#b')).get(%q)", fields[0])
		assert.Equal(t, false, s.verify(f.verify, workKey, second)["success"], "the key picks the site")
		s.assertPasses(t, puzzleKey, second)
	})
}

func TestHostedWidgetsAreRenderedResetAndRemovedByScript(t *testing.T) {
	s := newService(t)
	forEveryFlavour(t, s, func(t *testing.T, b *tab, f flavour) {
		w := s.page(b, `<script>function begin() { log.push('onload') }</script>`+f.tag("?render=explicit&onload=begin")+
			`<div id="a"></div><div id="b" class="`+f.class+`" data-sitekey="work"></div>`)
		w.awaitLog("onload")
		assert.True(t, evaluate[bool](b, "!query('captcha-widget')"))
		w.run(`window.api = %s; api.ready(() => { window.ids = [api.render('a', {sitekey: 'work', callback: onPass}), api.render(query('#b'))] })`, f.object)
		w.await("log.length === 2 && ids.every((id) => api.getResponse(id))")
		before := evaluate[[]string](b, "ids.map((id) => api.getResponse(id))")
		assert.NotEqual(t, before[0], before[1])

		assert.True(t, evaluate[bool](b, "api.reset(ids[0]), !api.getResponse(ids[0])"))
		w.awaitLog("onload,pass,pass")
		assert.Equal(t, before[1], evaluate[string](b, "api.getResponse(ids[1])"))
		s.assertPasses(t, workKey, evaluate[string](b, "last"))

		assert.Empty(t, evaluate[string](b, "api.remove(ids[0]), query('#a').innerHTML"))
		for call, want := range map[string]string{
			"api.getResponse(ids[0])": "there is no widget", "api.render('#nowhere', {sitekey: 'work'})": "no container #nowhere", "api.render('a', {})": "sitekey is missing",
		} {
			assert.Contains(t, evaluate[string](b, "try { %s } catch (error) { error.message }", call), want)
		}
	})
}

func TestHostedResponsesExpire(t *testing.T) {
	s := newService(t, "--token-lifetime", "1s")
	forEveryFlavour(t, s, func(t *testing.T, b *tab, f flavour) {
		w := s.page(b, `<script>function onExpire() { log.push('expired ' + `+f.object+`.isExpired() + ' ' + (query('[name$=response]').value || 'empty')) }</script>`+
			f.tag("")+`<div class="`+f.class+`" data-sitekey="work" data-callback="onPass" data-expired-callback="onExpire"></div>`)
		w.await("log.join().startsWith('pass,expired true empty,pass')")
	})
}

func TestAHostedCallbackThatSpendsItsResponseIsNotCalledAgain(t *testing.T) {
	s := newService(t)
	s.mux.HandleFunc("/spend", func(_ http.ResponseWriter, r *http.Request) { s.assertPasses(t, workKey, r.FormValue("response")) })
	w := s.page(newTab(t), flavours[2].tag("")+`<div class="cf-turnstile" data-sitekey="work" data-callback="spend"></div>
		<script>function spend(response) { fetch('/spend', {method: 'POST', body: new URLSearchParams({response})}).then((reply) => reply.text()) }</script>`)
	w.await("events.includes('reset:spent')")
	w.awaitFrames()
	assert.Equal(t, []string{"challenge", "pass", "reset:spent"}, w.events())
	assert.Equal(t, "idle", evaluate[string](w.tab, "query('captcha-widget').state"))
}

func TestAnUnknownKeyOrOriginIsNamed(t *testing.T) {
	s := newService(t)
	forEveryFlavour(t, s, func(t *testing.T, b *tab, f flavour) {
		for key, want := range map[string]struct{ named, code string }{
			"6Lc-old-key": {"6Lc-old-key", map[string]string{"hcaptcha": " invalid-data", "turnstile": " 110100"}[f.object]},
			closedKey:     {s.root, map[string]string{"hcaptcha": " invalid-data", "turnstile": " 110200"}[f.object]},
		} {
			w := s.page(b, `<script>function onError(code) { note('error')(code); `+f.object+`.reset() }</script>`+
				f.tag("")+`<div class="`+f.class+`" data-sitekey="`+key+`" data-error-callback="onError"></div>`)
			w.awaitLog("error" + want.code)
			assert.Contains(t, w.text(w.part(".detail")), want.named)
			assert.Contains(t, w.consoleErrors(), want.named)
			w.screenshot("hosted-error-" + key)
		}
		if f.object == "grecaptcha" {
			assert.Contains(t, evaluate[string](b, "grecaptcha.execute('nobody', {action: 'a'}).catch((error) => error.message)"), `"nobody"`)
		}
	})
}

const inDialog = "query('captcha-widget >> dialog')?.matches(':modal')"

func TestVersion3ShowsOnlyAPuzzleAndThatInADialog(t *testing.T) {
	s := newService(t)
	w := s.page(newTab(t), `<script>window.___grecaptcha_cfg = {fns: [() => log.push('ready')]}</script>`+flavours[0].tag("?render=work")+
		`<main><h1>Test</h1><button onclick="grecaptcha.execute('puzzle', {action: 'buy'}).then(onPass, (error) => log.push(error.reason))">Buy</button></main>`)
	w.awaitLog("ready")
	responses := evaluate[[]string](w.tab, "Promise.all(['a/1', 'b'].map((action) => grecaptcha.execute('work', {action})))")
	for i, action := range []string{"a/1", "b"} {
		assert.Subset(t, s.verify(flavours[0].verify, workKey, responses[i]), object{"success": true, "action": action, "score": 1.0})
	}

	w.resize(320, 600)
	for _, dismiss := range []func(){func() { w.press(kb.Escape) }, func() { w.click(w.part(".close")) }} {
		w.click("button")
		w.await(inDialog+" && hasFocus(%q)", w.part("#answer"))
		dismiss()
		w.await("!query('captcha-widget') && hasFocus('button')")
	}
	w.click("button")
	w.await(inDialog)
	w.replacing(func() { w.press("wrong" + kb.Enter) })
	w.audit()
	w.screenshot("hosted-dialog")
	s.solve(w)
	w.awaitLog("ready,closed,closed,pass")
	assert.Subset(t, s.verify(flavours[0].verify, puzzleKey, evaluate[string](w.tab, "last")), object{"success": true, "action": "buy"})
	assert.True(t, evaluate[bool](w.tab, "hasFocus('button') && document.body.lastElementChild.matches('main')"))
}

func TestAnInvisibleWidgetRunsFromThePagesSubmitListener(t *testing.T) {
	s := newService(t)
	forEveryFlavour(t, s, func(t *testing.T, b *tab, f flavour) {
		w := s.page(b, f.tag("")+`<form onsubmit="event.preventDefault(); log.push('submit'); `+f.object+`.execute('#box')">`+sendButton+
			`<div id="box" hidden class="`+f.class+`" data-sitekey="puzzle" data-size="invisible" data-execution="execute" data-callback="onPass"></div></form>`)
		w.await("query('[name$=response]')")
		if f.object == "grecaptcha" {
			w.run("query('form').onsubmit = (event) => { event.preventDefault(); log.push('submit'); grecaptcha.execute() }")
		}
		for _, log := range []string{"submit,pass", "submit,pass,submit,pass"} {
			w.click(".send")
			w.await(inDialog)
			s.solve(w)
			w.awaitLog(log)
			s.assertPasses(t, puzzleKey, evaluate[string](b, "new FormData(query('form')).get(%q)", f.class+"-response"))
			w.run("%s.reset()", f.object)
		}
	})
}

func TestTurnstilesDataComesBackAndCannotBeChanged(t *testing.T) {
	s, data := newService(t), strings.Repeat("a-Z_9", 51)
	w := s.page(newTab(t), flavours[2].tag("?compat=recaptcha")+
		`<form><div class="g-recaptcha" data-sitekey="work" data-action="login" data-cdata="`+data+`" data-response-field-name="mine" data-callback="onPass"></div></form>`)
	w.awaitLog("pass")
	response := evaluate[string](w.tab, "grecaptcha.getResponse()")
	assert.Equal(t, object{"mine": response, "g-recaptcha-response": response}, evaluate[object](w.tab, "Object.fromEntries(new FormData(query('form')))"))
	for _, changed := range []string{response[:100], response[:101] + "other"} {
		assert.Equal(t, []any{"invalid-input-response"}, s.verify(flavours[2].verify, workKey, changed)["error-codes"])
	}
	assert.Subset(t, s.verify(flavours[2].verify, workKey, response), object{"success": true, "action": "login", "cdata": data})
}

func TestTheReactWrappersOfTheHostedServices(t *testing.T) {
	s, b, p := newService(t), newTab(t), newProject(t)
	wrappers := p.bundle("wrappers.jsx", `
		import { StrictMode, createRef } from 'react'; import { createRoot } from 'react-dom/client';
		import ReCAPTCHA from 'react-google-recaptcha'; import HCaptcha from '@hcaptcha/react-hcaptcha'; import { Turnstile } from '@marsidev/react-turnstile';
		const ref = window.ref = createRef();
		const wrappers = {
			grecaptcha: (key, size) => <ReCAPTCHA ref={ref} sitekey={key} size={size} onChange={onPass} />,
			hcaptcha: (key, size, url) => <HCaptcha ref={ref} sitekey={key} size={size} onVerify={onPass} scriptSource={url} sentry={false} />,
			turnstile: (key, size) => <Turnstile ref={ref} siteKey={key} options={{size, cData: 'mine'}} onSuccess={onPass} injectScript={false} />,
		};
		window.show = (name, ...props) => (window.root = createRoot(query('#app'))).render(<StrictMode>{wrappers[name](...props)}</StrictMode>);`)
	for i, use := range []struct{ script, execute, reset string }{
		{`<script src="SERVICE/recaptcha/api.js"></script>`, "ref.current.executeAsync()", "reset"},
		{"", "ref.current.execute({async: true}).then(({response}) => response)", "resetCaptcha"},
		{`<script id="cf-turnstile-script" src="SERVICE/turnstile/v0/api.js?render=explicit" async></script>`, "ref.current.getResponsePromise()", "reset"},
	} {
		for _, key := range []string{workKey, puzzleKey} {
			for _, size := range []string{"normal", "invisible"} {
				f := flavours[i]
				t.Run(fmt.Sprint(f.object, " ", key, " ", size), func(t *testing.T) {
					b.t = t
					w := s.page(b, use.script+`<div id="app"></div>`+wrappers)
					w.run("show(%q, %q, %q, %q)", f.object, key, size, s.url+f.script)
					for _, log := range []string{"pass", "pass,pass"} {
						w.await("query('[name$=response]')")
						if size == "invisible" {
							w.run("window.executed = %s; 0", use.execute)
						}
						if key == puzzleKey {
							s.solve(w)
						}
						w.awaitLog(log)
						response := evaluate[string](b, "last")
						if size == "invisible" {
							assert.Equal(t, response, evaluate[string](b, "executed"))
						}
						assert.Equal(t, true, s.verify(f.verify, key, response)["success"])
						w.run("ref.current.%s()", use.reset)
					}
					s.assertStaysAtHome(w)
					w.run("root.unmount()")
					w.await("!query('captcha-widget')")
				})
			}
		}
	}
}

func TestAPageOfRubysRecaptchaGem(t *testing.T) {
	testkit.File(t, "ruby-recaptcha", "/usr/lib/ruby/vendor_ruby/recaptcha.rb")
	s, b, path := newService(t), newTab(t), testkit.Program(t, "ruby")
	ruby := func(key string, args ...string) string {
		command := exec.Command(path, append([]string{"testdata/recaptcha.rb", s.url + flavours[0].script, s.local + flavours[0].verify, key, key + "-secret"}, args...)...)
		command.Env = []string{} // names no proxy
		printed, err := command.CombinedOutput()
		assert.NoError(t, err, "%s", printed)
		return string(printed)
	}
	s.mux.HandleFunc("POST /ruby/{key}", func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, "verified: "+ruby(r.PathValue("key"), "verify", r.PostFormValue("g-recaptcha-response")))
	})
	for _, key := range []string{workKey, puzzleKey} {
		for tags, button := range map[string]string{"recaptcha_tags": sendButton, "invisible_recaptcha_tags": ""} {
			w := s.page(b, `<form method="post" action="/ruby/`+key+`">`+ruby(key, tags)+button+"</form>")
			w.await("query('[name$=response]') && customElements.get('captcha-widget')")
			s.assertStaysAtHome(w)
			w.click("button")
			if key == puzzleKey {
				s.solve(w)
			}
			w.await("document.body.innerText === 'verified: true'")
		}
	}
}

func TestAHostedWidgetUnderThePriceAndAStrictPolicy(t *testing.T) {
	pages := newStack(t, nil)
	local := startService(t, "--auto", "--key", "mine", "--secret", "0123456789abcdef", "--origins", pages.root)
	s := &service{pages, local, strings.Replace(local, "127.0.0.1", "service.test", 1)}
	s.serveThrough(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src "+s.url+" "+s.root+"/favicon.ico; script-src 'nonce-n' 'strict-dynamic' 'wasm-unsafe-eval'; worker-src blob:")
		s.mux.ServeHTTP(w, r)
	}))
	w := s.show(newTab(t), `<script nonce="n" src="`+s.url+`/recaptcha/api.js"></script><div class="g-recaptcha" data-sitekey="mine"></div>`)
	w.await("query('textarea')?.value")
	assert.InDelta(t, 65, w.size().Height, 2)
	assert.Equal(t, true, s.call(http.PostForm(local+"/siteverify", url.Values{"secret": {"0123456789abcdef"}, "response": {evaluate[string](w.tab, "grecaptcha.getResponse()")}}))["success"])
}

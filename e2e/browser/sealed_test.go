package browser

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// pay passes a sealed challenge from the browser's address, as another tab would.
func (s *site) pay(kind string) {
	post := func(route string, body object) (reply object) {
		r := httptest.NewRequest(http.MethodPost, route, bytes.NewReader(challenge.Must(json.Marshal(body))))
		r.RemoteAddr = "127.0.0.1:1"
		w := httptest.NewRecorder()
		s.captcha.ServeHTTP(w, r)
		assert.NoError(s.t, json.Unmarshal(w.Body.Bytes(), &reply))
		return reply
	}
	id := fmt.Sprint(post("/challenges", object{"kind": kind, "sealed": true})["id"])
	assert.Equal(s.t, true, post("/challenges/"+id+"/answer", object{"response": captchatest.Solution(s.t, s.manager, id)})["passed"])
}

// beforeAnswers runs an action as each of the next so many answers arrives.
func (s *site) beforeAnswers(count int64, action func()) {
	var seen atomic.Int64
	s.setIntercept(func(_ http.ResponseWriter, r *http.Request) bool {
		if path.Base(r.URL.Path) == "answer" && seen.Add(1) <= count {
			action()
		}
		return false
	})
}

func writeProblem(w http.ResponseWriter, status int, reason string) {
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(object{"reason": reason, "detail": reason, "retry_after": 0.05})
}

func (w widget) assertEvents(want string) {
	w.t.Helper()
	assert.Equal(w.t, want, strings.Join(w.events(), " "))
}

func TestAPriceThatRoseIsPaidWithoutAWordOfFailure(t *testing.T) {
	b := newTab(t)
	start := func(hasPuzzle bool) (*stack, widget) {
		steps := []web.Step{{Challenges: 1, Units: 1, Puzzle: hasPuzzle}, {Challenges: 1, Units: 2, Puzzle: hasPuzzle}, {Units: 4, Puzzle: true}}
		s := newStack(t, func(c *setup) { c.auto = &captcha.Options{UnitHashes: lightUnit, Steps: steps} })
		rise := sync.OnceFunc(func() { s.pay(""); s.pay("") })
		s.serveThrough(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if path.Base(r.URL.Path) == "answer" {
				rise()
			}
			s.mux.ServeHTTP(w, r)
		}))
		return s, s.show(b, plainForm+byFetch)
	}
	finish := func(s *stack, w widget, events ...string) {
		t.Helper()
		w.awaitReply(1)
		assert.Equal(t, events, w.events()[:len(events)])
		s.assertActs(t, "")
	}

	s, w := start(false) // a puzzle after work alone
	w.run("query('form').requestSubmit()")
	w.await("hasFocus(%q)", w.part("#answer"))
	assert.Greater(t, len(w.id()), 22, "the challenge is sealed")
	assert.Equal(t, "Please solve this check before you send the form.", w.status())
	assert.Equal(t, "Attempts left: 4", w.attempts())
	w.enterByMouse()
	w.press(kb.Enter)
	finish(s, w, "challenge", "challenge", "pass")

	s, w = start(true) // work alone after a puzzle
	w.click("[name=name]")
	w.enterByMouse()
	w.click(".send")
	finish(s, w, "challenge", "challenge", "pass")

	s, w = start(true) // and after work that was chosen in place of one
	w.click(".send")
	w.click(w.part(".toggle"))
	w.click(w.part(".kind[value=pow]"))
	finish(s, w, "challenge", "challenge", "challenge", "pass")
}

// flushable is a store that can lose all that it holds.
type flushable struct{ atomic.Pointer[store.Memory] }

func (f *flushable) flush() { f.Store(challenge.Must(store.NewMemory(nil))) }

func (f *flushable) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	return f.Load().Put(ctx, key, value, ttl)
}

func (f *flushable) Get(ctx context.Context, key string) ([]byte, error) {
	return f.Load().Get(ctx, key)
}

func (f *flushable) Take(ctx context.Context, key string) ([]byte, error) {
	return f.Load().Take(ctx, key)
}

func (f *flushable) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	return f.Load().Add(ctx, changes...)
}

func (f *flushable) CreateSet(ctx context.Context, set string, ttl time.Duration) error {
	return f.Load().CreateSet(ctx, set, ttl)
}

func (f *flushable) Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error {
	return f.Load().Mark(ctx, set, member, ttl, capacity)
}

func TestAFlushedStoreStartsTheWidgetAgainButNotForEver(t *testing.T) {
	var kept flushable
	kept.flush()
	s, b := newPricedSite(t, captcha.Options{UnitHashes: lightUnit, Store: &kept}, nil), newTab(t)

	s.beforeAnswers(1, kept.flush)
	w := s.open(b, "")
	w.click("[name=name]")
	w.awaitState("passed")
	w.assertEvents("challenge challenge pass")

	s.beforeAnswers(1, kept.flush)
	s.open(b, "kind=classic%2Bpow")
	w.click("[name=name]")
	w.enterByMouse()
	w.replacing(func() { w.click(".send") })
	assert.Equal(t, "That challenge is no longer valid. Here is a new one.", w.status())
	w.enterByMouse()
	w.press(kb.Enter)
	w.awaitAccepted("")

	s.beforeAnswers(100, kept.flush)
	s.open(b, "")
	w.click("[name=name]")
	w.awaitState("error")
	w.assertEvents("challenge challenge error:unavailable")
}

func TestTheLastFallbackGoesWhileAPuzzleIsOpen(t *testing.T) {
	s := newPricedSite(t, captcha.Options{UnitHashes: lightUnit}, func(c *setup) { c.web.Price = &web.Price{Fallbacks: 1} })
	b := newTab(t)
	answering := s.open(b, "two&kind=classic")
	renewing := widget{b, s, "#subscribe"}
	for _, w := range []widget{answering, renewing} {
		w.click(w.form + " [name=name]")
		w.awaitState("ready")
	}
	s.pay("classic")
	answering.enterByMouse()
	for w, button := range map[widget]string{answering: ".verify", renewing: ".renew"} {
		w.click(w.part(button))
		w.awaitState("error")
		assert.Contains(t, w.status(), "No more puzzles are available")
		w.click(w.part(".restart"))
		w.awaitState("passed") // by work
	}
}

func TestABusyServerIsAskedAgainAFewTimes(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	b.tolerate("blob:") // the page's policy forbids the fetched copy
	var mu sync.Mutex
	var refusals map[string]int
	refuse := func(counts map[string]int) {
		mu.Lock()
		defer mu.Unlock()
		refusals = counts
	}
	s.setIntercept(func(w http.ResponseWriter, r *http.Request) bool {
		mu.Lock()
		defer mu.Unlock()
		route := path.Base(r.URL.Path)
		if refusals[route] == 0 {
			return false
		}
		refusals[route]--
		writeProblem(w, http.StatusServiceUnavailable, "busy")
		return true
	})

	refuse(map[string]int{"challenges": 3, "renew": 1, "media": 3})
	w := s.open(b, "kind=classic")
	w.replacing(func() { w.click(w.part(".renew")) })
	w.assertEvents("challenge challenge")

	refuse(map[string]int{"media": 3})
	s.open(b, "kind=audio")
	w.click(w.part(".play"))
	w.await("query(%q).currentTime > 0", w.part("audio"))

	refuse(map[string]int{"challenges": 100})
	before := s.issued()
	s.open(b, "")
	w.awaitState("error")
	w.assertEvents("error:busy")
	assert.Equal(t, 4, s.issued()-before)
}

func TestADeniedNetworkIsToldSo(t *testing.T) {
	s := newPricedSite(t, captcha.Options{}, func(c *setup) {
		c.web.Price = &web.Price{Rules: []web.Rule{{Prefix: netip.MustParsePrefix("127.0.0.0/8"), Deny: true}}}
	})
	w := s.open(newTab(t), "")
	w.click("[name=name]")
	w.awaitState("error")
	assert.Equal(t, "This site does not accept requests from your network.", w.status())
	w.assertEvents("error:denied")
	w.screenshot("denied")
}

func TestAnOlderServerIsAskedWithoutSealing(t *testing.T) {
	s := newSite(t, nil)
	s.setIntercept(func(w http.ResponseWriter, r *http.Request) bool {
		body := challenge.Must(io.ReadAll(r.Body))
		r.Body = io.NopCloser(bytes.NewReader(body))
		isUnknown := bytes.Contains(body, []byte(`"sealed"`))
		if isUnknown {
			writeProblem(w, http.StatusBadRequest, "bad_request")
		}
		return isUnknown
	})
	w := s.open(newTab(t), "kind=pow")
	w.awaitState("passed")
	w.assertEvents("challenge pass")
	assert.Equal(t, 2, s.issued())
}

// newShortLivedStack is a priced site whose tokens soon expire. It also serves the
// script that stands in for hCaptcha's, with the site key "key".
func newShortLivedStack(t *testing.T) *stack {
	s := newStack(t, func(c *setup) {
		withWork(c)
		c.manager.TokenLifetime = 200 * time.Millisecond
	})
	s.mux.Handle("/sites/key/", s.captcha)
	s.mux.HandleFunc("/1/api.js", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript")
		read := func(name string) []byte {
			return challenge.Must(os.ReadFile("../../cmd/captcha/internal/hosted/" + name))
		}
		_, _ = fmt.Fprintf(w, "{%s%s}", read("mount.js"), read("api.js"))
	})
	return s
}

func TestUnderAPriceAnIdleTabPaysOnce(t *testing.T) {
	const standIn = `<script src="/1/api.js"></script><script>function again() { hcaptcha.reset() }</script><div class="h-captcha" data-sitekey="key" data-action="signup" `
	b := newTab(t)
	for name, html := range map[string]string{
		"view":                  formStart + nameField + widgetScript + `<captcha-widget start="view"></captcha-widget></form>`,
		"load":                  formStart + nameField + widgetScript + `<captcha-widget start="load"></captcha-widget></form>`,
		"no form":               nameField + widgetScript + bareWidget,
		"stand-in":              formStart + nameField + standIn + `></div></form>`,
		"stand-in that resets":  formStart + nameField + standIn + `data-expired-callback="again"></div></form>`,
		"stand-in with no form": nameField + standIn + `data-start="load"></div>`,
	} {
		t.Run(name, func(t *testing.T) {
			b.t = t
			s := newShortLivedStack(t)
			w := s.show(b, html)
			w.await("events.includes('expire')")
			w.run("document.dispatchEvent(new Event('visibilitychange'))")
			w.awaitFrames()
			w.assertEvents("challenge pass expire")
			assert.Equal(t, 1, s.issued())
			w.click("[name=name]")
			w.await("events.join(' ') === 'challenge pass expire challenge pass expire'")
		})
	}
}

func TestUnderAPriceWhatExpiredWaitsForTheVisitorAndTheFormIsKept(t *testing.T) {
	s, b := newShortLivedStack(t), newTab(t)
	form := strings.Replace(plainForm, "<captcha-widget", `<captcha-widget start="load"`, 1)
	w := s.show(b, form)
	w.retype("kept")
	w.awaitState("expired")
	before := s.issued()
	// As when the visitor goes to another tab, and comes back.
	w.run(`for (const type of ['focusout', 'focusin']) {
		document.hasFocus = () => type === 'focusin';
		document.activeElement.dispatchEvent(new FocusEvent(type, {bubbles: true}));
	}`)
	w.awaitFrames()
	assert.Equal(t, before, s.issued())
	w.click(".send")
	w.awaitReply(1)
	s.assertActs(t, "kept")

	s = newStack(t, func(c *setup) { c.auto, c.manager.Lifetime = new(alwaysAPuzzle()), time.Minute })
	w = s.show(b, form)
	w.await("query(%q)?.value === 1", w.part("progress"))
	w.run("const {now} = Date; Date.now = () => now() + 61_000; document.dispatchEvent(new Event('visibilitychange'))")
	w.awaitFrames()
	w.assertEvents("challenge expire")
	w.click(w.part(".restart"))
	w.solveByMouse()
}

func TestTheAccountIsReadAtEachRequest(t *testing.T) {
	b := newTab(t)
	for attribute, html := range map[string]string{
		"account":      widgetScript + `<captcha-widget id="it" account="first"></captcha-widget>`,
		"data-account": `<script src="/1/api.js"></script><div id="it" class="h-captcha" data-sitekey="key" data-account="first"></div>`,
	} {
		accounts := make(chan string, 10)
		s := newShortLivedStack(t)
		s.serveThrough(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if path.Base(r.URL.Path) == "challenges" {
				accounts <- r.Header.Get("Captcha-Account")
			}
			s.mux.ServeHTTP(w, r)
		}))
		w := s.show(b, html)
		w.await("events.includes('expire')")
		w.run("query('#it').setAttribute(%q, 'second')", attribute)
		w.run("query('captcha-widget').verify()")
		assert.Equal(t, []string{"first", "second"}, []string{<-accounts, <-accounts}, attribute)
	}
}

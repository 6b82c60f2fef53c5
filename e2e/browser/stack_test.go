package browser

import (
	"fmt"
	"html/template"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/web"
)

const modules = "testdata/node_modules/"

// stack is a site whose page the test writes, with npm's libraries under /lib/.
// Its action, /signup, answers 422 to the name "taken".
type stack struct {
	*site
	mux *http.ServeMux

	mu      sync.Mutex
	html    string
	acts    []string // the names that the action has seen
	posts   int      // requests for it, refused ones too
	stalled chan struct{}
	// answer writes the action's reply.
	answer func(w http.ResponseWriter, r *http.Request, status int, text string)
}

const (
	widgetScript = `<script src="/captcha/widget.js"></script>`
	bareWidget   = `<captcha-widget scope="signup"></captcha-widget>`
	nameField    = `<p><label>Name <input name="name"></label></p>`
	sendButton   = `<p><button class="send">Send</button></p>`
	formStart    = `<form method="post" action="/signup">`
	plainForm    = widgetScript + formStart + nameField + bareWidget + sendButton + `</form>`
	dialogForm   = widgetScript + formStart + nameField + `<captcha-widget appearance="dialog" scope="signup"></captcha-widget>` + sendButton + `</form>`
	// byFetch sends the form as many pages do, and tells the widget nothing.
	byFetch = `<output></output><script>document.forms[0].addEventListener('submit', async (event) => {
		event.preventDefault();
		query('output').textContent = await (await fetch('/signup', {method: 'POST', body: new FormData(event.target)})).text();
	})</script>`
)

func withWork(c *setup) { c.auto = &captcha.Options{UnitHashes: lightUnit} }

func library(t *testing.T, path string) string {
	testkit.File(t, path+" (run .ci/web)", modules+path)
	return `<script src="/lib/` + path + `"></script>`
}

func newStack(t *testing.T, change func(*setup)) *stack {
	s := &stack{mux: http.NewServeMux(), site: newSite(t, func(c *setup) {
		if c.web.Endpoint, c.policy = "", ""; change != nil {
			change(c)
		}
	})}
	s.answer = func(w http.ResponseWriter, _ *http.Request, status int, text string) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, text)
	}
	s.mux.Handle("/captcha/", s.captcha)
	s.mux.Handle("/lib/", http.StripPrefix("/lib/", http.FileServer(http.Dir(modules))))
	s.mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { s.writePage(w, r, http.StatusOK, "") })
	guarded := s.captcha.Protect("signup", nil)(http.HandlerFunc(s.act))
	s.mux.HandleFunc("/signup", func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.posts++
		s.mu.Unlock()
		guarded.ServeHTTP(w, r)
	})
	s.serveThrough(s.mux)
	return s
}

func (s *stack) serveThrough(handler http.Handler) {
	s.setIntercept(func(w http.ResponseWriter, r *http.Request) bool {
		handler.ServeHTTP(w, r)
		return true
	})
}

// writePage puts Widget's HTML in the place WIDGET, and a message into the page's output.
func (s *stack) writePage(w http.ResponseWriter, r *http.Request, status int, message string) {
	s.mu.Lock()
	html := s.html
	s.mu.Unlock()
	if before, after, found := strings.Cut(html, "WIDGET"); found {
		html = before + string(s.captcha.Widget(r, "signup", &web.WidgetOptions{Kind: r.URL.Query().Get("kind")})) + after
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, `<!doctype html><html lang="en"><title>Test</title><meta name="viewport" content="width=device-width">`+
		strings.Replace(html, "<output>", "<output>"+message, 1))
}

func (s *stack) act(w http.ResponseWriter, r *http.Request) {
	name := r.FormValue("name")
	s.mu.Lock()
	s.acts = append(s.acts, name)
	number, wait, answer := len(s.acts), s.stalled, s.answer
	s.mu.Unlock()
	if wait != nil {
		<-wait
	}
	w.Header().Set("Content-Type", "text/html")
	if name == "taken" {
		answer(w, r, http.StatusUnprocessableEntity, fmt.Sprint("reply ", number, ": that name is taken"))
	} else {
		answer(w, r, http.StatusOK, fmt.Sprint("reply ", number, ": welcome, ", template.HTMLEscapeString(name)))
	}
}

// stall keeps the action from answering until its result is called.
func (s *stack) stall() (resume func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	wait := make(chan struct{})
	s.stalled = wait
	resume = sync.OnceFunc(func() { close(wait) })
	s.t.Cleanup(resume)
	return resume
}

func (s *stack) setPage(html string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.html = html
}

func (s *stack) show(b *tab, html string) widget {
	s.setPage(html)
	b.do(chromedp.Navigate(s.root + "/"))
	return widget{b, s.site, ""}
}

func (s *stack) seen() (acts []string, posts int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.acts), s.posts
}

// assertActs checks that the action ran for these names, and that no request was refused.
func (s *stack) assertActs(t *testing.T, names ...string) {
	t.Helper()
	acts, posts := s.seen()
	assert.Equal(t, names, acts)
	assert.Equal(t, len(names), posts)
}

// retype replaces the name, with real keys.
func (w widget) retype(name string) {
	w.t.Helper()
	w.click("[name=name]")
	w.run("query('[name=name]').select()")
	w.press(name)
}

func (w widget) awaitReply(number int) {
	w.t.Helper()
	w.await("document.body.innerText.includes('reply %d:')", number)
}

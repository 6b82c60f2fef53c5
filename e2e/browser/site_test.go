package browser

import (
	"fmt"
	"html/template"
	"io"
	"net/http"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/web"
)

// everyKind is the registry's kinds and one with work added. The work is light.
func everyKind(t *testing.T) (all []challenge.Kind) {
	light := map[string]string{"pow": `{"hashes": 100000}`, "classic+pow": `{"pow": {"hashes": 100000}}`}
	for _, name := range append(kinds.Builtin().Names(), "classic+pow") {
		kind, err := kinds.Builtin().New(name, light[name])
		require.NoError(t, err)
		all = append(all, kind)
	}
	return all
}

// setup is what a test may change about its site.
type setup struct {
	manager challenge.Options
	web     web.Options
	policy  string
	// auto, if set, makes the site the recommended set-up with these options.
	auto *captcha.Options
}

// site is an application under /app/, behind a proxy that strips the prefix.
// Its clock stands still, decades behind the browser's.
type site struct {
	t       *testing.T
	url     string
	root    string // the application without its proxy
	clock   captchatest.Clock
	manager *challenge.Manager
	captcha *web.Handler
	policy  string

	mu       sync.Mutex
	requests []string
	// intercept may answer a request in the application's place.
	intercept func(w http.ResponseWriter, r *http.Request) bool
}

// The query of a page sets it up: kind, lang, dir, theme, and the flags two,
// below (the fold), shy and none.
const pageTemplate = `<!doctype html>
<html lang="{{or (.Query.Get "lang") "en"}}" dir="{{or (.Query.Get "dir") "ltr"}}">
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<title>Test</title><link rel="stylesheet" href="site.css">
<main><h1>Test</h1>
{{if .Query.Has "below"}}<div class="tall"></div>{{end}}
{{range $scope, $widget := .Widgets}}
<form id="{{$scope}}" method="post" action="{{$scope}}">
<p><label>Name <input name="name"></label></p>
{{$widget}}
<p><button class="send">Send</button> <button type="reset">Clear</button> <button class="cancel" formnovalidate>Cancel</button></p>
</form>
{{end}}
</main></html>`

func newSite(t *testing.T, change func(*setup)) *site {
	s := &site{t: t}
	c := setup{
		manager: challenge.Options{Kinds: everyKind(t), Now: func() time.Time { return s.clock.Now().AddDate(-29, 0, 0) }},
		web:     web.Options{Endpoint: "/app/captcha/"},
		policy:  "default-src 'self'",
	}
	if change != nil {
		change(&c)
	}
	var err error
	if c.auto != nil {
		c.manager.Kinds = nil
		c.auto.Manager, c.auto.Web = c.manager, c.web
		s.captcha, err = captcha.New(c.auto)
	} else {
		s.captcha, err = web.New(captchatest.NewManager(t, &c.manager), &c.web)
	}
	require.NoError(t, err)
	s.manager, s.policy = s.captcha.Manager().WithPricer(nil), c.policy

	mux := http.NewServeMux()
	mux.Handle("/captcha/", s.captcha)
	mux.HandleFunc("GET /{$}", s.page)
	mux.HandleFunc("GET /site.css", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/css")
		_, _ = io.WriteString(w, ".tall { height: 300vh } button, input { min-height: 28px }")
	})
	for _, scope := range []string{"signup", "subscribe"} {
		mux.Handle("POST /"+scope, s.captcha.Protect(scope, nil)(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", "text/html")
			_, _ = fmt.Fprintf(w, `<p id="accepted">accepted %s: %s</p>`, scope, template.HTMLEscapeString(r.FormValue("name")))
		})))
	}
	application := serve(t, s.watch(mux))
	proxy := serve(t, http.StripPrefix("/app", httputil.NewSingleHostReverseProxy(challenge.Must(url.Parse(application)))))
	s.root, s.url = asSite(application), asSite(proxy)+"/app"
	return s
}

func (s *site) watch(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.requests = append(s.requests, r.URL.Path)
		intercept := s.intercept
		s.mu.Unlock()
		dawdle()
		w.Header().Set("Content-Security-Policy", s.policy)
		if intercept == nil || !intercept(w, r) {
			next.ServeHTTP(w, r)
		}
	})
}

func (s *site) setIntercept(intercept func(w http.ResponseWriter, r *http.Request) bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.intercept = intercept
}

// stallRoute keeps requests whose path ends so from being answered until its result is called.
func (s *site) stallRoute(suffix string) (resume func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	wait, next := make(chan struct{}), s.intercept
	s.intercept = func(w http.ResponseWriter, r *http.Request) bool {
		if strings.HasSuffix(r.URL.Path, suffix) {
			<-wait
		}
		return next != nil && next(w, r)
	}
	resume = sync.OnceFunc(func() { close(wait) })
	s.t.Cleanup(resume)
	return resume
}

func (s *site) requested() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]string{}, s.requests...)
}

func (s *site) page(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	options := &web.WidgetOptions{Kind: query.Get("kind"), Theme: query.Get("theme"), InteractionOnly: query.Has("shy")}
	widgets := map[string]template.HTML{}
	if !query.Has("none") {
		widgets["signup"] = s.captcha.Widget(r, "signup", options)
	}
	if query.Has("two") {
		widgets["subscribe"] = s.captcha.Widget(r, "subscribe", options)
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_ = template.Must(template.New("").Parse(pageTemplate)).Execute(w, map[string]any{"Query": query, "Widgets": widgets})
}

// answerTo returns what a person has to enter: the solution less any proof of work.
func (s *site) answerTo(id string) (string, challenge.Prompt) {
	puzzle, err := s.manager.Puzzle(s.t.Context(), id)
	require.NoError(s.t, err)
	answer := puzzle.Solution()
	if puzzle.Prompt().Work != nil {
		_, answer, _ = strings.Cut(answer, ":")
	}
	return answer, puzzle.Prompt()
}

// longWork is a proof of work that outlasts any test, in steps that show soon.
func longWork(t *testing.T) challenge.Kind {
	kind, err := pow.New(&pow.Options{Hashes: 400_000_000, Targets: 64})
	require.NoError(t, err)
	return kind
}

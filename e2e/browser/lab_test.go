package browser

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/web"
)

// Policies of a page that runs the solver.
const (
	strictPolicy = "default-src 'self'"
	wasmPolicy   = strictPolicy + " 'wasm-unsafe-eval'"
)

// lab is a page on plain HTTP that runs the solver without the widget: see testdata/lab.js.
type lab struct {
	policy string
	// worker may answer for worker.js, or change what the handler answers.
	worker func(w http.ResponseWriter, r *http.Request, handler http.Handler)
}

// start returns the page's URL. As a site's middleware would, it puts the policy on every response.
func (l lab) start(t testing.TB) string {
	handler, err := web.New(captchatest.NewManager(t, &challenge.Options{Kinds: []challenge.Kind{newWork(t, pow.Options{})}}), nil)
	require.NoError(t, err)
	mux := http.NewServeMux()
	mux.Handle("/", http.FileServer(http.Dir("../../web/widget")))
	mux.HandleFunc("/lab.js", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, "testdata/lab.js") })
	mux.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<!doctype html><title>Lab</title><script type="module" src="lab.js"></script>`)
	})
	mux.HandleFunc("/captcha/worker.js", func(w http.ResponseWriter, r *http.Request) {
		if l.worker == nil {
			handler.ServeHTTP(w, r)
		} else {
			l.worker(w, r, handler)
		}
	})
	return asSite(serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", l.policy)
		mux.ServeHTTP(w, r)
	})))
}

func newWork(t testing.TB, options pow.Options) *pow.Generator {
	kind, err := pow.New(&options)
	require.NoError(t, err)
	return kind
}

// engine is either browser.
type engine struct {
	visit func(url string)
	eval  func(js string) any
}

func (b *tab) engine() engine {
	return engine{b.visit, func(js string) any { return evaluate[any](b, "%s", js) }}
}

func (f *firefox) engine() engine { return engine{f.visit, f.eval} }

// call runs a function of lab.js, with JSON both ways.
func (e engine) call(t testing.TB, result any, function string, args ...any) {
	t.Helper()
	list, err := json.Marshal(args)
	require.NoError(t, err)
	text := e.eval(fmt.Sprintf("lab.%s(...%s).then(JSON.stringify)", function, list))
	require.NoError(t, json.Unmarshal([]byte(text.(string)), result))
}

// trial is how lab.js runs prove.
type trial struct {
	Cores int `json:"cores"`
	// Origin is that of worker.js, if not the page's.
	Origin string `json:"origin,omitempty"`
	// AbortAfter is the number of reports of progress to abort at; -1 aborts beforehand.
	AbortAfter int `json:"abortAfter,omitempty"`
	// LoseWorker makes the first worker fail in the middle of a task.
	LoseWorker bool `json:"loseWorker,omitempty"`
}

// outcome is what lab.js saw of it.
type outcome struct {
	Proof, Error     string
	Progress         []float64
	Started, Running int  // workers
	OnPage, Busy     bool // whether the page's thread had a task, and still has
	Violations       []string
	Milliseconds     float64
}

func (e engine) prove(t testing.TB, work *challenge.Work, how trial) (o outcome) {
	t.Helper()
	e.call(t, &o, "prove", work, how)
	return o
}

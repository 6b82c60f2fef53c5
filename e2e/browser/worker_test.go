package browser

import (
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/pow"
)

func TestOnlyTheWorkerHasItsOwnPolicy(t *testing.T) {
	handler := newSite(t, nil).captcha
	get := func(name, tag string) *httptest.ResponseRecorder {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, name, nil)
		r.Header.Set("If-None-Match", tag)
		w.Header().Set("Content-Security-Policy", strictPolicy)
		w.Header().Set("Content-Security-Policy-Report-Only", strictPolicy)
		handler.ServeHTTP(w, r)
		return w
	}
	fresh := get("/worker.js?v=2", "")
	revalidated := get("/worker.js?v=2", fresh.Header().Get("ETag")) // a cache takes over these headers
	require.Equal(t, http.StatusNotModified, revalidated.Code)
	for _, w := range []*httptest.ResponseRecorder{fresh, revalidated} {
		assert.Equal(t, []string{"default-src 'none'; script-src 'wasm-unsafe-eval'"}, w.Header().Values("Content-Security-Policy"))
		assert.Empty(t, w.Header().Values("Content-Security-Policy-Report-Only"))
	}
	assert.Equal(t, strictPolicy, get("/widget.js", "").Header().Get("Content-Security-Policy"))
}

func (e engine) testOldWorker(t *testing.T) {
	// Like the worker from before tasks, it throws at anything but a whole Work.
	old := func(w http.ResponseWriter) {
		w.Header().Set("Content-Type", "text/javascript")
		_, _ = io.WriteString(w, "onmessage = ({data}) => data.targets.entries()")
	}
	w := drawWork(t, pow.SHA256, 2000, 2)
	for _, ignoresQuery := range []bool{false, true} {
		e.visit(lab{strictPolicy, func(w http.ResponseWriter, r *http.Request, handler http.Handler) {
			if ignoresQuery || r.URL.RawQuery == "" { // as a cache would
				old(w)
			} else {
				handler.ServeHTTP(w, r)
			}
		}}.start(t))
		o := e.prove(t, w.work, trial{Cores: 1})
		w.passes(t, o)
		assert.Equal(t, ignoresQuery, o.OnPage)
	}
}

func (e engine) testOldWidget(t *testing.T) {
	e.visit(lab{policy: strictPolicy}.start(t))
	for _, w := range []labWork{drawWork(t, pow.SHA256, 400_000, 4), drawWork(t, pow.HashWX, 2000, 2)} {
		var solved, failed outcome
		e.call(t, &solved, "proveAsOldWidget", w.work)
		require.NoError(t, w.kind.Verify(w.seed, solved.Proof))
		assert.NotEmpty(t, solved.Progress)

		w.work.Targets[0] = w.work.Targets[1]
		e.call(t, &failed, "proveAsOldWidget", w.work)
		assert.Contains(t, failed.Error, "has no solution")
	}
}

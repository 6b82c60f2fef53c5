package web

import (
	"net/http"
	"slices"
	"strings"

	"github.com/captcha/captcha/internal/front/problem"
)

func (h *Handler) refuse(w http.ResponseWriter, r *http.Request, v *verdict, refused http.Handler) {
	p := problem.Of(v.err)
	if !slices.Contains([]string{problem.BadRequest, problem.TooLong, problem.RateLimited, problem.NoFallback, problem.Unavailable}, p.Reason) {
		p = problem.New(http.StatusForbidden, p.Reason, p.Detail)
	}
	w.Header().Set("Cache-Control", "no-store")
	p.SetRetryAfter(w.Header())
	switch {
	case refused != nil:
		writer := &statusWriter{ResponseWriter: w, status: p.Status}
		refused.ServeHTTP(writer, r)
		writer.start()
	case strings.Contains(r.Header.Get("Accept"), "text/html"):
		h.writeRetryPage(w, r, v, p)
	default:
		p.Write(w)
	}
}

// statusWriter changes the status of a reply that sets none.
type statusWriter struct {
	http.ResponseWriter
	status  int
	started bool
}

func (w *statusWriter) start() {
	if !w.started {
		w.WriteHeader(w.status)
	}
}

func (w *statusWriter) WriteHeader(status int) {
	w.started = w.started || status >= http.StatusOK
	w.ResponseWriter.WriteHeader(status)
}

func (w *statusWriter) Write(p []byte) (int, error) {
	w.start()
	return w.ResponseWriter.Write(p)
}

func (w *statusWriter) FlushError() error {
	w.start()
	return http.NewResponseController(w.ResponseWriter).Flush()
}

func (w *statusWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

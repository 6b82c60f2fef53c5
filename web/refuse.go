package web

import (
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"
)

func (h *Handler) refuse(w http.ResponseWriter, r *http.Request, v *verdict, refused http.Handler) {
	p := problemOf(v.err)
	if !slices.Contains([]string{reasonBadRequest, reasonTooLong, reasonRateLimited, reasonNoFallback, reasonUnavailable}, p.Reason) {
		p = newProblem(http.StatusForbidden, p.Reason, p.Detail)
	}
	w.Header().Set("Cache-Control", "no-store")
	p.setRetryAfter(w.Header())
	switch {
	case refused != nil:
		writer := &statusWriter{ResponseWriter: w, status: p.Status}
		refused.ServeHTTP(writer, r)
		writer.start()
	case strings.Contains(r.Header.Get("Accept"), "text/html"):
		h.writeRetryPage(w, r, v, p)
	default:
		p.write(w)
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

// retryPage is the data of the template "page".
type retryPage struct {
	phrasebook
	Endpoint string
	Notice   string
	Fields   url.Values
	Widget   template.HTML
}

func (h *Handler) writeRetryPage(w http.ResponseWriter, r *http.Request, v *verdict, p *problem) {
	page := retryPage{phrasebook: phrasebook{h.wording.Pick(languageOf(r, ""))}, Endpoint: h.options.Endpoint}
	if canResend(r, v.proof.form) {
		page.Fields = maps.Clone(v.proof.form)
		maps.DeleteFunc(page.Fields, func(name string, _ []string) bool { return h.ownsField(name) })
		page.Widget = h.Widget(r, v.scope, nil)
	} else {
		page.Notice = page.Say(v.noticeKey(), p.RetryAfter)
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("X-Frame-Options", "DENY")
	w.WriteHeader(p.Status)
	_ = h.plain().ExecuteTemplate(w, "page", page) // it fails only if the client has gone
}

// canResend reports whether a page can carry the form unchanged. A form from
// another site is never carried: sent again from here, it would get past the
// application's defences against request forgery.
func canResend(r *http.Request, form url.Values) bool {
	if form == nil || r.Method != http.MethodPost || new(http.CrossOriginProtection).Check(r) != nil {
		return false
	}
	for name, values := range form {
		if text := name + " " + strings.Join(values, " "); !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
			return false
		}
	}
	return true
}

// noticeKey names the message that explains a refusal to a person.
func (v *verdict) noticeKey() string {
	switch reason := problemOf(v.err).Reason; {
	case reason == reasonEmpty && v.proof.kind != "":
		return "renewed"
	case reason == reasonEmpty && v.proof.id != "":
		return reasonEmpty
	case reason == reasonNotFound:
		return reasonExpired
	case slices.Contains([]string{reasonWrong, reasonExpired, reasonExhausted, reasonRateLimited, reasonNoFallback, reasonUnavailable}, reason):
		return reason
	}
	return "missing"
}

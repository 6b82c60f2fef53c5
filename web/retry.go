package web

import (
	"errors"
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/body"
	"github.com/captcha/captcha/internal/front/problem"
)

// noticeUsed is the message for a proof that may have passed before.
const noticeUsed = "used"

// retryPage is the data of the template "page".
type retryPage struct {
	phrasebook
	Endpoint        string
	Notice, Advice  string
	Detail          string // for the site's developer, in English
	KeptField, Kept string
	Fields          url.Values
	Widget          template.HTML
}

func (h *Handler) writeRetryPage(w http.ResponseWriter, r *http.Request, v *verdict, p *problem.Problem) {
	page := retryPage{phrasebook: phrasebook{h.wording.Pick(languageOf(r, ""))}, Endpoint: h.options.Endpoint}
	if v.canResend(r) {
		form := maps.Clone(v.proof.form)
		maps.DeleteFunc(form, func(name string, _ []string) bool { return h.fields.owns(name) })
		var err error
		if page.Kept, err = h.kept.keep(r, form); err != nil {
			h.reportFault(r, err)
		} else {
			page.KeptField, page.Fields, page.Widget = h.fields.with(suffixKept), middlewareFields(form), h.Widget(r, v.scope, nil)
		}
	}
	switch key := v.noticeKey(); {
	case problem.Of(v.err).IsSetUp:
		page.Notice, page.Detail = page.Say(problem.Unavailable), p.Detail
	case key == noticeUsed, key == problem.Denied:
		page.Notice = page.Say(key)
	default:
		page.Notice, page.Advice = page.Say(key, p.RetryAfter), page.Say("plain.go_back")
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("X-Frame-Options", "DENY")
	w.WriteHeader(p.Status)
	_ = h.templates().ExecuteTemplate(w, "page", page) // it fails only if the client has gone
}

// maxKeptBytes leaves a form room to grow by a third in base64, within body.MaxFormBytes.
const maxKeptBytes = body.MaxFormBytes / 2

// canResend reports whether a page may carry the form. One that may have acted
// already is never carried. Nor is one from another site: sent again from here, it
// would get past the application's defences against request forgery.
func (v *verdict) canResend(r *http.Request) bool {
	return v.proof.form != nil && r.Method == http.MethodPost && v.noticeKey() != noticeUsed && v.noticeKey() != problem.Denied &&
		new(http.CrossOriginProtection).Check(r) == nil && len(v.proof.form.Encode()) <= maxKeptBytes
}

// noticeKey names the message that explains a refusal to a person.
func (v *verdict) noticeKey() string {
	switch reason := problem.Of(v.err).Reason; {
	case reason == problem.Empty && v.proof.kind != "":
		return "renewed"
	case reason == problem.Empty && v.proof.id != "":
		return problem.Empty
	case reason == problem.NotFound && !errors.Is(v.err, challenge.ErrMalformed):
		// The store cannot tell spent from long expired, but a plain form knows its time.
		if v.proof.token == "" && v.proof.until > 0 && v.handler.settings.Now().Unix() >= v.proof.until {
			return problem.Expired
		}
		return noticeUsed
	case slices.Contains([]string{problem.Wrong, problem.Expired, problem.TooManyAttempts, problem.RateLimited, problem.NoFallback, problem.Denied, problem.Unavailable}, reason):
		return reason
	}
	return "missing"
}

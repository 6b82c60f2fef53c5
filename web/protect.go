package web

import (
	"context"
	"errors"
	"net/http"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
)

// verdict is what Protect made of a request.
type verdict struct {
	handler *Handler
	scope   string // as asked
	proof   proof
	pass    *challenge.Pass
	err     error
	next    *challenge.Challenge // continues the plain form's series
	attempt *login.Attempt       // set once a Login has refused the password
}

type verdictKey struct{}

// Protect returns middleware that lets a request of any method through only if
// it carries an unspent token for scope, or the right answer to the plain form.
// The token is in the header Captcha-Token, or in [Options.Field] of a form or
// JSON object. The next handler can read the whole body.
//
// Other requests go to refused, which is typically the handler that shows the
// form: [Handler.Widget] then says what went wrong, [Refusal] gives the error,
// and the status defaults to 403, or 429 or 503 where those fit. If refused is
// nil, browsers get a page on which to try again and other clients get
// application/problem+json.
func (h *Handler) Protect(scope string, refused http.Handler) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			h.protect(w, r, scope, h.judge, next, refused)
		})
	}
}

// protect sends r to next if judge, which may read the body, finds no fault with it.
func (h *Handler) protect(w http.ResponseWriter, r *http.Request, scope string, judge func(*http.Request, *replay, *verdict) error, next, refused http.Handler) {
	body := h.newReplay(r)
	defer body.discard()
	restored, err := h.restore(r, body)
	if restored != nil {
		r, body = restored, h.newReplay(restored)
		defer body.discard()
	}
	v := &verdict{handler: h, scope: scope, err: err}
	if err == nil {
		v.err = judge(r, body, v)
	}

	inner := r.WithContext(context.WithValue(r.Context(), verdictKey{}, v))
	inner.Body = body.release()
	defer removeUploads(inner, r)
	if v.err == nil {
		next.ServeHTTP(w, inner)
		return
	}
	h.report(r, v.err)
	h.refuse(w, inner, v, refused)
}

// Passed returns the pass with which r got through [Handler.Protect]. It
// reports false if r was refused, skipped or never checked.
func Passed(r *http.Request) (challenge.Pass, bool) {
	if v := verdictOf(r); v.pass != nil {
		return *v.pass, true
	}
	return challenge.Pass{}, false
}

// Refusal returns why [Handler.Protect] or a [Login] refused r, for [errors.Is] with
// [ErrRateLimited], [ErrNoFallback], [ErrPassword] and the errors of package challenge.
// Nil is not a pass: it is also the result for a request that was never checked.
func Refusal(r *http.Request) error { return verdictOf(r).err }

func verdictOf(r *http.Request) *verdict {
	if v, ok := r.Context().Value(verdictKey{}).(*verdict); ok {
		return v
	}
	return &verdict{}
}

func (h *Handler) judge(r *http.Request, body *replay, v *verdict) (err error) {
	// The hooks get a copy, so a form that they read is still there afterwards.
	hooked := r.WithContext(r.Context())
	hooked.Body = body.rewind()
	defer removeUploads(hooked, r)
	if h.options.Skip != nil && h.options.Skip(hooked, v.scope) {
		return nil
	}
	scope, err := h.scopeFor(hooked, v.scope)
	if err != nil {
		return err
	}
	// The limit comes before the search, which may have to hold an upload.
	if err := h.admit(h.answers, r); err != nil {
		return err
	}
	if v.proof, err = h.findProof(r, body.rewind()); err != nil {
		return err
	}
	if v.proof.token == "" && v.proof.id == "" && h.hasProofInURL(r) {
		return errTokenInURL()
	}
	token, manager := v.proof.token, h.Manager()
	if token == "" && v.proof.id != "" {
		if token, err = h.answerPlain(r, v); err != nil {
			return err
		}
		manager = h.manager // this token never left the server, and a fallback has paid for it
	}
	pass, err := manager.Redeem(r.Context(), scope, token)
	if err == nil {
		v.pass = &pass
	}
	return err
}

// answerPlain does for the plain form what the widget does with the routes.
func (h *Handler) answerPlain(r *http.Request, v *verdict) (token string, err error) {
	if v.proof.kind != "" {
		v.next, err = h.manager.Renew(r.Context(), v.proof.id, v.proof.kind, "")
		if errors.Is(err, challenge.ErrStore) {
			return "", err
		}
		return "", challenge.ErrEmpty // if the series is over, the form starts another
	}
	// Every page view holds a plain form that few visitors see. So its challenge
	// is issued without a price, and is paid for here, before it is judged.
	if h.options.Price != nil && v.proof.answer != "" {
		if _, err := h.charge(r, 1, ""); err != nil {
			return "", err
		}
	}
	result, err := h.manager.Answer(r.Context(), v.proof.id, v.proof.answer, "")
	v.next = result.Next
	return result.Token, err
}

// removeUploads does for a copy of a request what the server does for the original.
func removeUploads(copied, original *http.Request) {
	if copied.MultipartForm != nil && copied.MultipartForm != original.MultipartForm {
		_ = copied.MultipartForm.RemoveAll()
	}
}

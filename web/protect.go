package web

import (
	"cmp"
	"context"
	"net/http"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/body"
	"github.com/captcha/captcha/internal/front/price"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/login"
)

// verdict is what Protect made of a request.
type verdict struct {
	handler *Handler
	scope   string // as asked
	derived string // by Options.Scope, once that has been called
	isLogin bool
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
			h.protect(w, r, &verdict{handler: h, scope: scope}, h.judge, next, refused)
		})
	}
}

// protect sends r to next if judge, which may read the body, finds no fault with it.
func (h *Handler) protect(w http.ResponseWriter, r *http.Request, v *verdict, judge func(*http.Request, *body.Replay, *verdict) error, next, refused http.Handler) {
	replay := body.NewReplay(r, h.options.MaxSearchBytes)
	defer replay.Discard()
	restored, err := h.restore(r, replay)
	if restored != nil {
		r, replay = restored, body.NewReplay(restored, h.options.MaxSearchBytes)
		defer replay.Discard()
	}
	if v.err = err; err == nil {
		v.err = judge(r, replay, v)
	}

	inner := r.WithContext(context.WithValue(r.Context(), verdictKey{}, v))
	inner.Body = replay.Release()
	defer body.RemoveUploads(inner, r)
	if v.pass != nil {
		h.manager.Emit(challenge.Event{Type: challenge.EventAccepted, Kind: v.pass.Kind, Price: v.pass.Price, Scope: v.pass.Scope})
	}
	if v.err == nil {
		next.ServeHTTP(w, inner)
		return
	}
	h.manager.Emit(challenge.Event{Type: challenge.EventRejected, Reason: problem.Of(v.err).Reason, Scope: v.eventScope()})
	h.reportFault(r, v.err)
	h.refuse(w, inner, v, refused)
}

func (v *verdict) eventScope() string { return cmp.Or(v.derived, v.scope) }

// Passed returns the pass with which r got through [Handler.Protect]. It
// reports false if r was refused, skipped or never checked.
func Passed(r *http.Request) (challenge.Pass, bool) {
	if v := verdictOf(r); v.pass != nil {
		return *v.pass, true
	}
	return challenge.Pass{}, false
}

// Refusal returns why [Handler.Protect] or a [Login] refused r, for [errors.Is] with
// [ErrRateLimited], [ErrNoFallback], [ErrDenied], [ErrPassword] and the errors of package challenge.
// Nil is not a pass: it is also the result for a request that was never checked.
func Refusal(r *http.Request) error { return verdictOf(r).err }

func verdictOf(r *http.Request) *verdict {
	if v, ok := r.Context().Value(verdictKey{}).(*verdict); ok {
		return v
	}
	return &verdict{}
}

// skips reports whether [Options.Skip] waives the challenge. It never does at a
// login, where that would let every guess at a password be judged.
func (h *Handler) skips(r *http.Request, scope string, isLogin bool) bool {
	return !isLogin && h.options.Skip != nil && h.options.Skip(r, scope)
}

func (h *Handler) judge(r *http.Request, replay *body.Replay, v *verdict) (err error) {
	// The hooks get a copy, so a form that they read is still there afterwards.
	hooked := r.WithContext(r.Context())
	hooked.Body = replay.Rewind()
	defer body.RemoveUploads(hooked, r)
	if h.skips(hooked, v.scope, v.isLogin) {
		return nil
	}
	if v.derived, err = h.scopeFor(hooked, v.scope); err != nil {
		return err
	}
	// The limit comes before the search, which may have to hold an upload. A login has been counted already.
	if !v.isLogin {
		if err := h.admit(h.answers, r, v.derived); err != nil {
			return err
		}
	}
	var payer price.Payer
	if h.pricing != nil {
		if payer, err = h.pricing.payerOf(hooked, v.isLogin); err != nil {
			return err
		}
	}
	if v.proof, err = h.fields.findProof(r, replay); err != nil {
		return err
	}
	if v.proof.token == "" && v.proof.id == "" && h.fields.areInURL(r) {
		return errTokenInURL()
	}
	var pass challenge.Pass
	switch {
	case v.proof.token == "" && v.proof.id != "":
		pass, err = h.answerPlain(r, v, payer)
	case v.isLogin: // one challenge buys one guess
		pass, err = h.manager.RedeemOnce(r.Context(), v.derived, v.proof.token)
	default:
		pass, err = h.manager.Redeem(r.Context(), v.derived, v.proof.token)
	}
	if err == nil {
		v.pass = &pass
	}
	return err
}

package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/body"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/login"
)

// ErrPassword is the [Refusal] of a login whose user name or password is wrong.
var ErrPassword = errors.New("web: the user name or the password is wrong")

// LoginOptions configure a [Login]. Password and Welcome are required; each other
// zero field means the default. The hooks must be safe for concurrent use.
type LoginOptions struct {
	// Password reports whether the password is the user's. For a user who does not
	// exist it returns false, and should take as long. An error is a fault of the
	// server: it goes to [Options.OnError], and the client gets 503.
	Password func(r *http.Request, user, password string) (bool, error)
	// Welcome answers a request with the right password, as by starting a session.
	// It must go by the name that it is given, and not read one from r.
	Welcome func(w http.ResponseWriter, r *http.Request, user string)
	// Form shows the login form, with [Login.Widget] in it. It gets GET requests and
	// refused ones. [Refusal] then says why, and the status defaults to 401 for a wrong
	// password and 403 for a challenge that is needed first. Default: as [Handler.Protect]
	// answers without a handler, and application/problem+json for a wrong password.
	Form http.Handler

	// Policy sets the allowances, and which names are one account. Its Store,
	// Namespace, Now and OnError default to those of the manager and the handler.
	Policy login.Options
	// Scope is that of the challenges. Default "login".
	Scope string
	// UserField and PasswordField name the fields of the form, or the members of a
	// JSON object. Default "user" and "password".
	UserField, PasswordField string
	// Cookie names the cookie by which a browser is known. Default "captcha-device".
	Cookie string
}

// Login is the handler of a password login, which asks for a challenge only when
// package login calls for one. It reads the name and calls the check itself, so
// that the name which is counted is the one which is checked. It is safe for
// concurrent use.
type Login struct {
	handler *Handler
	options *LoginOptions
	guard   *login.Guard
}

// Login returns a handler for the login's path, or an error that names the option at fault.
func (h *Handler) Login(options *LoginOptions) (*Login, error) {
	o, check := option.Resolve("web", options, (*LoginOptions).resolve)
	if err := check.Err(); err != nil {
		return nil, err
	}
	policy := o.Policy
	policy.Namespace = cmp.Or(policy.Namespace, h.settings.Namespace)
	if policy.Store == nil {
		policy.Store = h.settings.Store
	}
	if policy.Now == nil {
		policy.Now = h.settings.Now
	}
	if policy.OnError == nil {
		policy.OnError = h.options.OnError
	}
	guard, err := login.New(&policy)
	if err != nil {
		return nil, fmt.Errorf("web: %w", err)
	}
	if h.pricing != nil {
		h.pricing.loginScopes.Store(o.Scope, true)
	}
	return &Login{h, o, guard}, nil
}

func (o *LoginOptions) resolve(check *option.Checker) {
	if o.Password == nil {
		check.Failf("Password", "a function that checks passwords is needed")
	}
	if o.Welcome == nil {
		check.Failf("Welcome", "a function that answers a right password is needed")
	}
	o.Scope = cmp.Or(o.Scope, "login")
	o.UserField, o.PasswordField = cmp.Or(o.UserField, "user"), cmp.Or(o.PasswordField, "password")
	if o.UserField == o.PasswordField {
		check.Failf("PasswordField", "it is the same as UserField")
	}
	check.Fail("Cookie", checkName(&o.Cookie, "captcha-device"))
}

// ServeHTTP judges a POST, and shows the form for a GET.
func (l *Login) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	if l.options.Form != nil && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
		l.options.Form.ServeHTTP(w, r)
		return
	}
	if err := allowOnly(w, r, http.MethodPost); err != nil {
		problem.Of(err).Write(w)
		return
	}
	post := &loginPost{Login: l}
	l.handler.protect(w, r, &verdict{handler: l.handler, scope: l.options.Scope, isLogin: true}, post.admit, http.HandlerFunc(post.check), l.options.Form)
}

// Widget is [Handler.Widget] for the login's form. It is empty unless the next try
// at the name that r gave needs a challenge, and so is empty on a first visit.
func (l *Login) Widget(r *http.Request, options *WidgetOptions) template.HTML {
	v := verdictOf(r)
	if v.err == nil || v.handler != l.handler || v.scope != l.options.Scope || problem.Of(v.err).Reason == problem.BadRequest {
		return ""
	}
	if v.attempt != nil { // the password was judged, so the widget has nothing to explain
		if !l.guard.WouldChallenge(r.Context(), *v.attempt) {
			return ""
		}
		r = r.WithContext(context.WithValue(r.Context(), verdictKey{}, new(verdict)))
	}
	return l.handler.widget(r, l.options.Scope, options, true)
}

// Forget is [login.Guard.Forget]: call it when a user's password changes.
func (l *Login) Forget(ctx context.Context, user string) error { return l.guard.Forget(ctx, user) }

// loginPost is one request to log in.
type loginPost struct {
	*Login
	attempt  login.Attempt
	password string
	try      *login.Try
}

// admit counts the try, and looks for a pass only if it needs one.
func (p *loginPost) admit(r *http.Request, replay *body.Replay, v *verdict) (err error) {
	h := p.handler
	if err := h.admit(h.answers, r, v.scope); err != nil {
		return err
	}
	if p.attempt.User, p.password, err = body.ReadCredentials(r, replay, p.options.UserField, p.options.PasswordField); err != nil {
		return err
	}
	// Were a proxy's address to become known, so would everyone behind it.
	h.clients.WarnOfUntrustedProxy(r, h.options.logger())
	p.attempt.Addr, p.attempt.Proxied = h.clients.Addr(r), h.clients.IsProxy(r)
	if cookie, err := r.Cookie(p.options.Cookie); err == nil {
		p.attempt.Device = cookie.Value
	}
	if p.try = p.guard.Begin(r.Context(), p.attempt); p.try.NeedsChallenge() {
		if err = h.judge(r, replay, v); err != nil {
			p.emit(v, "challenged")
		}
	}
	return err
}

func (p *loginPost) emit(v *verdict, outcome string) {
	p.handler.manager.Emit(challenge.Event{Type: challenge.EventLogin, Reason: outcome, Scope: v.eventScope()})
}

func (p *loginPost) check(w http.ResponseWriter, r *http.Request) {
	switch right, err := p.options.Password(r, p.attempt.User, p.password); {
	case err != nil:
		p.handler.reportFault(r, fmt.Errorf("web: checking a password: %w", err))
		p.refuse(w, r, problem.New(http.StatusServiceUnavailable, problem.Unavailable, "the password cannot be checked now"), err)
	case !right:
		p.refuse(w, r, problem.New(http.StatusUnauthorized, problem.WrongPassword, "the user name or the password is wrong"), ErrPassword)
	default:
		if device := p.try.Succeeded(r.Context()); device != "" {
			http.SetCookie(w, &http.Cookie{
				Name: p.options.Cookie, Value: device, Path: "/", MaxAge: int(login.KnownFor.Seconds()),
				HttpOnly: true, Secure: isOverTLS(r), SameSite: http.SameSiteLaxMode,
			})
		}
		p.emit(verdictOf(r), "success")
		p.options.Welcome(w, r, p.attempt.User)
	}
}

func (p *loginPost) refuse(w http.ResponseWriter, r *http.Request, refusal *problem.Problem, cause error) {
	v := verdictOf(r)
	p.emit(v, refusal.Reason)
	v.err, v.attempt = refusal.Because(cause), &p.attempt
	if p.options.Form == nil {
		refusal.Write(w)
		return
	}
	writer := &statusWriter{ResponseWriter: w, status: refusal.Status}
	p.options.Form.ServeHTTP(writer, r)
	writer.start()
}

// isOverTLS may take the client's word, since it decides only about that client's cookie.
func isOverTLS(r *http.Request) bool {
	return r.TLS != nil || strings.HasPrefix(r.Header.Get("Origin"), "https://") || strings.HasPrefix(r.Header.Get("X-Forwarded-Proto"), "https")
}

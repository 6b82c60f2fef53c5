// Package siteverify is the route at which a site's backend redeems a token. It speaks
// the APIs of reCAPTCHA, hCaptcha and Turnstile, so that their client libraries work.
//
// A [Handler] finds the site by its secret, spends the token, and emits
// [challenge.EventSiteverify] at the site's manager. It reports the page's host name and
// action, so challenges must be issued with a [Scope]. A retry with the same idempotency
// key gets the first pass again, from a receipt in the store, and spends nothing.
//
// The same backend says later how a pass turned out, at [Handler.ServeReport].
package siteverify

import (
	"context"
	"crypto/sha256"
	"errors"
	"net/http"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/web"
)

const (
	defaultPath   = "/siteverify"
	hcaptchaPath  = "/api/siteverify"
	recaptchaPath = "/recaptcha/api/siteverify"
	turnstilePath = "/turnstile/v0/siteverify"

	hcaptchaField = "h-captcha-response"
)

// IsPath reports whether a [Handler] serves the path.
func IsPath(path string) bool {
	return path == defaultPath || path == hcaptchaPath || path == recaptchaPath || path == turnstilePath
}

// Site is what a [Handler] needs of a site.
type Site struct {
	// Key is its public name, and Secret what its backend sends.
	Key, Secret string
	// Field is the form field that gets the token. It may show which API a backend expects.
	Field string
	// Manager redeems its tokens, and has the store for its receipts.
	Manager *challenge.Manager
	// Report is as [web.Handler.Report].
	Report func(ctx context.Context, reference string, outcome web.Outcome) error
}

// Options configure a [Handler]. All are required, and the hooks must be safe for concurrent use.
type Options struct {
	// Sites have distinct keys and secrets.
	Sites []Site
	// StoreTimeout is the longest that one call to a store takes, and that a retry waits for the first call.
	StoreTimeout time.Duration
	// OnError is told when a store fails.
	OnError func(ctx context.Context, err error)
	// OnUnknownSite gets the event of a call with no site's secret, which has no manager to emit it.
	OnUnknownSite func(challenge.Event)
}

// Handler serves siteverify. It is safe for concurrent use.
type Handler struct {
	options Options
	byKey   map[string]*Site
	// bySecret is keyed by hashes, so that the time of a look-up says nothing of a secret.
	bySecret map[[sha256.Size]byte]*Site
}

// New returns a handler for the sites.
func New(options Options) *Handler {
	h := &Handler{options: options, byKey: map[string]*Site{}, bySecret: map[[sha256.Size]byte]*Site{}}
	for _, site := range options.Sites {
		h.byKey[site.Key], h.bySecret[sha256.Sum256([]byte(site.Secret))] = &site, &site
	}
	return h
}

// siteOf returns nil if no site has the secret.
func (h *Handler) siteOf(secret string) *Site { return h.bySecret[sha256.Sum256([]byte(secret))] }

// dialect is the hosted service whose API a reply follows.
type dialect int

const (
	turnstile dialect = iota // and our own
	recaptcha
	hcaptcha
)

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, err := readParams(w, r)
	site := h.siteOf(request.Secret)
	dialect, named := detectDialect(r.URL.Path, site, request), h.byKey[request.SiteKey]
	var reply result
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodPost: // HEAD would spend a token unseen
		w.Header().Set("Allow", "GET, POST")
		reply = badRequest(http.StatusMethodNotAllowed, "this route takes GET or POST")
	case errors.As(err, new(*http.MaxBytesError)):
		reply = badRequest(http.StatusRequestEntityTooLarge, bodyTooLarge)
	case err != nil:
		reply = badRequest(http.StatusBadRequest, err.Error())
	case request.Secret == "" && request.Response == "":
		reply = refusal(CodeMissingSecret, CodeMissingResponse)
	case request.Secret == "":
		reply = refusal(CodeMissingSecret)
	case site == nil:
		reply = refusal(CodeInvalidSecret)
	case dialect == hcaptcha && named != nil && named != site: // a key that names no site is left over from hCaptcha
		reply = refusal(CodeOtherSite)
	default:
		reply = h.verify(r.Context(), site, request, dialect)
	}
	if reply.Success && dialect == recaptcha {
		reply.Score = "1.0"
	}
	if site != nil {
		site.Manager.Emit(reply.event())
	} else {
		h.options.OnUnknownSite(reply.event())
	}
	problem.WriteJSON(w, reply.status, "application/json", reply)
}

// detectDialect says whose backend is asking. hCaptcha's path is also our own, so there
// it needs more: a form, as hCaptcha wants, with a sitekey or for a site with its field.
func detectDialect(path string, site *Site, request params) dialect {
	switch {
	case path == recaptchaPath:
		return recaptcha
	case path == hcaptchaPath,
		path == defaultPath && !request.isJSON && (request.SiteKey != "" || site != nil && site.Field == hcaptchaField):
		return hcaptcha
	}
	return turnstile
}

func (h *Handler) verify(ctx context.Context, site *Site, request params, dialect dialect) result {
	pass, err := h.redeem(ctx, site.Manager, request, dialect)
	switch {
	case err == nil:
		return result{Success: true, passInfo: pass, ErrorCodes: []string{}, status: http.StatusOK}
	case errors.Is(err, challenge.ErrStore):
		h.options.OnError(ctx, err)
		return result{ErrorCodes: []string{CodeInternal}, status: http.StatusServiceUnavailable}
	case errors.Is(err, challenge.ErrEmpty):
		return refusal(CodeMissingResponse)
	case dialect == hcaptcha && errors.Is(err, challenge.ErrExpired):
		return refusal(CodeExpired)
	case dialect == hcaptcha && isSpent(err):
		return refusal(CodeAlreadySeen)
	case errors.Is(err, challenge.ErrExpired), isSpent(err):
		return refusal(CodeSpent)
	default:
		return refusal(CodeInvalidResponse)
	}
}

func (h *Handler) redeem(ctx context.Context, manager *challenge.Manager, request params, dialect dialect) (*passInfo, error) {
	if dialect == turnstile && request.IdempotencyKey != "" {
		return h.redeemOnce(ctx, manager, request)
	}
	token, err := lookUp(ctx, manager, request.Response)
	if err != nil {
		return nil, err
	}
	return token.redeem(ctx)
}

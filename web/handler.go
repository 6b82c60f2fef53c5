package web

import (
	"errors"
	"html/template"
	"net/http"
	"strings"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// Handler serves the challenge routes and the widget, and guards other
// handlers. It is safe for concurrent use and starts no goroutine.
type Handler struct {
	manager  *challenge.Manager // sets no price: see visit.manager
	settings challenge.Options  // the manager's
	options  Options
	wording  *wording
	assets   map[string]func() *asset
	plain    func() *template.Template

	issues, fetches, answers *limiter
	ledger                   *ledger // nil without a price
	proxyWarning             sync.Once
}

// New checks the options and names the field at fault.
func New(manager *challenge.Manager, options *Options) (*Handler, error) {
	if manager == nil {
		return nil, errors.New("web: the manager is nil")
	}
	o, check := option.Resolve("web", options, (*Options).resolve)
	h := &Handler{manager: manager.WithPricer(nil), settings: manager.Options(), options: *o, plain: sync.OnceValue(parsePlainTemplates)}
	h.wording = newWording(check, h.settings.Kinds, h.options.Language, h.options.Messages)
	if h.options.Price != nil {
		h.checkPricedKinds(check)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	h.assets = h.lazyAssets()
	limits := h.options.Limits
	h.issues, h.fetches, h.answers = newLimiter(limits.Issue), newLimiter(limits.Media), newLimiter(limits.Answer)
	if limits.Shared {
		h.shareLimits()
	}
	if h.options.Price != nil {
		h.ledger = h.newLedger()
	}
	return h, nil
}

// ServeHTTP serves the routes listed in the package's overview.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if err := h.route(w, r); err != nil {
		h.report(r, err)
		problemOf(err).write(w)
	}
}

// route reads the path from its end, so the prefix does not matter.
func (h *Handler) route(w http.ResponseWriter, r *http.Request) error {
	rest, last := cutLastSegment(r.URL.Path)
	rest, id := cutLastSegment(rest)
	_, collection := cutLastSegment(rest)

	var serve func(w http.ResponseWriter, r *http.Request, name string) error
	var limit *limiter
	method, name := http.MethodPost, id
	switch ofChallenge := collection == "challenges"; {
	case last == "challenges":
		serve, limit = h.serveIssue, h.issues
	case ofChallenge && last == "renew":
		serve, limit = h.serveRenew, h.issues
	case ofChallenge && last == "answer":
		serve, limit = h.serveAnswer, h.answers
	case ofChallenge && last == "media":
		serve, limit, method = h.serveMedia, h.fetches, http.MethodGet
	case id == "tokens" && last == "check":
		serve, limit = h.serveCheck, h.fetches
	case h.assets[last] != nil:
		serve, method, name = h.serveAsset, http.MethodGet, last
	default:
		return newProblem(http.StatusNotFound, reasonNoRoute, "there is no such route")
	}
	if err := allowOnly(w, r, method); err != nil {
		return err
	}
	if err := h.admit(limit, r); err != nil {
		return err
	}
	return serve(w, r, name)
}

func cutLastSegment(path string) (rest, last string) {
	slash := strings.LastIndexByte(path, '/')
	return path[:max(slash, 0)], path[slash+1:]
}

func allowOnly(w http.ResponseWriter, r *http.Request, method string) error {
	if r.Method == method || r.Method == http.MethodHead && method == http.MethodGet {
		return nil
	}
	if method == http.MethodGet {
		method += ", HEAD"
	}
	w.Header().Set("Allow", method)
	return newProblem(http.StatusMethodNotAllowed, reasonBadRequest, "this route takes "+method)
}

func (h *Handler) scopeFor(r *http.Request, asked string) (string, error) {
	scope, err := h.options.Scope(r, asked)
	if err != nil {
		refused := newProblem(http.StatusForbidden, reasonScope, err.Error())
		refused.cause = errors.Join(challenge.ErrScope, err)
		return "", refused
	}
	return scope, nil
}

// report passes on faults of the server. A client that hung up is not one.
func (h *Handler) report(r *http.Request, err error) {
	if problemOf(err).Status >= http.StatusInternalServerError && !hungUp(r) {
		h.options.OnError(r.Context(), err)
	}
}

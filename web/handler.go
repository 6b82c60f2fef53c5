package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"net/netip"
	"strings"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/clientaddr"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/state/hooks"
)

// Handler serves the challenge routes and the widget, and guards other
// handlers. It is safe for concurrent use and starts no goroutine.
type Handler struct {
	manager  *challenge.Manager
	settings challenge.Options // the manager's
	options  Options

	clients                  *clientaddr.Resolver
	issues, fetches, answers *limit
	issuing, drawing         queue
	pricing                  *pricing // nil without a Price
	// plainManager issues the plain form's challenges. Every page view holds one and
	// few visitors see it, so under a Price it has none and is paid for when answered.
	plainManager *challenge.Manager

	fields    fieldNames
	kept      keptForms
	wording   *wording
	assets    assets
	templates func() *template.Template
}

// New checks the options, and names the field at fault in a [challenge.OptionError].
//
// A manager from [challenge.Manager.WithPricer] keeps its pricer, and so cannot have
// [Options.Price] too. The price of another handler stays behind with that handler.
func New(manager *challenge.Manager, options *Options) (*Handler, error) {
	if manager == nil {
		return nil, errors.New("web: the manager is nil")
	}
	o, check := option.Resolve("web", options, (*Options).resolve)
	h := &Handler{manager: manager, settings: manager.Options(), options: *o, fields: fieldNames(o.Field), templates: sync.OnceValue(parsePlainTemplates)}
	h.wording = newWording(check, h.settings.Kinds, o.Language, o.Messages)
	if hooks.Of(manager).Cashier != nil {
		if h.manager = manager.WithPricer(nil); o.Price == nil {
			o.logger().Warn("captcha: this handler has no Price, and does not take over that of the handler whose manager it was given. " +
				"Its tokens do not pass there")
		}
	}
	if o.Price != nil {
		if hooks.Of(h.manager).HasPricer {
			check.Failf("Price", "the manager has a pricer of its own; keep one of the two")
		}
		checkPricedKinds(check, h.settings.Kinds, h.wording.sample)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	h.clients = &clientaddr.Resolver{Trusted: o.TrustedProxies, Header: o.ProxyHeader}
	h.setLimits(cmp.Or(options, new(Options)).Limits)
	h.kept = keptForms{h.settings.Store, h.settings.Namespace}
	h.assets = newAssets(script{h.wording, h.settings.Kinds, o.Field, o.Price != nil})
	if h.plainManager = h.manager; o.Price != nil {
		h.pricing = h.newPricing()
		h.manager = h.pricing.manager
	}
	return h, nil
}

// reportCounting is told when the store cannot count.
func (h *Handler) reportCounting(ctx context.Context, err error) {
	h.options.OnError(ctx, fmt.Errorf("web: counting in this process alone for now: %w: %w", challenge.ErrStore, err))
}

// Manager returns the manager behind the handler, to redeem its tokens elsewhere
// or to pass it in a test:
//
//	token := captchatest.Token(t, handler.Manager(), "signup")
//
// Under a [Price] it accepts only tokens that had one. What it issues itself is
// at the first step and is not counted, so let visitors get theirs from the handler alone.
func (h *Handler) Manager() *challenge.Manager { return h.manager }

// ClientAddr returns the address that the price and the rate limits count r against: the
// peer's, or behind [Options.TrustedProxies] the nearest forwarded address that
// is not itself a trusted proxy.
func (h *Handler) ClientAddr(r *http.Request) netip.Addr { return h.clients.Addr(r) }

// ServeHTTP serves the routes listed in the package's overview.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if err := h.route(w, r); err != nil {
		h.reportFault(r, err)
		problem.Of(err).Write(w)
	}
}

// route reads the path from its end, so the prefix does not matter.
func (h *Handler) route(w http.ResponseWriter, r *http.Request) error {
	rest, last := cutLastSegment(r.URL.Path)
	rest, id := cutLastSegment(rest)
	_, collection := cutLastSegment(rest)

	var serve func(w http.ResponseWriter, r *http.Request, name string) error
	var limit *limit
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
		serve, method, name = h.assets.serve, http.MethodGet, last
	default:
		return problem.New(http.StatusNotFound, problem.NoRoute, "there is no such route")
	}
	if err := allowOnly(w, r, method); err != nil {
		return err
	}
	if err := h.admit(limit, r, ""); err != nil {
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
	return problem.New(http.StatusMethodNotAllowed, problem.BadRequest, "this route takes "+method)
}

func (h *Handler) scopeFor(r *http.Request, asked string) (string, error) {
	scope, err := h.options.Scope(r, asked)
	if err != nil {
		return "", problem.New(http.StatusForbidden, problem.Scope, err.Error()).Because(errors.Join(challenge.ErrScope, err))
	}
	return scope, nil
}

// reportFault passes on faults of the server. A client that hung up is not one, nor is load that was shed.
func (h *Handler) reportFault(r *http.Request, err error) {
	if p := problem.Of(err); p.Status >= http.StatusInternalServerError && p.Reason != problem.Busy && !errors.Is(r.Context().Err(), context.Canceled) {
		h.options.OnError(r.Context(), err)
	}
}

package web

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// Options configure a [Handler]. Each zero field means the default. The hooks
// must be safe for concurrent use.
type Options struct {
	// Endpoint is the path or URL at which browsers reach the handler, for
	// [Handler.Widget] to write into pages. Default "/captcha/". The handler
	// itself answers under any prefix, stripped or not.
	Endpoint string
	// Field names the form or JSON field that carries the token. Default
	// "captcha-token".
	Field string

	// Scope turns the scope that a client asks for, or that [Handler.Protect]
	// and [Handler.Widget] were given, into the one that the manager sees, as in
	// "signup" to "signup:<session>". An error refuses the request with 403, and
	// the client is shown its text. Default: the scope as asked.
	Scope func(r *http.Request, asked string) (string, error)
	// Skip waives the challenge: Protect lets the request through and Widget
	// writes nothing. It is given the scope as asked, and may read r's form.
	// It must go by the same values as the guarded handler, or a bot shows it others.
	// A [Login] ignores it, and spares a password's owner the challenge by itself.
	Skip func(r *http.Request, scope string) bool

	// Price, if not nil, makes passes dearer for a client that keeps
	// coming. Default: none, every challenge costs the same.
	Price *Price
	// Limits are the requests that one client may make in a minute.
	Limits Limits
	// TrustedProxies are the peers whose ProxyHeader is believed. A peer on a
	// Unix socket counts as 127.0.0.1. Default: none.
	TrustedProxies []netip.Prefix
	// ProxyHeader is where those proxies put the client's address: "Forwarded",
	// or any header that lists addresses. Default "X-Forwarded-For".
	ProxyHeader string
	// MaxSearchBytes is how far into a body Protect looks for the token, 1 KiB
	// to 1 GiB. Default 32 MiB. It does not limit what follows the token.
	MaxSearchBytes int

	// Language is the widget's language when the visitor's is not known to it.
	// Default "en".
	Language string
	// Messages override or add to the widget's wording. The key "kind.<name>"
	// is the label of a kind.
	Messages challenge.Messages

	// OnError is told of faults of the server, such as [challenge.ErrStore]. The
	// error holds no id, token or answer. Default: log it.
	OnError func(ctx context.Context, err error)
	// Logger is told of a set-up that looks wrong, and of faults if OnError is
	// nil. Default [slog.Default].
	Logger *slog.Logger
}

// Limits are requests a minute for one client: an IPv4 address or an IPv6 /64.
// A /48 as a whole has ten times as many. A minute's worth may come at once. Zero means the default, and
// [challenge.Off] no limit. The defaults are lifted for a guard in a test: one whose
// manager came from captchatest.NewManager, or has been given to captchatest.Token.
type Limits struct {
	// Issue counts new and renewed challenges. Default 300.
	Issue int `json:"issue"`
	// Media counts fetches of pictures, sound and text, and the widget's checks of
	// its token. Default 600.
	Media int `json:"media"`
	// Answer counts answers, tokens shown to [Handler.Protect], and tries at a [Login].
	// Default 120.
	Answer int `json:"answer"`
	// Shared counts in the manager's store too, if that is a
	// [github.com/captcha/captcha/store.Counter], so that replicas share one
	// allowance. It costs each request a round trip. Default: each Handler counts
	// for itself.
	Shared bool `json:"shared,omitempty"`

	// Drawing is how many pictures and sounds the handler makes at once, for all clients
	// together, and Issuing how many new challenges. Answers and tokens never queue, and
	// so go ahead of both. Default: half the processors but at least 2, and 32.
	Drawing int `json:"drawing,omitempty"`
	Issuing int `json:"issuing,omitempty"`
	// Wait is the longest that a request queues for either, before it gets 503 with
	// Retry-After. 1 ms to a minute, default a second.
	Wait time.Duration `json:"-"`
}

func (o *Options) resolve(check *option.Checker) {
	o.Endpoint = strings.TrimSuffix(cmp.Or(o.Endpoint, "/captcha/"), "/") + "/"
	if u, err := url.Parse(o.Endpoint); err != nil || strings.ContainsAny(o.Endpoint, "?#") ||
		!slices.Contains([]string{"", "http", "https"}, u.Scheme) {
		check.Failf("Endpoint", "%.80q is not a path or an HTTP URL without a query", o.Endpoint)
	}
	check.Fail("Field", checkName(&o.Field, "captcha-token"))
	check.Fail("ProxyHeader", checkName(&o.ProxyHeader, "X-Forwarded-For"))
	check.Int("MaxSearchBytes", &o.MaxSearchBytes, 32<<20, 1<<10, 1<<30)

	const mostPerMinute = 1_000_000_000
	check.Amount("Limits.Issue", &o.Limits.Issue, 300, mostPerMinute)
	check.Amount("Limits.Media", &o.Limits.Media, 600, mostPerMinute)
	check.Amount("Limits.Answer", &o.Limits.Answer, 120, mostPerMinute)
	const mostAtOnce = 100_000
	check.Amount("Limits.Drawing", &o.Limits.Drawing, max(2, runtime.GOMAXPROCS(0)/2), mostAtOnce)
	check.Amount("Limits.Issuing", &o.Limits.Issuing, 32, mostAtOnce)
	check.Duration("Limits.Wait", &o.Limits.Wait, time.Second, time.Millisecond, time.Minute)

	if o.Price != nil {
		o.Price = new(*o.Price)
		o.Price.resolve(check)
	}
	o.TrustedProxies = slices.Clone(o.TrustedProxies)
	for i, proxy := range o.TrustedProxies {
		if !proxy.IsValid() || proxy.Addr().Is4In6() {
			check.Failf("TrustedProxies", "entry %d is not a plain IPv4 or IPv6 prefix", i)
		}
	}
	if o.Scope == nil {
		o.Scope = func(_ *http.Request, asked string) (string, error) { return asked, nil }
	}
	if o.OnError == nil {
		o.OnError = func(ctx context.Context, err error) { o.logger().ErrorContext(ctx, "captcha failed", "error", err) }
	}
}

func (o *Options) logger() *slog.Logger { return cmp.Or(o.Logger, slog.Default()) }

func checkName(name *string, def string) error {
	*name = cmp.Or(*name, def)
	return option.CheckName(*name)
}

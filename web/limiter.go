package web

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// generationSize bounds a limiter to twice as many clients, at about 130 bytes each.
const generationSize = 1 << 15

// networkClients is how many clients' allowances an IPv6 /48 has, as in the default
// price. One customer can hold all of its 65,536 /64s, and with an allowance for
// each could push everybody's challenges out of the store.
const networkClients = 10

// clientKey is an IPv6 /64 or /48, or an IPv4 address in its IPv6 form.
type clientKey [16]byte

// limiter keeps a token bucket for each client, in two generations. A bucket
// that sat out a generation is dropped: after a minute it is full anyway, and
// in a flood of addresses the clients that keep asking are the ones kept.
type limiter struct {
	perMinute int
	// shared is nil unless replicas share the allowance, under this name.
	shared *sharedCounts
	name   string
	// networks limits IPv6 /48s. It is nil in the limiter that does so.
	networks *limiter

	mu         sync.Mutex
	young, old map[clientKey]*rate.Limiter
	born       time.Time // of the young generation
}

// newLimiter returns nil for no limit.
func newLimiter(perMinute int) *limiter {
	if perMinute == 0 {
		return nil
	}
	return &limiter{perMinute: perMinute, networks: &limiter{perMinute: min(perMinute, math.MaxInt32/networkClients) * networkClients}}
}

// take spends a token, or else returns the seconds until there is one.
func (l *limiter) take(client clientKey, now time.Time) (wait int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.young == nil || len(l.young) >= generationSize || now.Sub(l.born) >= time.Minute {
		l.young, l.old, l.born = map[clientKey]*rate.Limiter{}, l.young, now
	}
	bucket := l.young[client]
	if bucket == nil {
		if bucket = l.old[client]; bucket == nil {
			bucket = rate.NewLimiter(rate.Limit(l.perMinute)/60, l.perMinute)
		}
		l.young[client] = bucket
	}
	if bucket.AllowN(now, 1) {
		return 0
	}
	return max(1, int(math.Ceil((1-bucket.TokensAt(now))/float64(bucket.Limit()))))
}

// takeShared is take for the allowance in the store. A refused request is given
// back, or a client that keeps asking would never be served.
func (l *limiter) takeShared(ctx context.Context, client netip.Prefix, now time.Time) (wait int) {
	requests := subject{l.name, client}
	totals := l.shared.add(ctx, now, change{requests, 1})
	if totals == nil || totals[0] <= int64(l.perMinute) {
		return 0
	}
	l.shared.add(ctx, now, change{requests, -1})
	// By then this minute's count has begun to fade, by at least one request.
	return 60 - int(now.Unix()%60) + (60+l.perMinute-1)/l.perMinute
}

func (h *Handler) shareLimits() {
	shared := h.newSharedCounts(time.Minute)
	for name, l := range map[string]*limiter{"issues": h.issues, "fetches": h.fetches, "answers": h.answers} {
		if l != nil {
			l.shared, l.name = shared, name
			l.networks.shared, l.networks.name = shared, name
		}
	}
}

func (h *Handler) admit(l *limiter, r *http.Request) error {
	if l == nil {
		return nil
	}
	addr, now := h.ClientAddr(r), h.settings.Now()
	client, network := clientOf(addr), networkOf(addr)
	// The client comes first, so that one past its own limit spends none of its
	// neighbours' allowance. The store comes last, and sees only what this replica lets through.
	if wait := l.take(client.Addr().As16(), now); wait > 0 {
		return l.refusal(wait)
	}
	if network.Addr().Is6() {
		if wait := l.networks.take(network.Addr().As16(), now); wait > 0 {
			return l.networks.refusal(wait)
		}
	}
	if l.shared == nil {
		return nil
	}
	if wait := l.takeShared(r.Context(), client, now); wait > 0 {
		return l.refusal(wait)
	}
	if network.Addr().Is6() {
		if wait := l.networks.takeShared(r.Context(), network, now); wait > 0 {
			return l.networks.refusal(wait)
		}
	}
	return nil
}

func (l *limiter) refusal(wait int) error {
	detail := fmt.Sprintf("the limit is %d such requests a minute", l.perMinute)
	if l.networks == nil {
		detail += " from one IPv6 /48"
	}
	limited := newProblem(http.StatusTooManyRequests, reasonRateLimited, detail)
	limited.RetryAfter, limited.cause = wait, ErrRateLimited
	return limited
}

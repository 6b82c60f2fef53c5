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

// clientKey is an IPv6 /64, or an IPv4 address in its IPv6 form.
type clientKey [16]byte

// limiter keeps a token bucket for each client, in two generations. A bucket
// that sat out a generation is dropped: after a minute it is full anyway, and
// in a flood of addresses the clients that keep asking are the ones kept.
type limiter struct {
	perMinute int
	// shared is nil unless replicas share the allowance, under this name.
	shared *sharedCounts
	name   string

	mu         sync.Mutex
	young, old map[clientKey]*rate.Limiter
	born       time.Time // of the young generation
}

// newLimiter returns nil for no limit.
func newLimiter(perMinute int) *limiter {
	if perMinute == 0 {
		return nil
	}
	return &limiter{perMinute: perMinute}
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
		}
	}
}

func (h *Handler) admit(l *limiter, r *http.Request) error {
	if l == nil {
		return nil
	}
	client, now := clientOf(h.ClientAddr(r)), h.settings.Now()
	wait := l.take(client.Addr().As16(), now)
	if wait == 0 && l.shared != nil { // so the store sees no more than each replica lets through
		wait = l.takeShared(r.Context(), client, now)
	}
	if wait == 0 {
		return nil
	}
	limited := newProblem(http.StatusTooManyRequests, reasonRateLimited, fmt.Sprintf("the limit is %d such requests a minute", l.perMinute))
	limited.RetryAfter, limited.cause = wait, ErrRateLimited
	return limited
}

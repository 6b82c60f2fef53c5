// Package ratelimit limits the requests of each client in a minute, in this process
// or across replicas. It knows no HTTP, and the time is passed in.
package ratelimit

import (
	"context"
	"fmt"
	"math"
	"net/netip"
	"sync"
	"time"

	"github.com/captcha/captcha/internal/state/window"
	"github.com/captcha/captcha/login"
)

// networkClients is how many clients' allowances an IPv6 /48 has, as in the default
// price. One customer can hold all of its 65,536 /64s.
const networkClients = 10

// Limiter allows each client a number of requests a minute, which may come at once.
// A nil Limiter allows everything. It is safe for concurrent use.
type Limiter struct {
	name   string
	shared *window.Shared // nil unless replicas share the allowance

	mu                sync.Mutex
	clients, networks buckets
}

// New returns a limiter, or nil for a limit of 0. With shared counts, limiters of
// the same name have one allowance.
func New(name string, perMinute int, shared *window.Shared) *Limiter {
	if perMinute == 0 {
		return nil
	}
	return &Limiter{
		name: name, shared: shared,
		clients: buckets{perMinute: perMinute}, networks: buckets{perMinute: min(perMinute, math.MaxInt32/networkClients) * networkClients},
	}
}

// Exceeded is a refused request, which has used none of the allowance.
type Exceeded struct {
	// Wait is long enough for every limit that the request is under to have room again.
	Wait time.Duration

	perMinute int
	byNetwork bool
}

// String names the limit.
func (e *Exceeded) String() string {
	text := fmt.Sprintf("the limit is %d such requests a minute", e.perMinute)
	if e.byNetwork {
		text += " from one IPv6 /48"
	}
	return text
}

// Take counts a request, and returns nil if it is within the limits.
func (l *Limiter) Take(ctx context.Context, addr netip.Addr, now time.Time) *Exceeded {
	if l == nil {
		return nil
	}
	client, network := login.Prefixes(addr)
	l.mu.Lock()
	exceeded, isFlooded := l.takeLocal(client, network, now), now.Before(l.clients.floodedUntil)
	l.mu.Unlock()
	if l.shared == nil {
		return exceeded
	}
	// The store sees only what this replica lets through, and nothing of a flood of
	// addresses, which would fill it with counts.
	if exceeded == nil && !isFlooded {
		exceeded = l.takeShared(ctx, client, network, now)
	}
	if exceeded != nil {
		// Other replicas may have used up this minute. By then it has faded by one request.
		fade := (time.Minute/time.Duration(l.clients.perMinute) + time.Millisecond - 1).Truncate(time.Millisecond)
		exceeded.Wait = max(exceeded.Wait, now.Truncate(time.Minute).Add(time.Minute+fade).Sub(now))
	}
	return exceeded
}

// takeLocal needs the lock.
func (l *Limiter) takeLocal(client, network netip.Prefix, now time.Time) *Exceeded {
	own := l.clients.of(client, now).ReserveN(now, 1)
	exceeded := Exceeded{Wait: own.DelayFrom(now), perMinute: l.clients.perMinute}
	if network.Addr().Is6() {
		common := l.networks.of(network, now).ReserveN(now, 1)
		if wait := common.DelayFrom(now); wait > exceeded.Wait {
			exceeded = Exceeded{Wait: wait, perMinute: l.networks.perMinute, byNetwork: true}
		}
		if exceeded.Wait > 0 {
			common.CancelAt(now)
		}
	}
	if exceeded.Wait == 0 {
		return nil
	}
	own.CancelAt(now)
	return new(exceeded)
}

// takeShared gives a refused request back, or a client that keeps asking would never be served.
func (l *Limiter) takeShared(ctx context.Context, client, network netip.Prefix, now time.Time) (exceeded *Exceeded) {
	add := func(by int32) []window.Total {
		counts := []window.Count{l.shared.Count(window.Sliding(time.Minute), l.name, client.String(), by)}
		if network.Addr().Is6() {
			counts = append(counts, l.shared.Count(window.Sliding(time.Minute), l.name, network.String(), by))
		}
		for i := range counts {
			counts[i].Unpaid = true
		}
		return l.shared.Apply(ctx, window.NewBatch(now, counts...))
	}
	switch totals := add(1); {
	case len(totals) > 0 && totals[0].Sum > int64(l.clients.perMinute):
		exceeded = &Exceeded{perMinute: l.clients.perMinute}
	case len(totals) > 1 && totals[1].Sum > int64(l.networks.perMinute):
		exceeded = &Exceeded{perMinute: l.networks.perMinute, byNetwork: true}
	default:
		return nil
	}
	add(-1)
	return exceeded
}

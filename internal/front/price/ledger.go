package price

import (
	"context"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/state/window"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/store"
)

// What the ledger counts, as the keys spell it.
const (
	issued = "drawn" // challenges and wrong answers
	tried  = "tried" // fallbacks
	site   = "all"
)

// maxShared is the site's count past which new clients are counted in each process
// alone, unless the normal rate is over a hundredth of it. It bounds the keys that
// a flood of addresses can put in a store, which may have no bound of its own.
const maxShared = 100_000

// Ledger counts in this process and in the store. The higher count holds, so a
// store that fails or forgets makes nothing cheaper here.
type Ledger struct {
	policy *Policy
	local  *store.Memory
	shared *window.Shared
	now    func() time.Time
	// siteIssued is the site's count as last seen.
	siteIssued atomic.Int64
}

// NewLedger returns a ledger that shares the given counts with its replicas.
func NewLedger(policy *Policy, shared *window.Shared, now func() time.Time) *Ledger {
	local, _ := store.NewMemory(&store.MemoryOptions{Now: now}) // these options are valid
	return &Ledger{policy: policy, local: local, shared: shared, now: now}
}

// NoFallback is a refused try at a puzzle without work.
type NoFallback struct {
	// Reason says whose allowance is used up.
	Reason string
	// Wait is long enough for all of them to have room again.
	Wait time.Duration
}

func (l *Ledger) addLocal(now time.Time, count window.Count) window.Total {
	totals, _ := window.Add(context.Background(), l.local, now, count) // a Memory refuses only malformed changes
	return totals[0]
}

// Record counts so many challenges, and a fallback if one is tried, in one round trip.
//
// A client at the last step adds nothing to its network's count, nor such a network
// to the site's. So one address cannot raise its neighbours' price.
func (l *Ledger) Record(ctx context.Context, addr netip.Addr, by int32, isFallback bool) (issues Counts, refused *NoFallback) {
	p, now := l.policy, l.now()
	clientPrefix, networkPrefix := login.Prefixes(addr)
	client, network := clientPrefix.String(), networkPrefix.String()
	var counts []window.Count
	var sums []*int64
	var owners []string
	count := func(sum *int64, what, who string, by int32) {
		c := l.shared.Count(window.Sliding(p.Period), what, who, by)
		counts, sums, owners, *sum = append(counts, c), append(sums, sum), append(owners, who), l.addLocal(now, c).Sum
	}
	if count(&issues.Client, issued, client, by); p.isSpent(issues.Client-int64(by), 1) {
		by = 0
	}
	count(&issues.Network, issued, network, by)
	networkSpent := p.Network > 0 && p.isSpent(issues.Network-int64(by), p.Network)
	if networkSpent {
		by = 0
	}
	count(&issues.Site, issued, site, by)
	var tries Counts
	if isFallback {
		allowed := func() int32 {
			if p.overdrawn(tries) != "" {
				return 0
			}
			return 1
		}
		count(&tries.Client, tried, client, 1)
		count(&tries.Network, tried, network, allowed())
		count(&tries.Site, tried, site, allowed())
	}
	// A spent network's clients are all at the last step anyway, so the store need not keep them.
	crowded := l.siteIssued.Load() > max(maxShared, 100*int64(p.NormalRate))
	for i, who := range owners {
		if crowded && who != site || networkSpent && who == client {
			counts[i].By = 0
		}
	}
	for i, total := range l.shared.Apply(ctx, window.NewBatch(now, counts...)) {
		*sums[i] = max(*sums[i], total.Sum)
	}
	l.siteIssued.Store(issues.Site)
	return issues, l.refuse(now, tries)
}

// NextFallback says whether one more fallback would be refused, as far as this process knows.
func (l *Ledger) NextFallback(addr netip.Addr) *NoFallback {
	now := l.now()
	client, network := login.Prefixes(addr)
	next := func(who string) int64 {
		return 1 + l.addLocal(now, l.shared.Count(window.Sliding(l.policy.Period), tried, who, 0)).Sum
	}
	return l.refuse(now, Counts{next(client.String()), next(network.String()), next(site)})
}

func (l *Ledger) refuse(now time.Time, tries Counts) *NoFallback {
	reason, period := l.policy.overdrawn(tries), l.policy.Period
	if reason == "" {
		return nil
	}
	// Today's counts have faded once the next period is over.
	return &NoFallback{reason, 2*period - time.Duration(now.UnixMilli()%period.Milliseconds())*time.Millisecond}
}

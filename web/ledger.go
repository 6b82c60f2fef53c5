package web

import (
	"context"
	"math"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/store"
)

// What the ledger counts.
const (
	drawn = "drawn" // challenges and wrong answers
	tried = "tried" // fallbacks
)

// crowd is the multiple of the normal rate past which new clients are counted in
// each process alone. It bounds the keys that a flood of addresses can put in a
// store, which may have no bound of its own.
const crowd = 100

// tally is one count at three sizes.
type tally struct{ client, network, site int64 }

// ledger counts what clients draw, in this process and in the store. The higher
// count holds, so a store that fails or forgets makes nothing cheaper here.
type ledger struct {
	price  *Price
	own    fadingCounts
	shared *sharedCounts
	// siteDrawn is the site's count as last seen.
	siteDrawn atomic.Int64
}

func (h *Handler) newLedger() *ledger {
	own, _ := store.NewMemory(&store.MemoryOptions{Now: h.settings.Now}) // these options are valid
	price := h.options.Price
	return &ledger{price: price, own: fadingCounts{counter: own, period: price.Period}, shared: h.newSharedCounts(price.Period)}
}

// entry is one count of a call: where its total goes, and what is added to it.
type entry struct {
	change
	total *int64
}

// record counts so many draws, and a fallback if one is tried, in one round trip.
//
// Whoever is past their own limit adds nothing to the next larger count. So one
// address cannot raise its neighbours' price, nor one network use up the site's
// fallbacks.
func (l *ledger) record(ctx context.Context, now time.Time, addr netip.Addr, draws int32, fallback bool) (d, t tally) {
	client, network := clientOf(addr), networkOf(addr)
	var entries []entry
	count := func(total *int64, what string, who netip.Prefix, by int32) {
		e := entry{change{subject{what, who}, by}, total}
		entries, *total = append(entries, e), l.addOwn(ctx, now, e.change)
	}
	p := l.price
	count(&d.client, drawn, client, draws)
	if p.isSpent(d.client-int64(draws), 1) {
		draws = 0
	}
	count(&d.network, drawn, network, draws)
	networkSpent := p.Network > 0 && p.isSpent(d.network-int64(draws), p.Network)
	if networkSpent {
		draws = 0
	}
	count(&d.site, drawn, netip.Prefix{}, draws)
	if fallback {
		allowed := func() int32 {
			if p.overdrawn(t) != "" {
				return 0
			}
			return 1
		}
		count(&t.client, tried, client, 1)
		count(&t.network, tried, network, allowed())
		count(&t.site, tried, netip.Prefix{}, allowed())
	}
	// Counts that the store need not or must not keep are only read there. A spent
	// network's clients are all at the last step anyway.
	crowded := l.siteDrawn.Load() > crowd*int64(max(p.NormalRate, defaultNormalRate))
	l.share(ctx, now, entries, func(who netip.Prefix) bool { return crowded && who.IsValid() || networkSpent && who == client })
	l.siteDrawn.Store(d.site)
	return d, t
}

func (l *ledger) addOwn(ctx context.Context, now time.Time, c change) int64 {
	totals, err := l.own.add(context.WithoutCancel(ctx), now, c)
	if err != nil { // a Memory refuses only malformed changes
		return math.MaxInt32
	}
	return totals[0]
}

// share makes the same changes in the store, and raises each total to the store's.
func (l *ledger) share(ctx context.Context, now time.Time, entries []entry, onlyRead func(who netip.Prefix) bool) {
	changes := make([]change, len(entries))
	for i, e := range entries {
		if changes[i] = e.change; onlyRead(e.who) {
			changes[i].by = 0
		}
	}
	for i, total := range l.shared.add(ctx, now, changes...) {
		*entries[i].total = max(*entries[i].total, total)
	}
}

// nextFallback returns the counts that one more fallback would make, as far as
// this process knows. It changes none.
func (l *ledger) nextFallback(ctx context.Context, now time.Time, addr netip.Addr) tally {
	next := func(who netip.Prefix) int64 { return 1 + l.addOwn(ctx, now, change{subject{tried, who}, 0}) }
	return tally{next(clientOf(addr)), next(networkOf(addr)), next(netip.Prefix{})}
}

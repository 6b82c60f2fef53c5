package price

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/state/window"
	"github.com/captcha/captcha/store"
)

const (
	// maxShared is the site's count past which new clients are counted in each process
	// alone, unless the normal rate is over a hundredth of it. It bounds the keys that
	// a flood of addresses can put in a store, which may have no bound of its own.
	maxShared = 100_000
	// readTimeout keeps a store that hangs from holding up a sealed challenge. The
	// price is looked at again when the challenge is paid.
	readTimeout = 750 * time.Millisecond
	// maxDeferred is how many stored passes may wait for a round trip to ride on.
	maxDeferred = 4
)

// Ledger keeps a site's counts, in this process and in the store. It is safe for
// concurrent use and starts no goroutine.
type Ledger struct {
	policy  *Policy
	now     func() time.Time
	local   *store.Memory
	counter store.Counter // nil if the store cannot count
	// Reads have a pause of their own, so that unpaid requests cannot stop paid ones from counting.
	reads, writes *window.Shared
	baseline      baseline

	// The site's counts as last seen.
	sitePaid, siteStored atomic.Int64

	mu       sync.Mutex
	deferred [][]subject
}

// NewLedger returns a ledger that shares a namespace of the store with its replicas.
// The store's failures go to onError.
func NewLedger(policy *Policy, s store.Store, namespace string, now func() time.Time, onError func(context.Context, error)) *Ledger {
	local, _ := store.NewMemory(&store.MemoryOptions{Now: now}) // these options are valid
	l := &Ledger{policy: policy, now: now, local: local, reads: window.NewShared(s, namespace, onError), writes: window.NewShared(s, namespace, onError)}
	l.counter, _ = s.(store.Counter)
	l.baseline = baseline{ledger: l, store: s, key: baselineKey(namespace), onError: onError}
	return l
}

// Look is what one read has found out for a sealed challenge.
type Look struct {
	Quote
	// NoFallback is set if a fallback would be refused.
	NoFallback *NoFallback
	// CanaryDied is set if the store no longer has the canary.
	CanaryDied bool
}

// Quote prices a sealed challenge with one read, and completes its ticket. The canary may be nil.
func (l *Ledger) Quote(ctx context.Context, ticket *Ticket, isFallback bool, canary *window.Count) (look Look) {
	bounded, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	q := l.newQuery()
	facts := q.readFacts(ticket.Payer)
	if q.canary = canary; isFallback {
		q.readAllowances(ticket.Payer)
	}
	q.run(bounded, l.reads)
	f := facts()
	if look.CanaryDied = q.canaryDied; isFallback {
		_, look.NoFallback = q.judgeFallback(ticket.Payer, f)
	}
	f.Client, f.Network, f.Site = f.Client+1, f.Network+1, f.Site+1
	look.Quote = l.quote(ctx, ticket, f)
	return look
}

// quote notes in the ticket what its payment must know of the facts.
func (l *Ledger) quote(ctx context.Context, ticket *Ticket, f Facts) Quote {
	p := l.policy
	f.Normal, f.Raised = l.baseline.normal(ctx), ticket.Raised
	quote := p.Quote(f)
	ticket.Own = quote.Own
	ticket.clientSpent = p.isSpent(f.Client-1, p.clientAllowances(f))
	ticket.networkSpent = !f.HasAccount && p.Network > 0 && p.isSpent(f.Network-1, p.networkAllowances(f))
	ticket.isDiscounted = !p.isSpokenFor(f) && p.isKnown(f) && p.floodStep(f.Site, f.Normal) > quote.Step
	return quote
}

// isSpent reports whether a count has reached the last step.
func (p *Policy) isSpent(count, clients int64) bool {
	return count > 0 && p.stepAt(count, max(clients, 1)) == len(p.Steps)
}

// Payment is a challenge that has been spent.
type Payment struct {
	Ticket
	// Step is the one that it was issued at.
	Step             int
	HasWork, IsRight bool
}

// Pay counts a sealed challenge, in one round trip. If it has become too cheap, the
// count is taken back, and Pay returns the price of now with its ticket.
func (l *Ledger) Pay(ctx context.Context, payment Payment) (now Quote, ticket Ticket, hasRisen bool) {
	client, _ := payment.subjects()
	changes := append(l.changesFor(ctx, payment), l.policy.recent(countPaid, client))
	q := l.newQuery()
	for _, s := range changes {
		q.add(s, 1)
	}
	q.carryDeferred()
	facts := q.readFacts(payment.Payer)
	q.boundShared(countPaid, l.sitePaid.Load())
	q.run(ctx, l.writes)

	f := facts()
	if payment.isDiscounted {
		f.Discounts-- // this very one
	}
	ticket = payment.Ticket
	now = l.quote(ctx, &ticket, f)
	if hasRisen = payment.HasWork && payment.IsRight && l.policy.HasRisen(Quote{Step: payment.Step, Own: payment.Own}, now); hasRisen {
		q.undo(ctx, changes)
	}
	return now, ticket, hasRisen
}

// changesFor lists what a payment adds to, beside its client's count.
func (l *Ledger) changesFor(ctx context.Context, payment Payment) (changes []subject) {
	p, rule := l.policy, l.policy.RuleFor(payment.Payer)
	_, network := payment.subjects()
	if payment.clientSpent || rule.Exempt {
		return nil
	}
	changes = append(changes, p.recent(countPaid, network))
	if !payment.IsRight || payment.networkSpent {
		return changes
	}
	// A fallback is free to a program, and must not buy a flood. Nor is a crowd one, if the site expects it.
	if payment.HasWork && rule.Crowd == 0 {
		changes = append(changes, p.recent(countPaid, wholeSite), p.hourly(l.now().Unix()/3600))
	}
	// Only calm times make networks known, which also bounds their number.
	if sitePaid := l.sitePaid.Load(); p.floodStep(sitePaid+1, l.baseline.normal(ctx)) == 1 && sitePaid < maxShared {
		changes = append(changes, p.history(network), today(countCalm, network))
	} else if payment.isDiscounted && payment.HasWork {
		changes = append(changes, today(countDiscounts, network))
	}
	return changes
}

// boundShared keeps the changes to one kind of count out of the store, but for the
// site's own, once the site has had too many of them.
func (q *query) boundShared(what string, siteCount int64) {
	if siteCount <= max(maxShared, 100*int64(q.policy.NormalRate)) {
		return
	}
	for i, s := range q.subjects {
		if s.what == what && s.who != wholeSite {
			q.localOnly = append(q.localOnly, i)
		}
	}
}

package price

import (
	"context"
	"slices"
)

// A stored challenge counts as it is issued, since it takes room in the store. Those
// counts are unpaid, so they touch nobody but the client itself and those in its
// network who ask for stored challenges too.

// IssueStored counts so many stored challenges or wrong answers in one round trip, and prices the last.
func (l *Ledger) IssueStored(ctx context.Context, ticket Ticket, by int32, series Quote) Quote {
	p := l.policy
	client, network := ticket.subjects()
	l.findSpentLocally(ctx, &ticket)
	q := l.newQuery()
	q.add(p.recent(countStored, client), by)
	if ticket.networkSpent { // its clients are all at the last step anyway, so the store need not keep them
		q.localOnly = append(q.localOnly, 0)
	}
	if ticket.clientSpent {
		by = 0
	}
	q.add(p.recent(countStored, network), by)
	if ticket.networkSpent {
		by = 0
	}
	q.add(p.recent(countStored, wholeSite), by)
	q.boundShared(countStored, l.siteStored.Load())
	q.carryDeferred()
	facts := q.readFacts(ticket.Payer)
	q.run(ctx, l.writes)
	l.siteStored.Store(q.total(p.recent(countStored, wholeSite)).Sum)

	f := facts()
	f.Network, f.Site, f.Series = max(f.Network+1, q.total(p.recent(countStored, network)).Sum), f.Site+1, series
	return l.quote(ctx, &ticket, f)
}

// PayStored counts the right answer to a stored challenge. It waits for the next
// change that goes to the store, so that the pass takes no round trip of its own.
func (l *Ledger) PayStored(ctx context.Context, payment Payment) {
	// Its record does not say why it was cheaper than the flood's price, if it was.
	payment.isDiscounted = l.policy.floodStep(l.sitePaid.Load(), l.baseline.normal(ctx)) > payment.Step
	l.findSpentLocally(ctx, &payment.Ticket)
	l.deferChanges(ctx, l.changesFor(ctx, payment))
}

// findSpentLocally goes by this process's counts of stored challenges.
func (l *Ledger) findSpentLocally(ctx context.Context, ticket *Ticket) {
	p, q := l.policy, l.newQuery()
	client, network := ticket.subjects()
	q.add(p.recent(countStored, client), 0)
	q.add(p.recent(countStored, network), 0)
	q.add(p.reports(countGood, client), 0)
	q.add(p.reports(countGood, network), 0)
	q.run(ctx, nil)
	f := Facts{Rule: p.RuleFor(ticket.Payer), HasAccount: ticket.hasAccount()}
	f.OfClient.Good, f.OfNetwork.Good = q.total(p.reports(countGood, client)).Sum, q.total(p.reports(countGood, network)).Sum
	ticket.clientSpent = p.isSpent(q.total(p.recent(countStored, client)).Sum, p.clientAllowances(f))
	ticket.networkSpent = p.Network > 0 && p.isSpent(q.total(p.recent(countStored, network)).Sum, p.networkAllowances(f))
}

func (l *Ledger) deferChanges(ctx context.Context, changes []subject) {
	l.mu.Lock()
	l.deferred = append(l.deferred, changes)
	isFull := len(l.deferred) > maxDeferred
	l.mu.Unlock()
	if q := l.newQuery(); isFull {
		q.carryDeferred()
		q.run(ctx, l.writes)
	}
}

func (q *query) carryDeferred() {
	q.mu.Lock()
	deferred := q.deferred
	q.deferred = nil
	q.mu.Unlock()
	for _, s := range slices.Concat(deferred...) {
		q.add(s, 1)
	}
}

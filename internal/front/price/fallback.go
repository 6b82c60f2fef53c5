package price

import (
	"context"
	"time"

	"github.com/captcha/captcha/internal/state/window"
)

// NoFallback is a refused try at a puzzle without work. It has used none of the allowance.
type NoFallback struct {
	// Reason says whose allowance is used up.
	Reason string
	// Wait is long enough for all of them to have room again, if nobody else takes it.
	Wait time.Duration
}

// allowance is one limit on fallbacks.
type allowance struct {
	subject
	limit  int64
	reason string
}

// allowances lists the limits that a payer is under. Strangers have one more, which
// leaves a share of the site's for the others.
func (p *Policy) allowances(payer Payer, f Facts) []allowance {
	what, each := countTried, int64(p.Fallbacks)
	if payer.AtLogin {
		what = countLogins
	}
	client, network := payer.subjects()
	all := []allowance{{p.recent(what, client), each * max(p.clientAllowances(f), 0), ByClient}}
	if p.Network > 0 && network != "" {
		all = append(all, allowance{p.recent(what, network), each * p.networkAllowances(f), ByNetwork})
	}
	site := int64(p.SiteFallbacks)
	all = append(all, allowance{p.recent(what, wholeSite), site, BySite})
	if !p.isTrusted(f) {
		all = append(all, allowance{p.recent(what, strangers), site - site*int64(p.ReservedFallbacks)/100, BySite})
	}
	return all
}

// CheckFallback says whether a fallback would be refused now, and changes nothing. It
// asks the store only to confirm a refusal, since every page view calls it.
func (l *Ledger) CheckFallback(ctx context.Context, payer Payer) *NoFallback {
	if _, refused := l.readFallbacks(ctx, payer, nil); refused == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	_, refused := l.readFallbacks(ctx, payer, l.reads)
	return refused
}

func (l *Ledger) readFallbacks(ctx context.Context, payer Payer, shared *window.Shared) (Facts, *NoFallback) {
	q := l.newQuery()
	facts := q.readFacts(payer)
	q.readAllowances(payer)
	q.run(ctx, shared)
	return q.judgeFallback(payer, facts())
}

// judgeFallback follows readAllowances. It returns the facts as they hold for fallbacks.
func (q *query) judgeFallback(payer Payer, f Facts) (Facts, *NoFallback) {
	_, network := payer.subjects()
	f.Discounts = q.total(today(countTriedDiscounts, network)).Current
	return f, q.refusal(q.policy.allowances(payer, f), 1)
}

func (q *query) readAllowances(payer Payer) {
	_, network := payer.subjects()
	q.add(today(countTriedDiscounts, network), 0)
	for _, a := range q.policy.allowances(payer, Facts{}) { // a stranger's include everyone's
		q.add(a.subject, 0)
	}
}

// refusal returns nil if all the allowances have room for so many more.
func (q *query) refusal(allowances []allowance, more int64) (refused *NoFallback) {
	for _, a := range allowances {
		if refused == nil && q.total(a.subject).Sum+more > a.limit {
			refused = &NoFallback{Reason: a.reason}
		}
	}
	if refused == nil {
		return nil
	}
	for _, a := range allowances {
		refused.Wait = max(refused.Wait, a.window.Wait(q.now, q.total(a.subject), a.limit))
	}
	return refused
}

// TakeFallback counts one try against the payer's allowances, if they all have room.
// Looking first keeps a flood of refused tries from writing to the store at all.
func (l *Ledger) TakeFallback(ctx context.Context, payer Payer) (refund func(), refused *NoFallback) {
	f, refused := l.readFallbacks(ctx, payer, l.writes)
	if refused != nil {
		return nil, refused
	}
	p, q := l.policy, l.newQuery()
	allowances := p.allowances(payer, f)
	var changes []subject
	for _, a := range allowances {
		changes = append(changes, a.subject)
	}
	if _, network := payer.subjects(); !p.isSpokenFor(f) && p.isKnown(f) {
		changes = append(changes, today(countTriedDiscounts, network))
	}
	for _, s := range changes {
		q.add(s, 1)
	}
	q.run(ctx, l.writes)
	refund = func() { q.undo(ctx, changes) }
	if refused = q.refusal(allowances, 0); refused != nil { // another took the last one meanwhile
		refund()
		return nil, refused
	}
	return refund, nil
}

package price

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/captcha/captcha/internal/state/window"
)

const day = 24 * time.Hour

// What the ledger counts, as the keys spell it.
const (
	countStored    = "drawn" // stored challenges as they are issued, and their wrong answers
	countPaid      = "paid"
	countHourly    = "hourly" // the site's paid passes, by the hour's number
	countCalm      = "calm"   // a network's passes at calm times
	countDiscounts = "discounts"
	countGood      = "good"
	countAbuse     = "abuse"
	countReported  = "reported"
	countTried     = "tried" // fallbacks
	countLogins    = "tried-login"
	// Tries are free, so they have discounts of their own and cannot use up those of a flood.
	countTriedDiscounts = "tried-discounts"

	wholeSite = "all"
	strangers = "strangers"
)

// subject names one count.
type subject struct {
	window    window.Window
	what, who string
}

// query gathers the reads and changes of one round trip.
type query struct {
	*Ledger
	now      time.Time
	subjects []subject
	counts   []window.Count
	totals   []window.Total
	// localOnly marks, by index, the changes that the store is spared.
	localOnly []int
	canary    *window.Count
	// canaryDied is set if the store answered, and had no canary.
	canaryDied bool
}

func (l *Ledger) newQuery() *query {
	const usual = 16
	return &query{Ledger: l, now: l.now(), subjects: make([]subject, 0, usual), counts: make([]window.Count, 0, usual)}
}

// add changes a count, or with 0 only reads it. A subject with no who is passed over.
func (q *query) add(s subject, by int32) {
	if i := slices.Index(q.subjects, s); i >= 0 {
		q.counts[i].By += by
	} else if s.who != "" {
		count := q.writes.Count(s.window, s.what, s.who, by)
		count.Unpaid = s.what == countStored
		q.subjects, q.counts = append(q.subjects, s), append(q.counts, count)
	}
}

// total is zero for a subject that was not asked for.
func (q *query) total(s subject) window.Total {
	if i := slices.Index(q.subjects, s); i >= 0 {
		return q.totals[i]
	}
	return window.Total{}
}

// run counts in this process and, unless shared is nil, in the store. The higher total
// holds, so a store that fails or forgets makes nothing cheaper. It reports whether the store answered.
func (q *query) run(ctx context.Context, shared *window.Shared) bool {
	counts := q.counts
	if q.canary != nil {
		counts = append(slices.Clip(counts), *q.canary)
	}
	batch := window.NewBatch(q.now, counts...)
	q.totals, _ = batch.Apply(context.Background(), q.local) // a Memory refuses only malformed changes
	if shared == nil {
		return false
	}
	if len(q.localOnly) > 0 {
		counts = slices.Clone(counts)
		for _, i := range q.localOnly {
			counts[i].By = 0
		}
		batch = window.NewBatch(q.now, counts...)
	}
	totals := shared.Apply(ctx, batch)
	for i, total := range totals {
		q.totals[i] = q.totals[i].Max(total)
	}
	if i := slices.Index(q.subjects, q.policy.recent(countPaid, wholeSite)); i >= 0 {
		q.sitePaid.Store(q.totals[i].Sum)
	}
	q.canaryDied = q.canary != nil && totals != nil && totals[len(totals)-1].Sum == 0
	return totals != nil
}

// undo takes changes back, from the buckets that they went into.
func (q *query) undo(ctx context.Context, subjects []subject) {
	back := q.newQuery()
	back.now = q.now
	for _, s := range subjects {
		back.add(s, -1)
	}
	back.run(ctx, q.writes)
}

func (p *Policy) recent(what, who string) subject {
	return subject{window.Sliding(p.Period), what, who}
}

func today(what, who string) subject { return subject{window.Sliding(day), what, who} }

// history has few buckets, since every one is a key to read. A pass counts for at
// least two thirds of the days, and the first in a bucket for all.
func (p *Policy) history(network string) subject {
	days := time.Duration(p.Flood.KnownDays) * day
	return subject{window.Window{Bucket: days / 3, Lifetime: days}, countCalm, network}
}

func (p *Policy) reportTime() time.Duration { return time.Duration(p.Reports.Days) * day }

func (p *Policy) reports(what, who string) subject {
	return subject{window.Sliding(p.reportTime()), what, who}
}

// clientAbuse ends sharply, since one report is enough for the last step.
func (p *Policy) clientAbuse(client string) subject {
	return subject{window.Window{Bucket: p.reportTime() / 7, Lifetime: p.reportTime()}, countAbuse, client}
}

// lasting is a count under one name that can be read for some time after it was made.
func lasting(what, who string, lifetime time.Duration) subject {
	return subject{window.Window{Bucket: lifetime, Lifetime: lifetime}, what, who}
}

func (p *Policy) hourly(hour int64) subject {
	return lasting(countHourly, strconv.FormatInt(hour, 10), time.Duration(p.Flood.Days+2)*day)
}

// providerOf is empty where no provider is known, or an account stands in for it.
func providerOf(payer Payer) string {
	if payer.Provider == 0 || payer.hasAccount() {
		return ""
	}
	return "AS" + strconv.FormatUint(uint64(payer.Provider), 10)
}

// readFacts asks for all that is known of a payer. Call the result after run.
func (q *query) readFacts(payer Payer) func() Facts {
	p := q.policy
	client, network := payer.subjects()
	provider := providerOf(payer)
	f := Facts{Rule: p.RuleFor(payer), HasAccount: payer.hasAccount(), IsHosting: p.isHosting(payer.Provider)}
	var stored int64
	sums := [...]struct {
		into *int64
		subject
	}{
		{&f.Client, p.recent(countPaid, client)}, {&stored, p.recent(countStored, client)},
		{&f.Network, p.recent(countPaid, network)}, {&f.Site, p.recent(countPaid, wholeSite)},
		{&f.OfClient.Good, p.reports(countGood, client)}, {&f.OfClient.Abuse, p.clientAbuse(client)},
		{&f.OfNetwork.Good, p.reports(countGood, network)}, {&f.OfNetwork.Abuse, p.reports(countAbuse, network)},
		{&f.OfProvider.Good, p.reports(countGood, provider)}, {&f.OfProvider.Abuse, p.reports(countAbuse, provider)},
		{&f.History, p.history(network)},
	}
	for _, sum := range sums {
		q.add(sum.subject, 0)
	}
	q.add(today(countCalm, network), 0)
	q.add(today(countDiscounts, network), 0)
	return func() Facts {
		for _, sum := range sums {
			*sum.into = q.total(sum.subject).Sum
		}
		f.Client += stored
		f.History -= q.total(today(countCalm, network)).Current
		f.Discounts = q.total(today(countDiscounts, network)).Current
		return f
	}
}

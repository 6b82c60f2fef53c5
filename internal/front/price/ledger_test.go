package price

import (
	"context"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/store"
)

// keySet is a counter with no bound of its own, as Redis and SQL are.
type keySet struct {
	store.Store
	counts map[string]int64
}

func (s keySet) Add(_ context.Context, changes ...store.Change) (totals []int64, _ error) {
	for _, change := range changes {
		if change.By > 0 {
			s.counts[change.Key] += int64(change.By)
		}
		totals = append(totals, s.counts[change.Key])
	}
	return totals, nil
}

func defaults() *Policy {
	return &Policy{
		Steps:     []Step{{10, 1, false}, {10, 2, false}, {10, 4, false}, {10, 8, true}, {0, 16, true}},
		WorkAlone: 4, Network: 10, NormalRate: 1000, Fallbacks: 5, SiteFallbacks: 300, Period: time.Hour,
		HoardSteps: 1, ReservedFallbacks: 50, Hosting: HostingProviders(), HostingSteps: 2,
		Flood:   Flood{Multiples: []int{2, 3, 5, 8}, InitialRate: 1000, MinRate: 100, Days: 7, WeeklyGrowth: 2, KnownDays: 30, KnownSteps: 1, KnownPasses: 10},
		Reports: Reports{Days: 7, GoodPerClient: 10, MaxClients: 100, NetworkAbuse: 3, ProviderAbuse: 20, Steps: 2},
	}
}

func newTestLedger(shared store.Store) *Ledger {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	return NewLedger(defaults(), shared, "shop", func() time.Time { return now }, nil)
}

func ticketOf(addr string) Ticket { return Ticket{Payer: Payer{Addr: netip.MustParseAddr(addr)}} }

func TestAFloodOfAddressesLeavesTheStoreBounded(t *testing.T) {
	if testkit.Race {
		t.Skip("it runs on one goroutine, and the race detector makes it ten times slower")
	}
	for name, c := range map[string]struct{ networks, addresses, mostKeys int }{
		"each in its own network": {1 << 17, 1 << 17, 2*maxShared + 10},
		"in four networks":        {4, 1 << 13, 4 * 500},
	} {
		shared := keySet{counts: map[string]int64{}}
		l := newTestLedger(shared)
		bot := ticketOf("192.0.2.1")
		l.IssueStored(t.Context(), bot, 50, Quote{})
		for i := range c.addresses {
			network := i % c.networks
			addr := [16]byte{0x3f, 0xff, 0, byte(network >> 16), byte(network >> 8), byte(network), byte(i >> 10), byte(i >> 2)}
			l.IssueStored(t.Context(), Ticket{Payer: Payer{Addr: netip.AddrFrom16(addr)}}, 1, Quote{})
		}
		assert.LessOrEqual(t, len(shared.counts), c.mostKeys, name)

		assert.Equal(t, 1, l.IssueStored(t.Context(), ticketOf("203.0.113.9"), 1, Quote{}).Step, name)
		q := l.newQuery()
		facts := q.readFacts(bot.Payer)
		q.run(t.Context(), nil)
		assert.EqualValues(t, 50, facts().Client, "a flood wipes out no count")
	}
}

// Replicas of two releases share counts only while these stay as they are.
func TestCountKeysAreFixedAndHoldNoAddress(t *testing.T) {
	shared := keySet{counts: map[string]int64{}}
	l := newTestLedger(shared)
	l.IssueStored(t.Context(), ticketOf("192.0.2.1"), 1, Quote{})
	l.TakeFallback(t.Context(), ticketOf("192.0.2.1").Payer)
	assert.Len(t, shared.counts, 7)
	assert.Contains(t, shared.counts, "J7W1dPa6AsmIP9ymq8Wx6A")
}

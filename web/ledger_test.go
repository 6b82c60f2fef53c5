package web

import (
	"context"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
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

func newTestLedger(shared store.Store) (*ledger, time.Time) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	h := &Handler{settings: challenge.Options{Store: shared, Namespace: "shop", Now: func() time.Time { return now }}, options: Options{Price: &Price{}}}
	h.options.resolve(option.NewChecker("web"))
	return h.newLedger(), now
}

func TestAFloodOfAddressesLeavesTheStoreBounded(t *testing.T) {
	if testkit.Race {
		t.Skip("it runs on one goroutine, and the race detector makes it ten times slower")
	}
	for name, c := range map[string]struct{ networks, addresses, mostKeys int }{
		"each in its own network": {1 << 17, 1 << 17, 2*crowd*defaultNormalRate + 10},
		"in four networks":        {4, 1 << 13, 4 * 500},
	} {
		shared := keySet{counts: map[string]int64{}}
		l, now := newTestLedger(shared)
		bot := netip.MustParseAddr("192.0.2.1")
		l.record(t.Context(), now, bot, 50, false)
		for i := range c.addresses {
			network := i % c.networks
			addr := [16]byte{0x3f, 0xff, 0, byte(network >> 16), byte(network >> 8), byte(network), byte(i >> 10), byte(i >> 2)}
			l.record(t.Context(), now, netip.AddrFrom16(addr), 1, false)
		}
		assert.LessOrEqual(t, len(shared.counts), c.mostKeys, name)

		stranger, _ := l.record(t.Context(), now, netip.MustParseAddr("203.0.113.9"), 1, false)
		step, _ := l.price.step(stranger)
		assert.LessOrEqual(t, step, 3, name)
		known, _ := l.record(t.Context(), now, bot, 1, false)
		assert.EqualValues(t, 51, known.client, "a flood wipes out no count")
	}
}

// Replicas of two releases share counts only while these stay as they are.
func TestCountKeysAreFixedAndHoldNoAddress(t *testing.T) {
	shared := keySet{counts: map[string]int64{}}
	l, now := newTestLedger(shared)
	l.record(t.Context(), now, netip.MustParseAddr("192.0.2.1"), 1, true)
	assert.Len(t, shared.counts, 6)
	assert.Contains(t, shared.counts, "J7W1dPa6AsmIP9ymq8Wx6A")
}

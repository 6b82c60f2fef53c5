package storetest_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/storetest"
)

const room = 100

func TestMemoryBoundsItsUnpaidEntries(t *testing.T) {
	const capacity = 5000 // more than the other rules hold at once
	var clock captchatest.Clock
	memory, err := store.NewMemory(&store.MemoryOptions{Now: clock.Now, Capacity: capacity})
	require.NoError(t, err)
	require.NoError(t, storetest.CheckStore(t.Context(), memory, &storetest.Options{Advance: clock.Advance, UnpaidCapacity: capacity}))
	require.ErrorContains(t, storetest.CheckStore(t.Context(), memory, &storetest.Options{UnpaidCapacity: -1}), "Options.UnpaidCapacity")
}

func TestBrokenRoomsAreNamed(t *testing.T) {
	faultsByRule := map[string][]string{
		"an unpaid entry is found as any other":                 {"hides unpaid entries"},
		"unpaid entries displace no other entry, count or mark": {"displaces entries", "displaces counts", "displaces sets"},
		"unpaid entries have a bounded room":                    {"has no bound"},
		"unpaid entries are displaced oldest first":             {"displaces the newest", "displaces the first to expire"},
	}
	check := func(t *testing.T, fault string) error {
		f := &faultyRoom{faultyMarker: newFaultyMarker(t, fault)}
		return storetest.CheckStore(t.Context(), f, &storetest.Options{Advance: f.clock.Advance, UnpaidCapacity: room})
	}
	for rule, faults := range faultsByRule {
		for _, fault := range faults {
			t.Run(fault, func(t *testing.T) {
				t.Parallel()
				require.ErrorContains(t, check(t, fault), fmt.Sprintf("breaks the rule %q", rule))
			})
		}
	}
	require.NoError(t, check(t, "none"), "each failure above must come from its fault alone")
}

// faultyRoom bounds the unpaid entries soundly but for the one fault that it is given.
type faultyRoom struct {
	*faultyMarker
	lastPaid string
	unpaid   []unpaidEntry
}

type unpaidEntry struct {
	key string
	ttl time.Duration
}

func (f *faultyRoom) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case !store.IsUnpaid(ctx):
		f.lastPaid = key
	case f.fault == "hides unpaid entries":
		key = "unpaid:" + key
	case f.fault != "has no bound":
		if len(f.unpaid) == room {
			f.displace(ctx)
		}
		f.unpaid = append(f.unpaid, unpaidEntry{key, ttl})
	}
	return f.Memory.Put(ctx, key, value, ttl)
}

func (f *faultyRoom) displace(ctx context.Context) {
	victim := 0
	switch f.fault {
	case "displaces entries":
		_, _ = f.Take(ctx, f.lastPaid)
	case "displaces counts":
		_, _ = f.Add(ctx, store.Change{Key: f.lastPaid, By: -1})
	case "displaces sets":
		clear(f.sets)
	case "displaces the newest":
		victim = room - 1
	case "displaces the first to expire":
		victim = slices.Index(f.unpaid, slices.MinFunc(f.unpaid, func(a, b unpaidEntry) int { return int(a.ttl.Seconds() - b.ttl.Seconds()) }))
	}
	_, _ = f.Take(ctx, f.unpaid[victim].key)
	f.unpaid = slices.Delete(f.unpaid, victim, victim+1)
}

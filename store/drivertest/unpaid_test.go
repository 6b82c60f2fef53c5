package drivertest_test

import (
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/storetest"
)

func (b backend) followsTheRulesOfTheRoom(t *testing.T) {
	require.NoError(t, storetest.CheckStore(t.Context(), b.open(t, "rules_", 100), &storetest.Options{UnpaidCapacity: 100}))
}

func (b backend) aFloodStaysInItsRoom(t *testing.T) {
	const capacity, each = 300, 40
	ctx, replicas := t.Context(), []shared{b.open(t, "flood_", capacity), b.open(t, "flood_", capacity)}
	require.NoError(t, replicas[0].Put(ctx, "token", nil, time.Hour))
	together(replicas, func(caller int, s shared) {
		for i := range each {
			assert.NoError(t, s.Put(store.Unpaid(ctx), fmt.Sprint(caller, "-", i), nil, time.Hour))
		}
	})
	var held atomic.Int32
	together(replicas, func(caller int, s shared) {
		for i := range each {
			if _, err := s.Get(ctx, fmt.Sprint(caller, "-", i)); err == nil {
				held.Add(1)
			}
		}
	})
	t.Logf("%d of %d held in a room for %d", held.Load(), 64*each, capacity)
	assert.GreaterOrEqual(t, int(held.Load()), capacity-64)
	assert.LessOrEqual(t, int(held.Load()), 2*capacity)

	require.NoError(t, replicas[0].Put(store.Unpaid(ctx), "later", nil, time.Minute))
	for _, key := range []string{"token", "later"} {
		_, err := replicas[1].Take(ctx, key)
		assert.NoError(t, err, key)
	}
}

func (b backend) canDoWithoutABound(t *testing.T) {
	unbounded, bounded := b.open(t, "unbounded_", -1), b.open(t, "unbounded_", 1)
	require.NoError(t, unbounded.Put(store.Unpaid(t.Context()), "outside", nil, time.Hour))
	for i := range 40 {
		require.NoError(t, bounded.Put(store.Unpaid(t.Context()), fmt.Sprint(i), nil, time.Hour))
	}
	_, err := unbounded.Get(t.Context(), "0")
	require.ErrorIs(t, err, store.ErrNotFound)
	_, err = bounded.Get(t.Context(), "outside")
	require.NoError(t, err)
}

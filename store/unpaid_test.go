package store_test

import (
	"fmt"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
)

func TestUnpaidEntriesUseWhatTheOthersLeave(t *testing.T) {
	m, clock := newMemory(t, 3)
	paid, unpaid := t.Context(), store.Unpaid(t.Context())
	holds := func(want string) {
		t.Helper()
		var got []byte
		for _, key := range "ABCDwxyz" {
			value, _ := m.Get(paid, string(key))
			got = append(got, value...)
		}
		assert.Equal(t, want, string(got))
	}
	require.NoError(t, m.Put(paid, "A", []byte("A"), time.Minute))
	for _, key := range []string{"w", "x", "y"} {
		require.NoError(t, m.Put(unpaid, key, []byte(key), time.Hour))
	}
	holds("Axy")
	require.NoError(t, m.Put(paid, "B", []byte("B"), time.Minute))
	holds("ABy")
	require.NoError(t, m.Put(paid, "C", []byte("C"), time.Minute))
	require.ErrorContains(t, m.Put(unpaid, "z", []byte("z"), time.Hour), "no room for an unpaid entry")
	holds("ABC")
	require.NoError(t, m.Put(paid, "D", []byte("D"), time.Minute))
	holds("BCD")
	assert.EqualValues(t, 4, m.Evictions())

	clock.Advance(time.Minute)
	require.NoError(t, m.Put(unpaid, "z", []byte("z"), time.Hour), "expired entries hold no room")
	holds("z")
}

func TestConcurrentUnpaidPutsCostNoOtherEntry(t *testing.T) {
	const capacity = 2000
	m, _ := newMemory(t, capacity)
	var wg sync.WaitGroup
	for writer := range 8 {
		wg.Go(func() {
			for i := range capacity / 8 {
				for j := range 20 {
					_ = m.Put(store.Unpaid(t.Context()), fmt.Sprint(writer, i, j), nil, time.Hour)
				}
				assert.NoError(t, m.Put(t.Context(), strconv.Itoa(8*i+writer), nil, time.Hour))
			}
		})
	}
	wg.Wait()
	assert.Equal(t, capacity, m.Len())
	for i := range capacity {
		_, err := m.Get(t.Context(), strconv.Itoa(i))
		require.NoError(t, err)
	}
}

func TestUnpaidCountsDisplaceOnlyTheirLike(t *testing.T) {
	m, clock := newCounter(t, 3)
	addUnpaid := func(key string) {
		values, err := m.Add(t.Context(), store.Change{Key: key, By: 9, TTL: time.Hour, Unpaid: true})
		require.NoError(t, err)
		require.Equal(t, []int64{9}, values)
	}
	add(t, m, "paid", 1, time.Minute)
	addUnpaid("paid later")
	add(t, m, "paid later", 1, time.Hour)
	for i := range 100 {
		addUnpaid(countKey(i))
	}
	assert.EqualValues(t, 9, add(t, m, countKey(99), 0, 0))

	add(t, m, "last", 1, time.Hour)
	addUnpaid("not kept")
	for key, want := range map[string]int64{"paid": 1, "paid later": 10, "last": 1, countKey(99): 0, "not kept": 0} {
		assert.Equal(t, want, add(t, m, key, 0, 0), key)
	}

	clock.Advance(time.Minute)
	addUnpaid("kept")
	assert.EqualValues(t, 9, add(t, m, "kept", 0, 0))
}

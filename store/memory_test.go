package store_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/store"
)

func newMemory(t *testing.T, capacity int) (*store.Memory, *captchatest.Clock) {
	clock := new(captchatest.Clock)
	m, err := store.NewMemory(&store.MemoryOptions{Capacity: capacity, Now: clock.Now})
	require.NoError(t, err)
	return m, clock
}

func TestMemoryAgreesWithAPlainQueue(t *testing.T) {
	type item struct{ key, value string }
	rng := rand.New(rand.NewPCG(1, 2))
	for _, capacity := range []int{1, 7, 150} {
		m, _ := newMemory(t, capacity)
		var queue []item
		var evictions uint64
		for step := range 20000 {
			key := strconv.Itoa(rng.IntN(300))
			at := slices.IndexFunc(queue, func(i item) bool { return i.key == key })
			before := slices.Clone(queue)
			queue = slices.DeleteFunc(queue, func(i item) bool { return i.key == key })
			// Filling and draining by turns makes the table grow and shrink.
			if rng.IntN(10) < step/2000%2*8 {
				if len(queue) == capacity {
					queue, evictions = queue[1:], evictions+1
				}
				queue = append(queue, item{key, strconv.Itoa(step)})
				require.NoError(t, m.Put(t.Context(), key, []byte(strconv.Itoa(step)), time.Hour))
			} else if value, err := m.Take(t.Context(), key); at < 0 {
				require.ErrorIs(t, err, store.ErrNotFound)
			} else {
				require.Equal(t, before[at].value, string(value))
			}
			require.Equal(t, len(queue), m.Len())
		}
		assert.Positive(t, evictions)
		assert.Equal(t, evictions, m.Evictions())
	}
}

func TestMemoryClearsExpiredEntriesBehindALongLivedOne(t *testing.T) {
	m, clock := newMemory(t, 0)
	require.NoError(t, m.Put(t.Context(), "lasting", []byte("x"), math.MaxInt64))
	for i := range 100 {
		require.NoError(t, m.Put(t.Context(), strconv.Itoa(i), nil, time.Second))
	}
	clock.Advance(time.Second)
	for i := range 3000 {
		_, err := m.Get(t.Context(), strconv.Itoa(i))
		require.ErrorIs(t, err, store.ErrNotFound)
	}
	assert.Equal(t, 1, m.Len())
	assert.Zero(t, m.Evictions())
}

func TestMemoryKeepsItsCapUnderConcurrentPuts(t *testing.T) {
	m, _ := newMemory(t, 100)
	var wg sync.WaitGroup
	for writer := range 8 {
		wg.Go(func() {
			for i := range 2000 {
				assert.NoError(t, m.Put(t.Context(), fmt.Sprint(writer, "-", i), nil, time.Hour))
			}
		})
	}
	wg.Wait()
	assert.InDelta(t, 96, m.Len(), 4, "writers that overflow together each evict one")
	assert.EqualValues(t, 8*2000-m.Len(), m.Evictions())
}

func heap() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMemoryGrowsLazilyAndIsGivenBack(t *testing.T) {
	const entries = 50_000
	start, goroutines := heap(), runtime.NumGoroutine()
	m, _ := newMemory(t, 0)
	assert.Less(t, heap()-start, int64(100_000))
	assert.LessOrEqual(t, runtime.NumGoroutine(), goroutines)

	key := func(i int) string { return fmt.Sprintf("%022d", i) }
	for i := range entries {
		require.NoError(t, m.Put(t.Context(), key(i), make([]byte, 38), time.Hour))
	}
	assert.Less(t, heap()-start, int64(150*entries))
	for i := range entries {
		_, err := m.Take(t.Context(), key(i))
		require.NoError(t, err)
	}
	assert.Less(t, heap()-start, int64(2*entries))
	assert.Zero(t, m.Len())
}

func TestMemoryIsCappedAtAMillionByDefault(t *testing.T) {
	m, err := store.NewMemory(nil)
	require.NoError(t, err)
	for i := 0; i < 1_000_003 && err == nil; i++ {
		err = m.Put(context.Background(), strconv.Itoa(i), nil, time.Hour)
	}
	require.NoError(t, err)
	assert.Equal(t, 1_000_000, m.Len())
	assert.EqualValues(t, 3, m.Evictions())

	_, err = store.NewMemory(&store.MemoryOptions{Capacity: -1})
	assert.ErrorContains(t, err, "Capacity")
}

func Example() {
	ctx := context.Background()
	memory, err := store.NewMemory(nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := memory.Put(ctx, "key", []byte("value"), time.Minute); err != nil {
		log.Fatal(err)
	}
	for range 2 {
		value, err := memory.Take(ctx, "key")
		fmt.Printf("%q %v\n", value, err)
	}
	// Output:
	// "value" <nil>
	// "" store: not found
}

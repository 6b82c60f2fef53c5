package store_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/store"
)

func newCounter(t *testing.T, capacity int) (*store.Memory, *captchatest.Clock) {
	clock := new(captchatest.Clock)
	m, err := store.NewMemory(&store.MemoryOptions{Capacity: 1, CountCapacity: capacity, Now: clock.Now})
	require.NoError(t, err)
	return m, clock
}

func add(t *testing.T, m *store.Memory, key string, by int32, ttl time.Duration) int64 {
	values, err := m.Add(context.Background(), store.Change{Key: key, By: by, TTL: ttl})
	if err != nil { // require alone is slow, a million times over
		require.NoError(t, err)
	}
	return values[0]
}

// countKey is as long as the keys of package web.
func countKey(i int) string { return "key-" + strconv.FormatInt(1e17+int64(i), 10) }

func TestCountsAgreeWithAPlainMap(t *testing.T) {
	type count struct {
		value   int64
		expires time.Time
	}
	m, clock := newCounter(t, 0)
	model, rng := map[string]count{}, rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		clock.Advance(time.Duration(rng.IntN(3)) * time.Second)
		key, by, ttl := countKey(rng.IntN(100)), rng.Int32N(9)-3, time.Duration(1+rng.IntN(600))*time.Second
		want := model[key]
		if want.expires.After(clock.Now()) {
			want.value = max(want.value+int64(by), 0)
		} else if want = (count{}); by > 0 {
			want = count{int64(by), clock.Now().Add(ttl)}
		}
		model[key] = want
		require.Equal(t, want.value, add(t, m, key, by, ttl))
	}
}

func TestAFloodOfNewKeysSparesLargeCountsAndEntries(t *testing.T) {
	const capacity, large, flood = 250_000, 50_000, 1_000_000
	start, goroutines := heap(), runtime.NumGoroutine()
	m, _ := newCounter(t, 0)
	require.NoError(t, m.Put(t.Context(), countKey(0), []byte("challenge"), time.Hour))
	for i := range large {
		add(t, m, countKey(i), 2, time.Hour)
	}
	for i := range flood {
		add(t, m, countKey(large+i), 1, time.Hour)
	}
	used := heap() - start
	t.Logf("%d bytes for a count", used/capacity)
	assert.Less(t, used, int64(100*capacity))
	assert.LessOrEqual(t, runtime.NumGoroutine(), goroutines)

	held := map[int64]int{}
	for i := range large + flood {
		held[add(t, m, countKey(i), 0, 0)]++
	}
	assert.Equal(t, map[int64]int{2: large, 1: capacity - large, 0: large + flood - capacity}, held)

	assert.Equal(t, 1, m.Len())
	assert.Zero(t, m.Evictions())
	value, err := m.Take(t.Context(), countKey(0))
	require.NoError(t, err)
	assert.Equal(t, "challenge", string(value))
}

func TestAFullCounterDropsTheExpiredAndThenTheSmallest(t *testing.T) {
	m, clock := newCounter(t, 20)
	for i := range 19 {
		add(t, m, countKey(i), int32(10+(i+5)%19), math.MaxInt64)
	}
	const smallest = 14
	add(t, m, "brief", 1000, time.Second)
	clock.Advance(time.Second)

	add(t, m, "first", 100, time.Hour)
	assert.EqualValues(t, 10, add(t, m, countKey(smallest), 0, 0))
	add(t, m, "second", 1, time.Hour)
	for i := range 19 {
		assert.Equal(t, i == smallest, add(t, m, countKey(i), 0, 0) == 0, i)
	}
	assert.EqualValues(t, 1, add(t, m, "second", 0, 0))
}

func TestCountsGrowLazilyAndAreGivenBack(t *testing.T) {
	const counts = 50_000
	start := heap()
	m, clock := newCounter(t, 0)
	add(t, m, "lasting", 1, math.MaxInt64)
	assert.Less(t, heap()-start, int64(100_000))
	for i := range counts {
		add(t, m, countKey(i), 1, time.Second)
	}
	assert.Greater(t, heap()-start, int64(22*counts))
	clock.Advance(time.Second)
	for range 20 * counts { // they wait behind the lasting one, where only the cursor finds them
		add(t, m, "absent", 0, 0)
	}
	assert.Less(t, heap()-start, int64(2*counts))
	assert.EqualValues(t, 1, add(t, m, "lasting", 0, 0))
}

func TestCountCapacityIsChecked(t *testing.T) {
	for _, capacity := range []int{-1, math.MaxInt32} {
		_, err := store.NewMemory(&store.MemoryOptions{CountCapacity: capacity})
		assert.ErrorContains(t, err, "MemoryOptions.CountCapacity")
	}
}

func ExampleCounter() {
	memory, err := store.NewMemory(nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, client := range []string{"one client", "one client", "another"} {
		values, err := memory.Add(context.Background(),
			store.Change{Key: client, By: 1, TTL: time.Hour},
			store.Change{Key: "the site", By: 1, TTL: time.Minute},
			store.Change{Key: "only read"},
		)
		fmt.Println(values, err)
	}
	// Output:
	// [1 1 0] <nil>
	// [2 2 0] <nil>
	// [1 3 0] <nil>
}

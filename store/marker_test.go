package store_test

import (
	"context"
	"fmt"
	"log"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
)

func TestOnlyLiveMarksFillASet(t *testing.T) {
	const capacity = 1000
	m, clock := newMemory(t, 1)
	require.NoError(t, m.CreateSet(t.Context(), "set", 48*time.Hour))
	require.NoError(t, m.Mark(t.Context(), "set", "lasting", 25*time.Hour, capacity))
	for i := range 20 * capacity {
		clock.Advance(time.Second)
		require.NoError(t, m.Mark(t.Context(), "set", strconv.Itoa(i), (capacity-1)*time.Second, capacity))
	}
	require.ErrorIs(t, m.Mark(t.Context(), "set", "lasting", time.Hour, capacity), store.ErrMarked)

	for i := range capacity / 16 {
		_ = m.Mark(t.Context(), "set", countKey(i), time.Hour, capacity)
	}
	assert.ErrorIs(t, m.Mark(t.Context(), "set", "lasting", time.Hour, capacity), store.ErrNotFound)
}

func TestExpiredMarksAndSetsAreGivenBack(t *testing.T) {
	const marks = 50_000
	start := heap()
	m, clock := newMemory(t, 0)
	fill := func() {
		for i := range marks {
			require.NoError(t, m.Mark(t.Context(), "set", countKey(i), time.Minute, marks))
		}
		assert.Less(t, heap()-start, int64(110*marks))
	}
	require.NoError(t, m.CreateSet(t.Context(), "set", time.Hour))
	fill()
	clock.Advance(time.Minute)
	for range marks / 16 {
		_ = m.Mark(t.Context(), "set", "again", time.Minute, marks)
	}
	assert.Less(t, heap()-start, int64(2*marks))

	fill()
	clock.Advance(time.Hour)
	require.NoError(t, m.CreateSet(t.Context(), "next", time.Hour))
	assert.Less(t, heap()-start, int64(2*marks))
	assert.Zero(t, m.Len())
}

func ExampleMarker() {
	ctx := context.Background()
	memory, err := store.NewMemory(nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := memory.CreateSet(ctx, "spent", time.Hour); err != nil {
		log.Fatal(err)
	}
	for _, set := range []string{"spent", "spent", "lost"} {
		fmt.Println(memory.Mark(ctx, set, "ticket", time.Minute, 1000))
	}
	// Output:
	// <nil>
	// store: already marked
	// store: not found
}

package window_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/state/window"
	"github.com/captcha/captcha/store"
)

// counter is one count on a clock that the test moves.
type counter struct {
	t      *testing.T
	now    time.Time
	window window.Window
	memory *store.Memory
}

func newCounter(t *testing.T, w window.Window) *counter {
	c := &counter{t: t, now: time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC), window: w}
	var err error
	c.memory, err = store.NewMemory(&store.MemoryOptions{Now: func() time.Time { return c.now }})
	require.NoError(t, err)
	return c
}

func (c *counter) add(after time.Duration, by int32) window.Total {
	c.now = c.now.Add(after)
	totals, err := window.Add(c.t.Context(), c.memory, c.now, window.Count{Window: c.window, By: by, Key: func(bucket int64) string { return fmt.Sprint(bucket) }})
	require.NoError(c.t, err)
	return totals[0]
}

func TestASlidingWindowFadesOverOneMorePeriod(t *testing.T) {
	c := newCounter(t, window.Sliding(time.Hour))
	assert.EqualValues(t, 40, c.add(0, 40).Sum)
	assert.EqualValues(t, 40, c.add(time.Hour, 0).Sum)
	assert.EqualValues(t, 31, c.add(15*time.Minute, 1).Sum)
	assert.EqualValues(t, 1, c.add(45*time.Minute, 0).Sum)
	assert.Zero(t, c.add(time.Hour, 0).Sum)
}

func TestABucketWithALifetimeCountsInFullUntilItEnds(t *testing.T) {
	const day = 24 * time.Hour
	c := newCounter(t, window.Window{Bucket: day, Lifetime: 7 * day})
	c.add(day-time.Minute, 1)
	assert.EqualValues(t, 3, c.add(3*day, 2).Sum)
	assert.EqualValues(t, 3, c.add(4*day-time.Second, 0).Sum)
	assert.EqualValues(t, 2, c.add(time.Second, 0).Sum)
}

func TestWaitIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		c, limit := newCounter(t, window.Sliding(time.Minute)), 1+rng.Int64N(20)
		c.add(0, rng.Int32N(40))
		total := c.add(time.Duration(rng.Int64N(120_000))*time.Millisecond, rng.Int32N(40))
		wait := c.window.Wait(c.now, total, limit)
		if wait > 0 {
			require.GreaterOrEqual(t, c.add(wait-time.Millisecond, 0).Sum, limit)
			wait = time.Millisecond
		}
		require.Less(t, c.add(wait, 0).Sum, limit)
	}
}

func TestACallerWithNoTimeLeftPausesNobody(t *testing.T) {
	c, failures := newCounter(t, window.Sliding(time.Hour)), 0
	shared := window.NewShared(c.memory, "", func(context.Context, error) { failures++ })
	batch := window.NewBatch(c.now, shared.Count(c.window, "requests", "all", 1))
	late, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	assert.Nil(t, shared.Apply(late, batch))
	assert.Equal(t, 1, failures)

	hungUp, hangUp := context.WithCancel(t.Context())
	hangUp()
	assert.EqualValues(t, 1, shared.Apply(hungUp, batch)[0].Sum, "hanging up dodges no count")
}

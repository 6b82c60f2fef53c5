package drivertest_test

import (
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
)

func (b backend) oneOf64MarksWins(t *testing.T) {
	replicas := []shared{b.open(t, "race_", 0), b.open(t, "race_", 0)}
	require.NoError(t, replicas[0].CreateSet(t.Context(), "set", time.Hour))
	for round := range 6 {
		member := fmt.Sprint(round)
		if round%2 == 1 { // the race is for a mark that has expired
			require.NoError(t, replicas[0].Mark(t.Context(), "set", member, time.Millisecond, 1000))
			time.Sleep(3 * time.Millisecond)
		}
		var wins atomic.Int32
		together(replicas, func(_ int, s shared) {
			if err := s.Mark(t.Context(), "set", member, time.Hour, 1000); err == nil {
				wins.Add(1)
			} else {
				assert.ErrorIs(t, err, store.ErrMarked)
			}
		})
		assert.EqualValues(t, 1, wins.Load())
	}
}

func (b backend) aSetIsNeverLostInPart(t *testing.T) {
	const capacity = 200
	replicas := []shared{b.open(t, "overrun_", 0), b.open(t, "overrun_", 0)}
	require.NoError(t, replicas[0].CreateSet(t.Context(), "set", time.Hour))
	var marked atomic.Int32
	together(replicas, func(caller int, s shared) {
		for i := range capacity {
			err := s.Mark(t.Context(), "set", fmt.Sprint(caller, "-", i), time.Hour, capacity)
			if errors.Is(err, store.ErrNotFound) || !assert.NoError(t, err) {
				return
			}
			marked.Add(1)
			assert.Error(t, s.Mark(t.Context(), "set", fmt.Sprint(caller, "-", 0), time.Hour, capacity), "a member was marked twice")
		}
	})
	t.Logf("%d marks with a capacity of %d", marked.Load(), capacity)
	assert.Greater(t, int(marked.Load()), capacity-64)
	assert.Less(t, int(marked.Load()), 10*capacity)

	require.NoError(t, replicas[1].CreateSet(t.Context(), "set", time.Hour))
	assert.NoError(t, replicas[0].Mark(t.Context(), "set", "0-0", time.Hour, capacity), "a set that is made again is empty")
}

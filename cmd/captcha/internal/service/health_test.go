package service

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestCallersShareOneProbeForASecond(t *testing.T) {
	h := newHealth()
	var probes atomic.Int32
	down := errors.New("down")
	probe := func(ctx context.Context) error {
		if probes.Add(1) == 2 {
			return down
		}
		return ctx.Err()
	}
	synctest.Test(t, func(t *testing.T) {
		hungUp, cancel := context.WithCancel(t.Context())
		cancel()
		for round, want := range []error{nil, down, nil} {
			var callers sync.WaitGroup
			for range 3000 {
				callers.Go(func() { assert.Equal(t, want, h.check(hungUp, probe)) })
			}
			callers.Wait()
			time.Sleep(healthFreshness - time.Millisecond)
			assert.Equal(t, want, h.check(t.Context(), probe))
			assert.EqualValues(t, round+1, probes.Load())
			time.Sleep(time.Millisecond)
		}
	})
}

func TestAProbeAndItsWaitersEndByTheirDeadlines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHealth()
		hang := func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }
		var callers sync.WaitGroup
		for _, limit := range []time.Duration{time.Second, 100 * time.Millisecond} { // the first probes, and the second waits
			callers.Go(func() {
				ctx, cancel := context.WithTimeout(t.Context(), limit)
				defer cancel()
				began := time.Now()
				assert.ErrorIs(t, h.check(ctx, hang), context.DeadlineExceeded)
				assert.Equal(t, limit, time.Since(began))
			})
			synctest.Wait()
		}
		callers.Wait()
		assert.NoError(t, h.check(t.Context(), func(context.Context) error { return nil }), "one caller's deadline is no result for others")
	})
}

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
	var h health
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

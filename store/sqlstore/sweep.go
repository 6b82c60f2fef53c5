package sqlstore

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// A batch is larger than the rows written between two sweeps, so they leave faster than they come.
	sweepBatch, rowsPerSweep = 256, 128
	// sweepInterval serves quiet sites, which would take long to reach rowsPerSweep.
	sweepInterval = 10 * time.Second
	// sweepTimeout bounds what a sweep adds to the call that runs it.
	sweepTimeout = time.Second
)

// sweeper decides which call clears the expired rows of one table.
type sweeper struct {
	rows atomic.Int64 // written since the last sweep
	mu   sync.Mutex   // held during a sweep
	next time.Time
}

// sweepIfDue follows a call that may have written so many rows.
func (s *Store) sweepIfDue(ctx context.Context, w *sweeper, t table, written int) {
	rows := w.rows.Add(int64(written))
	if !w.mu.TryLock() {
		return
	}
	defer w.mu.Unlock()
	if rows < rowsPerSweep && time.Now().Before(w.next) {
		return
	}
	w.rows.Store(0)
	w.next = time.Now().Add(sweepInterval)

	ctx, cancel := context.WithTimeout(ctx, sweepTimeout)
	defer cancel()
	// The call has succeeded. Rows that a failed sweep leaves are unreadable, and wait for the next.
	_, _ = s.caller.Do(ctx, "sweep", func(ctx context.Context) ([]byte, error) {
		deleted, err := s.sweep(ctx, t)
		if deleted == sweepBatch {
			w.rows.Store(rowsPerSweep) // more are waiting, so the next call goes on
		}
		return nil, err
	})
}

func (s *Store) sweep(ctx context.Context, t table) (deleted int64, err error) {
	if t.listExpired == "" {
		return s.exec(ctx, t.sweep)
	}
	keys, err := s.query(ctx, t.listExpired)
	if err != nil || len(keys) == 0 {
		return 0, err
	}
	args := make([]any, len(keys))
	for i, key := range keys {
		args[i] = key
	}
	return s.exec(ctx, t.sweep+"("+list("?", len(keys))+")", args...)
}

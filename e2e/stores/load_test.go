package stores

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
)

const (
	workers  = 6
	deadline = 300 * time.Millisecond
	// overrun allows for a busy machine. It is below the 5 s after which clients give up by themselves.
	overrun = 3 * time.Second
	// patience bounds each wait for the load to reach a state.
	patience = 90 * time.Second
)

func openStore(t *testing.T, target testserver.Target) store.Store {
	t.Helper()
	s, connections, err := target.Open(t.Context())
	require.NoError(t, err)
	t.Cleanup(func() { _ = connections.Close() })
	return s
}

// load issues and answers challenges without a pause, and checks every verdict.
type load struct {
	t       *testing.T
	manager *challenge.Manager
	stop    func()

	// inARow counts the challenges that passed since the last failure of the store.
	inARow, failures atomic.Int64

	mu    sync.Mutex
	spent []request // passed, or were answered wrongly
}

func startLoad(t *testing.T, target testserver.Target) *load {
	manager, err := newManager(openStore(t, target))
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 4*patience)
	var wg sync.WaitGroup
	l := &load{t: t, manager: manager, stop: func() { cancel(); wg.Wait() }}
	t.Cleanup(l.stop)
	for range workers {
		wg.Go(func() {
			for round := 0; ctx.Err() == nil; round++ {
				l.answerOne(round%4 == 0)
				time.Sleep(2 * time.Millisecond)
			}
		})
	}
	return l
}

// call runs one call under a deadline and counts a failure of the store.
func (l *load) call(f func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), deadline)
	defer cancel()
	start := time.Now()
	err := f(ctx)
	assert.Less(l.t, time.Since(start), deadline+overrun, "a call outlived its deadline")
	if errors.Is(err, challenge.ErrStore) {
		l.inARow.Store(0)
		l.failures.Add(1)
	}
	return err
}

// answerOne answers as a client would that tries again after each failure, and then replays.
func (l *load) answerOne(wrongFirst bool) {
	var q request
	if l.call(func(ctx context.Context) (err error) {
		q.ID, q.Response, err = issue(ctx, l.manager)
		return err
	}) != nil {
		return
	}
	verify := func(response string) error {
		return l.call(func(ctx context.Context) error { return l.manager.Verify(ctx, scope, q.ID, response) })
	}
	spent := false
	if wrongFirst {
		err := verify("wrong")
		assert.Error(l.t, err, "a wrong answer passed")
		spent = errors.Is(err, challenge.ErrWrong)
	}
	for range 3 {
		err := verify(q.Response)
		assert.NotErrorIs(l.t, err, challenge.ErrWrong, "a right answer was called wrong")
		if err == nil {
			assert.False(l.t, spent, "a spent challenge passed")
			spent = true
			l.inARow.Add(1)
		}
	}
	if spent {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.spent = append(l.spent, q)
	}
}

func (l *load) awaitService() {
	l.t.Helper()
	l.inARow.Store(0)
	require.Eventually(l.t, func() bool { return l.inARow.Load() >= 30 }, patience, 5*time.Millisecond, "service did not resume")
}

func (l *load) awaitFailures() {
	l.t.Helper()
	want := l.failures.Load() + 2*workers
	require.Eventually(l.t, func() bool { return l.failures.Load() >= want }, patience, 5*time.Millisecond, "calls did not fail")
}

// requireAllStaySpent ends the load and replays every spent challenge.
func (l *load) requireAllStaySpent() {
	l.t.Helper()
	l.stop()
	require.NotEmpty(l.t, l.spent)
	for _, q := range l.spent {
		var err error
		require.Eventually(l.t, func() bool { // the pool may still hold a dead connection
			err = l.manager.Verify(l.t.Context(), scope, q.ID, q.Response)
			return !errors.Is(err, challenge.ErrStore)
		}, patience, time.Millisecond)
		require.ErrorIs(l.t, err, challenge.ErrNotFound)
	}
	l.t.Logf("%d challenges spent, %d calls failed", len(l.spent), l.failures.Load())
}

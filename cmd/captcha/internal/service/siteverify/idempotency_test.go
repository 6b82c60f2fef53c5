package siteverify

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

func (r rig) verifyWithKey(ctx context.Context, token, key string) *httptest.ResponseRecorder {
	got := httptest.NewRecorder()
	r.ServeHTTP(got, httptest.NewRequestWithContext(ctx, "POST", defaultPath, strings.NewReader(keyedForm(shopSecret, token, key))))
	return got
}

const passed = `"success":true`

func TestRetriesSpendNoUse(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		options := challenge.Options{TokenUses: 3, Store: challenge.Must(store.NewMemory(nil))}
		replicas := []rig{newRig(t, options), newRig(t, options)}
		for _, r := range replicas { // so that all calls are under way before any ends
			r.store.before = func(context.Context, string) error { time.Sleep(time.Millisecond); return nil }
		}
		token := replicas[0].token()
		retry := func(key string) {
			var callers sync.WaitGroup
			for i := range 16 {
				callers.Go(func() { assert.Contains(t, replicas[i%2].verifyWithKey(t.Context(), token, key).Body.String(), passed) })
			}
			callers.Wait()
		}
		for i, key := range []string{"one", "two"} {
			retry(key)
			time.Sleep(time.Minute) // past the lock's lifetime
			retry(key)
			require.Equal(t, 2-i, replicas[0].usesLeft(token))
		}
		retry("three")
		retry("one")
		assert.Contains(t, replicas[1].verifyWithKey(t.Context(), token, "four").Body.String(), CodeSpent)
	})
}

func TestAReceiptOutlivesATokenWithUsesLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, challenge.Options{TokenUses: 3, TokenLifetime: time.Second})
		token := r.token()
		assert.Contains(t, r.verifyWithKey(t.Context(), token, "one").Body.String(), passed)
		time.Sleep(2 * time.Second)
		assert.Contains(t, r.verifyWithKey(t.Context(), token, "one").Body.String(), passed)
		assert.Contains(t, r.verifyWithKey(t.Context(), token, "two").Body.String(), CodeSpent)
	})
}

func TestARetryAfterAStoreFailure(t *testing.T) {
	for failing, want := range map[string][2]int{
		"Add pending": {http.StatusServiceUnavailable, http.StatusOK},
		"Get receipt": {http.StatusServiceUnavailable, http.StatusOK},
		"Put pending": {http.StatusServiceUnavailable, http.StatusOK},
		"Put receipt": {http.StatusOK, http.StatusServiceUnavailable},
	} {
		synctest.Test(t, func(t *testing.T) {
			r := newRig(t, challenge.Options{TokenUses: 3})
			token, working := r.token(), r.store.before
			r.store.before = func(_ context.Context, call string) error {
				if strings.HasPrefix(call, failing) {
					return errors.New("down")
				}
				return nil
			}
			first := r.verifyWithKey(t.Context(), token, "key")
			r.store.before = working
			assert.Equal(t, want, [2]int{first.Code, r.verifyWithKey(t.Context(), token, "key").Code}, failing)
			assert.Equal(t, 2, r.usesLeft(token), failing)
		})
	}
}

// An account of a SQL server may have no rights on the table of counts.
func TestATokenWithOneUseNeedsNoCounter(t *testing.T) {
	r := newRig(t, challenge.Options{Store: struct{ store.Store }{challenge.Must(store.NewMemory(nil))}})
	token := r.token()
	for range 2 {
		assert.Contains(t, r.verifyWithKey(t.Context(), token, "key").Body.String(), passed)
	}
}

func TestABackendThatHangsUpLeavesAReceipt(t *testing.T) {
	for _, uses := range []int{1, 3} {
		r := newRig(t, challenge.Options{TokenUses: uses})
		hungUp, cancel := context.WithCancel(t.Context())
		cancel()
		token := r.token()
		first := r.verifyWithKey(hungUp, token, "key").Body.String()
		assert.Contains(t, first, passed)
		assert.Equal(t, first, r.verifyWithKey(t.Context(), token, "key").Body.String())
	}
}

// The store hangs from each of its calls in turn, in a first call and its retry.
func TestNoStoreCallOutlastsTheDeadline(t *testing.T) {
	const limit = 100 * time.Millisecond
	for _, uses := range []int{1, 3} {
		for answered := range 12 {
			synctest.Test(t, func(t *testing.T) {
				r := newRig(t, challenge.Options{TokenUses: uses})
				token, calls := r.token(), 0
				r.store.before = func(ctx context.Context, _ string) error {
					if calls++; calls > answered {
						select {
						case <-ctx.Done():
						case <-time.After(time.Hour):
						}
					}
					return ctx.Err()
				}
				for range 2 {
					ctx, cancel := context.WithTimeout(t.Context(), limit)
					began := time.Now()
					r.verifyWithKey(ctx, token, "key")
					assert.LessOrEqual(t, time.Since(began), limit, "%d uses, %d calls answered", uses, answered)
					cancel()
				}
			})
		}
	}
}

func TestAWaitForAReceiptEndsWithTheContext(t *testing.T) {
	const limit = pollInterval * 3 / 2
	for _, uses := range []int{1, 3} {
		synctest.Test(t, func(t *testing.T) {
			r := newRig(t, challenge.Options{TokenUses: uses})
			r.store.before = func(_ context.Context, call string) error {
				if strings.HasPrefix(call, "Put receipt") {
					return errors.New("down")
				}
				return nil
			}
			token := r.token()
			r.verifyWithKey(t.Context(), token, "key")

			ctx, hangUp := context.WithCancel(t.Context())
			time.AfterFunc(limit, hangUp)
			began := time.Now()
			assert.Equal(t, http.StatusServiceUnavailable, r.verifyWithKey(ctx, token, "key").Code)
			assert.Equal(t, limit, time.Since(began))
		})
	}
}

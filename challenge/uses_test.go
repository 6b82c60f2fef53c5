package challenge_test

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
)

// countingStore's counts can be lost, or fail.
type countingStore struct {
	store.Store
	counts store.Counter
	err    error
}

func newCountingStore() *countingStore {
	return &countingStore{Store: challenge.Must(store.NewMemory(nil)), counts: challenge.Must(store.NewMemory(nil))}
}

func (s *countingStore) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if s.err != nil {
		return nil, s.err
	}
	return s.counts.Add(ctx, changes...)
}

func newLastingSite(t *testing.T, counting *countingStore) site {
	return newSite(t, challenge.Options{Store: counting, TokenUses: 3, Lasting: func(scope string) bool { return scope != "login" }})
}

func TestALastingTokenPassesItsNumberOfTimes(t *testing.T) {
	s := newLastingSite(t, newCountingStore())
	for scope, uses := range map[string]int{"signup": 3, "login": 1} {
		id, solution := s.solved(scope)
		result, err := s.Answer(t.Context(), id, solution, "")
		require.NoError(t, err)
		assert.Equal(t, uses, result.Uses)
		for left := uses; left > 0; left-- {
			assert.Equal(t, left, challenge.Must(s.UsesLeft(t.Context(), result.Token)))
			assert.Equal(t, left-1, challenge.Must(s.Redeem(t.Context(), scope, result.Token)).UsesLeft)
		}
		_, err = s.Redeem(t.Context(), scope, result.Token)
		assert.ErrorIs(t, err, challenge.ErrNotFound)
		_, err = s.UsesLeft(t.Context(), result.Token)
		assert.ErrorIs(t, err, challenge.ErrNotFound)
	}
}

func TestALastingTokenPassesNoMoreOftenAmong64OnTwoReplicas(t *testing.T) {
	shared := newCountingStore()
	replicas := []site{newLastingSite(t, shared), newLastingSite(t, shared)}
	for range 50 {
		token := replicas[0].token("signup")
		var passes atomic.Int32
		var wg sync.WaitGroup
		for i := range 64 {
			wg.Go(func() {
				if _, err := replicas[i%2].Redeem(t.Context(), "signup", token); err == nil {
					passes.Add(1)
				}
			})
		}
		wg.Wait()
		require.EqualValues(t, 3, passes.Load())
	}
}

func TestWhatEndsALastingTokenEarly(t *testing.T) {
	counting := newCountingStore()
	s := newLastingSite(t, counting)
	redeem := func(scope, token string) error {
		_, err := s.Redeem(t.Context(), scope, token)
		return err
	}
	for _, other := range []string{"login", "comment"} {
		token := s.token("signup")
		assert.ErrorIs(t, redeem(other, token), challenge.ErrScope)
		assert.ErrorIs(t, redeem("signup", token), challenge.ErrNotFound)
	}

	token := s.token("signup")
	counting.err = errors.New("down")
	assert.ErrorIs(t, redeem("signup", token), challenge.ErrStore)
	id, solution := s.solved("signup")
	result, err := s.Answer(t.Context(), id, solution, "")
	assert.ErrorIs(t, err, challenge.ErrStore)
	assert.Zero(t, result)

	counting.err, counting.counts = nil, newCountingStore().counts
	assert.NoError(t, redeem("signup", token), "a lost count leaves one use")
	assert.ErrorIs(t, redeem("signup", token), challenge.ErrNotFound)

	token = s.token("signup")
	s.clock.Advance(5 * time.Minute)
	assert.ErrorIs(t, redeem("signup", token), challenge.ErrExpired)
}

func TestTokenUsesNeedAStoreThatCounts(t *testing.T) {
	_, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{echo("one")}, Store: &spyStore{}, TokenUses: 2})
	assert.ErrorContains(t, err, "TokenUses: the store cannot count")
}

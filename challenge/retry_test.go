package challenge_test

import (
	"context"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

// lostReplies stores every Put, and then fails the first few after a delay.
type lostReplies struct {
	store.Store
	failures int
	delay    time.Duration
	keys     map[string]int
}

func (s *lostReplies) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	s.keys[key]++
	if err := s.Store.Put(ctx, key, value, ttl); err != nil || len(s.keys) > s.failures {
		return err
	}
	time.Sleep(s.delay)
	return io.EOF
}

func TestIssuingRetriesUnderANewID(t *testing.T) {
	for name, test := range map[string]struct {
		failures, puts int
		delay          time.Duration
	}{
		"dead connections": {failures: 2, puts: 3},
		"a server down":    {failures: 100, puts: 3},
		"a slow server":    {failures: 100, puts: 1, delay: time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			memory, err := store.NewMemory(nil)
			require.NoError(t, err)
			s, events := &lostReplies{memory, test.failures, test.delay, map[string]int{}}, 0
			m, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{echo("echo")}, Store: s, Observer: func(challenge.Event) { events++ }})
			require.NoError(t, err)

			c, err := m.Issue(t.Context(), challenge.Request{})
			assert.Len(t, s.keys, test.puts, name)
			for _, puts := range s.keys {
				assert.Equal(t, 1, puts, name)
			}
			if test.failures >= test.puts {
				assert.ErrorIs(t, err, challenge.ErrStore, name)
				assert.Zero(t, events, name)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, 1, events)
			solution := captchatest.Solution(t, m, c.ID)
			assert.NoError(t, m.Verify(t.Context(), "", c.ID, solution))
			assert.ErrorIs(t, m.Verify(t.Context(), "", c.ID, solution), challenge.ErrNotFound)
		})
	}
}

func TestARightAnswerOutlivesALostReplyWithANewToken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &lostReplies{Store: challenge.Must(store.NewMemory(nil)), keys: map[string]int{}}
		m := challenge.Must(challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{echo("echo")}, Store: s}))
		id, solution := captchatest.Solved(t, m, "")
		s.failures = 2 // the challenge's key is the first
		result, err := m.Answer(t.Context(), id, solution, "")
		require.NoError(t, err)
		assert.Len(t, s.keys, 3)
		assert.Equal(t, "echo", challenge.Must(m.Redeem(t.Context(), "", result.Token)).Kind)
	})
}

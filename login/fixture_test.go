package login_test

import (
	"context"
	"errors"
	"net/netip"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/store"
)

const day = 24 * time.Hour

// watchedStore is a real one that notes what is written, and fails at a chosen call.
type watchedStore struct {
	*store.Memory
	mu      sync.Mutex
	entries map[string][]byte
	counts  map[string]int32
	// failIn counts calls down, and the one that brings it to 0 fails. With
	// lostReply that call takes effect all the same.
	failIn    int
	lostReply bool
}

func (s *watchedStore) call(do func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failIn--; s.failIn != 0 {
		return do()
	}
	if s.lostReply {
		_ = do()
	}
	return errors.New("connection reset")
}

func (s *watchedStore) Get(ctx context.Context, key string) (value []byte, err error) {
	err = s.call(func() (err error) { value, err = s.Memory.Get(ctx, key); return err })
	return value, err
}

func (s *watchedStore) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	return s.call(func() error { s.entries[key] = value; return s.Memory.Put(ctx, key, value, ttl) })
}

func (s *watchedStore) Add(ctx context.Context, changes ...store.Change) (values []int64, err error) {
	err = s.call(func() (err error) {
		for _, change := range changes {
			if change.By != 0 {
				s.counts[change.Key] += change.By
			}
		}
		values, err = s.Memory.Add(ctx, changes...)
		return err
	})
	return values, err
}

type fixture struct {
	*login.Guard
	t        *testing.T
	clock    captchatest.Clock
	store    watchedStore
	reported []error
	bots     int
}

func newFixture(t *testing.T, o login.Options) *fixture {
	f := &fixture{t: t, store: watchedStore{entries: map[string][]byte{}, counts: map[string]int32{}}}
	var err error
	f.store.Memory, err = store.NewMemory(&store.MemoryOptions{Now: f.clock.Now})
	require.NoError(t, err)
	o.Store, o.Now = &f.store, f.clock.Now
	o.OnError = func(_ context.Context, err error) { f.reported = append(f.reported, err) }
	f.Guard, err = login.New(&o)
	require.NoError(t, err)
	return f
}

func from(addr, user string) login.Attempt {
	return login.Attempt{User: user, Addr: netip.MustParseAddr(addr)}
}

// stranger comes from a network that has not been seen before.
func (f *fixture) stranger(user string) login.Attempt {
	f.bots++
	return login.Attempt{User: user, Addr: netip.AddrFrom4([4]byte{10, byte(f.bots >> 8), byte(f.bots), 1})}
}

// roaming is a device at a new address.
func (f *fixture) roaming(user, device string) login.Attempt {
	attempt := f.stranger(user)
	attempt.Device = device
	return attempt
}

func (f *fixture) isFree(attempt login.Attempt) bool {
	return !f.Begin(f.t.Context(), attempt).NeedsChallenge()
}

// logIn passes any challenge.
func (f *fixture) logIn(attempt login.Attempt) (device string) {
	return f.Begin(f.t.Context(), attempt).Succeeded(f.t.Context())
}

// failures guesses wrong until a challenge is needed, and returns how often it could.
func (f *fixture) failures(next func() login.Attempt) (free int) {
	for ; free < 2000; free++ {
		attempt := next()
		expected := !f.WouldChallenge(f.t.Context(), attempt)
		if require.Equal(f.t, expected, f.isFree(attempt)); !expected {
			break
		}
	}
	return free
}

func (f *fixture) failuresOf(attempt login.Attempt) int {
	return f.failures(func() login.Attempt { return attempt })
}

func (f *fixture) botnet(user string) int {
	return f.failures(func() login.Attempt { return f.stranger(user) })
}

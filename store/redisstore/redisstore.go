// Package redisstore keeps challenges, counts and marks in Redis 6.2 or later: one
// node, Sentinel or Cluster. A call is one round trip, and the server expires the keys.
//
// Put, Take, Add and Mark are sent again only if they did not run, whatever the client's
// MaxRetries: a second SET could land after the Take and bring a spent challenge
// back. A server that forgets a Take has the same effect, so turn snapshots off,
// and see docs/stores.md on failover.
//
//	shared, err := redisstore.New(redis.NewClient(&redis.Options{Addr: "localhost:6379"}), nil)
//	guard, err := captcha.New(&captcha.Options{Store: shared})
package redisstore

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/remote"
)

// Options configure a [Store]. Each zero field means the default.
type Options struct {
	// Prefix starts every key. Default "captcha:".
	Prefix string
	// Timeout ends a call whose context has not ended it sooner, 1 ms to an
	// hour. Default 5 seconds.
	Timeout time.Duration
	// UnpaidCapacity bounds the entries that are [store.Unpaid]: one is displaced
	// after about so many later ones, taken or not. Replicas share the room, so give
	// them the same. Default 100,000; -1 for no bound. Nor is there one unless the
	// account has EVAL, TIME, PTTL, PEXPIRE, LINDEX, LLEN, LPOP and RPUSH.
	UnpaidCapacity int
}

// Store is a [store.Store], a [store.Counter] and a [store.Marker] in Redis. It is
// safe for concurrent use.
type Store struct {
	client redis.UniversalClient
	prefix string
	caller remote.Caller
	// watched is set if errHungUp proves that a command was not sent.
	watched bool

	unpaidCapacity int // 0 for no bound
	indexRefusedAt atomic.Pointer[time.Time]
}

// New returns a store that uses client, which stays the caller's to close. It
// does not contact the server: [store.Probe] does. Nil options mean the defaults.
//
// It adds a hook to client that spots TLS connections which the server has closed.
// The hook sees only later connections, so call New before the client's first use.
func New(client redis.UniversalClient, options *Options) (*Store, error) {
	if option.IsNil(client) {
		return nil, errors.New("redisstore: the client is nil")
	}
	var o Options
	if options != nil {
		o = *options
	}
	if o.Prefix == "" {
		o.Prefix = "captcha:"
	}
	check := option.NewChecker("redisstore")
	s := &Store{client: client, prefix: o.Prefix, caller: remote.NewCaller(check, "redisstore", o.Timeout, advice...)}
	s.unpaidCapacity = remote.CheckUnpaidCapacity(check, o.UnpaidCapacity)
	if err := check.Err(); err != nil {
		return nil, err
	}
	s.watched = watchForHangUps(client)
	return s, nil
}

// Put implements [store.Store]. An unpaid one takes a second round trip if it displaces another.
func (s *Store) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	milliseconds, err := s.caller.Milliseconds(ttl)
	if err != nil {
		return err
	}
	cmd := once{redis.NewStringCmd(ctx, "set", s.entryKey(key), string(value), "px", milliseconds)}
	_, err = s.caller.Do(ctx, "put", func(ctx context.Context) ([]byte, error) {
		if store.IsUnpaid(ctx) && s.boundsUnpaid() {
			return nil, s.putUnpaid(ctx, cmd, key, milliseconds)
		}
		return s.send(ctx, cmd, s.didNotRun)
	})
	return err
}

// Get implements [store.Store].
func (s *Store) Get(ctx context.Context, key string) ([]byte, error) {
	return s.caller.Do(ctx, "get", func(ctx context.Context) ([]byte, error) { return s.get(ctx, key) })
}

func (s *Store) get(ctx context.Context, key string) ([]byte, error) {
	return s.send(ctx, redis.NewStringCmd(ctx, "get", s.entryKey(key)), wasCut)
}

// Take implements [store.Store]. If the reply is lost, the entry is too, and
// the error says that the store failed: it must not look absent.
func (s *Store) Take(ctx context.Context, key string) ([]byte, error) {
	return s.caller.Do(ctx, "take", func(ctx context.Context) ([]byte, error) {
		take := func() ([]byte, error) {
			return s.send(ctx, once{redis.NewStringCmd(ctx, "getdel", s.entryKey(key))}, s.didNotRun)
		}
		value, err := take()
		if !wasCut(err) {
			return value, err
		}
		// A load balancer may forget an idle connection and tell nobody. If the entry
		// is still there, the command did not run, and only one GETDEL can ever get it.
		if _, gone := s.get(ctx, key); gone == nil {
			if value, lost := take(); lost == nil {
				return value, nil
			}
		}
		return nil, err
	})
}

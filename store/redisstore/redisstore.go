// Package redisstore keeps challenges and counts in Redis 6.2 or later: one node,
// Sentinel or Cluster. Each call is one round trip, and the server expires the keys.
//
// Put, Take and Add are never sent twice, whatever the client's MaxRetries: a
// second SET could land after the Take and bring a spent challenge back. A server
// that forgets a Take has the same effect, so turn snapshots off, and see
// docs/stores.md on failover.
package redisstore

import (
	"context"
	"errors"
	"strings"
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
}

// Store is a [store.Store] and a [store.Counter] in Redis. It is safe for
// concurrent use.
type Store struct {
	client redis.UniversalClient
	prefix string
	caller remote.Caller
}

// New returns a store that uses client, which stays the caller's to close. It
// does not contact the server. Nil options mean the defaults.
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
	s := &Store{client: client, prefix: o.Prefix, caller: remote.NewCaller(check, "redisstore", o.Timeout)}
	if err := check.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// Put implements [store.Store].
func (s *Store) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	milliseconds, err := s.caller.Milliseconds(ttl)
	if err != nil {
		return err
	}
	_, err = s.send(ctx, "put", once{redis.NewStringCmd(ctx, "set", s.entryKey(key), string(value), "px", milliseconds)})
	return err
}

// Get implements [store.Store].
func (s *Store) Get(ctx context.Context, key string) ([]byte, error) {
	return s.send(ctx, "get", redis.NewStringCmd(ctx, "get", s.entryKey(key)))
}

// Take implements [store.Store]. If the reply is lost, the entry is too, and
// the error says that the store failed: a retry would report it as absent.
func (s *Store) Take(ctx context.Context, key string) ([]byte, error) {
	return s.send(ctx, "take", once{redis.NewStringCmd(ctx, "getdel", s.entryKey(key))})
}

type command interface {
	redis.Cmder
	Val() string
}

// once is a command that the client does not repeat after a failure. It still
// follows a cluster's redirections, which say that the command did not run.
type once struct{ *redis.StringCmd }

func (once) NoRetry() bool { return true }

func (s *Store) send(ctx context.Context, what string, cmd command) ([]byte, error) {
	return s.caller.Do(ctx, what, func(ctx context.Context) ([]byte, error) {
		err := s.client.Process(ctx, cmd)
		if err == nil {
			return []byte(cmd.Val()), nil
		}
		if errors.Is(err, redis.Nil) {
			return nil, store.ErrNotFound
		}
		return nil, s.failed(ctx, cmd, err)
	})
}

// failed returns the error to report for a command.
func (s *Store) failed(ctx context.Context, cmd command, err error) error {
	if strings.HasPrefix(err.Error(), "ERR unknown command") { // the rest quotes the key
		return errors.New("the server lacks the command " + cmd.Name() + "; Redis 6.2 or later is needed")
	}
	// A cluster client looks for a failed node's successor only as part of a retry.
	if cluster, ok := s.client.(interface{ ReloadState(context.Context) }); ok && !errors.Is(err, context.Canceled) {
		cluster.ReloadState(ctx)
	}
	return err
}

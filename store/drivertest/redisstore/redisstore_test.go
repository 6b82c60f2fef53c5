package redisstore_test

import (
	"context"
	"errors"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/redisstore"
	"github.com/captcha/captcha/store/storetest"
)

func open(t *testing.T, client redis.UniversalClient, options *redisstore.Options) *redisstore.Store {
	t.Helper()
	t.Cleanup(func() { _ = client.Close() })
	s, err := redisstore.New(client, options)
	require.NoError(t, err)
	return s
}

func TestRules(t *testing.T) {
	for _, backend := range []testserver.Backend{testserver.Redis, testserver.Sentinel, testserver.Cluster} {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			server := testserver.New(t, backend)
			require.NoError(t, storetest.CheckStore(t.Context(), open(t, server.Client(), nil), nil))
			if backend != testserver.Cluster {
				return
			}
			for _, node := range server.Nodes {
				stats, err := node.Redis(t.Context(), "info", "commandstats")
				require.NoError(t, err)
				assert.Contains(t, stats, "cmdstat_getdel", "every node has its share of the keys")
			}
		})
	}
}

// The layout is a stored format: the prefix and the key name a string that holds the value as it is.
func TestLayoutPrefixAndExpiry(t *testing.T) {
	client := testserver.New(t, testserver.Redis).Client()
	standard, other := open(t, client, nil), open(t, client, &redisstore.Options{Prefix: "shop:"})
	require.NoError(t, standard.Put(t.Context(), "key", []byte("one"), time.Hour))
	require.NoError(t, other.Put(t.Context(), "key", []byte("two"), time.Hour))
	assert.Equal(t, []any{"one", "two"}, client.MGet(t.Context(), "captcha:key", "shop:key").Val())
	assert.InDelta(t, time.Hour, client.PTTL(t.Context(), "shop:key").Val(), float64(time.Minute))
	assert.EqualValues(t, 2, client.DBSize(t.Context()).Val())
}

func TestEachCallIsOneRoundTrip(t *testing.T) {
	var writes atomic.Int64
	client := redis.NewClient(&redis.Options{
		Addr: testserver.New(t, testserver.Redis).Addrs[0], PoolSize: 1,
		Dialer: func(ctx context.Context, network, addr string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(ctx, network, addr)
			return countedConn{conn, &writes}, err
		},
	})
	s := open(t, client, nil)
	require.NoError(t, client.Ping(t.Context()).Err())
	writes.Store(0)
	require.NoError(t, s.Put(t.Context(), "key", []byte("value"), time.Hour))
	_, getErr := s.Get(t.Context(), "key")
	_, takeErr := s.Take(t.Context(), "key")
	require.NoError(t, errors.Join(getErr, takeErr))
	assert.EqualValues(t, 3, writes.Load())
}

type countedConn struct {
	net.Conn
	writes *atomic.Int64
}

func (c countedConn) Write(b []byte) (int, error) {
	c.writes.Add(1)
	return c.Conn.Write(b)
}

// This is the fault that Put guards against; e2e/stores shows that it does.
func TestTheClientAloneWouldBringATakenEntryBack(t *testing.T) {
	server := testserver.New(t, testserver.Redis)
	proxy, direct := testserver.NewProxy(t, server.Nodes[0]), open(t, server.Client(), nil)
	client := redis.NewClient(&redis.Options{Addr: proxy.Addr})
	defer func() { _ = client.Close() }()

	proxy.LoseReply("marked", func() {
		_, err := direct.Take(t.Context(), "marked")
		assert.NoError(t, err)
	})
	require.NoError(t, client.Set(t.Context(), "captcha:marked", "value", time.Hour).Err())
	_, err := direct.Take(t.Context(), "marked")
	assert.NoError(t, err)
}

func TestAFrozenServerHoldsNoCallUp(t *testing.T) {
	server := testserver.New(t, testserver.Redis)
	client := redis.NewClient(&redis.Options{Addr: server.Addrs[0], ReadTimeout: -1}) // would wait for ever
	patient, hasty := open(t, client, &redisstore.Options{Timeout: time.Hour}), open(t, client, &redisstore.Options{Timeout: 20 * time.Millisecond})
	require.NoError(t, patient.Put(t.Context(), "key", nil, time.Hour))
	server.Nodes[0].Freeze()

	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(20*time.Millisecond, cancel)
	_, err := patient.Take(ctx, "key")
	require.ErrorIs(t, err, context.Canceled)
	require.ErrorIs(t, hasty.Put(t.Context(), "key", nil, time.Hour), context.DeadlineExceeded)
}

func TestAnOldServerIsNamedAndTheKeyIsNot(t *testing.T) {
	server := testserver.New(t, testserver.Redis)
	client := server.Client()
	client.AddHook(misspell{})
	_, err := open(t, client, nil).Take(t.Context(), "secret")
	require.ErrorContains(t, err, "Redis 6.2 or later")
	assert.NotContains(t, err.Error(), "secret")
	assert.NotErrorIs(t, err, store.ErrNotFound)
}

// misspell draws from a real server the reply that GETDEL gets from an old one.
type misspell struct{}

func (misspell) DialHook(next redis.DialHook) redis.DialHook { return next }

func (misspell) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

func (misspell) ProcessHook(next redis.ProcessHook) redis.ProcessHook {
	return func(ctx context.Context, cmd redis.Cmder) error {
		cmd.Args()[0] = strings.Replace(cmd.Name(), "getdel", "getdell", 1)
		return next(ctx, cmd)
	}
}

func TestBadArguments(t *testing.T) {
	_, err := redisstore.New(nil, nil)
	require.ErrorContains(t, err, "the client is nil")
	_, err = redisstore.New((*redis.Client)(nil), nil)
	require.ErrorContains(t, err, "the client is nil")
	_, err = redisstore.New(new(redis.Client), &redisstore.Options{Timeout: -1})
	require.ErrorContains(t, err, "redisstore: Options.Timeout")
}

package redisstore_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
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

func mark(t *testing.T, s store.Marker, set, member string) error {
	return s.Mark(t.Context(), set, member, time.Hour, 1_000_000)
}

// loadFixture runs the commands in a file.
func loadFixture(t *testing.T, client redis.UniversalClient, name string) {
	var commands [][]any
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &commands))
	for _, command := range commands {
		require.NoError(t, client.Do(t.Context(), command...).Err())
	}
}

// account returns a client that may run only those commands.
func account(t *testing.T, server *testserver.Server, commands ...string) redis.UniversalClient {
	rules := []any{"acl", "setuser", "modest", "reset", "on", ">password", "~captcha:*"}
	for _, command := range commands {
		rules = append(rules, "+"+command)
	}
	_, err := server.Nodes[0].Redis(t.Context(), rules...)
	require.NoError(t, err)
	return redis.NewClient(&redis.Options{Addr: server.Addrs[0], Username: "modest", Password: "password"})
}

func countingClient(server *testserver.Server, writes *atomic.Int64) redis.UniversalClient {
	return redis.NewClient(&redis.Options{
		Addr: server.Addrs[0],
		Dialer: func(ctx context.Context, network, addr string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(ctx, network, addr)
			return countedConn{conn, writes}, err
		},
	})
}

func TestOpensSetsOfVersion1(t *testing.T) {
	ctx, client := t.Context(), testserver.New(t, testserver.Redis).Client()
	s := open(t, client, &redisstore.Options{Prefix: "fixture:"})
	loadFixture(t, client, "sets-v1.json")
	require.NoError(t, s.CreateSet(ctx, "live", time.Hour))
	require.ErrorIs(t, mark(t, s, "live", "spent"), store.ErrMarked)
	require.NoError(t, mark(t, s, "live", "new"))
	assert.Equal(t, []string{"new", "spent", ""}, client.ZRange(ctx, "fixture:count#set1:live", 0, -1).Val(), "the expired mark is cleared")
	assert.InDelta(t, time.Now().Add(time.Hour).UnixMilli(), client.ZScore(ctx, "fixture:count#set1:live", "new").Val(), 60_000)

	require.NoError(t, s.CreateSet(ctx, "new", time.Hour))
	assert.Contains(t, client.Info(ctx, "keyspace").Val(), "keys=2,expires=2,")
}

func TestMarkIsOneRoundTrip(t *testing.T) {
	var writes atomic.Int64
	s := open(t, countingClient(testserver.New(t, testserver.Redis), &writes), nil)
	require.NoError(t, s.CreateSet(t.Context(), "set", time.Hour))
	writes.Store(0)
	assert.Equal(t, []error{nil, store.ErrMarked, store.ErrNotFound}, []error{mark(t, s, "set", "a"), mark(t, s, "set", "a"), mark(t, s, "absent", "a")})
	assert.EqualValues(t, 3, writes.Load())
}

func TestAMarkWhoseReplyIsLostIsNotSentAgain(t *testing.T) {
	proxy := testserver.NewProxy(t, testserver.New(t, testserver.Redis).Nodes[0])
	s := open(t, redis.NewClient(&redis.Options{Addr: proxy.Addr}), nil)
	require.NoError(t, s.CreateSet(t.Context(), "set", time.Hour))
	proxy.LoseReply("secret", func() {})
	err := mark(t, s, "set", "secret")
	require.ErrorContains(t, err, "redisstore: mark: ")
	assert.NotContains(t, err.Error(), "secret")
	assert.ErrorIs(t, mark(t, s, "set", "secret"), store.ErrMarked)
}

func TestARestartOrAFlushLosesTheSet(t *testing.T) {
	server := testserver.New(t, testserver.Redis)
	client := server.Client()
	s := open(t, client, nil)
	for _, lose := range []func() error{
		func() error { return client.FlushAll(t.Context()).Err() },
		func() error { return server.Nodes[0].Restart("--appendonly", "no", "--dbfilename", "absent.rdb") },
	} {
		require.NoError(t, s.CreateSet(t.Context(), "set", time.Hour))
		require.NoError(t, mark(t, s, "set", "a"))
		require.NoError(t, lose())
		require.ErrorIs(t, mark(t, s, "set", "a"), store.ErrNotFound)
	}
}

func TestEvictionTakesASetWholeOrNotAtAll(t *testing.T) {
	for policy, survives := range map[string]bool{"volatile-ttl": true, "allkeys-random": false} {
		t.Run(policy, func(t *testing.T) {
			t.Parallel()
			ctx, client := t.Context(), testserver.New(t, testserver.Redis).Client()
			s := open(t, client, nil)
			require.NoError(t, client.Do(ctx, "config", "set", "maxmemory-policy", policy).Err())
			require.NoError(t, client.Do(ctx, "config", "set", "maxmemory", "3mb").Err())
			require.NoError(t, s.CreateSet(ctx, "set", 48*time.Hour))
			for i := range 200 {
				require.NoError(t, mark(t, s, "set", fmt.Sprint(i)))
			}
			// A set outlasts each random eviction with a chance of 399 in 400, or less.
			err := store.ErrMarked
			for i := 0; errors.Is(err, store.ErrMarked) && (i < 1500 || !survives); i++ {
				require.NoError(t, s.Put(ctx, fmt.Sprint(i), make([]byte, 4096), time.Hour))
				err = mark(t, s, "set", fmt.Sprint(i%200))
			}
			assert.ErrorIs(t, err, map[bool]error{true: store.ErrMarked, false: store.ErrNotFound}[survives])
			assert.NotContains(t, client.Info(ctx, "stats").Val(), "evicted_keys:0\r")
		})
	}
}

func TestCreateSetFindsEachRightThatIsMissing(t *testing.T) {
	server := testserver.New(t, testserver.Redis)
	rights := strings.Fields("eval time pttl pexpire unlink zadd zcount zremrangebyrank zscore")
	for i, right := range rights {
		s := open(t, account(t, server, slices.Delete(slices.Clone(rights), i, i+1)...), nil)
		err := s.CreateSet(t.Context(), "secret", time.Hour)
		require.ErrorIs(t, err, errors.ErrUnsupported, right)
		assert.NotContains(t, err.Error(), "secret")
	}
	size, err := server.Nodes[0].Redis(t.Context(), "dbsize")
	require.NoError(t, err)
	assert.Equal(t, "0", size)

	s := open(t, account(t, server, rights...), nil)
	require.NoError(t, s.CreateSet(t.Context(), "set", time.Hour))
	require.NoError(t, s.Mark(t.Context(), "set", "brief", time.Millisecond, 1))
	time.Sleep(3 * time.Millisecond)
	require.NoError(t, s.Mark(t.Context(), "set", "a", time.Hour, 1))
	require.ErrorIs(t, s.Mark(t.Context(), "set", "b", time.Hour, 1), store.ErrNotFound)

	for _, renamed := range []string{"EVAL", "ZADD"} {
		require.NoError(t, server.Nodes[0].Restart("--rename-command", renamed, "OTHER"+renamed))
		require.ErrorIs(t, open(t, server.Client(), nil).CreateSet(t.Context(), "set", time.Hour), errors.ErrUnsupported, renamed)
	}
	server.Nodes[0].Kill()
	err = s.CreateSet(t.Context(), "set", time.Hour)
	require.Error(t, err)
	assert.NotErrorIs(t, err, errors.ErrUnsupported, "a server that is down has refused nothing")
}

func TestAnAccountWithRightsOnlyForEntriesAndCountsFollowsTheRules(t *testing.T) {
	client := account(t, testserver.New(t, testserver.Redis), "set", "get", "getdel", "eval", "pttl", "incrby")
	require.NoError(t, storetest.CheckStore(t.Context(), open(t, client, nil), nil))
}

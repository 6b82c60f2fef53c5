package redisstore_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"os"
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
)

func change(key string, by int32) store.Change { return store.Change{Key: key, By: by, TTL: time.Hour} }

func add(t *testing.T, s store.Counter, changes ...store.Change) []int64 {
	t.Helper()
	values, err := s.Add(t.Context(), changes...)
	require.NoError(t, err)
	return values
}

func TestOpensCountsOfVersion1(t *testing.T) {
	var fixture []struct {
		Key        string
		Count      int64
		RedisKey   string `json:"redis_key"`
		RedisValue string `json:"redis_value"`
		Expires    int64  `json:"expires_unix_ms"`
	}
	data, err := os.ReadFile("testdata/counts-v1.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &fixture))
	require.NotEmpty(t, fixture)

	ctx, client := t.Context(), testserver.New(t, testserver.Redis).Client()
	s := open(t, client, &redisstore.Options{Prefix: "fixture:"})
	for _, c := range fixture {
		require.NoError(t, client.Do(ctx, "set", c.RedisKey, c.RedisValue, "pxat", c.Expires).Err())
		assert.Equal(t, []int64{c.Count}, add(t, s, change(c.Key, 0)))
		assert.Equal(t, []int64{c.Count + 1}, add(t, s, change(c.Key, 1)))
		assert.Equal(t, fmt.Sprint(c.Count+1), client.Get(ctx, c.RedisKey).Val())
	}
	assert.InDelta(t, time.Hour, client.PTTL(ctx, "fixture:count#1:late").Val(), float64(time.Minute))
	assert.EqualValues(t, len(fixture), client.DBSize(ctx).Val())
}

func TestEveryCountHasAnExpiry(t *testing.T) {
	ctx, client := t.Context(), testserver.New(t, testserver.Redis).Client()
	s := open(t, client, nil)
	require.NoError(t, client.Set(ctx, "captcha:count#1:persisted", 9, 0).Err())
	add(t, s, change("emptied", 1), change("raised", 1), change("persisted", 1), change("read", 0), change("lowered", -1))
	add(t, s, change("emptied", -2), change("raised", 1))
	assert.Contains(t, client.Info(ctx, "keyspace").Val(), "keys=3,expires=3,")
}

func TestNoEntryHasTheKeyOfACount(t *testing.T) {
	s := open(t, testserver.New(t, testserver.Redis).Client(), nil)
	add(t, s, change("key", 1))
	keys := []string{"count#1:key", "count#:count#1:key", ":count#1:key", "count#"}
	for _, key := range keys {
		require.NoError(t, s.Put(t.Context(), key, []byte(key), time.Hour))
	}
	for _, key := range keys {
		value, err := s.Take(t.Context(), key)
		require.NoError(t, err)
		assert.Equal(t, key, string(value))
	}
	assert.Equal(t, []int64{2}, add(t, s, change("key", 1)))
}

func TestAddIsOneRoundTripToEachNode(t *testing.T) {
	for _, backend := range []testserver.Backend{testserver.Redis, testserver.Cluster} {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			server := testserver.New(t, backend)
			var writes atomic.Int64
			s := open(t, redis.NewUniversalClient(&redis.UniversalOptions{
				Addrs: server.Addrs,
				Dialer: func(ctx context.Context, network, addr string) (net.Conn, error) {
					conn, err := new(net.Dialer).DialContext(ctx, network, addr)
					return countedConn{conn, &writes}, err
				},
			}), nil)
			var changes []store.Change
			for i := range 16 {
				changes = append(changes, change(fmt.Sprint(i), int32(i%3)))
			}
			add(t, s, changes...) // opens the connections
			for _, node := range server.Nodes {
				_, err := node.Redis(t.Context(), "script", "flush")
				require.NoError(t, err)
			}
			writes.Store(0)
			assert.Equal(t, []int64{0, 2, 4}, add(t, s, changes...)[:3])
			assert.EqualValues(t, len(server.Nodes), writes.Load())
		})
	}
}

// A redirection says that the command did not run, so following it counts nothing twice.
func TestAddFollowsASlotThatMoves(t *testing.T) {
	t.Parallel()
	ctx, server := t.Context(), testserver.New(t, testserver.Cluster)
	s, from, to := open(t, server.Client(), nil), server.Nodes[0], server.Nodes[1]
	on := func(node *testserver.Node, command ...any) string {
		reply, err := node.Redis(ctx, command...)
		require.NoError(t, err)
		return reply
	}
	changes := []store.Change{change("stays{f}", 1), change("moves{b}", 1)} // both start on the first node
	assert.Equal(t, []int64{1, 1}, add(t, s, changes...))

	slot, toID := on(from, "cluster", "keyslot", "b"), on(to, "cluster", "myid")
	on(to, "cluster", "setslot", slot, "importing", on(from, "cluster", "myid"))
	on(from, "cluster", "setslot", slot, "migrating", toID)
	host, port, _ := strings.Cut(to.Addr, ":")
	require.Equal(t, "OK", on(from, "migrate", host, port, "captcha:count#1:moves{b}", 0, 60_000))
	assert.Equal(t, []int64{2, 2}, add(t, s, changes...), "after ASK")

	on(to, "cluster", "setslot", slot, "node", toID)
	on(from, "cluster", "setslot", slot, "node", toID)
	assert.Equal(t, []int64{3, 3}, add(t, s, changes...), "after MOVED")
	assert.Equal(t, "1", on(from, "dbsize"))
}

// This is the fault that Add guards against; e2e/stores shows that it does.
func TestTheClientAloneWouldCountTwice(t *testing.T) {
	proxy := testserver.NewProxy(t, testserver.New(t, testserver.Redis).Nodes[0])
	client := redis.NewClient(&redis.Options{Addr: proxy.Addr})
	defer func() { _ = client.Close() }()
	proxy.LoseReply("marked", func() {})
	pipeline := client.Pipeline()
	count := pipeline.Incr(t.Context(), "marked")
	_, err := pipeline.Exec(t.Context())
	require.NoError(t, err)
	assert.EqualValues(t, 2, count.Val())
}

func TestAddNeedsTheRightsThatItsDocsName(t *testing.T) {
	ctx, server := t.Context(), testserver.New(t, testserver.Redis)
	grant := func(rules ...any) {
		_, err := server.Nodes[0].Redis(ctx, append([]any{"acl", "setuser", "modest"}, rules...)...)
		require.NoError(t, err)
	}
	grant("on", ">password", "~captcha:*", "+get", "+set", "+getdel")
	s := open(t, redis.NewClient(&redis.Options{Addr: server.Addrs[0], Username: "modest", Password: "password"}), nil)
	_, err := s.Add(ctx, change("absent", 0), change("secret", 1))
	require.ErrorContains(t, err, "NOPERM", "an absent count must not hide the next one's failure")
	assert.NotContains(t, err.Error(), "secret")

	grant("+eval", "+pttl", "+incrby")
	for _, step := range [][2]int32{{2, 2}, {1, 3}, {-5, 0}, {0, 0}} {
		assert.Equal(t, []int64{int64(step[1])}, add(t, s, change("secret", step[0])))
	}
}

func TestAForeignValueIsAnErrorThatQuotesNothing(t *testing.T) {
	client := testserver.New(t, testserver.Redis).Client()
	s := open(t, client, nil)
	require.NoError(t, client.Set(t.Context(), "captcha:count#1:secret", "secret", time.Hour).Err())
	for _, by := range []int32{0, 1} {
		_, err := s.Add(t.Context(), change("secret", by))
		require.ErrorContains(t, err, "redisstore: add: ")
		assert.NotContains(t, err.Error(), "secret")
	}
}

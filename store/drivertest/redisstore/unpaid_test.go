package redisstore_test

import (
	"context"
	"fmt"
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
)

func putUnpaid(t *testing.T, s store.Store, keys ...string) {
	t.Helper()
	for _, key := range keys {
		require.NoError(t, s.Put(store.Unpaid(t.Context()), key, []byte(key), time.Hour))
	}
}

func TestOpensAnUnpaidIndexOfVersion1(t *testing.T) {
	ctx, client := t.Context(), testserver.New(t, testserver.Redis).Client()
	loadFixture(t, client, "unpaid-v1.json")
	putUnpaid(t, open(t, client, &redisstore.Options{Prefix: "fixture:", UnpaidCapacity: 2}), "new")
	assert.Equal(t, []any{"put again", nil, "2", "new"}, client.MGet(ctx, "fixture:late", "fixture:older", "fixture:newer", "fixture:new").Val())
	assert.Regexp(t, `^32503680000000:newer \d{13}:new$`, strings.Join(client.LRange(ctx, "fixture:count#unpaid1", 0, -1).Val(), " "))
}

func TestAnUnpaidPutIsOneRoundTripUntilItDisplaces(t *testing.T) {
	var writes atomic.Int64
	client := countingClient(testserver.New(t, testserver.Redis), &writes)
	s := open(t, client, &redisstore.Options{UnpaidCapacity: 4})
	putUnpaid(t, s, "opens the connection")
	writes.Store(0)
	putUnpaid(t, s, "a", "b", "c")
	assert.EqualValues(t, 3, writes.Load())
	assert.Greater(t, client.PTTL(t.Context(), "captcha:count#unpaid1").Val(), client.PTTL(t.Context(), "captcha:c").Val())
}

func TestAnUnpaidPutDoesWithoutEachRight(t *testing.T) {
	server := testserver.New(t, testserver.Redis)
	admin, rights := server.Client(), strings.Fields("eval time pttl pexpire lindex llen lpop rpush")
	defer func() { _ = admin.Close() }()
	for i := range len(rights) + 1 {
		require.NoError(t, admin.FlushAll(t.Context()).Err())
		granted := slices.Delete(slices.Clone(rights), i, min(i+1, len(rights)))
		putUnpaid(t, open(t, account(t, server, append(granted, "set", "getdel")...), &redisstore.Options{UnpaidCapacity: 1}), "a", "b", "c")
		want := []any{"a", "b", "c"}
		if i == len(rights) {
			want = []any{nil, nil, "c"}
		}
		assert.Equal(t, want, admin.MGet(t.Context(), "captcha:a", "captcha:b", "captcha:c").Val(), granted)
		assert.NotEqualValues(t, -1, admin.PTTL(t.Context(), "captcha:count#unpaid1").Val(), "the index has no expiry")
	}

	require.NoError(t, admin.Do(t.Context(), "acl", "log", "reset").Err())
	putUnpaid(t, open(t, account(t, server, "set"), nil), "a", "b", "c")
	for _, refusal := range admin.ACLLog(t.Context(), 100).Val() {
		assert.True(t, refusal.Object != "eval" || refusal.Count == 1, "after one refusal it sends a plain SET")
	}
}

func TestAFloodEvictsNothingFromAServerThatFitsTheRoom(t *testing.T) {
	ctx, client := t.Context(), testserver.New(t, testserver.Redis).Client()
	s := open(t, client, &redisstore.Options{UnpaidCapacity: 100})
	require.NoError(t, client.Do(ctx, "config", "set", "maxmemory-policy", "volatile-ttl").Err())
	require.NoError(t, client.Do(ctx, "config", "set", "maxmemory", "3mb").Err())
	require.NoError(t, s.Put(ctx, "token", nil, 5*time.Minute))
	for i := range 1500 {
		require.NoError(t, s.Put(store.Unpaid(ctx), fmt.Sprint(i), make([]byte, 4096), time.Hour))
	}
	assert.Contains(t, client.Info(ctx, "stats").Val(), "evicted_keys:0\r")
	assert.EqualValues(t, 102, client.DBSize(ctx).Val())
}

// afterPipeline calls itself after each pipeline.
type afterPipeline func()

func (afterPipeline) DialHook(next redis.DialHook) redis.DialHook          { return next }
func (afterPipeline) ProcessHook(next redis.ProcessHook) redis.ProcessHook { return next }

func (after afterPipeline) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return func(ctx context.Context, cmds []redis.Cmder) error {
		if cmds[0].Name() == "set" {
			defer after()
		}
		return next(ctx, cmds)
	}
}

func TestACallerThatLeavesHalfwayStillDisplaces(t *testing.T) {
	client := testserver.New(t, testserver.Redis).Client()
	s := open(t, client, &redisstore.Options{UnpaidCapacity: 1})
	putUnpaid(t, s, "older")
	ctx, leave := context.WithCancel(store.Unpaid(t.Context()))
	defer leave()
	client.AddHook(afterPipeline(leave))
	_ = s.Put(ctx, "newer", nil, time.Hour)
	require.Eventually(t, func() bool { return client.Exists(t.Context(), "captcha:older").Val() == 0 }, time.Minute, time.Millisecond)
}

func TestUnpaidCapacityIsChecked(t *testing.T) {
	_, err := redisstore.New(new(redis.Client), &redisstore.Options{UnpaidCapacity: -2})
	require.ErrorContains(t, err, "redisstore: Options.UnpaidCapacity")
}

package sqlstore_test

import (
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/redisstore"
	"github.com/captcha/captcha/store/sqlstore"
)

// The shared stores have no connection, so they must refuse before they reach for one.
func TestEveryStoreGivesTheSameError(t *testing.T) {
	memory, err := store.NewMemory(nil)
	require.NoError(t, err)
	inRedis, err := redisstore.New(new(redis.Client), nil)
	require.NoError(t, err)
	for want, changes := range map[string][]store.Change{
		"store: Add was given 65 changes; the limit is 64":               make([]store.Change, 65),
		"store: changes[1].Key has 0 bytes, not 1 to 255":                {{Key: "a"}, {}},
		"store: changes[0].Key has 256 bytes, not 1 to 255":              {{Key: strings.Repeat("k", 256)}},
		"store: changes[0] and changes[2] have the same key":             {{Key: "a"}, {Key: "b"}, {Key: "a"}},
		"store: changes[0].TTL is 0s, and must be positive since By is":  {{Key: "a", By: 1}},
		"store: changes[0].TTL is -1s, and must be positive since By is": {{Key: "a", By: 1, TTL: -time.Second}},
	} {
		for _, counter := range []store.Counter{memory, inRedis, new(sqlstore.Store)} {
			values, err := counter.Add(t.Context(), changes...)
			assert.EqualError(t, err, want, "%T", counter)
			assert.Nil(t, values)
		}
	}
}

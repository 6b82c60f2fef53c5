package stores

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
)

func TestALostReplyNeverCountsTwice(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		ctx, proxy := t.Context(), testserver.NewProxy(t, server.Nodes[0])
		direct, unreliable := openStore(t, server.Target).(store.Counter), openThrough(t, server, proxy).(store.Counter)
		// In a cluster, the first node has the slot of b and another has that of a.
		changes := []store.Change{{Key: "read{b}"}, {Key: "marked{b}", By: 1, TTL: time.Hour}, {Key: "elsewhere{a}", By: 1, TTL: time.Hour}}
		_, err := unreliable.Add(ctx, changes...)
		require.NoError(t, err)

		proxy.LoseReply("marked", func() {})
		values, err := unreliable.Add(ctx, changes...)
		require.Error(t, err)
		assert.NotContains(t, err.Error(), "marked")
		assert.Nil(t, values)

		values, err = direct.Add(ctx, changes...)
		require.NoError(t, err)
		assert.Equal(t, []int64{0, 3, 3}, values)
		values, err = unreliable.Add(ctx, changes...)
		require.NoError(t, err)
		assert.Equal(t, []int64{0, 4, 4}, values)
	}, testserver.PostgreSQL, testserver.MariaDB, testserver.Redis, testserver.Cluster)
}

func TestCountingResumesAfterARestart(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		counter, node := openStore(t, server.Target).(store.Counter), server.Nodes[0]
		change := store.Change{Key: "key{b}", By: 1, TTL: time.Hour}
		_, err := counter.Add(t.Context(), change)
		require.NoError(t, err)

		node.Kill()
		require.NoError(t, node.Start())
		var values []int64
		require.Eventually(t, func() bool {
			values, err = counter.Add(t.Context(), change)
			return err == nil
		}, patience, 20*time.Millisecond)
		assert.Equal(t, []int64{1}, values, "the server kept neither the count nor the script")
	}, testserver.Redis, testserver.Cluster)
}

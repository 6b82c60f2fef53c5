package stores

import (
	"context"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/redisstore"
)

func each(t *testing.T, test func(*testing.T, *testserver.Server), backends ...testserver.Backend) {
	t.Parallel()
	for _, backend := range backends {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			test(t, testserver.New(t, backend))
		})
	}
}

func TestAServerFreezesThenCrashesAndRestarts(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		l, node := startLoad(t, server.Target), server.Nodes[0]
		l.awaitService()

		node.Freeze()
		l.awaitFailures()
		node.Thaw()
		l.awaitService()

		node.Kill()
		l.awaitFailures()
		require.NoError(t, node.Start())
		l.awaitService()
		l.requireAllStaySpent()
	}, testserver.PostgreSQL, testserver.MariaDB, testserver.Redis, testserver.Cluster)
}

// SQLite has no server. Its outage is another program that holds the file's lock.
func TestSQLiteIsLockedAndReleased(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		l := startLoad(t, server.Target)
		l.awaitService()

		db, err := server.DB()
		require.NoError(t, err)
		defer func() { _ = db.Close() }()
		other, err := db.Conn(t.Context())
		require.NoError(t, err)
		defer func() { _ = other.Close() }()
		require.Eventually(t, func() bool {
			_, err := other.ExecContext(t.Context(), "BEGIN EXCLUSIVE")
			return err == nil
		}, patience, time.Millisecond)
		l.awaitFailures()
		_, err = other.ExecContext(t.Context(), "ROLLBACK")
		require.NoError(t, err)

		l.awaitService()
		l.requireAllStaySpent()
	}, testserver.SQLite)
}

// The primary dies at rest: a Take that has not reached the replica would be undone, as the next test shows.
func TestServiceResumesAfterAFailover(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		l, primary := startLoad(t, server.Target), server.Nodes[0]
		l.awaitService()
		_, err := primary.Redis(t.Context(), "client", "pause", patience.Milliseconds(), "write")
		require.NoError(t, err)
		awaitReplica(t, primary)

		primary.Kill()
		l.awaitFailures()
		l.awaitService()
		l.requireAllStaySpent()
	}, testserver.Sentinel, testserver.ReplicatedCluster)
}

func awaitReplica(t *testing.T, primary *testserver.Node) {
	t.Helper()
	require.Eventually(t, func() bool {
		info, _ := primary.Redis(t.Context(), "info", "replication")
		_, offset, _ := strings.Cut(info, "master_repl_offset:")
		offset, _, _ = strings.Cut(offset, "\r")
		return strings.Contains(info, "state=online,offset="+offset+",")
	}, patience, 50*time.Millisecond)
}

// These are the two limits that docs/stores.md warns of.
func TestWhatRedisForgetsComesBack(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		ctx, s, primary := t.Context(), openStore(t, server.Target), server.Nodes[0]
		require.NoError(t, s.Put(ctx, "key", []byte("value"), time.Hour))
		survivor := primary
		if server.Backend == testserver.Redis {
			_, err := primary.Redis(ctx, "save")
			require.NoError(t, err)
		} else {
			awaitReplica(t, primary)
			survivor = server.Nodes[1]
			_, err := survivor.Redis(ctx, "replicaof", "no", "one") // promoted while the old primary still serves
			require.NoError(t, err)
		}
		_, err := s.Take(ctx, "key")
		require.NoError(t, err)
		primary.Kill()
		if survivor == primary {
			require.NoError(t, primary.Start())
		}
		_, err = openStore(t, testserver.Target{Backend: testserver.Redis, Addrs: []string{survivor.Addr}}).Take(ctx, "key")
		require.NoError(t, err)
	}, testserver.Redis, testserver.Sentinel)
}

func TestALostReplyNeverGivesAValueTwice(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		ctx, proxy := t.Context(), testserver.NewProxy(t, server.Nodes[0])
		direct, unreliable := openStore(t, server.Target), openThrough(t, server, proxy)
		const key = "marked{b}" // in a cluster, the first node has the slot of b
		require.NoError(t, unreliable.Put(ctx, key, []byte("warm"), time.Hour))

		// Someone answers between a Put and what would be its retry.
		proxy.LoseReply("marked", func() {
			value, err := direct.Take(ctx, key)
			assert.NoError(t, err)
			assert.Equal(t, "value", string(value))
		})
		require.Error(t, unreliable.Put(ctx, key, []byte("value"), time.Hour))
		_, err := direct.Take(ctx, key)
		require.ErrorIs(t, err, store.ErrNotFound)

		require.NoError(t, unreliable.Put(ctx, key, []byte("value"), time.Hour))
		marker := "marked"
		if server.Backend == testserver.MariaDB {
			marker = "DELETE FROM" // its Take reads first
		}
		proxy.LoseReply(marker, func() {})
		value, err := unreliable.Take(ctx, key)
		require.Error(t, err)
		require.NotErrorIs(t, err, store.ErrNotFound, "a failure must not look like a spent challenge")
		require.Nil(t, value)
		_, err = unreliable.Take(ctx, key)
		require.ErrorIs(t, err, store.ErrNotFound)
	}, testserver.PostgreSQL, testserver.MariaDB, testserver.Redis, testserver.Cluster)
}

// openThrough reaches the first node by way of a proxy.
func openThrough(t *testing.T, server *testserver.Server, proxy *testserver.Proxy) store.Store {
	first, target := server.Nodes[0].Addr, server.Target
	if server.Backend != testserver.Cluster {
		target.Addrs, target.DSN = []string{proxy.Addr}, strings.Replace(target.DSN, first, proxy.Addr, 1)
		return openStore(t, target)
	}
	client := redis.NewClusterClient(&redis.ClusterOptions{
		Addrs: server.Addrs, MaxRetries: 3,
		Dialer: func(ctx context.Context, network, addr string) (net.Conn, error) {
			if addr == first {
				addr = proxy.Addr
			}
			return new(net.Dialer).DialContext(ctx, network, addr)
		},
	})
	t.Cleanup(func() { _ = client.Close() })
	s, err := redisstore.New(client, nil)
	require.NoError(t, err)
	return s
}

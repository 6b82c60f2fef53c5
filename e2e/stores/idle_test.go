package stores

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/redisstore"
)

// pooled is more connections than go-redis would try by itself.
const pooled = 8

func openRedis(t *testing.T, client redis.UniversalClient) *redisstore.Store {
	t.Cleanup(func() { _ = client.Close() })
	s, err := redisstore.New(client, &redisstore.Options{Timeout: patience})
	require.NoError(t, err)
	return s
}

// fillPool leaves a client with that many idle connections.
func fillPool(t *testing.T, client *redis.Client) {
	for range pooled {
		conn := client.Conn()
		defer func() { _ = conn.Close() }()
		require.NoError(t, conn.Ping(t.Context()).Err())
	}
}

// useAfter has a store of its own make each kind of call as the first after an event.
func useAfter(t *testing.T, event func(), connect func() (s *redisstore.Store, fillPool func())) {
	ctx := t.Context()
	calls := map[string]func(*redisstore.Store){
		"put": func(s *redisstore.Store) { assert.NoError(t, s.Put(ctx, "put", nil, time.Hour)) },
		"get": func(s *redisstore.Store) {
			_, err := s.Get(ctx, "absent")
			assert.ErrorIs(t, err, store.ErrNotFound)
		},
		"take": func(s *redisstore.Store) {
			_, err := s.Take(ctx, "absent")
			assert.ErrorIs(t, err, store.ErrNotFound)
		},
		"add": func(s *redisstore.Store) {
			key := fmt.Sprint(time.Now().UnixNano())
			values, err := s.Add(ctx, store.Change{Key: key + "{a}", By: 1, TTL: time.Hour}, store.Change{Key: key + "{b}", By: 2, TTL: time.Hour})
			assert.NoError(t, err)
			assert.Equal(t, []int64{1, 2}, values)
		},
	}
	stores := map[string]*redisstore.Store{}
	for name, call := range calls {
		s, fillPool := connect()
		call(s)
		fillPool()
		stores[name] = s
	}
	event()
	for name, call := range calls {
		call(stores[name])
	}
}

func TestRedisOverTLSFailsNoCallAfterAQuietSpell(t *testing.T) {
	t.Parallel()
	ca := testserver.NewAuthority(t)
	node := testserver.NewTLSRedis(t, ca, "127.0.0.1", "timeout 2")
	options := func() *redis.Options {
		return &redis.Options{Addr: node.Addr, TLSConfig: &tls.Config{RootCAs: ca.Pool}}
	}
	connect := func() (*redisstore.Store, func()) {
		client := redis.NewClient(options())
		return openRedis(t, client), func() { fillPool(t, client) }
	}
	useAfter(t, func() {
		observer := redis.NewClient(options())
		defer func() { _ = observer.Close() }()
		require.Eventually(t, func() bool {
			return strings.Contains(observer.Info(t.Context(), "clients").Val(), "connected_clients:1\r")
		}, patience, 100*time.Millisecond)
	}, connect)
	useAfter(t, func() { require.NoError(t, node.Restart()) }, connect)
}

// Unlike Redis 7.0, a proxy that ends TLS sends a closing message before it hangs up.
func TestAClusterBehindTLSProxiesFailsNoCallAfterAHangUp(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		ca, fronts := testserver.NewAuthority(t), map[string]string{}
		pair, err := tls.LoadX509KeyPair(ca.Issue("127.0.0.1"))
		require.NoError(t, err)
		for _, node := range server.Nodes {
			fronts[node.Addr] = testserver.NewTLSProxy(t, node, &tls.Config{Certificates: []tls.Certificate{pair}}).Addr
		}
		var toFirst []net.Conn // the other nodes' shares of an Add must not be sent again
		dialled := make(chan net.Conn, 1000)
		useAfter(t, func() {
			for len(dialled) > 0 {
				toFirst = append(toFirst, <-dialled)
			}
			_, err := server.Nodes[0].Redis(t.Context(), "client", "kill", "type", "normal")
			require.NoError(t, err)
			awaitHangUps(t, toFirst)
		}, func() (*redisstore.Store, func()) {
			client := redis.NewClusterClient(&redis.ClusterOptions{Addrs: server.Addrs, Dialer: func(ctx context.Context, network, addr string) (net.Conn, error) {
				conn, err := (&tls.Dialer{Config: &tls.Config{RootCAs: ca.Pool}}).DialContext(ctx, network, fronts[addr])
				if err == nil && addr == server.Nodes[0].Addr {
					dialled <- conn
				}
				return conn, err
			}})
			return openRedis(t, client), func() {
				require.NoError(t, client.ForEachMaster(t.Context(), func(_ context.Context, node *redis.Client) error {
					fillPool(t, node)
					return nil
				}))
			}
		})
	}, testserver.Cluster)
}

// awaitHangUps waits until the kernel lists none of the connections as established.
func awaitHangUps(t *testing.T, conns []net.Conn) {
	require.NotEmpty(t, conns)
	require.Eventually(t, func() bool {
		table, err := os.ReadFile("/proc/self/net/tcp")
		return err == nil && !slices.ContainsFunc(conns, func(conn net.Conn) bool {
			const loopback, established = "0100007F", "01"
			local, remote := conn.LocalAddr().(*net.TCPAddr), conn.RemoteAddr().(*net.TCPAddr)
			return strings.Contains(string(table), fmt.Sprintf("%s:%04X %[1]s:%04[3]X %s", loopback, local.Port, remote.Port, established))
		})
	}, patience, 20*time.Millisecond)
}

func TestARightAnswerPassesAfterALoadBalancerForgetsTheConnections(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		ctx, proxy := t.Context(), testserver.NewProxy(t, server.Nodes[0])
		client := redis.NewClient(&redis.Options{Addr: proxy.Addr})
		manager, err := newManager(openRedis(t, client))
		require.NoError(t, err)
		id, solution, err := issue(ctx, manager)
		require.NoError(t, err)

		fillPool(t, client)
		proxy.Forget()
		require.NoError(t, manager.Verify(ctx, scope, id, solution))
		require.ErrorIs(t, manager.Verify(ctx, scope, id, solution), challenge.ErrNotFound)
	}, testserver.Redis)
}

func TestRedisFollowsItsNameToANewPrimary(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		old, successor := server.Nodes[0], testserver.New(t, testserver.Redis).Nodes[0]
		proxy := testserver.NewProxy(t, old)
		client := redis.NewClient(&redis.Options{Addr: proxy.Addr})
		s := openRedis(t, client)
		fillPool(t, client)
		_, err := old.Redis(t.Context(), "replicaof", "127.0.0.1", successor.Port())
		require.NoError(t, err)
		require.ErrorContains(t, s.Put(t.Context(), "key", nil, time.Hour), "connect to the primary")

		client = redis.NewClient(&redis.Options{Addr: proxy.Addr})
		s = openRedis(t, client)
		fillPool(t, client)
		proxy.Switch(successor)
		require.NoError(t, store.Probe(t.Context(), s))
	}, testserver.Redis)
}

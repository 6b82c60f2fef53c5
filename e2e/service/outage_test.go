package service

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

// crowd is visitors who come without end, and check every verdict.
type crowd struct {
	*server
	leave func()

	passes, failures atomic.Int64
	// lastFailure is when the latest request that failed began, in Unix nanoseconds.
	lastFailure atomic.Int64
	// spent holds the tokens that have passed.
	spent sync.Map
}

func startCrowd(s *server, visitors int) *crowd {
	s.client = &http.Client{Timeout: patience, Transport: &http.Transport{MaxIdleConnsPerHost: visitors}}
	ctx, cancel := context.WithCancel(s.t.Context())
	var running sync.WaitGroup
	c := &crowd{server: s, leave: func() { cancel(); running.Wait(); s.client.CloseIdleConnections() }}
	s.t.Cleanup(c.leave)
	for range visitors {
		running.Go(func() {
			for round := 0; ctx.Err() == nil; round++ {
				c.visit(round%4 == 0)
				time.Sleep(10 * time.Millisecond)
			}
		})
	}
	return c
}

// try returns the reply, or nil after a failure. A restart of Redis loses what is
// open, so a 404 is one too.
func (c *crowd) try(method, path, body string) (reply map[string]any) {
	began := time.Now().UnixNano()
	request, _ := http.NewRequest(method, c.url+path, strings.NewReader(body))
	response, err := c.client.Do(request)
	if err == nil {
		err = cmp.Or(json.NewDecoder(response.Body).Decode(&reply), response.Body.Close())
	}
	if assert.NoError(c.t, err) && response.StatusCode == http.StatusOK {
		return reply
	}
	c.failures.Add(1)
	for last := c.lastFailure.Load(); last < began && !c.lastFailure.CompareAndSwap(last, began); {
		last = c.lastFailure.Load()
	}
	return nil
}

// visit sends an answer again after a failure, and each token twice.
func (c *crowd) visit(wrongFirst bool) {
	id, ok := c.try("POST", "/challenges", "")["id"].(string)
	if !ok {
		return
	}
	solution, ok := c.try("GET", "/test/solution/"+id, "")["solution"].(string)
	if !ok {
		return
	}
	answer := func(response string) map[string]any {
		return c.try("POST", "/challenges/"+id+"/answer", fmt.Sprintf(`{"response": %q}`, response))
	}
	if wrongFirst {
		assert.NotEqual(c.t, true, answer("?")["passed"], "a wrong answer passed")
		return
	}
	verdict := answer(solution)
	if verdict == nil {
		verdict = answer(solution)
	}
	if verdict == nil || !assert.Equal(c.t, true, verdict["passed"], "a right answer was refused") {
		return
	}
	token := verdict["token"].(string)
	for range 2 {
		if c.try("POST", "/siteverify", verifyForm(token))["success"] == true {
			_, again := c.spent.LoadOrStore(token, [2]string{id, solution})
			assert.False(c.t, again, "a token passed twice")
			c.passes.Add(1)
		}
	}
}

func (c *crowd) await(count *atomic.Int64, more int64) {
	c.t.Helper()
	want := count.Load() + more
	require.Eventually(c.t, func() bool { return count.Load() >= want }, 2*patience, 10*time.Millisecond)
}

func (c *crowd) assertAllStaysSpent() {
	for token, visit := range c.spent.Range {
		id, solution := visit.([2]string)[0], visit.([2]string)[1]
		assert.Equal(c.t, false, c.verify(token.(string)).json["success"])
		assert.Equal(c.t, http.StatusNotFound, c.call("POST", "/challenges/"+id+"/answer", fmt.Sprintf(`{"response": %q}`, solution)).StatusCode)
	}
}

// These run one at a time, so that no other test's servers take the two seconds.
func TestUnderLoadAStoreRestartsAndNothingPassesTwice(t *testing.T) {
	const visitors, recovery = 8, 2 * time.Second
	for name, start := range map[string]func(*testing.T) (*testserver.Node, string){
		"redis over TLS": func(t *testing.T) (*testserver.Node, string) {
			ca := testserver.NewAuthority(t)
			node := testserver.NewTLSRedis(t, ca, "127.0.0.1", "")
			return node, "rediss://" + node.Addr + "?ssl_ca_certs=" + ca.File
		},
		"postgresql": func(t *testing.T) (*testserver.Node, string) {
			server := testserver.New(t, testserver.PostgreSQL)
			return server.Nodes[0], server.DSN
		},
		"pgbouncer": func(t *testing.T) (*testserver.Node, string) {
			pooler, target := testserver.NewPgBouncer(t, testserver.New(t, testserver.PostgreSQL))
			return pooler, target.DSN + "&pgbouncer=true"
		},
		"mariadb": func(t *testing.T) (*testserver.Node, string) {
			node := testserver.New(t, testserver.MariaDB).Nodes[0]
			return node, "mysql://root@" + node.Addr + "/captcha"
		},
	} {
		t.Run(name, func(t *testing.T) {
			node, store := start(t)
			c := startCrowd(serveShop(t, name, "--store", store, "--kinds", "classic"), visitors)
			c.await(&c.passes, 100)
			require.Zero(t, c.failures.Load())

			node.Kill()
			c.await(&c.failures, 5*visitors)
			require.NoError(t, node.Start())
			back := time.Now()
			time.Sleep(recovery)
			c.await(&c.passes, 200)
			c.leave()

			lastFailure := time.Unix(0, c.lastFailure.Load()).Sub(back)
			assert.Less(t, lastFailure, recovery)
			c.assertAllStaysSpent()
			t.Logf("%d passes, %d failed requests; the last began %v after the store was back", c.passes.Load(), c.failures.Load(), lastFailure.Round(time.Millisecond))
		})
	}
}

func TestAFloodOfHealthChecksLeavesTheStoreToVisitors(t *testing.T) {
	const callers, connectionsEach = 250, 12
	postgres := testserver.New(t, testserver.PostgreSQL)
	s := serveShop(t, "health", "--store", postgres.DSN, "--kinds", "tgc")
	postgres.Execute(t, "CREATE SEQUENCE probes",
		"CREATE FUNCTION probed() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''probes''); RETURN NULL; END'",
		"CREATE TRIGGER probed AFTER INSERT ON captcha_v1 FOR EACH ROW WHEN (position('probe:' IN NEW.id) = 1) EXECUTE FUNCTION probed()")
	flooder, c, began := s.client, startCrowd(s, 2), time.Now()
	var flood sync.WaitGroup
	for range callers {
		flood.Go(func() {
			for range connectionsEach {
				if response, err := flooder.Get(s.url + "/healthz"); assert.NoError(t, err) {
					assert.Equal(t, http.StatusOK, response.StatusCode)
					assert.NoError(t, response.Body.Close())
				}
			}
		})
	}
	flood.Wait()
	took := time.Since(began)
	c.await(&c.passes, 5)
	c.leave()
	assert.Zero(t, c.failures.Load())

	db, err := postgres.DB()
	require.NoError(t, err)
	defer func() { _ = db.Close() }()
	var probes int
	require.NoError(t, db.QueryRowContext(t.Context(), "SELECT nextval('probes') - 1").Scan(&probes))
	assert.Positive(t, probes)
	assert.LessOrEqual(t, probes, 1+int(took.Seconds()))
}

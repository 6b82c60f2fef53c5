package service

import (
	"net/http"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

func TestReplicasShareEachStore(t *testing.T) {
	for backend, around := range map[testserver.Backend][2]string{
		testserver.Redis:      {"redis://", "/0"},
		testserver.Sentinel:   {"redis+sentinel://", "?master_name=" + testserver.MasterName},
		testserver.Cluster:    {"redis+cluster://", ""},
		testserver.PostgreSQL: {"postgres://postgres@", "/postgres?sslmode=disable"},
		testserver.MariaDB:    {"mysql://root@", "/captcha"},
		testserver.SQLite:     {},
	} {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			url := "sqlite://" + filepath.Join(t.TempDir(), "captcha.db")
			if backend != testserver.SQLite {
				url = around[0] + testserver.New(t, backend).Addrs[0] + around[1]
			}
			a, b := serveShop(t, "a", "--store", url), serveShop(t, "b", "--store", url)
			id := a.issue()
			assert.Equal(t, a.call("GET", "/challenges/"+id+"/media", "").body, b.call("GET", "/challenges/"+id+"/media", "").body)
			token := b.pass(id)
			assert.Equal(t, true, a.verify(token).json["success"])
			assert.Equal(t, []any{"timeout-or-duplicate"}, b.verify(token).json["error-codes"])
			assert.Equal(t, http.StatusOK, b.call("GET", "/healthz", "").StatusCode)

			assertRetriesSpendNoUse(t, url)
		})
	}
}

// assertRetriesSpendNoUse sends each of three idempotency keys to two replicas at once.
func assertRetriesSpendNoUse(t *testing.T, url string) {
	a, b := serveShop(t, "c", "--store", url, "--token-uses", "3"), serveShop(t, "d", "--store", url, "--token-uses", "3")
	token := a.pass(a.issue())
	for _, key := range []string{"one", "two", "three"} {
		var callers sync.WaitGroup
		for _, replica := range slices.Repeat([]*server{a, b}, 3) {
			callers.Go(func() {
				assert.Equal(t, true, replica.call("POST", "/siteverify", verifyForm(token)+"&idempotency_key="+key).json["success"], key)
			})
		}
		callers.Wait()
	}
	assert.Equal(t, []any{"timeout-or-duplicate"}, b.verify(token).json["error-codes"])
}

func TestServiceOutlivesItsStore(t *testing.T) {
	t.Parallel()
	redis := testserver.New(t, testserver.Redis).Nodes[0]
	s := serveShop(t, "outage", "--store", "redis://"+redis.Addr)
	described, id, token := holdToOpenAPI(s), s.issue(), s.pass(s.issue())

	redis.Kill()
	described.expect(503, "GET", "/healthz", "")
	described.expect(503, "POST", "/challenges/"+id+"/answer", `{"response": "x"}`)
	described.expect(503, "GET", "/siteverify?"+verifyForm(token), "")

	require.NoError(t, redis.Start())
	s.awaitHealth()
	token = s.pass(s.issue())
	assert.Equal(t, true, s.verify(token).json["success"])
	_, logs := s.stop()
	assert.Contains(t, logs, "request failed")
	assert.NotContains(t, logs, id)
}

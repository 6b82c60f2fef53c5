package service

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

const storedIDLength = 22

// setUps are the flags of the two ways to run the service. This price never rises.
var setUps = map[string][]string{
	"fixed": {"--kinds", "classic"},
	"auto":  {"--auto", "--price", `{"steps": [{"units": 1}], "unit_hashes": 1000}`},
}

func (s *server) issueSealed() string {
	s.t.Helper()
	id := s.call("POST", "/challenges", `{"scope": "login", "sealed": true}`, "Origin", shopPage).text("id")
	require.Greater(s.t, len(id), storedIDLength)
	return id
}

func (s *server) awaitHealth() {
	s.t.Helper()
	for deadline := time.Now().Add(patience); s.call("GET", "/healthz", "").StatusCode != http.StatusOK; time.Sleep(50 * time.Millisecond) {
		require.True(s.t, time.Now().Before(deadline), "the service did not recover")
	}
}

func serveReplicas(t *testing.T, seed, store string, flags ...string) [2]*server {
	flags = append([]string{"--store", store}, flags...)
	return [2]*server{serveShop(t, seed+"-a", flags...), serveShop(t, seed+"-b", flags...)}
}

func TestOneOfManyRightAnswersToASealedChallengePasses(t *testing.T) {
	t.Parallel()
	for backend, urlFormat := range map[testserver.Backend]string{
		testserver.Redis:      "redis://%s",
		testserver.PostgreSQL: "postgres://postgres@%s/postgres?sslmode=disable",
		testserver.MariaDB:    "mysql://root@%s/captcha",
		testserver.SQLite:     "sqlite:%s",
	} {
		t.Run(string(backend), func(t *testing.T) {
			place := filepath.Join(t.TempDir(), "captcha.db")
			if backend != testserver.SQLite {
				place = testserver.New(t, backend).Addrs[0]
			}
			for name, flags := range setUps {
				replicas := serveReplicas(t, name, fmt.Sprintf(urlFormat, place), flags...)
				id := replicas[0].issueSealed()
				answer, start := replicas[0].rightAnswer(id), make(chan struct{})
				var passed, refused atomic.Int32
				var callers sync.WaitGroup
				for i := range 64 {
					callers.Go(func() {
						<-start
						if got := replicas[i%2].call("POST", "/challenges/"+id+"/answer", answer); got.json["passed"] == true {
							passed.Add(1)
							assert.Equal(t, true, replicas[1-i%2].verify(got.text("token")).json["success"])
						} else if got.text("reason") == "not_found" {
							refused.Add(1)
						}
					})
				}
				close(start)
				callers.Wait()
				assert.Equal(t, []int32{1, 63}, []int32{passed.Load(), refused.Load()}, name)
			}
		})
	}
}

func TestNoSealedAnswerPassesAgainAfterRedisRestarts(t *testing.T) {
	t.Parallel()
	for name, flags := range setUps {
		t.Run(name, func(t *testing.T) {
			redis := testserver.New(t, testserver.Redis).Nodes[0]
			replicas := serveReplicas(t, name, "redis://"+redis.Addr, flags...)
			spent := map[string]string{}
			passNewChallenges := func() {
				for i, issuer := range replicas {
					id, other := issuer.issueSealed(), replicas[1-i]
					spent[id] = issuer.rightAnswer(id)
					token := other.call("POST", "/challenges/"+id+"/answer", spent[id]).text("token")
					require.Equal(t, true, issuer.verify(token).json["success"])
				}
			}
			replayAll := func() {
				for id, answer := range spent {
					for _, replica := range replicas {
						assert.Equal(t, "not_found", replica.call("POST", "/challenges/"+id+"/answer", answer).text("reason"))
					}
				}
			}
			passNewChallenges()

			redis.Kill()
			require.NoError(t, redis.Start())
			replicas[0].awaitHealth()
			replicas[1].awaitHealth()
			passNewChallenges()
			replayAll()
		})
	}
}

func TestASealedChallengeIsIssuedWhileTheStoreIsDown(t *testing.T) {
	t.Parallel()
	for name, flags := range setUps {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			redis := testserver.New(t, testserver.Redis).Nodes[0]
			replicas := serveReplicas(t, name, "redis://"+redis.Addr+"?max_retries=-1", flags...)
			warm := replicas[0]
			reference := warm.verify(warm.pass(warm.issueSealed())).text("reference")

			redis.Kill()
			for _, replica := range replicas { // the second has no key yet
				c, id := holdToOpenAPI(replica), replica.issueSealed()
				c.expect(200, "GET", "/challenges/"+id+"/media", "")
				c.expect(503, "POST", "/challenges/"+id+"/answer", replica.rightAnswer(id))
			}
			if name == "auto" {
				assert.Equal(t, "unavailable", holdToOpenAPI(warm).expect(503, "POST", "/report", reportForm(reference, "good")).text("reason"))
				_, logs := warm.stop()
				assert.NotContains(t, logs, reference)
			}
		})
	}
}

func TestASeedGivesTheSameSolutionsSealedAsStored(t *testing.T) {
	t.Parallel()
	for name, flags := range setUps {
		run := func(request string) (solutions []string) {
			s := serveShop(t, "same", flags...)
			for range 3 {
				id := s.call("POST", "/challenges/"+s.call("POST", "/challenges", request).text("id")+"/renew", "").text("id")
				solutions = append(solutions, s.rightAnswer(id))
				s.pass(id)
			}
			return solutions
		}
		stored := run(`{}`)
		assert.Equal(t, stored, run(`{"sealed": true}`), name)
		assert.Equal(t, stored, run(`{"sealed": true}`), name)
	}
}

func TestAnAccountWithoutMarksGetsStoredChallengesAndOneWarning(t *testing.T) {
	t.Parallel()
	redis := testserver.New(t, testserver.Redis).Nodes[0]
	grant := func(rights string) {
		command := []any{"acl", "setuser", "old"}
		for right := range strings.FieldsSeq(rights) {
			command = append(command, right)
		}
		_, err := redis.Redis(t.Context(), command...)
		require.NoError(t, err)
	}
	grant("on >password ~captcha:* +set +get +getdel +eval +pttl +incrby")
	store := "redis://old:password@" + redis.Addr
	var rights string
	for name, flags := range setUps {
		s := serveShop(t, name, append([]string{"--store", store}, flags...)...)
		for range 2 {
			id := s.call("POST", "/challenges", `{"sealed": true}`).text("id")
			assert.Len(t, id, storedIDLength)
			assert.Equal(t, true, s.verify(s.pass(id)).json["success"])
		}
		_, logs := s.stop()
		require.Equal(t, 1, strings.Count(logs, "challenges are stored instead"), logs)
		_, rights, _ = strings.Cut(logs, `rights="`)
		rights, _, _ = strings.Cut(rights, `"`)
	}

	grant(rights)
	s := serveShop(t, "granted", "--store", store, "--unpaid-capacity", "4")
	s.pass(s.issueSealed())
	oldest := s.issue()
	for range 20 {
		s.issue()
	}
	assert.Equal(t, http.StatusNotFound, s.call("GET", "/challenges/"+oldest+"/media", "").StatusCode, "unpaid_capacity holds")
	_, logs := s.stop()
	assert.NotContains(t, logs, "cannot keep marks")
}

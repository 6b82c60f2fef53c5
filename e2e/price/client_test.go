package price

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/web"
)

var full = flag.Bool("full", false, "use the default amounts of work and a million addresses; it takes about 8 minutes")

// site is two replicas on one Redis, each behind a server on loopback. The test
// is their trusted proxy, so a client's address is only ever text in a header.
type site struct {
	t        *testing.T
	replicas []*web.Handler
	urls     []string
	turn     int
}

func newSite(t *testing.T, redis *testserver.Server, build func(challenge.Options, web.Options) *web.Handler) *site {
	s := &site{t: t}
	for range 2 {
		shared, connections, err := redis.Open(t.Context())
		require.NoError(t, err)
		t.Cleanup(func() { assert.NoError(t, connections.Close()) })
		// The limits only slow a client down, and change nothing that it pays.
		handler := build(challenge.Options{Store: shared, Namespace: t.Name()}, web.Options{
			TrustedProxies: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")},
			Limits:         web.Limits{Issue: challenge.Off, Answer: challenge.Off},
		})
		server := httptest.NewServer(handler)
		t.Cleanup(server.Close)
		s.replicas, s.urls = append(s.replicas, handler), append(s.urls, server.URL)
	}
	return s
}

func rising(manager challenge.Options, routes web.Options) *web.Handler {
	o := captcha.Options{Manager: manager, Web: routes, UnitHashes: 40}
	if *full {
		o.UnitHashes = 0
	}
	return challenge.Must(captcha.New(&o))
}

func fixed(manager challenge.Options, routes web.Options) *web.Handler {
	work := pow.Options{Hashes: 1600}
	if *full {
		work.Hashes = 0
	}
	manager.Kinds = []challenge.Kind{challenge.Must(classic.New(nil)), challenge.Must(pow.New(&work))}
	return challenge.Must(web.New(challenge.Must(challenge.NewManager(&manager)), &routes))
}

type reply struct {
	challenge.Challenge
	Token, Reason string
	Next          *reply
	scope         string
}

// hashes is the mean work of the challenge.
func (r reply) hashes() int {
	if r.Prompt.Work == nil {
		return 0
	}
	return len(r.Prompt.Work.Targets) * r.Prompt.Work.Bound / 2
}

// post goes to each replica in turn, under a new prefix every time.
func (s *site) post(addr, path string, body map[string]string) (r reply) {
	s.turn++
	url := fmt.Sprintf("%s/endpoint%d/%s", s.urls[s.turn%2], s.turn, path)
	request := challenge.Must(http.NewRequest("POST", url, bytes.NewReader(challenge.Must(json.Marshal(body)))))
	request.Header.Set("X-Forwarded-For", addr)
	response, err := http.DefaultClient.Do(request)
	require.NoError(s.t, err)
	require.NoError(s.t, errors.Join(json.NewDecoder(response.Body).Decode(&r), response.Body.Close()))
	return r
}

func (s *site) issue(addr, scope, kind string) reply {
	r := s.post(addr, "challenges", map[string]string{"scope": scope, "kind": kind})
	r.scope = scope
	return r
}

// pass does the work, gets any puzzle for nothing as a trained reader would, and
// returns the processor time of the work. The pass must be accepted.
func (s *site) pass(addr string, c reply) time.Duration {
	response, began := captchatest.Solution(s.t, s.replicas[0].Manager(), c.ID), processorTime()
	if work := c.Prompt.Work; work != nil {
		proof, err := pow.Solve(s.t.Context(), work)
		require.NoError(s.t, err)
		if _, answer, hasPuzzle := strings.Cut(response, ":"); hasPuzzle {
			proof += ":" + answer
		}
		response = proof
	}
	spent := processorTime() - began
	token := s.post(addr, "challenges/"+c.ID+"/answer", map[string]string{"response": response}).Token
	_, err := s.replicas[s.turn%2].Manager().Redeem(s.t.Context(), c.scope, token)
	require.NoError(s.t, err)
	s.turn++ // so that the next challenge comes from the other replica
	return spent
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

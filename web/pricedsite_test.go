package web_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// Documentation addresses. They are only ever written into requests that are served in memory.
const bot, stranger = "192.0.2.1", "203.0.113.9"

// countingStore counts the calls of Add, and fails them while it is down.
type countingStore struct {
	*store.Memory
	adds atomic.Int64
	down atomic.Bool
}

func (s *countingStore) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if s.adds.Add(1); s.down.Load() {
		return nil, errors.New("refused")
	}
	return s.Memory.Add(ctx, changes...)
}

// pricedSite is replicas of the recommended set-up, which take requests in turn.
type pricedSite struct {
	t        *testing.T
	clock    captchatest.Clock
	store    countingStore
	replicas []*web.Handler
	turn     int
	sealed   bool // what issue asks for
	events   []challenge.Event
	log      strings.Builder
}

type pricedReply struct {
	challenge.Challenge
	Kinds, Fallbacks []struct{ Name, Label string }
	Token, Reason    string
	Next             *pricedReply
}

func newPricedSite(t *testing.T, replicas int, change func(*captcha.Options)) *pricedSite {
	s := &pricedSite{t: t}
	s.store.Memory = challenge.Must(store.NewMemory(&store.MemoryOptions{Now: s.clock.Now}))
	o := captcha.Options{
		Store:   &s.store,
		Manager: challenge.Options{Now: s.clock.Now, Observer: func(e challenge.Event) { s.events = append(s.events, e) }},
		Web:     web.Options{Price: &web.Price{}, Logger: slog.New(slog.NewTextHandler(&s.log, nil))},
	}
	if change != nil {
		change(&o)
	}
	for range replicas {
		handler, err := captcha.New(&o)
		require.NoError(t, err)
		s.replicas = append(s.replicas, handler)
	}
	return s
}

func (s *pricedSite) replica() *web.Handler {
	s.turn++
	return s.replicas[s.turn%len(s.replicas)]
}

func from(addr string, r *http.Request) *http.Request {
	r.RemoteAddr = net.JoinHostPort(addr, "1")
	return r
}

func (s *pricedSite) post(addr, path, body string, headers ...string) (reply pricedReply) {
	w := serve(s.replica(), from(addr, newRequest("POST", "/"+path, body, headers...)))
	require.NoError(s.t, json.Unmarshal(w.Body.Bytes(), &reply))
	return reply
}

func (s *pricedSite) issue(addr, kind string) pricedReply {
	return s.post(addr, "challenges", fmt.Sprintf(`{"scope": "signup", "kind": %q, "sealed": %t}`, kind, s.sealed))
}

// draw returns the last of so many challenges.
func (s *pricedSite) draw(addr string, count int) (last pricedReply) {
	for range count {
		last = s.issue(addr, "")
	}
	return last
}

func (s *pricedSite) answer(addr, id, response string) pricedReply {
	return s.post(addr, "challenges/"+id+"/answer", fmt.Sprintf(`{"response": %q}`, response))
}

func (s *pricedSite) solution(id string) string {
	return captchatest.Solution(s.t, s.replicas[0].Manager(), id)
}

func (s *pricedSite) send(addr string, form url.Values) *httptest.ResponseRecorder {
	return serve(s.replica().Protect("signup", nil)(echo()), from(addr, formRequest(form, "Accept", "text/html")))
}

func (s *pricedSite) passes(addr string, c pricedReply) bool {
	return s.send(addr, url.Values{"captcha-token": {s.answer(addr, c.ID, s.solution(c.ID)).Token}}).Code == http.StatusOK
}

func (s *pricedSite) page(addr string) string {
	return string(s.replica().Widget(from(addr, newRequest("GET", "/", "")), "signup", nil))
}

// plainForm is the plain form of a new page, with the right answer.
func (s *pricedSite) plainForm(addr string) url.Values {
	id := regexp.MustCompile(`-id" value="(.*?)"`).FindStringSubmatch(s.page(addr))
	require.NotNil(s.t, id)
	return url.Values{"captcha-token-id": {id[1]}, "captcha-token-answer": {s.solution(id[1])}}
}

func (s *pricedSite) lastEvent() challenge.Event { return s.events[len(s.events)-1] }

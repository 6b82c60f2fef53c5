package price

import (
	"encoding/json"
	"fmt"
	"net/http/httptest"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/web"
)

const (
	passes = 50
	bot    = "192.0.2.1"
)

// trick gets the challenges that a client will pay for, one for each pass.
type trick func(s *site, pass int) reply

func tricks() map[string]trick {
	var hoard []reply
	return map[string]trick{
		"changing replica and endpoint": func(s *site, _ int) reply { return s.issue(bot, "signup", "") },
		"hoarding": func(s *site, pass int) reply {
			for len(hoard) < passes {
				hoard = append(hoard, s.issue(bot, "signup", ""))
			}
			return hoard[pass]
		},
		"renewing": func(s *site, pass int) reply {
			c := s.issue(bot, "signup", "")
			if pass == 0 {
				return c
			}
			c = s.post(bot, "challenges/"+c.ID+"/renew", nil)
			c.scope = "signup"
			return c
		},
		"answering wrongly": func(s *site, pass int) reply {
			c := s.issue(bot, "signup", "")
			if pass == 0 {
				return c
			}
			c = *s.post(bot, "challenges/"+c.ID+"/answer", map[string]string{"response": "0:0"}).Next
			c.scope = "signup"
			return c
		},
		"naming work alone":    func(s *site, _ int) reply { return s.issue(bot, "signup", "pow") },
		"naming another kind":  func(s *site, _ int) reply { return s.issue(bot, "signup", "audio+pow") },
		"naming another scope": func(s *site, pass int) reply { return s.issue(bot, fmt.Sprint("form", pass), "") },
		"moving within a /64":  func(s *site, pass int) reply { return s.issue(fmt.Sprintf("2001:db8::%x", pass+1), "signup", "") },
		"going through NAT64": func(s *site, pass int) reply {
			return s.issue([]string{bot, "64:ff9b::" + bot}[pass%2], "signup", "")
		},
		"claiming to have no WebAssembly": func(s *site, pass int) reply {
			if pass > 0 {
				if c := s.issue(bot, "signup", "classic"); c.ID != "" {
					return c
				}
			}
			return s.issue(bot, "signup", "")
		},
	}
}

func TestThe50thPassCosts15TimesTheFirst(t *testing.T) {
	redis := testserver.New(t, testserver.Redis)
	for name, next := range tricks() {
		t.Run(name, func(t *testing.T) {
			s, free := newSite(t, redis, rising), 0
			var hashes []int
			for pass := range passes {
				c := next(s, pass)
				if hashes = append(hashes, c.hashes()); c.hashes() == 0 {
					free++
				}
				if !*full { // TestWhatPassesCost does the full work once
					s.pass(bot, c)
				}
			}
			t.Logf("first %d hashes, 50th %d, %d passes without work", hashes[0], hashes[passes-1], free)
			assert.GreaterOrEqual(t, hashes[passes-1], 15*hashes[0])
			assert.LessOrEqual(t, free, 5)
		})
	}
}

func TestWhatPassesCost(t *testing.T) {
	redis := testserver.New(t, testserver.Redis)
	for _, setUp := range []struct {
		name, kind string
		build      func(challenge.Options, web.Options) *web.Handler
		rise       int
	}{{"fixed", "pow", fixed, 1}, {"rising", "", rising, 16}} {
		t.Run(setUp.name, func(t *testing.T) {
			s := newSite(t, redis, setUp.build)
			var hashes []int
			for ten := range passes / 10 {
				var seconds []float64
				sum := 0.0
				for range 10 {
					c := s.issue(bot, "signup", setUp.kind)
					spent := s.pass(bot, c).Seconds()
					hashes, seconds, sum = append(hashes, c.hashes()), append(seconds, spent), sum+spent
				}
				t.Logf("passes %d to %d: %d hashes, mean %.2f CPU seconds, each %.2f", 10*ten+1, 10*ten+10, hashes[10*ten], sum/10, seconds)
			}
			assert.Equal(t, setUp.rise*hashes[0], hashes[passes-1])
		})
	}
}

func TestAFloodOfAddresses(t *testing.T) {
	addresses, capacity := 12_000, 1000
	if *full {
		addresses, capacity = 1_000_000, 0
	}
	memory := challenge.Must(store.NewMemory(&store.MemoryOptions{Capacity: capacity}))
	handler := rising(challenge.Options{Store: memory}, web.Options{})
	issue := func(addr string) (c challenge.Challenge) { // in memory: nothing is sent
		request, reply := httptest.NewRequest("POST", "/challenges", nil), httptest.NewRecorder()
		request.RemoteAddr = addr
		handler.ServeHTTP(reply, request)
		require.NoError(t, json.Unmarshal(reply.Body.Bytes(), &c))
		return c
	}
	for i := range addresses {
		issue(fmt.Sprintf("[3fff:%x:%x::1]:1", i>>16, i&0xffff))
		if (i+1)%(addresses/4) == 0 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			t.Logf("%d addresses: %d MB, with %d challenges live", i+1, stats.HeapAlloc/1e6, memory.Len())
			assert.Less(t, stats.HeapAlloc, uint64(300e6))
		}
	}
	assert.Equal(t, challenge.Price{Step: 1, Units: 1}, issue("203.0.113.9:1").Price, "none of it was paid for")
}

package login

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/web"
)

// site is two replicas on one Redis, each behind a server on loopback. The test
// is their trusted proxy, so a client's address is only ever text in a header.
type site struct {
	t      *testing.T
	urls   []string
	judged atomic.Int32 // wrong passwords
	// checking is called while a wrong password is being judged.
	checking func()
}

func newSite(t *testing.T) *site {
	s, server := &site{t: t}, testserver.New(t, testserver.Redis)
	for range 2 {
		shared, connections, err := server.Open(t.Context())
		require.NoError(t, err)
		t.Cleanup(func() { assert.NoError(t, connections.Close()) })
		guard := challenge.Must(captcha.New(&captcha.Options{Store: shared, TrustedProxies: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}}))
		replica := httptest.NewServer(challenge.Must(guard.Login(&web.LoginOptions{
			Password: func(_ *http.Request, _, password string) (bool, error) {
				if password != "right" {
					s.judged.Add(1)
					s.checking()
				}
				return password == "right", nil
			},
			Welcome: func(http.ResponseWriter, *http.Request, string) {},
		})))
		t.Cleanup(replica.Close)
		s.urls = append(s.urls, replica.URL)
	}
	return s
}

func (s *site) post(replica int, addr, user, password string, cookies ...*http.Cookie) (int, []*http.Cookie) {
	form := url.Values{"user": {user}, "password": {password}}
	request := challenge.Must(http.NewRequest("POST", s.urls[replica%2], strings.NewReader(form.Encode())))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.Header.Set("X-Forwarded-For", addr)
	for _, cookie := range cookies {
		request.AddCookie(cookie)
	}
	response, err := http.DefaultClient.Do(request)
	if !assert.NoError(s.t, err) {
		return 0, nil
	}
	assert.NoError(s.t, response.Body.Close())
	return response.StatusCode, response.Cookies()
}

func TestTwoReplicasJudgeThreeOf64Guesses(t *testing.T) {
	s := newSite(t)
	for round := range 3 {
		user := fmt.Sprint("user", round)
		_, cookies := s.post(0, "192.0.2.1", user, "right")
		s.judged.Store(0)
		s.checking = func() { // so the owner comes while guesses are under way
			byCookie, _ := s.post(1, "198.51.100.1", user, "right", cookies...)
			byAddress, _ := s.post(1, "192.0.2.1", user, "right")
			assert.Equal(t, [2]int{http.StatusOK, http.StatusOK}, [2]int{byCookie, byAddress})
		}
		var statuses [64]int
		var wg sync.WaitGroup
		for bot := range statuses {
			wg.Go(func() { statuses[bot], _ = s.post(bot, fmt.Sprint("203.0.113.", bot+1), user, "guess") })
		}
		wg.Wait()
		counts := map[int]int{}
		for _, status := range statuses {
			counts[status]++
		}
		assert.Equal(t, map[int]int{http.StatusUnauthorized: 3, http.StatusForbidden: 61}, counts)
		assert.EqualValues(t, 3, s.judged.Load())
	}
}

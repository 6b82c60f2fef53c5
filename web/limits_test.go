package web_test

import (
	"fmt"
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/state/hooks"
	"github.com/captcha/captcha/web"
)

func TestEachActionHasItsOwnLimit(t *testing.T) {
	f := newFixture(t, &web.Options{Limits: web.Limits{Issue: 2, Media: 3, Answer: 4}})
	for _, test := range []struct {
		method, path, wait string
		allowed            int
	}{
		{"POST", "/challenges", "30", 2},
		{"POST", "/challenges/x/renew", "30", 0},
		{"GET", "/challenges/x/media", "20", 3},
		{"POST", "/challenges/x/answer", "15", 4},
	} {
		for range test.allowed {
			assert.NotEqual(t, 429, serve(f, newRequest(test.method, test.path, "")).Code)
		}
		w := serve(f, newRequest(test.method, test.path, ""))
		assertProblem(t, w, 429, "rate_limited")
		assert.Equal(t, test.wait, w.Header().Get("Retry-After"))
	}
	assert.Equal(t, http.StatusOK, serve(f, newRequest("GET", "/widget.js", "")).Code)
	assert.Contains(t, f.widget("signup", nil), "Try again in 30 s.")

	token := f.token("signup")
	guarded := f.Protect("signup", http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		assert.ErrorIs(t, web.Refusal(r), web.ErrRateLimited)
	}))(echo())
	w := serve(guarded, newRequest("POST", "/", "", "Captcha-Token", token))
	assert.Equal(t, 429, w.Code)
	assert.Equal(t, "15", w.Header().Get("Retry-After"))
	f.clock.Advance(15 * time.Second)
	assert.Equal(t, http.StatusOK, serve(guarded, newRequest("POST", "/", "", "Captcha-Token", token)).Code, "the token was not spent")
}

func TestDefaultsServeAnOfficeAndLimitsCanBeOff(t *testing.T) {
	office, open := newFixture(t, nil), newFixture(t, &web.Options{Limits: web.Limits{Issue: -1}})
	hooks.Of(office.manager).UnderTest.Store(false) // or the defaults would be lifted
	hooks.Of(open.manager).UnderTest.Store(false)
	for range 60 {
		assert.Contains(t, office.widget("signup", nil), "Attempts left")
		c := office.post("challenges", `{"scope": "signup"}`)
		assert.Equal(t, http.StatusOK, serve(office, newRequest("GET", "/"+c.Media, "")).Code)
		r := newRequest("POST", "/", "", "Captcha-Token", office.answer(c.ID, office.solution(c.ID)).Token)
		assert.Equal(t, http.StatusOK, serve(office.Protect("signup", nil)(echo()), r).Code)
	}
	for range 400 {
		open.post("challenges", "")
	}
}

func TestClientsAreAddressesOrIPv6Networks(t *testing.T) {
	f := newFixture(t, &web.Options{Limits: web.Limits{Issue: 1}})
	for _, test := range []struct {
		peer   string
		status int
	}{
		{"192.0.2.1:1", 200}, {"192.0.2.1:2", 429}, {"[::ffff:192.0.2.1]:3", 429}, {"192.0.2.2:1", 200},
		{"[2001:db8:0:1::1]:1", 200}, {"[2001:db8:0:1:ffff::2]:1", 429}, {"[2001:db8:0:2::1]:1", 200},
	} {
		r := newRequest("POST", "/challenges", "", "X-Forwarded-For", "198.51.100.7")
		r.RemoteAddr = test.peer
		assert.Equal(t, test.status, serve(f, r).Code, test.peer)
	}
}

func TestAnIPv6NetworkIsLimitedAsAWhole(t *testing.T) {
	for _, shared := range []bool{false, true} {
		options := &web.Options{Limits: web.Limits{Issue: 2, Shared: shared}}
		manager := captchatest.NewManager(t, &challenge.Options{Kinds: toys(), Now: new(captchatest.Clock).Now})
		replicas := []http.Handler{challenge.Must(web.New(manager, options))}
		if shared {
			replicas = append(replicas, challenge.Must(web.New(manager, options)))
		}
		served := func(requests int, peer func(i int) string) (n int) {
			for i := range requests {
				r := newRequest("POST", "/challenges", "")
				r.RemoteAddr = peer(i)
				if serve(replicas[i%len(replicas)], r).Code == http.StatusOK {
					n++
				}
			}
			return n
		}
		assert.Equal(t, 2, served(100, func(int) string { return "[2001:db8:1::1]:1" }))
		assert.Equal(t, 18, served(1000, func(i int) string { return fmt.Sprintf("[2001:db8:1:%x::1]:1", i+1) }), "one client spent only its own share")
		assert.Equal(t, 2, served(2, func(int) string { return "[2001:db8:2::1]:1" }))
		assert.Equal(t, 100, served(100, func(i int) string { return fmt.Sprintf("192.0.2.%d:1", i) }))
		assert.Equal(t, 100, served(100, func(i int) string { return fmt.Sprintf("[64:ff9b::198.51.100.%d]:1", i) }), "behind NAT64")
	}
}

func behindProxies(t testing.TB, header string) *fixture {
	return newFixture(t, &web.Options{ProxyHeader: header, TrustedProxies: []netip.Prefix{
		netip.MustParsePrefix("203.0.113.0/24"), netip.MustParsePrefix("127.0.0.1/32"),
	}})
}

func TestForwardedAddressesCountOnlyFromTrustedProxies(t *testing.T) {
	const xff, proxy = "X-Forwarded-For", "203.0.113.1:9"
	for _, test := range []struct {
		header, peer string
		lines        []string
		want         string
	}{
		{xff, "192.0.2.1:9", []string{"198.51.100.7"}, "192.0.2.1"},
		{xff, "192.0.2.1", nil, "192.0.2.1"},
		{xff, proxy, nil, "203.0.113.1"},
		{xff, proxy, []string{"192.0.2.66, 198.51.100.7, 203.0.113.2"}, "198.51.100.7"},
		{xff, proxy, []string{"192.0.2.66", "198.51.100.7:4711"}, "198.51.100.7"},
		{xff, proxy, []string{"192.0.2.66, unknown"}, "203.0.113.1"},
		{xff, "@", []string{"2001:db8::1"}, "2001:db8::1"},
		{"X-Real-IP", proxy, []string{"198.51.100.7"}, "198.51.100.7"},
		{"Forwarded", proxy, []string{`for=192.0.2.66, proto=https;For="[2001:db8::1]:4711";by=x`}, "2001:db8::1"},
		{"Forwarded", proxy, []string{`for=192.0.2.66, for=_hidden`}, "203.0.113.1"},
		{"Forwarded", proxy, []string{`for=192.0.2.1;host="a,for=198.51.100.7"`}, "192.0.2.1"},
		{"Forwarded", proxy, []string{`host="a;for=198.51.100.7;";for=192.0.2.1`}, "192.0.2.1"},
		{"Forwarded", proxy, []string{`for=192.0.2.1;host="a\",for=198.51.100.7;x=\\"`}, "192.0.2.1"},
		{"Forwarded", proxy, []string{`for="198.51.100.7`, `for="192.0.2.\1";host="a"`}, "192.0.2.1"},
		{"Forwarded", proxy, []string{`for=192.0.2.1;for=198.51.100.7`}, "203.0.113.1"},
		{"Forwarded", proxy, []string{`for=198.51.100.7"`}, "203.0.113.1"},
	} {
		r := newRequest("GET", "/", "", "True-Client-IP", "192.0.2.99")
		r.RemoteAddr, r.Header[http.CanonicalHeaderKey(test.header)] = test.peer, test.lines
		assert.Equal(t, test.want, behindProxies(t, test.header).ClientAddr(r).String(), test)
	}
}

func FuzzAClientCannotChooseItsAddress(f *testing.F) {
	f.Add(`for="192.0.2.66`)
	f.Add("203.0.113.5,,")
	f.Add(`\",for=192.0.2.66;x=\`)
	handlers := map[string]*fixture{"X-Forwarded-For": behindProxies(f, ""), "Forwarded": behindProxies(f, "Forwarded")}
	f.Fuzz(func(t *testing.T, claimed string) {
		for header, appended := range map[string]string{"X-Forwarded-For": ", 198.51.100.7", "Forwarded": ", for=198.51.100.7"} {
			r := newRequest("GET", "/", "", header, claimed+appended)
			r.RemoteAddr = "203.0.113.1:9"
			assert.Equal(t, "198.51.100.7", handlers[header].ClientAddr(r).String())
			r.Header.Set(header, claimed)
			assert.True(t, handlers[header].ClientAddr(r).IsValid())
		}
		host := `host="` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(claimed) + `"`
		for _, element := range []string{"for=198.51.100.7;" + host, host + ";for=198.51.100.7"} {
			r := newRequest("GET", "/", "", "Forwarded", claimed+","+element)
			r.RemoteAddr = "203.0.113.1:9"
			assert.Equal(t, "198.51.100.7", handlers["Forwarded"].ClientAddr(r).String())
		}
	})
}

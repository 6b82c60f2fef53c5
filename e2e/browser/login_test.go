package browser

import (
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
)

// guessAtOnce sends the example 64 wrong passwords from as many loopback
// addresses, and returns how many it judged.
func guessAtOnce(t *testing.T, site, user string) int {
	var judged atomic.Int32
	var wg sync.WaitGroup
	for bot := range byte(64) {
		wg.Go(func() {
			dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.IPv4(127, 0, 1, bot+1)}}
			client := http.Client{Transport: &http.Transport{DialContext: dialer.DialContext, DisableKeepAlives: true}}
			reply, err := client.PostForm(strings.Replace(site, "site.test", "127.0.0.1", 1)+"/login", url.Values{"user": {user}, "password": {"guess"}})
			if !assert.NoError(t, err) || !assert.NoError(t, reply.Body.Close()) {
				return
			}
			if reply.StatusCode == http.StatusUnauthorized {
				judged.Add(1)
			} else {
				assert.Equal(t, http.StatusForbidden, reply.StatusCode)
			}
		})
	}
	wg.Wait()
	return int(judged.Load())
}

func TestLoginExample(t *testing.T) {
	b := newTab(t)
	site := startExample(t, "login", "-password", "sesame")
	isChallenged := func() bool { return evaluate[bool](b, "!!document.querySelector('captcha-widget')") }
	send := func(password string) {
		b.run("document.querySelector('[name=user]').value = 'demo'; window.old = true")
		b.click("[name=password]")
		b.press(password + "\r")
		b.await("!window.old && document.readyState === 'complete'")
	}
	assertWelcome := func() { t.Helper(); assert.Equal(t, "Welcome, demo.", strings.TrimSpace(b.text("body"))) }
	// With this header the example takes the browser's address for a proxy's, so only the cookie can vouch for it.
	b.succeed(chromedp.Call(b.ctx, network.SetExtraHTTPHeaders, network.SetExtraHTTPHeadersParams{Headers: network.Headers{"X-Forwarded-For": "192.0.2.1"}}))

	b.visit(site)
	assert.False(t, isChallenged())
	send("sesame")
	assertWelcome()
	assert.Empty(t, evaluate[string](b, "document.cookie.match(/captcha-device/)?.[0] ?? ''"), "scripts cannot read the cookie")

	assert.Equal(t, 3, guessAtOnce(t, site, "demo"))
	b.visit(site)
	send("typo")
	assert.Contains(t, b.text("[role=alert]"), "is wrong")
	assert.False(t, isChallenged())
	send("sesame")
	assertWelcome()

	// On a new machine the owner meets the challenge, and is not locked out.
	b.succeed(chromedp.Call(b.ctx, network.DeleteCookies, network.DeleteCookiesParams{Name: "captcha-device", URL: site}))
	b.visit(site)
	send("sesame")
	assert.True(t, isChallenged())
	b.screenshot("login-challenge")
	send("sesame")
	assertWelcome()
}

// Package demotest holds every example's router to the same behaviour.
package demotest

import (
	"encoding/json"
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/vro"
	"github.com/captcha/captcha/web"
)

// Check does what a browser would, with cookies and gzip: it shows the form, fetches
// what that links to, and posts it with a pass, with a spent one, and by the retry page.
func Check(t *testing.T, newRouter func(*web.Handler) http.Handler) {
	manager := captchatest.NewManager(t, &challenge.Options{Kinds: []challenge.Kind{challenge.Must(vro.New(nil))}})
	guard := challenge.Must(web.New(manager, nil))
	server := httptest.NewServer(newRouter(guard))
	defer server.Close()
	client := &http.Client{Jar: challenge.Must(cookiejar.New(nil))}
	call := func(method, path, body string, headers map[string]string, status int) string {
		r := challenge.Must(http.NewRequest(method, server.URL+path, strings.NewReader(body)))
		r.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "Origin": {server.URL}, "Accept": {"text/html"}}
		for name, value := range headers {
			r.Header.Set(name, value)
		}
		reply, err := client.Do(r)
		require.NoError(t, err)
		text, err := io.ReadAll(reply.Body)
		require.NoError(t, err)
		require.NoError(t, reply.Body.Close())
		assert.Equal(t, status, reply.StatusCode, "%s %s", method, path)
		return string(text)
	}

	page := call("GET", "/", "", nil, http.StatusOK)
	links := regexp.MustCompile(`(?:src|href)="(.*?)"`).FindAllStringSubmatch(page, -1)
	require.Len(t, links, 3, "the script, the styles and the picture")
	for _, link := range append(links, []string{"", "/captcha/worker.js"}) {
		direct := httptest.NewRecorder()
		guard.ServeHTTP(direct, httptest.NewRequest("GET", link[1], nil))
		assert.True(t, direct.Body.String() == call("GET", link[1], "", nil, http.StatusOK), "%s arrives as it left", link[1])
	}
	var headers map[string]string
	if attribute := regexp.MustCompile(` headers="(.*?)"`).FindStringSubmatch(page); attribute != nil {
		require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(attribute[1])), &headers))
	}
	call("POST", "/captcha/challenges", "", headers, http.StatusOK)

	form := hiddenFields(page) + "&name=visitor"
	passing := form + "&captcha-token=" + captchatest.Token(t, manager, "signup")
	assert.Equal(t, "Welcome, visitor", call("POST", "/signup", passing, nil, http.StatusOK))
	assert.NotContains(t, call("POST", "/signup", passing, nil, http.StatusForbidden), "Welcome")

	retry := call("POST", "/signup", form, nil, http.StatusForbidden)
	assert.NotContains(t, retry, `"visitor"`)
	passing = hiddenFields(retry) + "&captcha-token=" + captchatest.Token(t, manager, "signup")
	assert.Equal(t, "Welcome, visitor", call("POST", "/signup", passing, nil, http.StatusOK))
}

// hiddenFields encodes them in the page's order.
func hiddenFields(page string) string {
	var pairs []string
	for _, field := range regexp.MustCompile(`type="hidden" name="(.*?)" value="(.*?)"`).FindAllStringSubmatch(page, -1) {
		pairs = append(pairs, url.QueryEscape(field[1])+"="+url.QueryEscape(html.UnescapeString(field[2])))
	}
	return strings.Join(pairs, "&")
}

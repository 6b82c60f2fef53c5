package web_test

import (
	"context"
	"encoding/json"
	"html"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

func asPage(form url.Values, headers ...string) *http.Request {
	return formRequest(form, append(headers, "Accept", "text/html")...)
}

// resend is what a browser sends from a page: its hidden fields in their order, and then more.
func resend(path, page, more string) *http.Request {
	var body string
	for _, field := range regexp.MustCompile(`type="hidden" name="(.*?)" value="(.*?)"`).FindAllStringSubmatch(page, -1) {
		body += field[1] + "=" + url.QueryEscape(html.UnescapeString(field[2])) + "&"
	}
	return newRequest("POST", path, body+more, "Accept", "text/html", "Content-Type", "application/x-www-form-urlencoded")
}

func TestTheRetryPageKeepsAFormAndShowsNoneOfIt(t *testing.T) {
	f := newFixture(t, &web.Options{Scope: func(r *http.Request, asked string) (string, error) {
		return asked + r.PostFormValue("team"), nil
	}})
	form := url.Values{"password": {"hunter2"}, "pin": {"hunter3", "Latin-1 \xe9"}, "team": {"-red"}, "csrf_token": {`"><b>`}}
	var got url.Values
	guarded := f.Protect("signup", nil)(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		require.NoError(t, r.ParseForm())
		got = r.PostForm
	}))
	for _, isParsedEarlier := range []bool{false, true} {
		w := serve(guarded, asPage(form))
		assert.Equal(t, http.StatusForbidden, w.Code)
		assert.Equal(t, "no-store", w.Header().Get("Cache-Control"))
		page := serve(guarded, resend("/signup", w.Body.String(), "captcha-token-answer=wrong")).Body.String()
		assert.Contains(t, page, "That was not right")
		assert.NotContains(t, w.Body.String()+page, "hunter")
		assert.Contains(t, page, `name="csrf_token" value="&#34;&gt;&lt;b&gt;"`)

		r := resend("/signup", page, "password=changed&extra=1&captcha-token="+f.token("signup-red"))
		if isParsedEarlier {
			require.NoError(t, r.ParseForm())
		}
		require.Equal(t, http.StatusOK, serve(guarded, r).Code)
		for name := range got {
			if strings.HasPrefix(name, "captcha-token") {
				delete(got, name)
			}
		}
		assert.Equal(t, form, got)
	}
}

func TestAKeptFormOpensOnceInTimeAndWhereItWasRefused(t *testing.T) {
	var fault error
	f := newFixture(t, &web.Options{OnError: func(_ context.Context, err error) { fault = err }})
	guarded := f.Protect("signup", nil)(echo())
	refuse := func() string { return serve(guarded, asPage(url.Values{"name": {"kept"}})).Body.String() }
	send := func(path, page string) int {
		return serve(guarded, resend(path, page, "captcha-token="+f.token("signup"))).Code
	}

	page := refuse()
	assert.Equal(t, http.StatusOK, send("/signup", page))
	assert.Equal(t, http.StatusForbidden, send("/signup", page))
	assert.Equal(t, http.StatusForbidden, send("/elsewhere", refuse()))
	for _, damage := range []string{"$1", "${1}!$2", "$1${2}AAAA"} {
		assert.Equal(t, http.StatusForbidden, send("/signup", regexp.MustCompile(`(-kept" value=")([^"]*)`).ReplaceAllString(refuse(), damage)))
	}
	page = refuse()
	f.clock.Advance(time.Hour)
	assert.Equal(t, http.StatusForbidden, send("/signup", page))

	f.store.down.Store(true)
	assert.NotContains(t, refuse(), "<form")
	assert.ErrorIs(t, fault, challenge.ErrStore)
}

func TestTheRetryPageCarriesOnlyFormsOfItsOwnSite(t *testing.T) {
	guarded := newFixture(t, nil).Protect("signup", nil)(echo())
	form := url.Values{"name": {"two"}, "captcha-token": {"stale"}}
	assert.Contains(t, serve(guarded, asPage(form, "Sec-Fetch-Site", "same-origin")).Body.String(), "<form")
	for _, r := range []*http.Request{
		asPage(form, "Sec-Fetch-Site", "cross-site"),
		asPage(form, "Origin", "https://elsewhere.test"),
		newRequest("POST", "/", parts("name", "two"), "Accept", "text/html", "Content-Type", multipartType),
	} {
		page := serve(guarded, r).Body.String()
		assert.Contains(t, page, "Go back")
		assert.NotContains(t, page, "<form")
	}
}

func TestASpentProofIsNeitherLateNorSentAgain(t *testing.T) {
	f := newFixture(t, nil)
	guarded := f.Protect("signup", nil)(echo())
	token, plain := f.token("signup"), f.widget("signup", nil)
	answer := "captcha-token-answer=" + url.QueryEscape(captchatest.Solution(t, f.manager, plainID(t, plain)))
	for _, request := range []func() *http.Request{
		func() *http.Request { return asPage(url.Values{"captcha-token": {token}}) },
		func() *http.Request { return resend("/signup", plain, answer) },
	} {
		require.Equal(t, http.StatusOK, serve(guarded, request()).Code)
		page := serve(guarded, request()).Body.String()
		assert.Contains(t, page, "This check was used already.")
		assert.NotRegexp(t, "<form|Time ran out|send it again", page)
	}

	slow := f.widget("signup", nil)
	f.clock.Advance(time.Hour)
	assert.Regexp(t, "(?s)<form.*Time ran out", serve(guarded, resend("/signup", slow, answer)).Body.String(), "a slow writer keeps the text")
}

func TestATokenInTheURLIsExplained(t *testing.T) {
	f := newFixture(t, nil)
	guarded, path := f.Protect("signup", nil)(echo()), "/?q=1&captcha-token="+f.token("signup")
	assert.Contains(t, assertProblem(t, serve(guarded, newRequest("GET", path, "")), 403, "empty").Detail, "send the form by POST")
	assert.Contains(t, serve(guarded, newRequest("GET", path, "", "Accept", "text/html")).Body.String(), "send the form by POST")
}

func TestOpensAKeptFormOfVersion1(t *testing.T) {
	var kept struct {
		Path, Field, Form, Key string
		Value                  []byte
	}
	require.NoError(t, json.Unmarshal(challenge.Must(os.ReadFile("testdata/kept-v1.json")), &kept))
	f := newFixture(t, nil)
	require.NoError(t, f.store.Put(t.Context(), kept.Key, kept.Value, time.Hour))
	token := "captcha-token=" + f.token("signup")
	w := serve(f.Protect("signup", nil)(echo()), resend(kept.Path, "", "captcha-token-kept="+kept.Field+"&"+token))
	assert.Equal(t, token+"&"+kept.Form, w.Body.String())
}

func TestADeniedNetworkIsToldSoAndOfferedNoChallenge(t *testing.T) {
	s := newPricedSite(t, 1, func(o *captcha.Options) {
		o.Web.Price.Rules = []web.Rule{{Prefix: netip.MustParsePrefix(bot + "/32"), Deny: true}}
	})
	refused := s.send(bot, s.plainForm(stranger))
	assert.Equal(t, http.StatusForbidden, refused.Code)
	assert.NotRegexp(t, "<form|<captcha-widget|send it again", refused.Body.String())
	for _, page := range []string{s.page(bot), refused.Body.String()} {
		assert.Contains(t, page, "This site does not accept requests from your network.")
		assert.NotContains(t, page, "captcha-token-id")
	}
}

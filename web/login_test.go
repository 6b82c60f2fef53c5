package web_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// loginSite has the one user ann, whose password is "right".
type loginSite struct {
	*fixture
	logins   *web.Login
	checked  []string // the names whose passwords were looked at
	reported []error
	bots     int
}

func newLoginSite(t *testing.T, withForm bool, proxies ...netip.Prefix) *loginSite {
	s := new(loginSite)
	s.fixture = newFixture(t, &web.Options{
		TrustedProxies: proxies, Logger: slog.New(slog.DiscardHandler),
		OnError: func(_ context.Context, err error) { s.reported = append(s.reported, err) },
	})
	o := web.LoginOptions{
		Policy: login.Options{Store: flakyCounter{&s.store, s.store.Store.(store.Counter)}},
		Password: func(_ *http.Request, user, password string) (bool, error) {
			switch s.checked = append(s.checked, user); password {
			case "panic":
				panic(http.ErrAbortHandler)
			case "outage":
				return true, errors.New("the directory is down")
			}
			return user == "ann" && password == "right", nil
		},
		Welcome: func(w http.ResponseWriter, r *http.Request, user string) {
			_, _ = fmt.Fprint(w, "welcome ", user, r.PostFormValue("next"))
		},
	}
	if withForm {
		o.Form = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_, _ = fmt.Fprintf(w, "wrong: %t%s", errors.Is(web.Refusal(r), web.ErrPassword), s.logins.Widget(r, &web.WidgetOptions{Kind: "picture"}))
		})
	}
	s.logins = challenge.Must(s.Login(&o))
	return s
}

// flakyCounter lets the store of a fixture count.
type flakyCounter struct {
	store.Store
	store.Counter
}

func credentials(user, password string, more ...string) url.Values {
	form := url.Values{"user": {user}, "password": {password}}
	for i := 0; i < len(more); i += 2 {
		form.Set(more[i], more[i+1])
	}
	return form
}

// send comes from a new address every time.
func (s *loginSite) send(r *http.Request) *httptest.ResponseRecorder {
	s.bots++
	r.RemoteAddr = fmt.Sprintf("10.0.%d.1:1", s.bots)
	return serve(s.logins, r)
}

func (s *loginSite) try(user, password string, headers ...string) *httptest.ResponseRecorder {
	return s.send(formRequest(credentials(user, password), headers...))
}

func (s *loginSite) useUpStrangers(user string) {
	for range 3 {
		require.Equal(s.t, http.StatusUnauthorized, s.try(user, "guess").Code)
	}
}

func hiddenField(t *testing.T, w *httptest.ResponseRecorder, name string) string {
	match := regexp.MustCompile(`name="` + name + `" value="([^"]*)"`).FindStringSubmatch(w.Body.String())
	require.NotNil(t, match, w.Body.String())
	return html.UnescapeString(match[1])
}

func TestLoginChallengesBeforeItLooksAtThePassword(t *testing.T) {
	s := newLoginSite(t, false)
	for _, user := range []string{"ann", "nobody"} {
		for range 3 {
			assertProblem(t, s.try(user, "guess"), http.StatusUnauthorized, "wrong_password")
		}
		assertProblem(t, s.try(user, "right"), http.StatusForbidden, "empty")
	}
	assertProblem(t, s.try("ann", "right", "Captcha-Token", s.token("signup")), http.StatusForbidden, "scope")
	assert.Len(t, s.checked, 6)

	token := s.token("login")
	assertProblem(t, s.try("ann", "guess", "Captcha-Token", token), http.StatusUnauthorized, "wrong_password")
	assertProblem(t, s.try("ann", "right", "Captcha-Token", token), http.StatusForbidden, "not_found")
	assert.Equal(t, "welcome ann/home", s.send(formRequest(credentials("ann", "right", "captcha-token", s.token("login"), "next", "/home"))).Body.String())
}

func TestLoginKnowsABrowserByItsCookie(t *testing.T) {
	s := newLoginSite(t, false)
	assert.Empty(t, s.try("ann", "guess").Result().Cookies())
	assert.Regexp(t, "; Secure", s.try("ann", "right", "Origin", "https://example.com").Header().Get("Set-Cookie"))
	set := s.try("ann", "right").Header().Get("Set-Cookie")
	assert.Regexp(t, `^captcha-device=[\w-]{32}; Path=/; Max-Age=2592000; HttpOnly; SameSite=Lax$`, set)
	cookie, _, _ := strings.Cut(set, ";")
	s.try("ann", "guess")
	s.try("ann", "guess")
	require.Equal(t, http.StatusForbidden, s.try("ann", "right").Code)
	assert.Equal(t, http.StatusOK, s.try("ann", "right", "Cookie", cookie).Code)
	require.NoError(t, s.logins.Forget(t.Context(), "ann"))
	assert.Equal(t, http.StatusForbidden, s.try("ann", "right", "Cookie", cookie).Code)
}

func TestLoginKnowsAClientsAddressAndNeverAProxys(t *testing.T) {
	proxy := netip.MustParsePrefix("192.0.2.1/32") // the peer of every recorded request
	for name, c := range map[string]struct {
		proxies []netip.Prefix
		headers []string
		want    int
	}{
		"direct":                         {nil, nil, http.StatusOK},
		"a trusted proxy":                {[]netip.Prefix{proxy}, []string{"X-Forwarded-For", "203.0.113.1"}, http.StatusOK},
		"a proxy that is not listed":     {nil, []string{"X-Forwarded-For", "203.0.113.1"}, http.StatusForbidden},
		"a trusted proxy that is silent": {[]netip.Prefix{proxy}, nil, http.StatusForbidden},
	} {
		s := newLoginSite(t, false, c.proxies...)
		owner := func() int { return serve(s.logins, formRequest(credentials("ann", "right"), c.headers...)).Code }
		require.Equal(t, http.StatusOK, owner())
		s.useUpStrangers("ann")
		assert.Equal(t, c.want, owner(), name)
		assert.Equal(t, http.StatusForbidden, serve(s.logins, formRequest(credentials("ann", "right"), "X-Forwarded-For", "203.0.113.2")).Code, name)
	}
}

func TestLoginShowsTheWidgetOnlyWhenItIsNeeded(t *testing.T) {
	s := newLoginSite(t, true)
	assert.Equal(t, "wrong: false", s.send(newRequest("GET", "/", "")).Body.String())
	for range 2 {
		assert.Equal(t, "wrong: true", s.try("ann", "guess").Body.String())
	}
	last := s.try("ann", "guess")
	assert.Equal(t, http.StatusUnauthorized, last.Code)
	assert.Regexp(t, `(?s)^wrong: true.*<captcha-widget`, last.Body.String())
	assert.NotContains(t, last.Body.String(), "notice")

	refused := s.try("ann", "right")
	assert.Equal(t, http.StatusForbidden, refused.Code)
	assert.Equal(t, "no-store", refused.Header().Get("Cache-Control"))
	assert.Regexp(t, `(?s)^wrong: false.*notice="missing"`, refused.Body.String())
	id := hiddenField(t, refused, "captcha-token-id")
	plain := credentials("ann", "right", "captcha-token-id", id, "captcha-token-answer", s.solution(id))
	assert.Equal(t, "welcome ann", s.send(formRequest(plain)).Body.String())
	assert.Equal(t, "wrong: false", s.send(formRequest(nil)).Body.String())
}

func TestLoginWithoutAFormUsesTheRetryPage(t *testing.T) {
	s := newLoginSite(t, false)
	s.useUpStrangers("ann")
	kept := hiddenField(t, s.try("ann", "right", "Accept", "text/html"), "captcha-token-kept")
	again := newRequest("POST", "/signup", "captcha-token-kept="+kept+"&captcha-token="+s.token("login"), "Content-Type", "application/x-www-form-urlencoded")
	assert.Equal(t, "welcome ann", s.send(again).Body.String())
	assertProblem(t, s.send(newRequest("GET", "/", "")), http.StatusMethodNotAllowed, "bad_request")
}

func TestLoginCountsTheNameThatItChecks(t *testing.T) {
	s := newLoginSite(t, false)
	var parts bytes.Buffer
	form := multipart.NewWriter(&parts)
	require.NoError(t, errors.Join(form.WriteField("user", "ann"), form.WriteField("password", "guess"), form.Close()))
	for mediaType, body := range map[string]string{
		"application/x-www-form-urlencoded": "user=ann&user=bob&password=guess",
		"application/json":                  `{"user": "ann", "USER": "bob", "password": "guess", "remember": true}`,
		form.FormDataContentType():          parts.String(),
	} {
		assert.Equal(t, http.StatusUnauthorized, s.send(newRequest("POST", "/?user=bob", body, "Content-Type", mediaType)).Code)
	}
	assert.Equal(t, []string{"ann", "ann", "ann"}, s.checked)
	parsed := formRequest(credentials("ann", "right"))
	require.NoError(t, parsed.ParseForm())
	assert.Equal(t, http.StatusForbidden, s.send(parsed).Code)
}

func TestLoginRefusesABadBody(t *testing.T) {
	s := newLoginSite(t, false)
	for _, body := range []string{"", "[]", `{"user": "ann"}`, `{"user": 1, "password": "right"}`, `{"user": "ann", "password": secret}`} {
		refusal := assertProblem(t, s.send(newRequest("POST", "/?user=ann&password=right", body, "Content-Type", "application/json")), http.StatusBadRequest, "bad_request")
		assert.NotContains(t, refusal.Detail, "'s'")
	}
	assertProblem(t, s.try("ann", strings.Repeat("x", 1<<20)), http.StatusRequestEntityTooLarge, "too_long")
	assert.Empty(t, s.checked)
}

func TestLoginCountsACheckThatPanicsOrFails(t *testing.T) {
	s := newLoginSite(t, false)
	assert.Panics(t, func() { s.try("ann", "panic") })
	for range 2 {
		assertProblem(t, s.try("ann", "outage"), http.StatusServiceUnavailable, "unavailable")
	}
	assert.ErrorContains(t, errors.Join(s.reported...), "the directory is down")
	assert.Equal(t, http.StatusForbidden, s.try("ann", "right").Code)
}

func TestLoginLooksAtNoPasswordWhileTheStoreIsDown(t *testing.T) {
	s := newLoginSite(t, false)
	cookie := s.try("ann", "right").Result().Cookies()[0]
	token := s.token("login")
	s.store.down.Store(true)
	assert.Equal(t, http.StatusForbidden, s.try("ann", "right", "Cookie", cookie.Name+"="+cookie.Value).Code)
	assert.Equal(t, http.StatusServiceUnavailable, s.try("ann", "right", "Captcha-Token", token).Code)
	assert.Len(t, s.checked, 1)
	assert.ErrorIs(t, s.reported[0], challenge.ErrStore)
}

func TestLoginOptionsAreRefusedByName(t *testing.T) {
	handler := challenge.Must(web.New(captchatest.NewManager(t, &challenge.Options{Kinds: toys()}), nil))
	for want, spoil := range map[string]func(*web.LoginOptions){
		"Password":      func(o *web.LoginOptions) { o.Password = nil },
		"Welcome":       func(o *web.LoginOptions) { o.Welcome = nil },
		"Cookie":        func(o *web.LoginOptions) { o.Cookie = "a;b" },
		"PasswordField": func(o *web.LoginOptions) { o.UserField = "password" },
		"Store":         func(o *web.LoginOptions) { o.Policy.Store = new(flakyStore) },
	} {
		o := web.LoginOptions{Password: func(*http.Request, string, string) (bool, error) { return false, nil }, Welcome: func(http.ResponseWriter, *http.Request, string) {}}
		spoil(&o)
		_, err := handler.Login(&o)
		assert.ErrorContains(t, err, "Options."+want+":")
	}
}

// countedLogins is a login on the recommended set-up that counts the passwords it is shown.
func countedLogins(t *testing.T, change func(*captcha.Options)) (s *pricedSite, logins *web.Login, judged *int) {
	s, judged = newPricedSite(t, 1, change), new(int)
	logins = challenge.Must(s.replica().Login(&web.LoginOptions{
		Password: func(*http.Request, string, string) (bool, error) { *judged++; return false, nil },
		Welcome:  func(http.ResponseWriter, *http.Request, string) {},
		Form:     http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { _, _ = fmt.Fprint(w, logins.Widget(r, nil)) }),
	}))
	return s, logins, judged
}

func TestSkipNeverTurnsOffTheLoginGuard(t *testing.T) {
	_, logins, judged := countedLogins(t, func(o *captcha.Options) { o.Web.Skip = func(*http.Request, string) bool { return true } })
	for i := range 500 {
		page := serve(logins, from(fmt.Sprintf("2001:db8:%x::1", i), formRequest(credentials("ann", "guess")))).Body.String()
		require.Equal(t, i >= 2, strings.Contains(page, "<captcha-widget"), "the owner is shown the challenge that is needed")
	}
	assert.Equal(t, 3, *judged)
}

func TestATokenThatLastsBuysOneGuess(t *testing.T) {
	s, logins, judged := countedLogins(t, func(o *captcha.Options) { o.Manager.TokenUses = 5 })
	token := captchatest.Token(t, s.replica().Manager(), "login")
	for range 10 {
		serve(logins, formRequest(credentials("ann", "guess", "captcha-token", token)))
	}
	assert.Equal(t, 3+1, *judged)
}

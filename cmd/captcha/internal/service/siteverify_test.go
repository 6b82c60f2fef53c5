package service

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const formType = "application/x-www-form-urlencoded"

func (r rig) verify(secret, token string) reply {
	return r.call("GET", "/siteverify?"+url.Values{"secret": {secret}, "response": {token}}.Encode(), "")
}

func TestSiteverifyTakesEveryEncodingAtEveryPath(t *testing.T) {
	config := twoSites()
	config.IssueLimit, config.AnswerLimit = -1, -1
	r := newRig(t, config)
	form := "secret=" + url.QueryEscape(shopSecret) + "&response=TOKEN&remoteip=192.0.2.7&sitekey=x"
	object := `{"secret": "` + shopSecret + `", "response": "TOKEN", "remoteip": null, "idempotency_key": "k"}`
	part := func(name, value string) string {
		return fmt.Sprintf("--b\r\nContent-Disposition: form-data; name=%q\r\n\r\n%s\r\n", name, value)
	}
	for _, path := range []string{"/siteverify", "/api/siteverify", "/recaptcha/api/siteverify", "/turnstile/v0/siteverify"} {
		for _, c := range []struct{ method, query, contentType, body string }{
			{"GET", form, "", ""},
			{"POST", form, "application/json", ""},
			{"POST", "", formType + "; charset=UTF-8", form},
			{"POST", "", "", form + "\r\n"},
			{"POST", "", "application/json", object},
			{"POST", "", formType, "\ufeff" + object},
			{"POST", "", "multipart/form-data; boundary=b", part("secret", shopSecret) + part("response", "TOKEN") + "--b--\r\n"},
		} {
			fill := strings.NewReplacer("TOKEN", r.token()).Replace
			got := r.call(c.method, path+"?"+fill(c.query), fill(c.body), "Content-Type", c.contentType)
			want := map[string]any{"success": true, "hostname": "shop.example", "action": "sign up", "error-codes": []any{}, "challenge_ts": got.text("challenge_ts")}
			if path == recaptchaPath {
				want["score"] = 1.0
			}
			require.Equal(t, want, got.json, "%s %+v", path, c)
			solved, err := time.Parse(time.RFC3339, got.text("challenge_ts"))
			require.NoError(t, err)
			assert.WithinDuration(t, time.Now(), solved, time.Minute)
		}
	}
}

func TestRefusalsSpendNothing(t *testing.T) {
	r := newRig(t, twoSites())
	token, id := r.token(), r.call("POST", "/challenges", "").text("id")
	for _, c := range []struct {
		secret, token string
		codes         []any
	}{
		{"", "", []any{codeMissingSecret, codeMissingResponse}},
		{"", token, []any{codeMissingSecret}},
		{"wrong", token, []any{codeInvalidSecret}},
		{shopSecret, " ", []any{codeMissingResponse}},
		{shopSecret, id, []any{codeInvalidResponse}},
		{shopSecret, strings.Repeat("A", 100), []any{codeInvalidResponse}},
		{shopSecret, token + "A", []any{codeInvalidResponse}},
		{blogSecret, token, []any{codeInvalidResponse}},
	} {
		got := r.verify(c.secret, c.token)
		assert.Equal(t, http.StatusOK, got.Code)
		assert.Equal(t, map[string]any{"success": false, "error-codes": c.codes}, got.json)
	}

	good := url.Values{"secret": {shopSecret}, "response": {token}}.Encode()
	for _, c := range []struct {
		method, query, contentType, body string
		status                           int
	}{
		{"HEAD", good, "", "", 405},
		{"POST", "", "application/json", `{"secret": 1}`, 400},
		{"POST", "", "application/json", `[]`, 400},
		{"POST", "", formType, good + "&x=%zz", 400},
		{"POST", "", formType, good + "&secret=other", 400},
		{"POST", "secret=other", formType, good, 400},
		{"POST", "", "multipart/form-data", good, 400},
		{"POST", "", formType, good + "&x=" + strings.Repeat("x", maxBodyBytes), 413},
	} {
		got := r.call(c.method, "/siteverify?"+c.query, c.body, "Content-Type", c.contentType)
		assert.Equal(t, c.status, got.Code, "%.80v", c)
		assert.Equal(t, []any{codeBadRequest}, got.json["error-codes"])
	}

	assert.Equal(t, true, r.verify(shopSecret, token).json["success"])
	assert.Equal(t, []any{codeSpent}, r.verify(shopSecret, token).json["error-codes"])
}

func TestLateToken(t *testing.T) {
	config := twoSites()
	config.TokenLifetime.Duration = time.Millisecond
	r := newRig(t, config)
	token := r.token()
	time.Sleep(3 * time.Millisecond)
	assert.Equal(t, []any{codeSpent}, r.verify(shopSecret, token).json["error-codes"])
}

func TestOneOfManyVerifiesSucceeds(t *testing.T) {
	r := newRig(t, twoSites())
	for range 20 {
		token := r.token()
		var successes atomic.Int32
		var callers sync.WaitGroup
		for range 64 {
			callers.Go(func() {
				if r.verify(shopSecret, token).json["success"] == true {
					successes.Add(1)
				}
			})
		}
		callers.Wait()
		require.EqualValues(t, 1, successes.Load())
	}
}

// Replicas of different releases share a store, so the scope's form is fixed.
func TestStoredScope(t *testing.T) {
	r := newRig(t, twoSites())
	scope, err := r.sites[0].manager.TokenScope(t.Context(), r.token())
	require.NoError(t, err)
	assert.Equal(t, "shop.example sign up", scope)

	scope, _ = scopeFor(&http.Request{}, "shop.example login")
	hostname, action, _ := splitScope(scope, "")
	assert.Equal(t, []string{"", "shop.example login"}, []string{hostname, action}, "an action cannot pose as a host")

	scope, _ = scopeFor(&http.Request{}, "login\ncdata=abc")
	assert.Equal(t, " login\ncdata=ungWv48Bz-pBQUDeXa4iIw", scope)
	_, err = scopeFor(&http.Request{}, "login\ncdata="+strings.Repeat("a", 256))
	assert.ErrorContains(t, err, "cdata is over the limit of 255 bytes")
}

func FuzzVerifyBody(f *testing.F) {
	f.Add("application/json", `{"secret": "s", "response": "r"}`)
	f.Add(formType, "secret=s&response=r")
	f.Add("multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=secret\r\n\r\ns\r\n--b--")
	f.Fuzz(func(t *testing.T, contentType, body string) {
		if request, err := parseVerifyBody(contentType, []byte(body)); err != nil {
			assert.Zero(t, request)
		}
	})
}

func TestHCaptchaBackendsGetItsErrorCodes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		config := twoSites()
		plain := newRig(t, config)
		config.Sites[0].Field = hcaptchaField
		migrated := newRig(t, config)
		form := func(token, more string) string {
			return url.Values{"secret": {shopSecret}, "response": {token}}.Encode() + more
		}
		for _, c := range []struct {
			rig
			path, more, spent, late string
		}{
			{plain, hcaptchaPath, "", codeAlreadySeen, codeExpired},
			{plain, siteverifyPath, "&sitekey=10000000-ffff-ffff-ffff-000000000001", codeAlreadySeen, codeExpired},
			{migrated, siteverifyPath, "", codeAlreadySeen, codeExpired},
			{plain, siteverifyPath, "", codeSpent, codeSpent},
			{migrated, recaptchaPath, "&sitekey=shop", codeSpent, codeSpent},
			{migrated, turnstilePath, "", codeSpent, codeSpent},
		} {
			spent, late := form(c.token(), c.more), form(c.token(), c.more)
			assert.Equal(t, true, c.call("POST", c.path, spent).json["success"])
			assert.Equal(t, []any{c.spent}, c.call("POST", c.path, spent).json["error-codes"], c.path+c.more)
			time.Sleep(5*time.Minute + time.Second)
			assert.Equal(t, []any{c.late}, c.call("POST", c.path, late).json["error-codes"], c.path+c.more)
		}

		token := migrated.token()
		assert.Equal(t, []any{codeOtherSite}, migrated.call("POST", siteverifyPath, form(token, "&sitekey=blog")).json["error-codes"])
		assert.Equal(t, true, migrated.call("POST", siteverifyPath, form(token, "&sitekey=shop")).json["success"])
		asOurClientsAsk := `{"secret": "` + shopSecret + `", "response": "` + token + `"}`
		assert.Equal(t, []any{codeSpent}, migrated.call("POST", siteverifyPath, asOurClientsAsk).json["error-codes"])
	})
}

package siteverify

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

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
)

const formType = "application/x-www-form-urlencoded"

func (r rig) verify(secret, token string) reply {
	return r.call("GET", "/siteverify?"+url.Values{"secret": {secret}, "response": {token}}.Encode(), "")
}

func TestSiteverifyTakesEveryEncodingAtEveryPath(t *testing.T) {
	r := newRig(t, challenge.Options{})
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
	r := newRig(t, challenge.Options{})
	token := r.token()
	id, _ := captchatest.Solved(t, r.shop, "")
	for _, c := range []struct {
		secret, token string
		codes         []any
	}{
		{"", "", []any{CodeMissingSecret, CodeMissingResponse}},
		{"", token, []any{CodeMissingSecret}},
		{"wrong", token, []any{CodeInvalidSecret}},
		{shopSecret, " ", []any{CodeMissingResponse}},
		{shopSecret, id, []any{CodeInvalidResponse}},
		{shopSecret, strings.Repeat("A", 100), []any{CodeInvalidResponse}},
		{shopSecret, token + "A", []any{CodeInvalidResponse}},
		{blogSecret, token, []any{CodeInvalidResponse}},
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
		assert.Equal(t, []any{CodeBadRequest}, got.json["error-codes"])
	}

	assert.Equal(t, true, r.verify(shopSecret, token).json["success"])
	assert.Equal(t, []any{CodeSpent}, r.verify(shopSecret, token).json["error-codes"])
}

func TestLateToken(t *testing.T) {
	var clock captchatest.Clock
	r := newRig(t, challenge.Options{TokenLifetime: time.Millisecond, Now: clock.Now})
	token := r.token()
	clock.Advance(3 * time.Millisecond)
	assert.Equal(t, []any{CodeSpent}, r.verify(shopSecret, token).json["error-codes"])
}

func TestOneOfManyVerifiesSucceeds(t *testing.T) {
	r := newRig(t, challenge.Options{})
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
	scope, err := Scope("shop.example", "sign up")
	require.NoError(t, err)
	assert.Equal(t, "shop.example sign up", scope)

	scope, _ = Scope("", "shop.example login")
	hostname, action, _ := splitScope(scope, "")
	assert.Equal(t, []string{"", "shop.example login"}, []string{hostname, action}, "an action cannot pose as a host")

	scope, _ = Scope("", "login\ncdata=abc")
	assert.Equal(t, " login\ncdata=ungWv48Bz-pBQUDeXa4iIw", scope)
	_, err = Scope("", "login\ncdata="+strings.Repeat("a", 256))
	assert.ErrorContains(t, err, "cdata is over the limit of 255 bytes")
}

func FuzzVerifyBody(f *testing.F) {
	f.Add("application/json", `{"secret": "s", "response": "r"}`)
	f.Add(formType, "secret=s&response=r")
	f.Add("multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=secret\r\n\r\ns\r\n--b--")
	f.Fuzz(func(t *testing.T, contentType, body string) {
		if request, _, err := parseBody(contentType, []byte(body), paramsOf); err != nil {
			assert.Zero(t, request)
		}
	})
}

func TestHCaptchaBackendsGetItsErrorCodes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		plain, migrated := newRig(t, challenge.Options{}), newRig(t, challenge.Options{})
		migrated.byKey["shop"].Field = hcaptchaField
		form := func(token, more string) string {
			return url.Values{"secret": {shopSecret}, "response": {token}}.Encode() + more
		}
		for _, c := range []struct {
			rig
			path, more, spent, late string
		}{
			{plain, hcaptchaPath, "", CodeAlreadySeen, CodeExpired},
			{plain, defaultPath, "&sitekey=10000000-ffff-ffff-ffff-000000000001", CodeAlreadySeen, CodeExpired},
			{migrated, defaultPath, "", CodeAlreadySeen, CodeExpired},
			{plain, defaultPath, "", CodeSpent, CodeSpent},
			{migrated, recaptchaPath, "&sitekey=shop", CodeSpent, CodeSpent},
			{migrated, turnstilePath, "", CodeSpent, CodeSpent},
		} {
			spent, late := form(c.token(), c.more), form(c.token(), c.more)
			assert.Equal(t, true, c.call("POST", c.path, spent).json["success"])
			assert.Equal(t, []any{c.spent}, c.call("POST", c.path, spent).json["error-codes"], c.path+c.more)
			time.Sleep(5*time.Minute + time.Second)
			assert.Equal(t, []any{c.late}, c.call("POST", c.path, late).json["error-codes"], c.path+c.more)
		}

		token := migrated.token()
		assert.Equal(t, []any{CodeOtherSite}, migrated.call("POST", defaultPath, form(token, "&sitekey=blog")).json["error-codes"])
		assert.Equal(t, true, migrated.call("POST", defaultPath, form(token, "&sitekey=shop")).json["success"])
		asOurClientsAsk := `{"secret": "` + shopSecret + `", "response": "` + token + `"}`
		assert.Equal(t, []any{CodeSpent}, migrated.call("POST", defaultPath, asOurClientsAsk).json["error-codes"])
	})
}

func TestUnknownJSONMembersAreIgnored(t *testing.T) {
	r := newRig(t, challenge.Options{})
	body := `{"newer": {"secret": [1]}, "secret": "` + shopSecret + `", "response": "` + r.token() + `", "isJSON": 7}`
	assert.Equal(t, true, r.call("POST", defaultPath, body, "Content-Type", "application/json").json["success"])
}

func TestEachCallHasOneEvent(t *testing.T) {
	var atSite, atNoSite []challenge.Event
	r := newRig(t, challenge.Options{Events: func(event challenge.Event) { atSite = append(atSite, event) }})
	r.options.OnUnknownSite = func(event challenge.Event) { atNoSite = append(atNoSite, event) }
	token := r.token()
	atSite = nil
	r.call("POST", defaultPath, keyedForm(shopSecret, token, "key"))
	r.call("POST", defaultPath, keyedForm(shopSecret, token, "key"))
	r.call("POST", hcaptchaPath, keyedForm(shopSecret, token, ""))
	r.verify(shopSecret, "")
	r.verify("wrong", token)

	const siteverify, scope = challenge.EventSiteverify, "shop.example sign up"
	assert.Equal(t, []challenge.Event{
		{Type: siteverify, Reason: "success", Kind: "tgc", Scope: scope},
		{Type: siteverify, Reason: "success", Scope: scope}, // a receipt has no kind
		{Type: siteverify, Reason: CodeAlreadySeen},
		{Type: siteverify, Reason: CodeMissingResponse},
	}, atSite)
	assert.Equal(t, []challenge.Event{{Type: siteverify, Reason: CodeInvalidSecret}}, atNoSite)
}

package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
)

func TestSpamRaisesTheAddressAndAConfirmedMemberThereIsSpared(t *testing.T) {
	members := new(members)
	guard := newGuard(members)
	site := routes(guard, members)
	post := func(path, body, session string) *httptest.ResponseRecorder {
		r, w := httptest.NewRequest("POST", path, strings.NewReader(body)), httptest.NewRecorder()
		r.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "Cookie": {"session=" + session}}
		site.ServeHTTP(w, r)
		return w
	}
	issue := func(session string) (c challenge.Challenge) {
		require.NoError(t, json.Unmarshal(post("/captcha/challenges", `{"scope": "signup", "sealed": true}`, session).Body.Bytes(), &c))
		return c
	}
	signUp := func(name string) (session string) {
		id := issue("").ID
		result, err := guard.Manager().Answer(t.Context(), id, captchatest.Solution(t, guard.Manager(), id), "")
		require.NoError(t, err)
		return post("/", url.Values{"name": {name}, "captcha-token": {result.Token}}.Encode(), "").Result().Cookies()[0].Value
	}

	ann, spammer := signUp("ann"), signUp("spammer")
	assert.Equal(t, http.StatusSeeOther, post("/outcome", "outcome=good", ann).Code)
	assert.Equal(t, http.StatusSeeOther, post("/outcome", "outcome=abuse", spammer).Code)
	assert.Equal(t, http.StatusBadRequest, post("/outcome", "outcome=good", spammer).Code, "the first report stands")
	assert.Equal(t, 16, issue(spammer).Price.Units)
	assert.Equal(t, 1, issue(ann).Price.Units)
}

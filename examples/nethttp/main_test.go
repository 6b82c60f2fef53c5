package main

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
)

func post(site http.Handler, form url.Values) *httptest.ResponseRecorder {
	request := httptest.NewRequest("POST", "/", strings.NewReader(form.Encode()))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	reply := httptest.NewRecorder()
	site.ServeHTTP(reply, request)
	return reply
}

func TestSignUpNeedsAPassAndSpendsIt(t *testing.T) {
	guard, err := captcha.New(nil)
	require.NoError(t, err)
	site := routes(guard)

	form := url.Values{"name": {"gopher"}}
	assert.Equal(t, http.StatusForbidden, post(site, form).Code)

	form.Set("captcha-token", captchatest.Token(t, guard.Manager(), "signup"))
	assert.Equal(t, "Welcome, gopher", post(site, form).Body.String())
	assert.Equal(t, http.StatusForbidden, post(site, form).Code, "a token passes once")
}

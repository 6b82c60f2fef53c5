package service

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func from(page string) *http.Request {
	return &http.Request{Host: "captcha.example", Header: http.Header{"Origin": {page}}}
}

func TestOrigins(t *testing.T) {
	for _, c := range []struct{ patterns, allowed, refused []string }{
		{
			patterns: []string{"HTTPS://Shop.Example:443/", "https://*.blog.example", "http://[::1]:3000"},
			allowed:  []string{"https://shop.example", "https://a.b.blog.example", "http://[::1]:3000"},
			refused: []string{
				"http://shop.example", "https://shop.example:8443", "https://shop.example.other.example", "https://myblog.example",
				"https://blog.example", "https://*.blog.example", "https://shop.example@other.example", "null", "http://localhost",
			},
		},
		{
			allowed: []string{"https://captcha.example", "http://localhost:5173", "http://127.0.0.1:3000", "http://app.localhost"},
			refused: []string{"https://shop.example", "http://localhost.example", "null"},
		},
		{patterns: []string{"*"}, allowed: []string{"https://any.example", "null"}},
	} {
		o, err := parseOrigins(c.patterns)
		require.NoError(t, err)
		for _, page := range c.allowed {
			assert.True(t, o.allow(from(page)), page)
		}
		for _, page := range c.refused {
			assert.False(t, o.allow(from(page)), page)
		}
	}
	for _, bad := range []string{"shop.example", "https://shop.example/form", "https://*", "https://a*.example", "https://bücher.example", ""} {
		_, err := parseOrigins([]string{bad})
		assert.ErrorContains(t, err, "is not an origin", bad)
	}
}

func TestCORS(t *testing.T) {
	const allow = "Access-Control-Allow-Origin"
	r := newRig(t, twoSites())
	preflight := r.call("OPTIONS", "/challenges", "", "Origin", shopPage)
	assert.Equal(t, http.StatusNoContent, preflight.Code)
	assert.Equal(t, shopPage, preflight.Header().Get(allow))
	assert.Contains(t, preflight.Header().Get("Access-Control-Allow-Headers"), "Content-Type")

	failed := r.call("GET", "/challenges/unknown/media", "", "Origin", shopPage)
	assert.Equal(t, []any{404, shopPage, "Origin"}, []any{failed.Code, failed.Header().Get(allow), failed.Header().Get("Vary")})

	for path, want := range map[string]struct{ reason, named string }{
		"/sites/blog/challenges": {"origin", shopPage}, "/sites/nobody/challenges": {"no_route", `"nobody"`},
	} {
		assert.Equal(t, http.StatusNoContent, r.call("OPTIONS", path, "", "Origin", shopPage).Code)
		refused := r.call("POST", path, "", "Origin", shopPage)
		assert.Equal(t, []any{want.reason, shopPage, ""}, []any{refused.text("reason"), refused.Header().Get(allow), refused.text("id")})
		assert.Contains(t, refused.text("detail"), want.named, "the page learns why, and nothing else")
	}
	assert.Regexp(t, "origin is refused.*site=blog origin="+shopPage, r.logs.String())
	assert.Empty(t, r.call("POST", "/siteverify", "", "Origin", shopPage).Header().Get(allow), "a secret has no place in a page")
	assert.Equal(t, "*", r.call("GET", "/worker.js", "").Header().Get(allow))
}

func FuzzOrigin(f *testing.F) {
	f.Add("https://a.shop.example:443")
	f.Add("https://[::1]:80")
	o, _ := parseOrigins([]string{"https://*.shop.example"})
	f.Fuzz(func(t *testing.T, text string) {
		page, _ := parseOrigin(text)
		assert.NotContains(t, page.host, " ")
		if o.allow(from(text)) {
			assert.Regexp(t, `\.shop\.example$`, page.host)
		}
	})
}

package service

import (
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/cmd/captcha/internal/service/siteverify"
)

// These tests cover the wiring. Package siteverify tests the protocol.

func keyedForm(token, key string) string {
	return url.Values{"secret": {shopSecret}, "response": {token}, "idempotency_key": {key}}.Encode()
}

func TestSiteverifyKnowsTheSiteAtEveryPath(t *testing.T) {
	config := twoSites()
	config.Sites[0].Field = "h-captcha-response"
	r := newRig(t, config)
	for path, spent := range map[string]string{
		"/siteverify": siteverify.CodeAlreadySeen, "/api/siteverify": siteverify.CodeAlreadySeen,
		"/recaptcha/api/siteverify": siteverify.CodeSpent, "/turnstile/v0/siteverify": siteverify.CodeSpent,
	} {
		token := r.token()
		assert.Equal(t, []any{siteverify.CodeInvalidResponse}, r.verify(blogSecret, token).json["error-codes"])
		assert.Subset(t, r.call("POST", path, keyedForm(token, "")).json, map[string]any{"success": true, "hostname": "shop.example", "action": "sign up"})
		assert.Equal(t, []any{spent}, r.call("POST", path, keyedForm(token, "")).json["error-codes"], path)
	}
	assert.Equal(t, []any{siteverify.CodeOtherSite}, r.call("POST", "/siteverify", keyedForm(r.token(), "")+"&sitekey=blog").json["error-codes"])
	r.verify("wrong", "junk")

	metrics := r.call("GET", "/metrics", "").Body.String()
	assert.Contains(t, metrics, `captcha_siteverify_total{result="timeout-or-duplicate",site="shop"} 4`+"\n")
	assert.Contains(t, metrics, `captcha_siteverify_total{result="invalid-input-secret",site=""} 1`+"\n")
}

// Replicas of different releases share a store, so the scope's form is fixed.
func TestStoredScope(t *testing.T) {
	r := newRig(t, twoSites())
	scope, err := r.sites[0].manager.TokenScope(t.Context(), r.token())
	require.NoError(t, err)
	assert.Equal(t, "shop.example sign up", scope)
}

func TestReplicasShareReceipts(t *testing.T) {
	for _, keys := range [][]string{{"one"}, {"one", "two", "three"}} {
		config := twoSites()
		config.Store, config.TokenUses = "sqlite:"+t.TempDir()+"/shared.db", len(keys)
		a, b := newRig(t, config), newRig(t, config)
		token := a.token()
		for _, key := range keys {
			first := a.call("POST", "/siteverify", keyedForm(token, key))
			require.Equal(t, true, first.json["success"], key)
			assert.Equal(t, first.Body.String(), b.call("POST", "/siteverify", keyedForm(token, key)).Body.String())
		}
		assert.Equal(t, []any{siteverify.CodeSpent}, b.call("POST", "/siteverify", keyedForm(token, "another")).json["error-codes"])
	}
}

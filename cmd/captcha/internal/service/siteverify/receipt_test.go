package siteverify

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

func keyedForm(secret, token, key string) string {
	return url.Values{"secret": {secret}, "response": {token}, "idempotency_key": {key}}.Encode()
}

func TestARetryWithTheSameKeyGetsTheFirstReply(t *testing.T) {
	config := challenge.Options{Store: challenge.Must(store.NewMemory(nil))}
	a, b := newRig(t, config), newRig(t, config)
	for _, path := range []string{defaultPath, turnstilePath} {
		token := a.token()
		first := a.call("POST", path, keyedForm(shopSecret, token, "one"))
		require.Equal(t, true, first.json["success"])
		again := b.call("POST", path, `{"secret": "`+shopSecret+`", "response": "`+token+`", "idempotency_key": "one"}`)
		assert.Equal(t, first.Body.String(), again.Body.String())

		for name, got := range map[string]reply{
			"another key":      b.call("POST", path, keyedForm(shopSecret, token, "two")),
			"no key":           b.call("POST", path, keyedForm(shopSecret, token, "")),
			"another site":     b.call("POST", path, keyedForm(blogSecret, token, "one")),
			"another token":    b.call("POST", path, keyedForm(shopSecret, token+"o", "ne")),
			"key in the query": b.call("POST", path+"?"+keyedForm(shopSecret, token, "one"), ""),
			"key twice":        b.call("POST", path, keyedForm(shopSecret, token, "one")+"&idempotency_key=two"),
			"as reCAPTCHA":     b.call("POST", recaptchaPath, keyedForm(shopSecret, token, "one")),
			"as hCaptcha":      b.call("POST", hcaptchaPath, keyedForm(shopSecret, token, "one")),
		} {
			assert.Equal(t, false, got.json["success"], name)
		}
	}
}

func TestARetryWaitsForTheCallThatItOvertakes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, challenge.Options{})
		r.store.before = func(_ context.Context, call string) error {
			if strings.HasPrefix(call, "Put receipt") {
				time.Sleep(storeTimeout * 3 / 4)
			}
			return nil
		}
		form := keyedForm(shopSecret, r.token(), "key")
		var callers sync.WaitGroup
		for range 4 {
			callers.Go(func() { assert.Equal(t, true, r.call("POST", defaultPath, form).json["success"]) })
			time.Sleep(100 * time.Millisecond)
		}
		callers.Wait()

		time.Sleep(receiptLifetime + time.Second)
		assert.Equal(t, []any{CodeSpent}, r.call("POST", defaultPath, form).json["error-codes"])
	})
}

func TestOnlyOneOfManyKeysPasses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, challenge.Options{})
		token, replies := r.token(), make([]reply, 32)
		var callers sync.WaitGroup
		for i := range replies {
			callers.Go(func() {
				replies[i] = r.call("POST", defaultPath, keyedForm(shopSecret, token, strings.Repeat("k", i+1)))
			})
		}
		callers.Wait()
		passes := 0
		for _, got := range replies {
			assert.Equal(t, http.StatusOK, got.Code)
			if got.json["success"] == true {
				passes++
			}
		}
		assert.Equal(t, 1, passes)
	})
}

func TestReceiptOfVersion1(t *testing.T) {
	assertReceiptOpens(t, "testdata/receipt-v1.json", "")
	assertReceiptOpens(t, "testdata/receipt-v1-reference.json", "REFERENCE")
}

func assertReceiptOpens(t *testing.T, file, reference string) {
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	var fixture map[string]string
	require.NoError(t, json.Unmarshal(text, &fixture))
	memory, err := store.NewMemory(nil)
	require.NoError(t, err)
	r := newReceipt(memory, storeTimeout, fixture["namespace"], params{Response: fixture["token"], IdempotencyKey: fixture["idempotency_key"]})

	require.NoError(t, memory.Put(t.Context(), fixture["key"], []byte(fixture["value"]), time.Hour))
	pass, err := r.await(t.Context())
	require.NoError(t, err)
	assert.Equal(t, &passInfo{ChallengeTS: "2030-01-01T12:00:00Z", Hostname: "shop.example", Action: "sign up", Reference: reference}, pass)

	for _, damaged := range []string{"", "null", "{}", fixture["value"][:20]} {
		require.NoError(t, memory.Put(t.Context(), fixture["key"], []byte(damaged), time.Hour))
		_, err = r.await(t.Context())
		assert.ErrorIs(t, err, challenge.ErrStore, damaged)
	}
}

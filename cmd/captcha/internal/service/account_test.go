package service

import (
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func signAccount(secret, name string, lifetime time.Duration) string {
	text := fmt.Sprintf("1.%d.%x", time.Now().Add(lifetime).Unix(), name)
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte("captcha-account:" + text))
	return fmt.Sprintf("%s.%x", text, mac.Sum(nil))
}

func TestOnlyAGoodAccountIsCountedApartFromItsAddress(t *testing.T) {
	r := newAutoRig(t)
	step := func(account string) any {
		got := r.call("POST", "/challenges", `{"sealed": true}`, "Captcha-Account", account)
		assert.Equal(t, http.StatusOK, got.Code)
		return got.json["price"].(map[string]any)["step"]
	}
	r.call("POST", "/report", reportForm(shopSecret, r.verify(shopSecret, r.token()).text("reference"), "abuse"))
	assert.EqualValues(t, 1, step(signAccount(shopSecret, "zoe", time.Hour)))
	for range 3 {
		for _, bad := range []string{"", "zoe", signAccount(blogSecret, "zoe", time.Hour), signAccount(shopSecret, "zoe", -time.Hour)} {
			assert.EqualValues(t, 5, step(bad))
		}
	}
	for _, cause := range []string{"it is not 1.EXPIRY", "its MAC is wrong", "it has expired"} {
		assert.Equal(t, 1, strings.Count(r.logs.String(), cause), cause)
	}
	assert.NotRegexp(t, "zoe|7a6f65|[0-9a-f]{64}", r.logs.String())

	preflight := r.call("OPTIONS", "/challenges", "", "Origin", shopPage, "Access-Control-Request-Headers", "captcha-account,content-type")
	assert.Contains(t, preflight.Header().Get("Access-Control-Allow-Headers"), "captcha-account")
}

// Package hosted serves a stand-in for the browser scripts of reCAPTCHA, hCaptcha
// and Turnstile. It puts a <captcha-widget> where they would put their frame.
package hosted

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// The paths at which the hosted services have their scripts. The script tells by
// its own which of them to play.
const (
	RecaptchaPath = "/recaptcha/api.js"
	HCaptchaPath  = "/1/api.js"
	TurnstilePath = "/turnstile/v0/api.js"
)

var (
	//go:embed mount.js
	mount string
	//go:embed api.js
	api string
)

// Handler serves the script.
func Handler() http.HandlerFunc {
	script := "(() => {\n'use strict';\n" + mount + api + "})();\n"
	tag := fmt.Sprintf(`"%.12x"`, sha256.Sum256([]byte(script)))
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		w.Header().Set("Cache-Control", "public, max-age=3600")
		w.Header().Set("Access-Control-Allow-Origin", "*") // loaders ask for it with crossorigin
		w.Header().Set("ETag", tag)
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(script))
	}
}

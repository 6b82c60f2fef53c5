package service

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"net/http"
	"strings"
)

// A scope holds what siteverify reports: the page's host name, a space, and the
// action. Turnstile's cdata may be too long for one, so the scope has its hash,
// and the page's response carries the data after the token and a dot.
const (
	dataMark     = "\ncdata="
	maxDataBytes = 255
)

func scopeFor(r *http.Request, asked string) (string, error) {
	page, _ := parseOrigin(r.Header.Get("Origin"))
	action, data, _ := strings.Cut(asked, dataMark)
	if len(data) > maxDataBytes {
		return "", errors.New("cdata is over the limit of 255 bytes")
	}
	return page.host + " " + action + markOf(data), nil
}

func markOf(data string) string {
	if data == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(data))
	return dataMark + base64.RawURLEncoding.EncodeToString(sum[:16])
}

// splitScope reports false unless data is what the scope was made with.
func splitScope(scope, data string) (hostname, action string, ok bool) {
	plain, _, _ := strings.Cut(scope, dataMark)
	hostname, action, _ = strings.Cut(plain, " ")
	return hostname, action, scope == plain+markOf(data)
}

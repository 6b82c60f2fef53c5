package siteverify

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"strings"
)

// A scope holds what siteverify reports: the page's host name, a space, and the
// action. Turnstile's cdata may be too long for one, so the scope has its hash,
// and the page's response carries the data after the token and a dot.
const (
	cdataSeparator = "\ncdata="
	maxCDataBytes  = 255
)

// Scope returns the scope to store for a page on hostname that asked for one.
func Scope(hostname, asked string) (string, error) {
	action, data, _ := strings.Cut(asked, cdataSeparator)
	if len(data) > maxCDataBytes {
		return "", errors.New("cdata is over the limit of 255 bytes")
	}
	return joinScope(hostname, action, data), nil
}

func joinScope(hostname, action, data string) string {
	return hostname + " " + action + cdataSuffix(data)
}

func cdataSuffix(data string) string {
	if data == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(data))
	return cdataSeparator + base64.RawURLEncoding.EncodeToString(sum[:16])
}

// splitScope reports false unless data is what the scope was made with.
func splitScope(scope, data string) (hostname, action string, ok bool) {
	plain, _, _ := strings.Cut(scope, cdataSeparator)
	hostname, action, _ = strings.Cut(plain, " ")
	return hostname, action, scope == plain+cdataSuffix(data)
}

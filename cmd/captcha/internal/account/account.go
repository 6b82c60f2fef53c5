// Package account reads the value by which a site's backend vouches for a signed-in
// visitor. It has four parts with dots between:
//
//	1.EXPIRY.NAME.MAC
//
// EXPIRY is in Unix seconds, and NAME is in hexadecimal. MAC is the HMAC-SHA-256 in
// hexadecimal, under the site's secret, of "captcha-account:" and the first three parts.
package account

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strconv"
	"strings"
	"time"
)

// Header is where the widget sends the value.
const Header = "Captcha-Account"

const (
	version = "1"
	// domain keeps anything else that a site signs with its secret from passing for an account.
	domain = "captcha-account:"
	// maxNameBytes holds any email address, and maxLength the value with such a name.
	maxNameBytes, maxLength = 256, 600
	// maxLifetime bounds the use of a stolen value. maxSkew lets a backend's clock run fast.
	maxLifetime, maxSkew = 24 * time.Hour, 5 * time.Minute
)

// The errors of [Open], which it never wraps. They quote nothing of the value.
var (
	ErrTooLong   = errors.New("it is over 600 characters, or its name over 256 bytes")
	ErrVersion   = errors.New("its version is not 1, which this release reads")
	ErrMalformed = errors.New("it is not 1.EXPIRY.NAME.MAC, with whole seconds, and a name and a MAC in hexadecimal")
	ErrSignature = errors.New("its MAC is wrong: it is damaged, or was not signed with this site's secret")
	ErrExpired   = errors.New("it has expired")
	ErrTooFar    = errors.New("its expiry is over 24 hours ahead; give it in Unix seconds")
)

// Open returns the name in a value that was signed with secret and is in time.
func Open(secret, value string, now time.Time) (name string, err error) {
	if len(value) > maxLength {
		return "", ErrTooLong
	}
	parts := strings.Split(value, ".")
	if _, err := strconv.ParseUint(parts[0], 10, 8); err == nil && len(parts) > 1 && parts[0] != version {
		return "", ErrVersion
	}
	if len(parts) != 4 || parts[0] != version {
		return "", ErrMalformed
	}
	expiry, expiryErr := strconv.ParseUint(parts[1], 10, 63)
	decoded, nameErr := hex.DecodeString(parts[2])
	mac, macErr := hex.DecodeString(parts[3])
	want := hmac.New(sha256.New, []byte(secret))
	want.Write([]byte(domain + strings.Join(parts[:3], ".")))
	switch {
	case errors.Join(expiryErr, nameErr, macErr) != nil, len(decoded) == 0:
		return "", ErrMalformed
	case len(decoded) > maxNameBytes:
		return "", ErrTooLong
	case !hmac.Equal(mac, want.Sum(nil)):
		return "", ErrSignature
	case int64(expiry) <= now.Unix():
		return "", ErrExpired
	case int64(expiry) > now.Add(maxLifetime+maxSkew).Unix():
		return "", ErrTooFar
	}
	return string(decoded), nil
}

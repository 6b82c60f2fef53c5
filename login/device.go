package login

import (
	"crypto/hmac"
	"crypto/rand"
	"encoding/base64"
	"slices"
	"strings"
)

const (
	// A token is its version, random bytes, and a tag that says whose it is.
	tokenVersion = 1
	randomBytes  = 17
	tagBytes     = 6
	tokenBytes   = 1 + randomBytes + tagBytes
	// usersOfADevice lets a family share a browser.
	usersOfADevice = 5
	tokenSeparator = "."
)

// token makes a machine known as one user, if the store has a record for the two.
type token [tokenBytes]byte

// device is the tokens that a machine keeps, the newest first.
type device []token

// parseDevice passes over whatever is no token.
func parseDevice(text string) (d device) {
	parts := strings.SplitN(text, tokenSeparator, usersOfADevice+1)
	for _, part := range parts[:min(len(parts), usersOfADevice)] {
		if len(part) != base64.RawURLEncoding.EncodedLen(tokenBytes) {
			continue
		}
		if raw, err := base64.RawURLEncoding.DecodeString(part); err == nil && len(raw) == tokenBytes && raw[0] == tokenVersion {
			d = append(d, token(raw))
		}
	}
	return d
}

func (d device) String() string {
	parts := make([]string, len(d))
	for i := range d {
		parts[i] = base64.RawURLEncoding.EncodeToString(d[i][:])
	}
	return strings.Join(parts, tokenSeparator)
}

// tagged sets a token's tag. That spares the store a look-up for every user of
// the machine, and is no signature: only the store says whether a token is good.
func (g *Guard) tagged(t token, user string) token {
	copy(t[1+randomBytes:], g.digest("tag", user, string(t[1:1+randomBytes])))
	return t
}

func (g *Guard) newToken(user string) token {
	t := token{tokenVersion}
	_, _ = rand.Read(t[1:]) // it never fails
	return g.tagged(t, user)
}

// isFor returns a test of whether a token bears a user's tag.
func (g *Guard) isFor(user string) func(token) bool {
	return func(t token) bool {
		want := g.tagged(t, user)
		return hmac.Equal(t[:], want[:])
	}
}

// withToken puts a new token in the place of any that the user had.
func (g *Guard) withToken(d device, user string, t token) device {
	d = slices.Insert(slices.DeleteFunc(d, g.isFor(user)), 0, t)
	return d[:min(len(d), usersOfADevice)]
}

// Package seal encrypts what a client or an application keeps for us, under keys
// that replicas find in their store, and marks it spent there.
//
// Each process makes its own key, and a new one every day. So replicas need agree on
// nothing, and a process can seal while the store is down. A key's marks are sets
// that the store loses whole or not at all, and that are created only once: after a
// restart or a flush nothing sealed before can be spent, and so nothing twice.
package seal

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
)

// The layout of a sealed text, which docs/formats.md gives too.
const (
	version     = 1
	keyIDBytes  = 8
	NonceBytes  = 12
	headerBytes = 1 + keyIDBytes + NonceBytes
	tagBytes    = 16
	// maxLength is above the longest id, whose scope has 256 bytes.
	maxLength = 1024
)

// Purpose keeps one kind of sealed text from standing for another.
type Purpose byte

// The purposes.
const (
	ChallengeID Purpose = 'c'
	Reference   Purpose = 'r'
)

// Errors of [Keyring.Open]. Any other is the store's.
var (
	ErrMalformed  = errors.New("it is damaged, or was made for another site or purpose")
	ErrUnknownKey = errors.New("its key is not in the store: it is too old or from another site, or the store was emptied")
)

// Seal returns the payload as URL-safe text. The nonce must never repeat.
func (k *Key) Seal(purpose Purpose, nonce [NonceBytes]byte, payload []byte) string {
	k.uses.Add(1)
	header := append(append(append(make([]byte, 0, headerBytes+len(payload)+tagBytes), version), k.id[:]...), nonce[:]...)
	return base64.RawURLEncoding.EncodeToString(k.aead.Seal(header, nonce[:], payload, k.ring.additionalData(purpose)))
}

// Opened is a text that one of the replicas has sealed.
type Opened struct {
	Key     *Key
	Nonce   [NonceBytes]byte
	Payload []byte
}

// Open authenticates and decrypts a text. It reads the store only for a key that is new to it.
func (r *Keyring) Open(ctx context.Context, purpose Purpose, text string) (Opened, error) {
	if len(text) > maxLength {
		return Opened{}, ErrMalformed
	}
	encoding := base64.RawURLEncoding.Strict()
	raw, err := encoding.DecodeString(text)
	// The decoder skips line breaks, which would give one text many spellings.
	if err != nil || len(raw) < headerBytes+tagBytes || encoding.EncodedLen(len(raw)) != len(text) {
		return Opened{}, ErrMalformed
	}
	if raw[0] != version {
		return Opened{}, fmt.Errorf("%w, or by a later release: it has format version %d and this one reads %d", ErrMalformed, raw[0], version)
	}
	key, err := r.find(ctx, keyID(raw[1:]))
	if err != nil {
		return Opened{}, err
	}
	opened := Opened{Key: key, Nonce: [NonceBytes]byte(raw[1+keyIDBytes:])}
	if opened.Payload, err = key.aead.Open(nil, opened.Nonce[:], raw[headerBytes:], r.additionalData(purpose)); err != nil {
		return Opened{}, ErrMalformed
	}
	return opened, nil
}

func (r *Keyring) additionalData(purpose Purpose) []byte {
	return slices.Concat([]byte{version, byte(purpose)}, []byte(r.namespace))
}

package challenge

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"io"
	"slices"
	"sync"
)

const (
	idBytes = 16
	// A token is random bytes and a checksum, 100 characters in all: some
	// clients of hosted CAPTCHAs refuse shorter ones.
	tokenRandomBytes = 60
	tokenBytes       = 75
)

// Domains keep the hashes of ids and tokens apart, so neither can stand for the other.
const (
	domainID       = 'c'
	domainToken    = 't'
	domainChecksum = 's'
)

func errMalformed() error { return fmt.Errorf("%w (%w)", ErrNotFound, ErrMalformed) }

type challengeID [idBytes]byte

// seededSource guards Options.Rand.
type seededSource struct {
	sync.Mutex
	lastSalt []byte
}

func (m *Manager) newIDAndSalt() (id challengeID, salt [16]byte, err error) {
	var random [idBytes + len(salt)]byte
	if err := m.readRandom(random[:]); err != nil {
		return id, salt, err
	}
	if m.options.Rand != nil {
		m.seeded.Lock()
		defer m.seeded.Unlock()
		m.seeded.lastSalt = slices.Clone(random[idBytes:])
	}
	return challengeID(random[:]), [16]byte(random[idBytes:]), nil
}

// newSealingKey takes nothing from Options.Rand, so that a seed gives the same
// challenges sealed as stored. It follows from the last salt instead, which no client
// sees, and from the time, so that a second run does not find its challenges spent.
func (m *Manager) newSealingKey() (key [32]byte) {
	m.seeded.Lock()
	defer m.seeded.Unlock()
	if m.seeded.lastSalt == nil {
		_, _ = rand.Read(key[:]) // it never fails
		return key
	}
	key = sha256.Sum256(fmt.Appendf(m.seeded.lastSalt, "sealing key %d", m.options.Now().UnixNano()))
	m.seeded.lastSalt = slices.Clone(key[:]) // the next key differs, even on a clock that stands still
	return key
}

func (m *Manager) readRandom(b []byte) error {
	if m.options.Rand == nil {
		_, err := rand.Read(b)
		return err
	}
	m.seeded.Lock()
	defer m.seeded.Unlock()
	if _, err := io.ReadFull(m.options.Rand, b); err != nil {
		return fmt.Errorf("challenge: reading Options.Rand: %w", err)
	}
	return nil
}

func (m *Manager) digest(domain byte, secret []byte) [sha256.Size]byte {
	return sha256.Sum256(slices.Concat([]byte{domain}, secret, []byte(m.options.Namespace)))
}

func (m *Manager) storeKey(domain byte, secret []byte) string {
	sum := m.digest(domain, secret)
	return encodeSecret(sum[:16])
}

func encodeSecret(b []byte) string { return base64.RawURLEncoding.EncodeToString(b) }

// decodeSecret fills dst, and accepts only the one spelling that encodeSecret gives.
func decodeSecret(dst []byte, text string) bool {
	encoding := base64.RawURLEncoding.Strict()
	if len(text) != encoding.EncodedLen(len(dst)) {
		return false
	}
	n, err := encoding.Decode(dst, []byte(text))
	return err == nil && n == len(dst)
}

func (m *Manager) newToken() (token, key string, err error) {
	var b [tokenBytes]byte
	if err := m.readRandom(b[:tokenRandomBytes]); err != nil {
		return "", "", err
	}
	sum := m.digest(domainChecksum, b[:tokenRandomBytes])
	copy(b[tokenRandomBytes:], sum[:])
	return encodeSecret(b[:]), m.storeKey(domainToken, b[:]), nil
}

// tokenKey spares the store a look-up for junk. The checksum is no signature:
// only the store says whether a token is good.
func (m *Manager) tokenKey(token string) (string, error) {
	var b [tokenBytes]byte
	if !decodeSecret(b[:], token) {
		return "", errMalformed()
	}
	sum := m.digest(domainChecksum, b[:tokenRandomBytes])
	if subtle.ConstantTimeCompare(b[tokenRandomBytes:], sum[:tokenBytes-tokenRandomBytes]) == 0 {
		return "", errMalformed()
	}
	return m.storeKey(domainToken, b[:]), nil
}

func deriveSeed(salt [16]byte, id challengeID) Seed {
	mac := hmac.New(sha256.New, salt[:])
	mac.Write(id[:])
	return Seed(mac.Sum(nil))
}

package account

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// fixture was signed with Python's hmac. The clients' tests must make the same value.
type fixture struct {
	Secret, Name, Value string
	Expiry              int64
}

func readFixture(t testing.TB) (f fixture, inTime time.Time) {
	data, err := os.ReadFile("testdata/v1.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &f))
	return f, time.Unix(f.Expiry-1, 0)
}

func sign(secret, domain, text string) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(domain + text))
	return fmt.Sprintf("%s.%x", text, mac.Sum(nil))
}

func TestTheFixtureOpensWithinItsTime(t *testing.T) {
	f, _ := readFixture(t)
	for before, want := range map[time.Duration]error{
		-time.Hour: ErrExpired, 0: ErrExpired, time.Second: nil, 24*time.Hour + 5*time.Minute: nil, 24*time.Hour + 6*time.Minute: ErrTooFar,
	} {
		name, err := Open(f.Secret, f.Value, time.Unix(f.Expiry, 0).Add(-before))
		assert.Equal(t, want, err, before)
		assert.Equal(t, want == nil, name == f.Name, before)
	}
}

func TestEachFaultHasItsCause(t *testing.T) {
	f, now := readFixture(t)
	signed := func(format string, args ...any) string { return sign(f.Secret, domain, fmt.Sprintf(format, args...)) }
	for value, want := range map[string]error{
		signed("1.%d.%x", f.Expiry, strings.Repeat("n", 256)): nil,
		signed("1.%d.%X", f.Expiry, "zoe"):                    nil,
		signed("1.%d.%x", f.Expiry, strings.Repeat("n", 257)): ErrTooLong,
		strings.Repeat("1", 601):                              ErrTooLong,
		signed("2.%d.61", f.Expiry):                           ErrVersion,
		signed("1.%d000.61", f.Expiry):                        ErrTooFar,
		signed("1.%d.5.61", f.Expiry):                         ErrMalformed,
		signed("1.%d.", f.Expiry):                             ErrMalformed,
		signed("1.%d.zoe", f.Expiry):                          ErrMalformed,
		signed("1.-1.61"):                                     ErrMalformed,
		signed("1.18446744073709551615.61"):                   ErrMalformed,
		"42":                                                  ErrMalformed,
		"zoe@shop.example":                                    ErrMalformed,
		f.Value[:len(f.Value)-2]:                              ErrSignature,
		f.Value[:len(f.Value)-64]:                             ErrSignature,
		strings.Replace(f.Value, ".7a", ".7b", 1):             ErrSignature,
		sign("another secret", domain, "1.1893502800.61"):     ErrSignature,
		sign(f.Secret, "", "1.1893502800.61"):                 ErrSignature,
	} {
		name, err := Open(f.Secret, value, now)
		assert.Equal(t, want, err, value)
		assert.Equal(t, want == nil, name != "", value)
	}
}

func FuzzOpen(f *testing.F) {
	sample, now := readFixture(f)
	f.Add(sample.Value)
	f.Fuzz(func(t *testing.T, value string) {
		if name, err := Open(sample.Secret, value, now); err == nil {
			assert.True(t, strings.EqualFold(sample.Value, value), "a forged value opened")
		} else {
			assert.Empty(t, name)
		}
	})
}

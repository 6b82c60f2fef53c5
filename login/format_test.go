package login_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/store"
)

// In the fixture, Zoë logged in from 192.0.2.1, was forgotten, and logged in from
// 2001:db8::1. There she failed 4 times with her device and twice without. Then a
// stranger at 198.51.100.1 failed once as her.
func TestWhatVersion1StoredStillCounts(t *testing.T) {
	var stored struct {
		Device, ForgottenDevice string
		Entries                 map[string][]byte
		Counts                  map[string]int32
	}
	file, err := os.ReadFile("testdata/v1.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(file, &stored))
	open := func(o login.Options) *fixture {
		o.Namespace, o.Secret = "fixture", []byte("a secret for the fixture")
		f := newFixture(t, o)
		for key, value := range stored.Entries {
			require.NoError(t, f.store.Put(t.Context(), key, value, day))
		}
		for key, count := range stored.Counts {
			_, err := f.store.Add(t.Context(), store.Change{Key: key, By: count, TTL: day})
			require.NoError(t, err)
		}
		return f
	}
	f := open(login.Options{})
	assert.Equal(t, 26, f.failuresOf(f.roaming("Zoë", stored.Device)))
	assert.Equal(t, 24, f.failuresOf(from("2001:db8::1", "Zoë")))
	forgotten := from("192.0.2.1", "Zoë")
	forgotten.Device = stored.ForgottenDevice
	assert.Equal(t, 2, f.failuresOf(forgotten))
	assert.Equal(t, 1, open(login.Options{ClientFailures: 2}).failuresOf(from("198.51.100.1", "bob")))
	assert.Equal(t, 1, open(login.Options{SiteFailures: 2}).botnet("bob"))

	for _, value := range stored.Entries {
		value[0]++
	}
	f = open(login.Options{})
	assert.False(t, f.isFree(f.roaming("Zoë", stored.Device)))
	assert.ErrorContains(t, f.reported[0], "not of version 1")
}

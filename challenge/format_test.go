package challenge_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

// A fixture is a store as a release left it. Add files for new versions; never change these.
func TestRecordsOfEveryVersionOpen(t *testing.T) {
	assertOpens(t, "testdata/records-v1.json", challenge.Price{})
	assertOpens(t, "testdata/records-v2.json", challenge.Price{Step: 4, Units: 8})
}

func assertOpens(t *testing.T, file string, price challenge.Price) {
	var fixture struct {
		Namespace, Scope, ID, Solution, Token string
		Records                               map[string][]byte
	}
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &fixture))

	s := newSite(t, challenge.Options{Namespace: fixture.Namespace})
	for key, value := range fixture.Records {
		require.NoError(t, s.store.Put(t.Context(), key, value, time.Hour))
	}
	pass, err := s.Redeem(t.Context(), fixture.Scope, fixture.Token)
	require.NoError(t, err)
	assert.Equal(t, challenge.Pass{Kind: "one", Scope: fixture.Scope, SolvedAt: s.clock.Now(), Price: price}, pass)
	assert.NoError(t, s.Verify(t.Context(), fixture.Scope, fixture.ID, fixture.Solution))
}

func TestStoreLearnsNoSecret(t *testing.T) {
	s := newSite(t, challenge.Options{})
	id, solution := s.solved("login")
	token := s.token("login")
	require.Len(t, s.store.puts, 3)
	for key, value := range s.store.puts {
		dump := append([]byte(key), value...)
		for _, secret := range []string{id, solution, token} {
			raw, err := base64.RawURLEncoding.DecodeString(secret)
			require.NoError(t, err)
			assert.False(t, bytes.Contains(dump, []byte(secret[:8])) || bytes.Contains(dump, raw[:8]))
		}
	}
}

func TestSeedStreamsAreFixedAndDistinct(t *testing.T) {
	seed := challenge.SeedOf("a")
	assert.EqualValues(t, uint64(13172313529029037184), seed.Rand("answer").Uint64())
	assert.NotEqual(t, seed.Rand("answer").Uint64(), seed.Rand("picture").Uint64())
}

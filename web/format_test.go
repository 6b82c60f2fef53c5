package web_test

import (
	"encoding/json"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// priceFixture is a site's store as a release left it, two days after the start of
// the test clock, with what its clients and its application held. Never change the file.
type priceFixture struct {
	ID, Solution, SpentID, SpentSolution, Token, Reference, Reported string
	Entries                                                          map[string][]byte
	Counts                                                           map[string]int32
	Sets                                                             map[string][]string
}

func openPriceFixture(t testing.TB) (f priceFixture, guard *web.Handler) {
	data, err := os.ReadFile("testdata/price-v1.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &f))
	clock := new(captchatest.Clock)
	clock.Advance(2 * day)
	ctx, memory := t.Context(), challenge.Must(store.NewMemory(&store.MemoryOptions{Now: clock.Now}))
	for key, value := range f.Entries {
		require.NoError(t, memory.Put(ctx, key, value, time.Hour))
	}
	for key, count := range f.Counts {
		challenge.Must(memory.Add(ctx, store.Change{Key: key, By: count, TTL: time.Hour}))
	}
	for set, members := range f.Sets {
		require.NoError(t, memory.CreateSet(ctx, set, time.Hour))
		for _, member := range members {
			require.NoError(t, memory.Mark(ctx, set, member, time.Hour, 1000))
		}
	}
	return f, challenge.Must(captcha.New(&captcha.Options{
		Store: memory, Manager: challenge.Options{Namespace: "shop", Now: clock.Now}, Web: web.Options{Price: &web.Price{Flood: web.FloodOptions{MinRate: 1}}},
	}))
}

func TestWhatThePriceKeptAtVersion1Opens(t *testing.T) {
	f, guard := openPriceFixture(t)
	ctx, manager := t.Context(), guard.Manager()
	for addr, want := range map[string]challenge.Price{
		"203.0.113.9": {Step: 4, Units: 8},  // a stranger, at five times the learned rate
		"192.0.2.2":   {Step: 2, Units: 2},  // a known network
		"192.0.3.1":   {Step: 5, Units: 16}, // reported for abuse
	} {
		assert.Equal(t, want, decode(t, serve(guard, from(addr, newRequest("POST", "/challenges", `{"sealed": true}`)))).Price, addr)
	}
	assert.ErrorIs(t, manager.Verify(ctx, "signup", f.SpentID, f.SpentSolution), challenge.ErrNotFound)
	assert.NoError(t, manager.Verify(ctx, "signup", f.ID, f.Solution))
	pass, err := manager.Redeem(ctx, "signup", f.Token)
	require.NoError(t, err)
	assert.Equal(t, f.Reference, pass.Reference)
	assert.NoError(t, guard.Report(ctx, f.Reference, web.Good))
	assert.ErrorIs(t, guard.Report(ctx, f.Reported, web.Good), web.ErrReported)
}

func FuzzOnlyTheVeryIDAndReferenceOpen(f *testing.F) {
	fixture, guard := openPriceFixture(f)
	for _, text := range []string{fixture.ID, fixture.Reference} {
		for _, damaged := range []string{text[:40], text + "A", text + "=", text[:30] + "\n" + text[30:], "Ag" + text[2:], text[:60] + "AAAA" + text[64:]} {
			f.Add(damaged)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if text != fixture.ID && text != fixture.SpentID {
			assert.ErrorIs(t, guard.Manager().Verify(t.Context(), "signup", text, fixture.Solution), challenge.ErrNotFound)
		}
		if text != fixture.Reference && text != fixture.Reported {
			assert.ErrorIs(t, guard.Report(t.Context(), text, web.Abuse), web.ErrReference)
		}
	})
}

package login_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/store"
)

func TestGuessesSentAtOnceGetThree(t *testing.T) {
	f := newFixture(t, login.Options{})
	for round := range 20 {
		var free atomic.Int32
		var wg sync.WaitGroup
		for range 64 {
			attempt := f.stranger(fmt.Sprint("user", round))
			wg.Go(func() {
				if f.isFree(attempt) {
					free.Add(1)
				}
			})
		}
		wg.Wait()
		require.EqualValues(t, 3, free.Load())
	}
}

// This is the figure in docs/guides/login.md.
func TestABotnetGets1095GuessesAYear(t *testing.T) {
	f, guesses := newFixture(t, login.Options{}), 0
	for range 365 * 8 {
		guesses += f.botnet("ann")
		f.clock.Advance(3 * time.Hour)
	}
	assert.Equal(t, 1095, guesses)
}

func TestMidnightMakesNoRoom(t *testing.T) {
	f := newFixture(t, login.Options{})
	f.clock.Advance(day - time.Second)
	slow := f.Begin(t.Context(), f.stranger("ann"))
	assert.Equal(t, 2, f.botnet("ann"))
	f.clock.Advance(2 * time.Second)
	assert.Zero(t, f.botnet("ann"))
	f.clock.Advance(day - 3*time.Second)
	assert.Zero(t, f.botnet("ann"))
	f.clock.Advance(time.Second)
	assert.Equal(t, 3, f.botnet("ann"))
	slow.Succeeded(t.Context())
	assert.Zero(t, f.botnet("ann"), "a try of the day before comes off no newer count")
}

func TestAReplicaWhoseClockIsBehindAddsNothing(t *testing.T) {
	f := newFixture(t, login.Options{})
	behind, err := login.New(&login.Options{Store: &f.store, Now: func() time.Time { return f.clock.Now().Add(-time.Minute) }})
	require.NoError(t, err)
	require.Equal(t, 3, f.botnet("ann"))
	assert.True(t, behind.Begin(t.Context(), f.stranger("ann")).NeedsChallenge())
}

func TestASuccessGivesBackItsOwnTryAlone(t *testing.T) {
	f := newFixture(t, login.Options{})
	require.True(t, f.isFree(f.stranger("ann")))
	for range 5 {
		try := f.Begin(t.Context(), f.stranger("ann"))
		require.False(t, try.NeedsChallenge())
		assert.Equal(t, try.Succeeded(t.Context()), try.Succeeded(t.Context()))
	}
	assert.Equal(t, 2, f.botnet("ann"))
	device := f.logIn(f.stranger("ann")) // after a challenge
	f.logIn(f.roaming("ann", device))
	assert.Zero(t, f.botnet("ann"))
}

func TestSprayingTripsTheClientTheNetworkAndTheSite(t *testing.T) {
	f, names := newFixture(t, login.Options{}), 0
	owner := from("192.0.2.1", "ann")
	f.logIn(owner)
	spray := func(addr func() string) int {
		return f.failures(func() login.Attempt {
			if names++; names%10 == 0 {
				f.logIn(from(addr(), "mallory")) // an account of its own refills nothing
			}
			return from(addr(), fmt.Sprint("user", names))
		})
	}
	assert.Equal(t, 20, spray(func() string { return "192.0.2.1" }))
	assert.Zero(t, spray(func() string { return "::ffff:192.0.2.1" })+spray(func() string { return "64:ff9b::192.0.2.1" }))
	assert.Equal(t, 20, spray(func() string { return fmt.Sprintf("2001:db8::%x", names) }), "one /64")
	assert.Equal(t, 200, spray(func() string { return fmt.Sprintf("2001:db8:1:%x::1", names) }), "one /48")
	assert.Equal(t, 1000-240, spray(func() string { return f.stranger("").Addr.String() }))
	assert.Equal(t, 30, f.failuresOf(owner))
}

func TestRefusedTriesUseUpNothingAndWriteNothing(t *testing.T) {
	f := newFixture(t, login.Options{SiteFailures: 6})
	require.Equal(t, 3, f.botnet("ann"))
	written := len(f.store.counts)
	for range 50 {
		require.False(t, f.isFree(f.stranger("ann")))
	}
	assert.Len(t, f.store.counts, written)
	assert.Equal(t, 3, f.botnet("bob"))
}

func TestSpellingsShareTheStrangersAllowance(t *testing.T) {
	f := newFixture(t, login.Options{Normalize: func(user string) string { return strings.TrimSuffix(user, "@example.com") }})
	require.Equal(t, 3, f.botnet("josé strauß"))
	for _, user := range []string{"JOSÉ STRAUSS", " jose\u0301 strauß\t", "ｊｏｓｅstrauss", "jo\u200bse strauss\x00", "josé strauß@example.com"} {
		assert.Zero(t, f.botnet(user), user)
	}
	assert.Equal(t, 3, f.botnet("josé straub"))
}

func TestOddAttempts(t *testing.T) {
	f := newFixture(t, login.Options{})
	assert.Equal(t, 3, f.botnet(""))
	assert.Equal(t, 3, f.botnet("\xff\xfe"))
	long := from("192.0.2.1", strings.Repeat("a", 1025))
	assert.Empty(t, f.logIn(long))
	assert.Zero(t, f.failuresOf(long))

	hungUp, cancel := context.WithCancel(t.Context())
	cancel()
	assert.False(t, f.Begin(hungUp, f.stranger("ann")).NeedsChallenge())
	assert.Equal(t, 2, f.botnet("ann"))
	assert.Empty(t, f.reported)
	assert.True(t, new(login.Try).NeedsChallenge())
}

func TestAStoreThatFailsAtAnyCallGivesNoExtraGuess(t *testing.T) {
	// A try makes this many calls, and a stranger's has no token to look up.
	const knownCalls, strangerCalls = 5, 4
	for _, lostReply := range []bool{false, true} {
		for call := 1; call <= knownCalls; call++ {
			f := newFixture(t, login.Options{})
			owner := from("192.0.2.1", "ann")
			owner.Device = f.logIn(owner)
			f.store.failIn, f.store.lostReply = call, lostReply
			assert.False(t, f.isFree(owner), "call %d", call)
			require.Len(t, f.reported, 1)
			assert.ErrorIs(t, f.reported[0], challenge.ErrStore)
			assert.NotRegexp(t, "ann|192", f.reported[0].Error())

			require.True(t, f.isFree(f.stranger("ann")))
			f.store.failIn = min(call, strangerCalls)
			assert.False(t, f.isFree(f.stranger("ann")))
			assert.LessOrEqual(t, f.botnet("ann"), 2)
		}
	}
}

func TestASuccessOutlivesAFailingStore(t *testing.T) {
	const calls = 5
	for call := 1; call <= calls; call++ {
		f := newFixture(t, login.Options{})
		try := f.Begin(t.Context(), f.roaming("ann", f.logIn(f.stranger("ann"))))
		f.store.failIn = call
		device := try.Succeeded(t.Context())
		assert.Len(t, f.reported, 1)
		assert.GreaterOrEqual(t, f.failuresOf(f.roaming("ann", device)), 29)
	}
}

func TestOptions(t *testing.T) {
	f := newFixture(t, login.Options{KnownFailures: 2, StrangerFailures: challenge.Off})
	assert.Zero(t, f.botnet("ann"))
	assert.Equal(t, 2, f.failuresOf(f.roaming("ann", f.logIn(f.stranger("ann")))))
	f = newFixture(t, login.Options{StrangerFailures: 1500, ClientFailures: challenge.Off, SiteFailures: challenge.Off})
	assert.Equal(t, 1500, f.failuresOf(f.stranger("ann")))

	for want, o := range map[string]login.Options{
		"Store: it cannot count":       {Store: struct{ store.Store }{f.store.Memory}},
		"Store: holds a nil pointer":   {Store: (*store.Memory)(nil)},
		"Secret: it has 0 bytes":       {Secret: []byte("")},
		"KnownFailures: -1 is outside": {KnownFailures: -1},
		"SiteFailures: -2 is outside":  {SiteFailures: -2},
	} {
		_, err := login.New(&o)
		assert.ErrorContains(t, err, "login: Options."+want)
	}
}

package login_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
)

// onlyKnown makes any try without a challenge a sign of a known machine.
func onlyKnown(t *testing.T) *fixture {
	return newFixture(t, login.Options{StrangerFailures: challenge.Off})
}

func TestAKnownMachineHas30FailuresADay(t *testing.T) {
	f, home := newFixture(t, login.Options{}), from("2001:db8::1", "ann")
	device := f.logIn(home)
	require.Equal(t, 3, f.botnet("ann"))
	assert.Equal(t, 30, f.failuresOf(from("2001:db8::2", "ann")), "by its address")
	home.Device = device
	assert.Equal(t, 30, f.failuresOf(home), "by its device, whatever a neighbour did")
	assert.Zero(t, f.failuresOf(f.roaming("ann", f.logIn(home))), "a success refills nothing")

	f.clock.Advance(day)
	assert.Equal(t, 30, f.failuresOf(home))
	assert.Zero(t, f.failuresOf(from("2001:db8::1", "ann")), "dropping the device gives no more")
	assert.Equal(t, 3, f.botnet("ann"))
}

func TestAMachineIsKnownFor30DaysFromASuccess(t *testing.T) {
	f, home := onlyKnown(t), from("192.0.2.1", "ann")
	stolen := f.logIn(home)
	f.clock.Advance(login.KnownFor - time.Second)
	assert.True(t, f.isFree(f.roaming("ann", stolen)))
	home.Device = stolen
	renewed := f.logIn(home)
	f.clock.Advance(time.Second)
	assert.False(t, f.isFree(f.roaming("ann", stolen)), "a copy does not live on with the original")
	assert.True(t, f.isFree(f.roaming("ann", renewed)))
	assert.True(t, f.isFree(from("192.0.2.1", "ann")))
	f.clock.Advance(login.KnownFor)
	home.Device = renewed
	assert.False(t, f.isFree(home))
}

func TestAMachineIsKnownOnlyAsItsUser(t *testing.T) {
	f := onlyKnown(t)
	device := f.logIn(from("192.0.2.1", "Ann"))
	for _, user := range []string{"bob", "ann", "Ann "} {
		attempt := from("192.0.2.1", user)
		attempt.Device = device
		assert.False(t, f.isFree(attempt), user)
	}
	f = newFixture(t, login.Options{StrangerFailures: challenge.Off, Normalize: strings.ToLower})
	assert.True(t, f.isFree(f.roaming("ann", f.logIn(f.stranger("Ann")))))
}

func TestAChangedOrPlantedDeviceIsAStranger(t *testing.T) {
	f := onlyKnown(t)
	device := f.logIn(f.stranger("ann"))
	for i := range device {
		other := map[bool]string{true: "B", false: "A"}[device[i] == 'A']
		assert.False(t, f.isFree(f.roaming("ann", device[:i]+other+device[i+1:])))
	}
	planted := onlyKnown(t).logIn(f.stranger("ann")) // well formed, but not from this store
	assert.NotContains(t, f.logIn(f.roaming("ann", planted)), planted)
	assert.False(t, f.isFree(f.roaming("ann", planted)))
}

func TestADeviceServesItsLastFiveUsers(t *testing.T) {
	f, device := onlyKnown(t), ""
	for _, user := range strings.Fields("a b c d e e e f") {
		device = f.logIn(f.roaming(user, device))
	}
	assert.Less(t, len(device), 200)
	for _, user := range strings.Fields("a b c d e f") {
		assert.Equal(t, user != "a", f.isFree(f.roaming(user, device)), user)
	}
}

func TestAProxyOrNoAddressNeverBecomesKnown(t *testing.T) {
	f, proxied := onlyKnown(t), from("192.0.2.1", "ann")
	proxied.Proxied = true
	for _, attempt := range []login.Attempt{proxied, {User: "ann"}} {
		device := f.logIn(attempt)
		assert.False(t, f.isFree(attempt))
		attempt.Device = device
		assert.True(t, f.isFree(attempt))
	}
	assert.False(t, f.isFree(from("192.0.2.1", "ann")))
}

func TestForget(t *testing.T) {
	f, thief := onlyKnown(t), from("192.0.2.1", "ann")
	bobs := f.logIn(f.stranger("bob"))
	for range 2 {
		thief.Device = f.logIn(thief)
		require.True(t, f.isFree(thief))
		underWay := f.Begin(t.Context(), thief)
		require.NoError(t, f.Forget(t.Context(), "ann"))
		assert.False(t, f.isFree(thief))
		assert.False(t, f.isFree(f.roaming("ann", underWay.Succeeded(t.Context()))))
	}
	assert.True(t, f.isFree(f.roaming("bob", bobs)))
	f.clock.Advance(day)
	owners := f.logIn(f.stranger("ann"))
	f.clock.Advance(login.KnownFor - time.Hour)
	assert.False(t, f.isFree(thief))
	assert.True(t, f.isFree(f.roaming("ann", owners)))

	f.store.failIn = 1
	assert.ErrorIs(t, f.Forget(t.Context(), "ann"), challenge.ErrStore)
}

func TestOneAccountCannotFillTheStore(t *testing.T) {
	f := newFixture(t, login.Options{})
	for range 500 {
		f.logIn(f.stranger("mallory"))
	}
	assert.Len(t, f.store.entries, 200)
}

func TestTheStoreHoldsNothingInTheClear(t *testing.T) {
	f, attempt := newFixture(t, login.Options{}), from("192.0.2.1", "annabel")
	device := f.logIn(attempt)
	f.botnet("annabel")
	held := fmt.Sprintf("%s %v", f.store.entries, f.store.counts)
	for _, secret := range []string{"annabel", "192.0.2", device[4:12]} {
		assert.NotContains(t, held, secret)
	}
	attempt.Device = device
	for _, o := range []login.Options{{Namespace: "other"}, {Secret: []byte("sixteen bytes ok")}} {
		o.Store, o.StrangerFailures = &f.store, challenge.Off
		assert.True(t, challenge.Must(login.New(&o)).WouldChallenge(t.Context(), attempt))
	}
}

func FuzzDevice(f *testing.F) {
	f.Add("AQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA.AQ\nAAAAAAAAAAAAAAAAAAAAAAAAAAAAA;\"..", "ann")
	f.Add(strings.Repeat("AQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA.", 9), "\xff")
	f.Fuzz(func(t *testing.T, device, user string) {
		site := onlyKnown(t)
		require.False(t, site.isFree(site.roaming(user, device)))
		require.Regexp(t, `^[\w.-]{0,199}$`, site.logIn(site.roaming(user, device)))
	})
}

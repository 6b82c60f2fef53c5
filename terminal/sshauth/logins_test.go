package sshauth_test

import (
	"context"
	"net"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/terminal/sshauth"
)

// machine is a client that counts the screens of its last try.
type machine struct {
	user
	addr              string
	letters, password string
	atPassword        func() error
	screens           int
}

func (m *machine) RemoteAddr() net.Addr {
	return net.TCPAddrFromAddrPort(netip.AddrPortFrom(netip.MustParseAddr(m.addr), 50000))
}

func (m *machine) reply(_, _ string, _ []string, echoes []bool) ([]string, error) {
	if echoes[0] {
		m.screens++
		return []string{m.letters[m.screens-1:][:1]}, nil
	}
	if m.atPassword != nil {
		return []string{m.password}, m.atPassword()
	}
	return []string{m.password}, nil
}

func (m *machine) try(guard *sshauth.Guard) (screens int, admitted bool) {
	m.screens = 0
	_, err := guard.KeyboardInteractive(m, m.reply)
	return m.screens, err == nil
}

func demoAt(addr, letters, password string) *machine {
	return &machine{user: user{name: "demo"}, addr: addr, letters: letters, password: password}
}

func guardWithLogins(t *testing.T, o *login.Options) *sshauth.Guard {
	return newGuard(t, sshauth.Options{Seed: fixedSeed, RefusalDelay: time.Millisecond, Logins: challenge.Must(login.New(o))})
}

func assertTry(t *testing.T, guard *sshauth.Guard, m *machine, wantScreens int, wantAdmitted bool) {
	t.Helper()
	screens, admitted := m.try(guard)
	assert.Equal(t, wantScreens, screens)
	assert.Equal(t, wantAdmitted, admitted)
}

func TestAKnownMachineSeesNoScreens(t *testing.T) {
	guard := guardWithLogins(t, &login.Options{KnownFailures: 2})
	for _, bot := range strings.Fields("203.0.113.1 203.0.113.2 203.0.113.3") {
		assertTry(t, guard, demoAt(bot, "", "guess"), 0, false)
	}
	for range 2 { // the password alone makes no machine known
		assertTry(t, guard, demoAt("192.0.2.1", wrongLetters, rightPassword), 8, false)
	}
	owner := demoAt("192.0.2.1", rightLetters, rightPassword)
	assertTry(t, guard, owner, 8, true)
	for range 3 {
		assertTry(t, guard, owner, 0, true)
	}
	for range 2 {
		assertTry(t, guard, demoAt("192.0.2.1", "", "typo"), 0, false)
	}
	assertTry(t, guard, owner, 8, true)
}

func TestWaitingAtThePromptSavesNoTry(t *testing.T) {
	for letters, admitted := range map[string]bool{wrongLetters: false, rightLetters: true} {
		guard, slow := guardWithLogins(t, &login.Options{StrangerFailures: 1}), demoAt("192.0.2.1", letters, rightPassword)
		slow.atPassword = func() error {
			assertTry(t, guard, demoAt("203.0.113.1", "", "guess"), 0, false)
			return nil
		}
		assertTry(t, guard, slow, 8, admitted)
	}
}

func TestLeavingAtThePromptCostsNoTry(t *testing.T) {
	guard, quitter := guardWithLogins(t, &login.Options{StrangerFailures: 1}), demoAt("192.0.2.1", "", "")
	quitter.atPassword = func() error { return net.ErrClosed }
	assertTry(t, guard, quitter, 0, false)
	assertTry(t, guard, demoAt("192.0.2.1", "", rightPassword), 0, true)
}

func TestTheSecondConnectionIsAskedOnlyForItsPassword(t *testing.T) {
	guard := guardWithLogins(t, &login.Options{StrangerFailures: challenge.Off})
	for _, questions := range []int{9, 1} {
		conn, _ := connect(t, guard.NewServerConn, new(ssh.ServerConfig))
		p := &person{letters: rightLetters, password: rightPassword}
		_, err := logIn(t, conn, ssh.KeyboardInteractive(p.reply))
		require.NoError(t, err)
		assert.Len(t, p.asked, questions)
	}
}

func TestEachTryHasOneEvent(t *testing.T) {
	var events []challenge.Event
	guard := newGuard(t, sshauth.Options{
		Seed: fixedSeed, RefusalDelay: time.Millisecond, Logins: challenge.Must(login.New(&login.Options{StrangerFailures: 1})),
		Events: func(event challenge.Event) { events = append(events, event) },
	})
	leaving := func(letters string) *machine {
		m := demoAt("192.0.2.1", letters, "")
		m.atPassword = func() error { return net.ErrClosed }
		return m
	}
	leaving("").try(guard) // no password, no challenge and so no event
	demoAt("192.0.2.1", "", "guess").try(guard)
	demoAt("192.0.2.1", wrongLetters, rightPassword).try(guard)
	leaving(wrongLetters).try(guard)
	_, err := guard.KeyboardInteractive(demoAt("192.0.2.1", "", ""), func(string, string, []string, []bool) ([]string, error) { return nil, net.ErrClosed })
	require.Error(t, err)
	demoAt("192.0.2.1", rightLetters, "guess").try(guard)
	demoAt("192.0.2.1", rightLetters, rightPassword).try(guard)
	demoAt("192.0.2.1", "", rightPassword).try(guard)

	event := func(reason, kind string) challenge.Event {
		return challenge.Event{Type: challenge.EventLogin, Reason: reason, Kind: kind}
	}
	assert.Equal(t, []challenge.Event{
		event("wrong_password", ""),
		event("challenged", "tgc"), event("challenged", "tgc"), event("challenged", "tgc"),
		event("wrong_password", "tgc"), event("success", "tgc"), event("success", ""),
	}, events)
}

// hangingStore answers a number of counts, and then hangs for an hour.
type hangingStore struct {
	*store.Memory
	answers int
}

func (s *hangingStore) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if s.answers--; s.answers < 0 {
		select {
		case <-ctx.Done():
		case <-time.After(time.Hour):
		}
	}
	return s.Memory.Add(ctx, changes...)
}

func TestAStoreThatHangsHoldsNoLoginUp(t *testing.T) {
	for answers := range 6 {
		synctest.Test(t, func(t *testing.T) {
			hanging := &hangingStore{challenge.Must(store.NewMemory(nil)), answers}
			logins := challenge.Must(login.New(&login.Options{Store: hanging, OnError: func(context.Context, error) {}}))
			guard, began := newGuard(t, sshauth.Options{Seed: fixedSeed, TimeLimit: time.Second, Logins: logins}), time.Now()
			_, admitted := demoAt("192.0.2.1", rightLetters, rightPassword).try(guard)
			assert.True(t, admitted)
			assert.LessOrEqual(t, time.Since(began), 3*time.Second, "one limit for each of three waits")
		})
	}
}

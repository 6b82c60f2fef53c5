package sshauth_test

import (
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/login"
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

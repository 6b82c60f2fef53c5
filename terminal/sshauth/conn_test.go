package sshauth_test

import (
	"crypto/ed25519"
	"io"
	"net"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/terminal/sshauth"
)

type handshake func(net.Conn, *ssh.ServerConfig) (*ssh.ServerConn, <-chan ssh.NewChannel, <-chan *ssh.Request, error)

type outcome struct {
	server *ssh.ServerConn
	err    error
}

func newSigner(t *testing.T) ssh.Signer {
	t.Helper()
	signer, err := ssh.NewSignerFromKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	require.NoError(t, err)
	return signer
}

// connect returns the client's end of a loopback connection, and what the server makes of it.
func connect(t *testing.T, serve handshake, config *ssh.ServerConfig) (net.Conn, <-chan outcome) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { _ = listener.Close() }()
	client, err := net.Dial("tcp", listener.Addr().String())
	require.NoError(t, err)
	conn, err := listener.Accept()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = client.Close(), conn.Close() })
	require.NoError(t, client.SetDeadline(time.Now().Add(30*time.Second)))

	config.AddHostKey(newSigner(t))
	done := make(chan outcome, 1)
	go func() {
		server, _, _, err := serve(conn, config)
		done <- outcome{server, err}
	}()
	return client, done
}

func logIn(t *testing.T, conn net.Conn, methods ...ssh.AuthMethod) (ssh.Conn, error) {
	config := &ssh.ClientConfig{User: "demo", Auth: methods, HostKeyCallback: ssh.FixedHostKey(newSigner(t).PublicKey())}
	client, _, _, err := ssh.NewClientConn(conn, "", config)
	return client, err
}

func TestLogin(t *testing.T) {
	config := new(ssh.ServerConfig)
	conn, done := connect(t, newGuard(t, sshauth.Options{Seed: fixedSeed}).NewServerConn, config)
	_, err := logIn(t, conn, ssh.KeyboardInteractive((&person{letters: rightLetters, password: rightPassword}).reply))
	require.NoError(t, err)
	assert.Equal(t, "password", (<-done).server.Permissions.Extensions["by"])
	assert.Nil(t, config.KeyboardInteractiveCallback)
}

func TestTriesAreLimitedAndEachIsNew(t *testing.T) {
	guard := newGuard(t, sshauth.Options{RefusalDelay: time.Millisecond})
	conn, done := connect(t, guard.NewServerConn, &ssh.ServerConfig{MaxAuthTries: -1})
	p := &person{letters: "OOOOOOOO", password: rightPassword}
	_, err := logIn(t, conn, ssh.RetryableAuthMethod(ssh.KeyboardInteractive(p.reply), 10))
	require.Error(t, err)
	require.Error(t, (<-done).err)
	require.Len(t, p.asked, 3*9)
	assert.NotEqual(t, p.asked[1], p.asked[10])
	assert.NotContains(t, p.asked[0], "Try again")
	assert.Contains(t, p.asked[9], "Try again.\nType the")
}

func TestPublicKeysAreUntouchedAndPlainPasswordsRefused(t *testing.T) {
	guard := newGuard(t, sshauth.Options{})
	anyKey := func(ssh.ConnMetadata, ssh.PublicKey) (*ssh.Permissions, error) { return nil, nil }
	conn, _ := connect(t, guard.NewServerConn, &ssh.ServerConfig{PublicKeyCallback: anyKey})
	_, err := logIn(t, conn, ssh.PublicKeys(newSigner(t)))
	assert.NoError(t, err)

	conn, _ = connect(t, guard.NewServerConn, &ssh.ServerConfig{PublicKeyCallback: anyKey})
	_, err = logIn(t, conn, ssh.Password(rightPassword))
	assert.Error(t, err)

	_, done := connect(t, guard.NewServerConn, &ssh.ServerConfig{PasswordCallback: checkPassword})
	assert.ErrorContains(t, (<-done).err, "no PasswordCallback")
}

func TestASecondFactorMayFollow(t *testing.T) {
	next := ssh.ServerAuthCallbacks{PasswordCallback: checkPassword}
	guard := newGuard(t, sshauth.Options{Seed: fixedSeed, Attempts: 1, Password: func(ssh.ConnMetadata, []byte) (*ssh.Permissions, error) {
		return nil, &ssh.PartialSuccessError{Next: next}
	}})
	conn, _ := connect(t, guard.NewServerConn, new(ssh.ServerConfig))
	_, err := logIn(t, conn, ssh.KeyboardInteractive((&person{letters: rightLetters}).reply), ssh.Password(rightPassword))
	assert.NoError(t, err)
}

func TestNoClientAuthIsNoWayRoundTheChallenge(t *testing.T) {
	guard := newGuard(t, sshauth.Options{Seed: fixedSeed, RefusalDelay: time.Millisecond})
	logInAfter := func(next ssh.ServerAuthCallbacks, method ssh.AuthMethod) error {
		conn, _ := connect(t, guard.NewServerConn, &ssh.ServerConfig{NoClientAuth: true, NoClientAuthCallback: func(ssh.ConnMetadata) (*ssh.Permissions, error) {
			return nil, &ssh.PartialSuccessError{Next: next}
		}})
		_, err := logIn(t, conn, method)
		return err
	}
	byPassword := ssh.ServerAuthCallbacks{PasswordCallback: checkPassword}
	assert.Error(t, logInAfter(byPassword, ssh.Password(rightPassword)))
	assert.NoError(t, logInAfter(byPassword, ssh.KeyboardInteractive((&person{letters: rightLetters, password: rightPassword}).reply)))

	byPrompt := ssh.ServerAuthCallbacks{KeyboardInteractiveCallback: func(ssh.ConnMetadata, ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) { return nil, nil }}
	assert.Error(t, logInAfter(byPrompt, ssh.KeyboardInteractive((&person{letters: wrongLetters, password: rightPassword}).reply)))

	byKey := ssh.ServerAuthCallbacks{PublicKeyCallback: func(ssh.ConnMetadata, ssh.PublicKey) (*ssh.Permissions, error) { return nil, nil }}
	assert.NoError(t, logInAfter(byKey, ssh.PublicKeys(newSigner(t))))
}

func TestAClientSilentFromTheStartIsDropped(t *testing.T) {
	conn, done := connect(t, newGuard(t, sshauth.Options{TimeLimit: 20 * time.Millisecond}).NewServerConn, new(ssh.ServerConfig))
	_, err := io.ReadAll(conn)
	assert.NoError(t, err, "closed by the server, not by the deadline")
	assert.Error(t, (<-done).err)
}

func TestTheBareCallbackDropsASilentClient(t *testing.T) {
	var logged error
	config := &ssh.ServerConfig{
		KeyboardInteractiveCallback: newGuard(t, sshauth.Options{TimeLimit: 20 * time.Millisecond}).KeyboardInteractive,
		AuthLogCallback:             func(_ ssh.ConnMetadata, _ string, err error) { logged = err },
	}
	conn, done := connect(t, ssh.NewServerConn, config)
	_, err := logIn(t, conn, ssh.KeyboardInteractive(func(string, string, []string, []bool) ([]string, error) {
		assert.Error(t, (<-done).err)
		assert.ErrorIs(t, logged, challenge.ErrExpired)
		return []string{"late"}, nil
	}))
	assert.Error(t, err)
}

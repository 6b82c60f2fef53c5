//go:build linux

package ssh

import (
	"errors"
	"io"
	"net"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/terminal/sshauth"
)

func TestGoServer(t *testing.T) {
	t.Parallel()
	checkLogins(t, startGoServer)
}

// listen serves a loopback port until the test ends.
func listen(t *testing.T, serve func(*net.TCPConn)) (port string) {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	require.NoError(t, err)
	var running sync.WaitGroup
	running.Go(func() {
		for {
			conn, err := listener.AcceptTCP()
			if err != nil {
				return
			}
			running.Go(func() {
				serve(conn)
				_ = conn.Close()
			})
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		running.Wait()
	})
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

func startGoServer(t *testing.T, s settings) (port string) {
	options := sshauth.Options{Kind: newKind(t), TimeLimit: s.limit, RefusalDelay: 10 * time.Millisecond}
	options.Password = func(conn ssh.ConnMetadata, typed []byte) (*ssh.Permissions, error) {
		if conn.User() != userName || string(typed) != password {
			return nil, errors.New("no match")
		}
		return nil, nil
	}
	if !s.unseeded {
		options.Seed = func() challenge.Seed { return challenge.SeedOf(seedName) }
	}
	guard, err := sshauth.New(&options)
	require.NoError(t, err)

	authorized := newKey(t, "user").public()
	config := &ssh.ServerConfig{PublicKeyCallback: func(_ ssh.ConnMetadata, offered ssh.PublicKey) (*ssh.Permissions, error) {
		if string(ssh.MarshalAuthorizedKey(offered)) != authorized {
			return nil, errors.New("unknown key")
		}
		return nil, nil
	}}
	config.AddHostKey(newKey(t, "host"))
	return listen(t, func(conn *net.TCPConn) {
		_, channels, requests, err := guard.NewServerConn(conn, config)
		if err != nil {
			return
		}
		go ssh.DiscardRequests(requests)
		for offer := range channels {
			greet(offer)
		}
	})
}

func greet(offer ssh.NewChannel) {
	session, requests, err := offer.Accept()
	if err != nil {
		return
	}
	for request := range requests {
		if _ = request.Reply(request.Type == "exec", nil); request.Type == "exec" {
			_, _ = io.WriteString(session, welcome+"\n")
			_, _ = session.SendRequest("exit-status", false, make([]byte, 4))
			_ = session.Close()
		}
	}
}

func build(t *testing.T, dir, pkg string) string {
	t.Helper()
	binary := filepath.Join(dir, filepath.Base(pkg))
	cmd := exec.CommandContext(t.Context(), "go", "build", "-o", binary, pkg)
	cmd.Dir = "../.."
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return binary
}

func TestExampleWantsMoreThanItsPassword(t *testing.T) {
	openSSH := testkit.Program(t, "ssh")
	server := startTerminal(t, build(t, t.TempDir(), "./examples/ssh"), "-addr", "127.0.0.1:0")
	server.expect("Host key")
	printed := regexp.MustCompile(`ssh -p (\d+) .*\nPassword: (\w+)`).FindStringSubmatch(server.output)
	require.NotNil(t, printed, server.output)

	term := startTerminal(t, openSSH, "-F", "none", "-p", printed[1], "-o", "PubkeyAuthentication=no", "-o", "UserKnownHostsFile=/dev/null", "demo@127.0.0.1")
	term.expect("(yes/no")
	term.enter("yes")
	for i := range 8 {
		term.expect(question(i))
		term.enter("O")
	}
	term.expect("Password: ")
	term.enter(printed[2])
	assert.False(t, admitted(term))
	assert.Contains(t, term.screen(), "Try again.")
}

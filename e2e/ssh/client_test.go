//go:build linux

package ssh

import (
	"crypto/ed25519"
	"encoding/pem"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/ssh"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/tgc"
)

// What every server of these tests knows.
const (
	userName = "demo"
	password = "open sesame"
	seedName = "login"
	welcome  = "Welcome"
)

func newKind(t *testing.T) *tgc.Generator {
	t.Helper()
	kind, err := tgc.New(nil)
	require.NoError(t, err)
	return kind
}

func seededPuzzle(t *testing.T) challenge.Paged {
	return newKind(t).Generate(challenge.SeedOf(seedName)).(challenge.Paged)
}

// key is a throwaway key pair, the same for each name.
type key struct {
	ssh.Signer
	file string
}

func newKey(t *testing.T, name string) key {
	t.Helper()
	seed := challenge.SeedOf(name)
	private := ed25519.NewKeyFromSeed(seed[:])
	signer, err := ssh.NewSignerFromKey(private)
	require.NoError(t, err)
	block, err := ssh.MarshalPrivateKey(private, "")
	require.NoError(t, err)
	return key{signer, string(pem.EncodeToMemory(block))}
}

func (k key) public() string { return string(ssh.MarshalAuthorizedKey(k.PublicKey())) }

func writeTemp(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// client is an unmodified SSH client.
type client struct {
	name   string
	margin string // what it puts before each line of a prompt
	start  func(t *testing.T, port, user string, flags ...string) *terminal
}

func clients() []client {
	return []client{{"ssh", "", startOpenSSH}, {"plink", "| ", startPlink}}
}

func startOpenSSH(t *testing.T, port, user string, flags ...string) *terminal {
	known := writeTemp(t, fmt.Sprintf("[127.0.0.1]:%s %s", port, newKey(t, "host").public()))
	flags = append(flags, "-F", "none", "-o", "UserKnownHostsFile="+known, "-o", "PubkeyAuthentication=no", "-p", port)
	return startTerminal(t, testkit.Program(t, "ssh"), append(flags, user+"@127.0.0.1", "greet")...)
}

func startWithKey(t *testing.T, port string) *terminal {
	return startOpenSSH(t, port, userName, "-o", "PubkeyAuthentication=yes", "-i", writeTemp(t, newKey(t, "user").file))
}

func startPlink(t *testing.T, port, user string, flags ...string) *terminal {
	flags = append(flags, "-ssh", "-noagent", "-hostkey", ssh.FingerprintSHA256(newKey(t, "host").PublicKey()), "-P", port)
	return startTerminal(t, testkit.Program(t, "plink"), append(flags, user+"@127.0.0.1", "greet")...)
}

func question(i int) string { return fmt.Sprintf("[%d/8] ", i+1) }

// answer types the letters, once it has seen every row of each screen in view.
func (c client) answer(term *terminal, letters string) {
	term.t.Helper()
	screens := seededPuzzle(term.t).Screens()
	for i, letter := range letters {
		term.expect(question(i))
		var want string
		for row := range strings.Lines(screens[i]) {
			want += c.margin + row
		}
		require.Contains(term.t, term.screen(), want)
		term.enter(string(letter))
	}
}

// try answers a whole try and reports whether it let the user in.
func (c client) try(term *terminal, letters, password string) bool {
	term.t.Helper()
	c.answer(term, letters)
	term.expect("Password: ")
	term.enter(password)
	admitted := admitted(term)
	require.NotContains(term.t, term.output, password, "echoed")
	return admitted
}

// admitted waits for the greeting, the next try or the client's end.
func admitted(term *terminal) bool {
	const plinkPause = "Press Return to begin session"
	switch term.await(welcome, plinkPause, question(0), "assword: ") {
	case plinkPause:
		term.enter("")
		return admitted(term)
	case welcome:
		return true
	case question(0):
		term.seen -= len(question(0))
	case "":
		require.NotZero(term.t, term.exitStatus())
	}
	return false
}

// misread returns the solution with one letter wrong.
func misread(solution string) string { return solution[:3] + "O" + solution[4:] }

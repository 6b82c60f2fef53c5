package service

import (
	"bufio"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/store/drivertest/testserver"
)

func TestItSaysHowToUseIt(t *testing.T) {
	s := serve(t)
	var printed []string
	for printed == nil {
		line, err := s.stdout.ReadString('\n')
		require.NoError(t, err)
		printed = regexp.MustCompile(`curl (\S+) -d secret=(\S+)`).FindStringSubmatch(line)
	}
	assert.Equal(t, s.url+"/siteverify", printed[1])
	assert.Equal(t, []any{"missing-input-response"}, s.call("POST", "/siteverify", "secret="+printed[2]).json["error-codes"])
	assert.Len(t, s.call("POST", "/challenges", "").json["kinds"], 7)
	stdout, logs := s.stop()
	assert.NotContains(t, logs, printed[2])
	assert.NotContains(t, stdout+logs, "TEST MODE")
}

func TestTestSeedRepeatsAndWarns(t *testing.T) {
	first, second := serveShop(t, "same"), serveShop(t, "same", "--log-level", "error")
	assert.Equal(t, first.pass(first.issue()), second.pass(second.issue()))
	stdout, logs := second.stop()
	assert.Contains(t, stdout, "TEST MODE")
	assert.Contains(t, logs, "TEST MODE")
}

func TestShutdownLetsARequestFinish(t *testing.T) {
	s := serve(t)
	addr := strings.TrimPrefix(s.url, "http://")
	conn, err := net.Dial("tcp", addr)
	require.NoError(t, err)
	defer func() { _ = conn.Close() }()
	require.NoError(t, conn.SetDeadline(time.Now().Add(patience)))
	replies := bufio.NewReader(conn)
	exchange := func(text string) int {
		_, err := fmt.Fprint(conn, text)
		require.NoError(t, err)
		response, err := http.ReadResponse(replies, nil)
		require.NoError(t, err)
		return response.StatusCode
	}
	require.Equal(t, http.StatusContinue, exchange("POST /challenges HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n"))

	require.NoError(t, s.process.Process.Signal(syscall.SIGTERM))
	s.signalled = true
	require.Eventually(t, func() bool {
		late, err := net.Dial("tcp", addr)
		return err != nil || late.Close() != nil
	}, patience, 10*time.Millisecond, "it stops listening")
	assert.Equal(t, http.StatusOK, exchange("{}"))
}

func TestSilentClientIsDropped(t *testing.T) {
	t.Parallel()
	conn, err := net.Dial("tcp", strings.TrimPrefix(serve(t).url, "http://"))
	require.NoError(t, err)
	defer func() { _ = conn.Close() }()
	require.NoError(t, conn.SetDeadline(time.Now().Add(patience)))
	_, err = conn.Read(make([]byte, 1))
	assert.EqualError(t, err, "EOF")
}

func TestTLSWithACertificateThatIsRenewed(t *testing.T) {
	t.Parallel()
	old, renewed, dir := testserver.NewAuthority(t), testserver.NewAuthority(t), t.TempDir()
	install := func(file, name string) {
		require.NoError(t, os.Symlink(file, filepath.Join(dir, "next")))
		require.NoError(t, os.Rename(filepath.Join(dir, "next"), filepath.Join(dir, name)))
	}
	cert, key := old.Issue("127.0.0.1")
	install(cert, "cert.pem")
	install(key, "key.pem")
	require.NoError(t, os.WriteFile(filepath.Join(dir, "captcha.toml"), []byte("tls_cert = 'cert.pem'\ntls_key = 'key.pem'\n"), 0o600))
	s := serveShop(t, "tls", "--config", filepath.Join(dir, "captcha.toml"))
	s.client = clientOf(old, "127.0.0.1")
	token := s.pass(s.issue())

	cert, key = renewed.Issue("127.0.0.1")
	install(cert, "cert.pem")
	time.Sleep(1100 * time.Millisecond) // past the next look at the files
	assert.NotNil(t, s.call("GET", "/healthz", "").TLS, "half a renewal changes nothing")

	install(key, "key.pem")
	s.client = clientOf(renewed, "127.0.0.1")
	require.Eventually(t, func() bool {
		response, err := s.client.Get(s.url)
		return err == nil && response.Body.Close() == nil
	}, patience, 100*time.Millisecond)
	assert.Equal(t, true, s.verify(token).json["success"])
	_, logs := s.stop()
	assert.Contains(t, logs, "keeping the earlier certificate")
}

// clientOf trusts one CA, and connects anew for each request from a loopback address.
func clientOf(ca *testserver.Authority, from string) *http.Client {
	dialer := &net.Dialer{LocalAddr: &net.TCPAddr{IP: net.ParseIP(from)}}
	return &http.Client{Timeout: patience, Transport: &http.Transport{
		DisableKeepAlives: true, DialContext: dialer.DialContext, TLSClientConfig: &tls.Config{RootCAs: ca.Pool},
	}}
}

func TestTheIdleTimeoutIsASetting(t *testing.T) {
	t.Parallel()
	conn, err := net.Dial("tcp", strings.TrimPrefix(serve(t, "--idle-timeout", "2s").url, "http://"))
	require.NoError(t, err)
	defer func() { _ = conn.Close() }()
	began := time.Now()
	require.NoError(t, conn.SetDeadline(began.Add(2*patience))) // half the default
	_, err = fmt.Fprint(conn, "GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n")
	require.NoError(t, err)
	received, err := io.ReadAll(conn)
	require.NoError(t, err)
	assert.Contains(t, string(received), "200 OK")
	assert.GreaterOrEqual(t, time.Since(began), 2*time.Second)
}

func TestLoadScript(t *testing.T) {
	t.Parallel()
	testkit.Program(t, "wrk")
	load := exec.Command("./load.sh", "2")
	load.Env = append(os.Environ(), "SERVICE_BINARY="+binary(t))
	report, err := load.CombinedOutput()
	require.NoError(t, err, "%s", report)
	assert.Contains(t, string(report), " 0 errors")
}

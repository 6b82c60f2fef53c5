package service

import (
	"bufio"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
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

func TestTLS(t *testing.T) {
	lender := httptest.NewTLSServer(nil) // only for its certificate, and a client that trusts it
	defer lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	require.NoError(t, err)
	dir := t.TempDir()
	for name, content := range map[string][]byte{
		"cert.pem":     pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}),
		"key.pem":      pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}),
		"captcha.toml": []byte("tls_cert = 'cert.pem'\ntls_key = 'key.pem'\n"),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	s := serveShop(t, "tls", "--config", filepath.Join(dir, "captcha.toml"))
	s.client = lender.Client()
	verdict := s.verify(s.pass(s.issue()))
	assert.NotNil(t, verdict.TLS)
	assert.Equal(t, true, verdict.json["success"])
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

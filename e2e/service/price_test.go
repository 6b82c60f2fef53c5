package service

import (
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/store/drivertest/testserver"
)

func reportForm(reference, outcome string) string {
	return url.Values{"secret": {secret}, "reference": {reference}, "outcome": {outcome}}.Encode()
}

func (s *server) step(headers ...string) any {
	s.t.Helper()
	got := s.call("POST", "/challenges", `{"sealed": true}`, headers...)
	require.Equal(s.t, http.StatusOK, got.StatusCode)
	return got.json["price"].(map[string]any)["step"]
}

// documented returns the block of code in docs/service.md that holds some text.
func documented(t *testing.T, text string) string {
	page, err := os.ReadFile("../../docs/service.md")
	require.NoError(t, err)
	for _, block := range regexp.MustCompile("(?s)```\\w+\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		if strings.Contains(block[1], text) {
			return block[1]
		}
	}
	require.FailNow(t, "no block of code has "+text)
	return ""
}

func TestAReportAtOneReplicaChangesThePriceAtTheOther(t *testing.T) {
	t.Parallel()
	replicas := serveReplicas(t, "report", "redis://"+testserver.New(t, testserver.Redis).Addrs[0], "--auto")
	a, b := replicas[0], replicas[1]
	reference := b.verify(b.pass(b.issueSealed())).text("reference")
	assert.EqualValues(t, 1, b.step())
	assert.Equal(t, http.StatusOK, a.call("POST", "/report", reportForm(reference, "abuse")).StatusCode)
	assert.EqualValues(t, 5, b.step())
	assert.Equal(t, "already_reported", b.call("POST", "/report", reportForm(reference, "good")).text("reason"))
}

func TestRulesProvidersAndAccountsWorkAsDocumented(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, content := range map[string]string{
		"captcha.toml": documented(t, "[[price.rules]]"),
		"asn-ipv4.csv": "198.51.100.0,198.51.100.127,16509,\"A Host, Inc.\"\n198.51.100.128,198.51.100.255,64496,Denied\n203.0.113.0,203.0.113.255,16509,A Host\n",
		"asn-ipv6.csv": "2001:db8::,2001:db8:0:ffff:ffff:ffff:ffff:ffff,16509,A Host\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	s := serveShop(t, "rules", "--config", filepath.Join(dir, "captcha.toml"), "--trusted-proxies", "127.0.0.1")
	const from, hosted = "X-Forwarded-For", "198.51.100.1"
	for addr, want := range map[string]int{"192.0.2.1": 1, hosted: 3, "2001:db8::1": 3, "203.0.113.7": 1, "203.0.113.8": 3} {
		assert.EqualValues(t, want, s.step(from, addr), addr)
	}
	assert.Equal(t, "denied", holdToOpenAPI(s).expect(403, "POST", "/challenges", "", from, "198.51.100.200").text("reason"))

	script := "import hmac, sys, time\nsecret, name = sys.argv[1:]\n" + documented(t, "captcha-account:") + "print(account, end='')"
	account, err := exec.Command(testkit.Program(t, "python3"), "-c", script, secret, "zoe").Output()
	require.NoError(t, err)
	assert.EqualValues(t, 1, s.step(from, hosted, "Captcha-Account", string(account)))
	assert.EqualValues(t, 3, s.step(from, hosted, "Captcha-Account", string(account)+"00"))
}

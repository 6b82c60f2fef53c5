package service

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

// example reads a file of examples/deploy, and replaces each text with the one after it.
func example(t *testing.T, name string, pairs ...string) string {
	content, err := os.ReadFile(filepath.Join("../../examples/deploy", name))
	require.NoError(t, err)
	for i := 0; i < len(pairs); i += 2 {
		require.Contains(t, string(content), pairs[i])
	}
	return strings.NewReplacer(pairs...).Replace(string(content))
}

// serveAsTheUnitDoes runs the unit's command line, with its folders moved to a temporary one.
func serveAsTheUnitDoes(t *testing.T, args ...string) *server {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "secret"), []byte(secret+"\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "captcha.toml"), []byte(example(t, "captcha.toml", "/var/lib/captcha", dir)), 0o600))
	unit := example(t, "captcha.service", "/etc/captcha", dir, "${CREDENTIALS_DIRECTORY}", dir)
	command := regexp.MustCompile(`(?m)^ExecStart=\S+ serve (.*)$`).FindStringSubmatch(unit)
	require.NotNil(t, command)
	return serve(t, append(strings.Fields(command[1]), args...)...)
}

func launchNginx(t *testing.T, upstream, cert, key string) *testserver.Node {
	site := example(t, "nginx.conf", "127.0.0.1:8080", upstream, "listen 443", "listen 127.0.0.1:{port}",
		"/etc/ssl/captcha/fullchain.pem", cert, "/etc/ssl/captcha/privkey.pem", key)
	return testserver.Launch(t, `daemon off; master_process off; pid pid; events {}
http {
access_log off; client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
`+site+"}", "nginx", "-p", ".", "-c", "config", "-e", "stderr")
}

func launchCaddy(t *testing.T, upstream, cert, key string) *testserver.Node {
	site := example(t, "Caddyfile", "127.0.0.1:8080", upstream, "captcha.example {", "https://:{port} {\nbind 127.0.0.1\ntls "+cert+" "+key)
	return testserver.Launch(t, "{\nadmin off\nauto_https off\n}\n"+site, "caddy", "run", "--adapter", "caddyfile", "--config", "config")
}

func TestTheExamplesServeVisitorsThroughEachProxy(t *testing.T) {
	t.Parallel()
	for name, launch := range map[string]func(t *testing.T, upstream, cert, key string) *testserver.Node{"nginx": launchNginx, "caddy": launchCaddy} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := serveAsTheUnitDoes(t, "--test-seed", name, "--price", `{"steps": [{"challenges": 2, "units": 1}, {"units": 2}], "unit_hashes": 1000}`)
			ca := testserver.NewAuthority(t)
			cert, key := ca.Issue("127.0.0.1")
			s.url = "https://" + launch(t, strings.TrimPrefix(s.url, "http://"), cert, key).Addr
			s.client = clientOf(ca, "127.0.0.2")

			assert.Contains(t, string(s.call("GET", "/widget.js", "").body), "captcha-widget")
			id := s.issue()
			assert.Equal(t, http.StatusOK, s.call("GET", "/challenges/"+id+"/media", "").StatusCode)
			token := s.pass(id)
			assert.Subset(t, s.verify(token).json, map[string]any{"success": true, "hostname": "shop.example", "action": "login"})
			assert.Equal(t, false, s.verify(token).json["success"])
			assert.Equal(t, http.StatusNotFound, s.call("GET", "/metrics", "").StatusCode)

			stepClaiming := func(addr string) any {
				return s.call("POST", "/challenges", "", "X-Forwarded-For", addr).json["price"].(map[string]any)["step"]
			}
			stepClaiming("192.0.2.1")
			assert.EqualValues(t, 2, stepClaiming("198.51.100.1"), "a visitor cannot pose as another")
			s.client = clientOf(ca, "127.0.0.3")
			assert.EqualValues(t, 1, stepClaiming("127.0.0.2"), "visitors are told apart")
			_, logs := s.stop()
			assert.NotContains(t, logs, "WARN")
		})
	}
}

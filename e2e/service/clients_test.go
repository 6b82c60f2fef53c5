package service

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

// client runs a script that verifies one token. Its empty environment names no proxy.
func client(s *server, program, script string) func(secret, token, expected string) string {
	path := testkit.Program(s.t, program)
	return func(secret, token, expected string) string {
		command := exec.Command(path, script, s.url+"/recaptcha/api/siteverify", secret, token, expected)
		command.Env = []string{}
		printed, err := command.CombinedOutput()
		require.NoError(s.t, err, "%s", printed)
		return string(printed)
	}
}

func TestPHPRecaptcha(t *testing.T) {
	testkit.File(t, "php-google-recaptcha", "/usr/share/php/ReCaptcha/autoload.php")
	s := serveShop(t, "php")
	verify, token := client(s, "php", "testdata/verify.php"), s.pass(s.issue())
	assert.Contains(t, verify("another secret", token, "login"), "invalid-input-secret")
	assert.Equal(t, "passed", verify(secret, token, "login"))
	assert.Contains(t, verify(secret, token, "login"), "timeout-or-duplicate")
	assert.Contains(t, verify(secret, "junk", "login"), "invalid-input-response")
	assert.Equal(t, "action-mismatch", verify(secret, s.pass(s.issue()), "signup"))
}

func TestRubyRecaptcha(t *testing.T) {
	testkit.File(t, "ruby-recaptcha", "/usr/lib/ruby/vendor_ruby/recaptcha.rb")
	s := serveShop(t, "ruby")
	verify, token := client(s, "ruby", "testdata/verify.rb"), s.pass(s.issue())
	assert.Equal(t, "false", verify("another secret", token, "shop.example"))
	assert.Equal(t, "true", verify(secret, token, "shop.example"))
	assert.Equal(t, "false", verify(secret, token, "shop.example"))
	assert.Equal(t, "false", verify(secret, s.pass(s.issue()), "blog.example"))
}

func TestWidgetOnAPageOfAnotherOrigin(t *testing.T) {
	chromium := testkit.Program(t, "chromium")
	s := serve(t, "--secret", secret, "--kinds", "pow", "--option", "pow.hashes=20000", "--field", "g-recaptcha-response")
	page := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprintf(w, `<!doctype html><script src="%s/sites/default/widget.js" defer></script>
			<form><captcha-widget scope="signup"></captcha-widget></form>`, s.url)
	}))
	defer page.Close()

	ctx, cancel := context.WithTimeout(t.Context(), 2*patience)
	defer cancel()
	ctx, stop := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium), chromedp.DisableGPU, chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), // the browser stays on loopback
	)...)
	defer stop()
	ctx, closeBrowser := chromedp.NewContext(ctx)
	defer closeBrowser()
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(page.URL)))
	token, err := chromedp.Run(ctx, chromedp.Evaluate[string](`new Promise((resolve) => setInterval(() => {
		const token = new FormData(document.forms[0]).get('g-recaptcha-response');
		if (token) resolve(token);
	}, 20))`, chromedp.EvalAwaitPromise))
	require.NoError(t, err)
	assert.Subset(t, s.verify(token).json, map[string]any{"success": true, "hostname": "127.0.0.1", "action": "signup"})
}

package browser

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

// webkit is WebKitGTK's MiniBrowser with one tab, driven by classic WebDriver.
// Its methods mean what those of [firefox] do.
type webkit struct {
	remote
	client  *http.Client
	session string // the URL that commands go under
}

// newWebKit starts a browser that ends with the test.
func newWebKit(t testing.TB) *webkit {
	t.Helper()
	driver, xvfb := testkit.Program(t, "WebKitWebDriver"), testkit.Program(t, "Xvfb")
	browser := testkit.File(t, "WebKit's MiniBrowser", "/usr/lib/*/webkit2gtk-4.*/MiniBrowser")
	proxy := startLoopbackProxy(t)
	w := &webkit{
		client:  &http.Client{Timeout: 5 * patience, Transport: &http.Transport{DisableKeepAlives: true}},
		session: "http://" + startWebKitDriver(t, driver, startXvfb(t, xvfb)) + "/session",
	}
	w.remote = remote{t, w}
	var created struct{ SessionID string }
	w.must("POST", "", object{"capabilities": object{"alwaysMatch": object{
		"webkitgtk:browserOptions": object{"binary": browser, "args": []string{"--automation"}},
		"proxy":                    object{"proxyType": "manual", "httpProxy": proxy, "sslProxy": proxy},
		"timeouts":                 object{"script": (4 * patience).Milliseconds(), "pageLoad": (4 * patience).Milliseconds()},
	}}}, &created)
	w.session += "/" + created.SessionID
	t.Cleanup(func() { _ = w.call("DELETE", "", nil, nil) })                  // if it fails, the signal that follows does the work
	w.must("POST", "/window/rect", object{"width": 900, "height": 1038}, nil) // with the toolbar, the page is 1000 high
	return w
}

func (w *webkit) call(method, command string, params object, result any) error {
	var body []byte
	if params != nil {
		body, _ = json.Marshal(params) // they are plain values
	}
	request, err := http.NewRequest(method, w.session+command, bytes.NewReader(body))
	if err != nil {
		return err
	}
	response, err := w.client.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	var fault struct{ Error, Message string }
	if response.StatusCode != http.StatusOK {
		result = &fault
	}
	err = json.NewDecoder(response.Body).Decode(&struct{ Value any }{result})
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s: %s: %s: %s", command, response.Status, fault.Error, fault.Message)
	}
	return err
}

func (w *webkit) must(method, command string, params object, result any) {
	w.t.Helper()
	require.NoError(w.t, w.call(method, command, params, result))
}

func (w *webkit) visit(url string) {
	w.t.Helper()
	w.must("POST", "/url", object{"url": url}, nil)
}

// try runs js as the body of a function, since a page's policy forbids eval even
// to the driver. So a declaration lasts for one call: keep state on window.
func (w *webkit) try(js string) (any, error) {
	// A page that the proxy could not give the probe gets it now.
	const frame = `if (!window.middleOf) (() => {%s})();
		return (async () => {%s
		})().then((value) => ({ value }), (error) => ({ thrown: String(error) }))`
	body, err := w.functionBody(js)
	if err != nil {
		return nil, err
	}
	var outcome struct{ Value, Thrown any }
	if err = w.execute(fmt.Sprintf(frame, probe, body), &outcome); outcome.Thrown != nil {
		err = fmt.Errorf("the script threw %s", outcome.Thrown)
	}
	return outcome.Value, err
}

func (w *webkit) execute(body string, result any) error {
	return w.call("POST", "/execute/sync", object{"script": body, "args": []any{}}, result)
}

// functionBody makes a script return its last expression. It tries a return
// after each semicolon, and leaves it to the browser to say which one parses.
func (w *webkit) functionBody(js string) (body string, err error) {
	js = strings.TrimRight(js, "; \t\n")
	var bodies []string
	for i := range len(js) {
		if i == 0 || js[i-1] == ';' {
			bodies = append(bodies, js[:i]+"return ("+js[i:]+"\n)")
		}
	}
	for _, body = range append(bodies, js) {
		if err = w.execute("void async function () {"+body+"\n}", nil); err == nil || !strings.Contains(err.Error(), "javascript error") {
			break
		}
	}
	return body, err
}

func (w *webkit) perform(device string, actions []object) {
	w.t.Helper()
	w.must("POST", "/actions", object{"actions": []object{{"type": device, "id": device, "actions": actions}}}, nil)
}

// screenshot saves what is in view, if -screenshots names a folder.
func (w *webkit) screenshot(name string) {
	w.t.Helper()
	if *screenshots == "" {
		return
	}
	w.eval("new Promise((done) => setTimeout(done, 400))") // or it gets an earlier frame
	var picture []byte
	w.must("GET", "/screenshot", nil, &picture)
	require.NoError(w.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o644))
}

func TestWebKitDriverActsAsAPerson(t *testing.T) {
	s, w := newSite(t, nil), newWebKit(t)
	w.visit(s.url + "/?none")
	assert.Equal(t, object{"engine": "Apple Computer, Inc.", "list": []any{1.5, false, nil}},
		w.eval("Promise.resolve({engine: navigator.vendor, list: [1.5, isSecureContext, null]})"))

	assert.Equal(t, "a;b", w.eval("const list = ['a']; [1].forEach(() => { list.push('b'); }); list.join(';');"))
	_, err := w.try("window.runs = (window.runs ?? 0) + 1; JSON.parse('{')")
	assert.ErrorContains(t, err, "the script threw SyntaxError")
	assert.Equal(t, []any{1.0, "en-US"}, w.eval("[runs, navigator.language]"))

	w.eval(`query('main').innerHTML = '<form><input name="none"><input name="b"></form>'; query('form').append(document.createElement('button'))`)
	w.click("input")
	w.press("Ax\b\té")
	w.screenshot("webkit-driver")
	w.press("\r")
	w.await("location.search === '?none=A&b=%C3%A9'")
}

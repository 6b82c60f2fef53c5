package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

// object is a JSON object.
type object = map[string]any

// firefox is a headless Firefox with one tab, driven by WebDriver BiDi. Its
// pages have the helpers of probe.js, as a Chromium tab's do.
type firefox struct {
	remote
	socket *websocket.Conn
	tab    string
	lastID int
}

// quietPrefs keep Firefox on loopback: only the tests' names resolve, and what
// would call home is off.
func quietPrefs() object {
	prefs := object{
		"network.dns.localDomains": "site.test,service.test",
		"network.dns.disableIPv6":  true,
		"network.dns.disabled":     true,
		"network.proxy.type":       0, // none
		"network.trr.mode":         5, // no DNS over HTTPS
		"browser.startup.page":     0, // blank

		"browser.region.network.url":               "",
		"browser.startup.homepage_override.mstone": "ignore",
		"services.settings.server":                 "data:,#remote-settings-dummy/v1",
	}
	for name := range strings.FieldsSeq(`
		app.normandy.enabled app.update.auto browser.newtabpage.enabled browser.region.update.enabled
		browser.safebrowsing.blockedURIs.enabled browser.safebrowsing.downloads.enabled
		browser.safebrowsing.malware.enabled browser.safebrowsing.phishing.enabled browser.search.update
		browser.topsites.contile.enabled datareporting.healthreport.uploadEnabled
		datareporting.policy.dataSubmissionEnabled datareporting.usage.uploadEnabled dom.push.connection.enabled
		dom.security.https_first extensions.blocklist.enabled extensions.getAddons.cache.enabled
		extensions.systemAddon.update.enabled extensions.update.enabled media.gmp-manager.updateEnabled
		network.captive-portal-service.enabled network.connectivity-service.enabled
		toolkit.telemetry.enabled toolkit.telemetry.unified`) {
		prefs[name] = false
	}
	return prefs
}

// newFirefox starts a browser that ends with the test. prefs are added to its throw-away profile.
func newFirefox(t testing.TB, prefs map[string]any) *firefox {
	t.Helper()
	address := startFirefox(t, testkit.Program(t, "firefox-esr"), newProfile(t, prefs))
	socket, _, err := websocket.Dial(t.Context(), "ws://"+address+"/session", nil)
	require.NoError(t, err)
	socket.SetReadLimit(-1) // a screenshot is one message
	f := &firefox{socket: socket}
	f.remote = remote{t, f}
	t.Cleanup(func() {
		_ = f.call("browser.close", object{}, nil) // it may hang up before it answers
		_ = socket.CloseNow()
	})

	var created struct{ Context string }
	f.must("session.new", object{"capabilities": object{}}, nil)
	f.must("script.addPreloadScript", object{"functionDeclaration": "() => {" + probe + "}"}, nil)
	f.must("browsingContext.create", object{"type": "tab"}, &created)
	f.tab = created.Context
	f.must("browsingContext.setViewport", object{"context": f.tab, "viewport": object{"width": 900, "height": 1000}}, nil)
	return f
}

func newProfile(t testing.TB, extra map[string]any) string {
	prefs, profile := quietPrefs(), t.TempDir()
	maps.Copy(prefs, extra)
	var lines []byte
	for name, value := range prefs {
		text, err := json.Marshal(value)
		require.NoError(t, err)
		lines = fmt.Appendf(lines, "user_pref(%q, %s);\n", name, text)
	}
	require.NoError(t, os.WriteFile(filepath.Join(profile, "user.js"), lines, 0o600))
	return profile
}

// startFirefox returns the address that the browser listens on.
func startFirefox(t testing.TB, path, profile string) string {
	process := exec.Command(path, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0")
	// The first variable makes Firefox stop rather than connect to another machine.
	process.Env = append(os.Environ(), "MOZ_DISABLE_NONLOCAL_CONNECTIONS=1", "MOZ_CRASHREPORTER_DISABLE=1", "HOME="+profile)
	process.Env = append(process.Env, fontEnv(t)...)
	require.NoError(t, process.Start())
	t.Cleanup(func() {
		// Left to close itself, it first stops the children that write to the profile.
		overdue := time.AfterFunc(patience, func() { _ = process.Process.Kill() })
		defer overdue.Stop()
		_ = process.Wait()
	})
	var server struct {
		Port int `json:"ws_port"`
	}
	require.Eventually(t, func() bool {
		text, err := os.ReadFile(filepath.Join(profile, "WebDriverBiDiServer.json"))
		return err == nil && json.Unmarshal(text, &server) == nil
	}, patience, 20*time.Millisecond, "Firefox does not listen")
	return fmt.Sprint("127.0.0.1:", server.Port)
}

// call sends a command and reads its reply. Nothing else arrives, since no event is subscribed to.
func (f *firefox) call(method string, params object, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), 5*patience)
	defer cancel()
	f.lastID++
	if err := wsjson.Write(ctx, f.socket, object{"id": f.lastID, "method": method, "params": params}); err != nil {
		return err
	}
	reply := struct {
		Error, Message string
		Result         any
	}{Result: result}
	if err := wsjson.Read(ctx, f.socket, &reply); err != nil {
		return err
	}
	if reply.Error != "" {
		return fmt.Errorf("%s: %s: %s", method, reply.Error, reply.Message)
	}
	return nil
}

func (f *firefox) must(method string, params object, result any) {
	f.t.Helper()
	require.NoError(f.t, f.call(method, params, result))
}

func (f *firefox) visit(url string) {
	f.t.Helper()
	f.must("browsingContext.navigate", object{"context": f.tab, "url": url, "wait": "complete"}, nil)
}

func (f *firefox) try(js string) (any, error) {
	var outcome struct {
		Result           any
		ExceptionDetails *struct{ Text string }
	}
	err := f.call("script.evaluate", object{"expression": js, "target": object{"context": f.tab}, "awaitPromise": true}, &outcome)
	if outcome.ExceptionDetails != nil {
		err = fmt.Errorf("the script threw %s", outcome.ExceptionDetails.Text)
	}
	return plainValue(outcome.Result), err
}

// plainValue takes off the {type, value} that BiDi wraps around every value.
func plainValue(remote any) any {
	wrapped, _ := remote.(object)
	items, _ := wrapped["value"].([]any)
	switch wrapped["type"] {
	case "array":
		for i, item := range items {
			items[i] = plainValue(item)
		}
	case "object":
		fields := object{}
		for _, item := range items {
			pair := item.([]any)
			fields[fmt.Sprint(pair[0])] = plainValue(pair[1])
		}
		return fields
	}
	return wrapped["value"]
}

func (f *firefox) perform(device string, actions []object) {
	f.t.Helper()
	f.must("input.performActions", object{"context": f.tab, "actions": []object{{"type": device, "id": device, "actions": actions}}}, nil)
}

// screenshot saves the page, if -screenshots names a folder.
func (f *firefox) screenshot(name string) {
	f.t.Helper()
	if *screenshots == "" {
		return
	}
	var picture struct{ Data []byte }
	f.must("browsingContext.captureScreenshot", object{"context": f.tab, "origin": "document"}, &picture)
	require.NoError(f.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture.Data, 0o644))
}

func TestFirefoxDriverActsAsAPerson(t *testing.T) {
	s := newSite(t, nil)
	f := newFirefox(t, map[string]any{"javascript.options.wasm": false})
	f.visit(s.url + "/?none")
	assert.Equal(t, object{"wasm": "undefined", "list": []any{1.5, false, nil}},
		f.eval("Promise.resolve({wasm: typeof WebAssembly, list: [1.5, isSecureContext, null]})"))

	f.eval(`query('main').innerHTML = '<form><input name="none"><input name="b"></form>'; query('form').append(document.createElement('button'))`)
	f.click("input")
	f.press("Ax\b\té")
	f.screenshot("firefox-driver")
	f.press("\r")
	f.await("location.search === '?none=A&b=%C3%A9'")
}

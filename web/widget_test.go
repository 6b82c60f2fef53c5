package web_test

import (
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/web"
)

func plainID(t *testing.T, html string) string {
	t.Helper()
	match := regexp.MustCompile(`name="captcha-token-id" value="(.*?)"`).FindStringSubmatch(html)
	require.NotNil(t, match, html)
	return match[1]
}

func (f *fixture) widget(scope string, options *web.WidgetOptions, headers ...string) string {
	return string(f.Widget(newRequest("GET", "/", "", headers...), scope, options))
}

func TestThePlainFormShowsEachMedium(t *testing.T) {
	f := newFixture(t, &web.Options{Endpoint: "/app/check"})
	for kind, want := range map[string]string{
		"":         `<img src="/app/check/challenges/ID/media" width="240" height="80"`,
		"sums":     `<img src=`, // it needs a script, so the next kind stands in
		"voice":    `<audio controls preload="none" src="/app/check/challenges/ID/media">`,
		"tgc-wide": "\nsecond screen\n</pre>",
		"grid":     "<option>1</option><option>2</option></select>",
	} {
		html := f.widget("signup", &web.WidgetOptions{Kind: kind})
		assert.Contains(t, html, strings.Replace(want, "ID", plainID(t, html), 1))
		assert.NotContains(t, html, `<option value="sums"`)
		assert.NotContains(t, html, f.solution(plainID(t, html))[2:])
	}
	assert.Contains(t, f.widget("automatic", nil), "This check needs JavaScript.")
	assert.Contains(t, f.widget("signup", nil, "Accept-Language", "de-AT,en;q=0.5"), "<legend>Sicherheitsprüfung</legend>")
}

func TestTextStaysText(t *testing.T) {
	const markup = `"><b>`
	html := newFixture(t, nil).widget(markup, &web.WidgetOptions{Kind: "tgc-wide", Language: markup, Theme: markup, Nonce: markup})
	assert.NotContains(t, html, "<b>")
	assert.NotContains(t, html, "<i>")
	assert.Equal(t, 2, strings.Count(html, "</pre>"))
}

func TestScriptOnlyCostsTheStoreNothing(t *testing.T) {
	f := newFixture(t, nil)
	assert.Equal(t, `<script src="/captcha/widget.js" nonce="n"></script>
<captcha-widget endpoint="/captcha/" scope="signup" field="captcha-token" theme="dark"></captcha-widget>`,
		f.widget("signup", &web.WidgetOptions{ScriptOnly: true, Nonce: "n", Theme: "dark"}))
	assert.Zero(t, f.store.puts.Load())
}

func TestThePlainFormKeepsItsSeries(t *testing.T) {
	f := newFixture(t, nil)
	guarded := f.Protect("signup", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, string(f.Widget(r, "signup", nil)))
	}))(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "welcome") }))
	html := f.widget("signup", nil)
	send := func(kind string, answer ...string) {
		form := url.Values{"captcha-token-id": {plainID(t, html)}, "captcha-token-answer": answer, "captcha-token-kind": {kind}}
		html = serve(guarded, formRequest(form)).Body.String()
	}

	first := plainID(t, html)
	send("", "")
	assert.Contains(t, html, "Enter your answer first.")
	assert.Equal(t, first, plainID(t, html))
	send("", "no")
	assert.Regexp(t, "(?s)That was not right.*Attempts left: 3", html)
	f.clock.Advance(5 * time.Minute)
	send("", "no")
	assert.Regexp(t, "(?s)Time ran out.*Attempts left: 3", html)
	send("voice", "")
	assert.Regexp(t, "(?s)Here is a new challenge.*<audio.*Attempts left: 2", html)
	send("", "no")
	send("", "no")
	assert.Regexp(t, "(?s)No attempts are left.*Attempts left: 4", html)

	send("grid")
	solution := f.solution(plainID(t, html))
	send("", "1", solution[2:4], "", solution[6:8], solution[8:])
	assert.Contains(t, html, "Enter your answer first.")
	send("", "1", solution[2:4], solution[4:6], solution[6:8], solution[8:])
	assert.Equal(t, "welcome", html)
}

func TestAReplyToAScriptHasNoPlainForm(t *testing.T) {
	f := newFixture(t, nil)
	for _, header := range [][]string{{"Sec-Fetch-Dest", "empty"}, {"HX-Request", "true"}, {"Turbo-Frame", "x"}, {"X-Up-Version", "3"}} {
		assert.NotContains(t, f.widget("signup", nil, header...), "noscript")
	}
	assert.Zero(t, f.store.puts.Load())
	assert.Contains(t, f.widget("signup", nil, "Sec-Fetch-Dest", "document"), "noscript")
}

func TestTheWidgetsAttributes(t *testing.T) {
	f := newFixture(t, nil)
	f.offers["spoken"] = []string{"voice", "picture"}
	html := f.widget("spoken", &web.WidgetOptions{Headers: &http.Header{"X-Token": {`a"b`}}, Credentials: true})
	assert.Contains(t, html, `kind="voice" headers="{&#34;X-Token&#34;:&#34;a\&#34;b&#34;}" credentials="include"`)
	assert.Contains(t, f.widget("signup", &web.WidgetOptions{Theme: "dark"}), "media?theme=dark&amp;scale=2 2x")
}

func TestARefusedLanguageIsNotUsed(t *testing.T) {
	assert.Contains(t, newFixture(t, nil).widget("signup", nil, "Accept-Language", "de;q=0,fr"), `lang="fr"`)
}

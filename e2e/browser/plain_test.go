package browser

import (
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

const plainID = "query('[name=captcha-token-id]')?.value"

// fillPlain enters the right answer, by keyboard.
func (w widget) fillPlain() {
	w.t.Helper()
	answer, prompt := w.site.answerTo(evaluate[string](w.tab, plainID))
	if prompt.MediaType == "image/gif" {
		assert.False(w.t, evaluate[bool](w.tab, "query('.captcha-plain img').checkVisibility()"), "it moves only on request")
		w.tabTo(".captcha-plain summary")
		w.press(" ")
	}
	if strings.HasPrefix(prompt.MediaType, "image/") {
		w.await("query('.captcha-plain img').naturalWidth > 0")
	}
	if prompt.Grid != nil {
		answer = strings.Join(strings.Split(strings.ReplaceAll(answer, " ", ""), ""), kb.Tab)
	}
	w.tabTo("[name=captcha-token-answer]")
	w.press(answer)
}

func TestEveryKindWithoutJavaScript(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	b.disableScripts()
	b.resize(320, 700)
	for _, kind := range everyKind(t) {
		if strings.Contains(kind.Name(), "pow") {
			continue
		}
		w := s.open(b, "kind="+kind.Name())
		w.press(kb.Tab + kind.Name())
		w.fillPlain()
		assert.True(t, evaluate[bool](b, "document.documentElement.scrollWidth <= 320"), kind.Name())
		b.screenshot("plain-" + kind.Name())
		w.click(".send")
		w.awaitAccepted(kind.Name())
	}
}

func TestRetryAndSwitchWithoutJavaScript(t *testing.T) {
	b := newTab(t)
	b.disableScripts()
	w := newSite(t, nil).open(b, "")
	w.press(kb.Tab + "kept" + kb.Tab + "wrong" + kb.Enter)
	w.await("query('[role=alert]')?.textContent.startsWith('That was not right') && query('[type=submit]')")
	w.tabTo("[name=captcha-token-kind]")
	w.press("Pic" + kb.Tab + kb.Enter)
	w.await("query('.captcha-sides') && query('[type=submit]')")
	assert.Contains(t, w.text(".captcha-plain"), "Attempts left: 2")
	w.fillPlain()
	w.click("[type=submit]")
	w.awaitAccepted("kept")
}

func TestTextArtInW3m(t *testing.T) {
	w3m, s := testkit.Program(t, "w3m"), newSite(t, nil)
	// w3m is shown one fixed page, so that the test knows its challenge.
	reply, err := http.Get(strings.Replace(s.url, "site.test", "127.0.0.1", 1) + "/?kind=tgc")
	require.NoError(t, err)
	html, err := io.ReadAll(reply.Body)
	require.NoError(t, err)
	require.NoError(t, reply.Body.Close())
	posted := make(chan bool, 1)
	s.setIntercept(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method == http.MethodGet {
			_, _ = w.Write(html)
			return true
		}
		s.captcha.Protect("signup", nil)(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { posted <- true })).ServeHTTP(w, r)
		return true
	})
	puzzle, err := s.manager.Puzzle(t.Context(), string(regexp.MustCompile(`-id" value="(.*?)"`).FindSubmatch(html)[1]))
	require.NoError(t, err)
	browse := func(args ...string) *exec.Cmd {
		command := exec.CommandContext(t.Context(), w3m, append(args, "-no-proxy", reply.Request.URL.String())...)
		command.Env = []string{"HOME=" + t.TempDir(), "TERM=vt100"}
		return command
	}

	shown, err := browse("-dump", "-cols", "80").Output()
	require.NoError(t, err)
	trailing := regexp.MustCompile(` +\n`)
	for _, screen := range puzzle.(challenge.Paged).Screens() {
		assert.Contains(t, trailing.ReplaceAllString(string(shown), "\n"), strings.Trim(trailing.ReplaceAllString(screen, "\n"), "\n"))
	}

	session := browse()
	terminal, err := pty.StartWithSize(session, &pty.Winsize{Rows: 24, Cols: 80})
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = session.Wait(), terminal.Close() })
	var seen []byte
	for chunk := make([]byte, 4096); !strings.Contains(string(seen), "Viewing"); {
		n, err := terminal.Read(chunk)
		require.NoError(t, err)
		seen = append(seen, chunk[:n]...)
	}
	go func() { _, _ = io.Copy(io.Discard, terminal) }()
	// Past the name to the answer, then past the menu of kinds to Send.
	_, err = terminal.WriteString("\t\t\r" + puzzle.Solution() + "\r\t\t\r")
	require.NoError(t, err)
	select {
	case <-posted:
	case <-time.After(patience):
		t.Fatalf("the form did not pass; requests: %v", s.requested())
	}
}

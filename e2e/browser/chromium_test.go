package browser

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

//go:embed testdata/probe.js
var probe string

// chromium is started by the first test that needs it.
var chromium struct {
	once sync.Once
	ctx  context.Context
	stop func()
	err  error
}

func TestMain(m *testing.M) {
	m.Run()
	if chromium.stop != nil {
		chromium.stop()
	}
	_ = os.RemoveAll(fontFolder.path)
}

func startChromium(path string, env []string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.Env(env...), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		// Names other than localhost make pages insecure contexts, as on plain HTTP.
		// Nothing else resolves, so the browser stays on loopback.
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP site.test 127.0.0.1, MAP service.test 127.0.0.1, MAP * ~NOTFOUND"),
	)
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stopBrowser := chromedp.NewContext(allocator)
	chromium.ctx, chromium.err = ctx, chromedp.Do(ctx)
	chromium.stop = func() { stopBrowser(); stopAllocator() }
}

// tab is a page under test. When its test ends, it must have thrown no
// exception and broken no rule of its Content-Security-Policy.
type tab struct {
	t            *testing.T
	ctx          context.Context
	hasNoScripts bool

	mu         sync.Mutex
	complaints []string
	console    string // what scripts gave to console.error
	// tolerated is part of a complaint that the test brings about on purpose.
	tolerated string
}

func newTab(t *testing.T) *tab {
	t.Helper()
	path, env := testkit.Program(t, "chromium"), fontEnv(t)
	chromium.once.Do(func() { startChromium(path, env) })
	require.NoError(t, chromium.err)
	ctx, closeTab := chromedp.NewContext(chromium.ctx)
	ctx, cancel := context.WithTimeout(ctx, 5*patience)
	b := &tab{t: t, ctx: ctx}
	t.Cleanup(func() {
		cancel()
		closeTab()
		b.mu.Lock()
		defer b.mu.Unlock()
		assert.Empty(t, b.complaints)
	})
	require.NoError(t, chromedp.Listen(ctx, b.listen))
	b.succeed(chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: "{" + probe + "}"}))
	b.succeed(chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true}))
	b.slowDown()
	b.resize(900, 1000)
	b.prefer("light")
	return b
}

func (b *tab) listen(event any) {
	var complaint string
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		complaint = event.ExceptionDetails.Text
		if thrown := event.ExceptionDetails.Exception; thrown != nil {
			complaint += " " + thrown.Description
		}
	case *runtime.EventConsoleAPICalled:
		if event.Type == runtime.ConsoleAPICalledTypeError {
			b.mu.Lock()
			defer b.mu.Unlock()
			for _, part := range event.Args {
				b.console += string(part.Value) + part.Description + "\n"
			}
		}
		return
	case *log.EventEntryAdded:
		if strings.Contains(event.Entry.Text, "Content Security Policy") {
			complaint = event.Entry.Text
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if complaint != "" && (b.tolerated == "" || !strings.Contains(complaint, b.tolerated)) {
		b.complaints = append(b.complaints, complaint)
	}
}

func (b *tab) consoleErrors() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.console
}

func (b *tab) tolerate(complaint string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.tolerated = complaint
}

func (b *tab) succeed(_ any, err error) {
	b.t.Helper()
	require.NoError(b.t, err)
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *tab) visit(url string) { b.t.Helper(); b.do(chromedp.Navigate(url)) }

func (b *tab) resize(width, height int64) { b.do(chromedp.EmulateViewport(width, height)) }

// prefer sets the colour scheme, and stills animations so that colours can be measured.
func (b *tab) prefer(scheme string) {
	b.succeed(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: "reduce"},
	}}))
}

func (b *tab) disableScripts() {
	b.hasNoScripts = true
	b.succeed(chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}))
}

func evaluate[T any](b *tab, format string, args ...any) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	require.NoError(b.t, err)
	return value
}

func (b *tab) run(format string, args ...any) {
	b.t.Helper()
	evaluate[chromedp.Void](b, format, args...)
}

func (b *tab) try(js string) (any, error) {
	return chromedp.Run(b.ctx, chromedp.Evaluate[any](js, chromedp.EvalAwaitPromise))
}

func (b *tab) await(format string, args ...any) {
	b.t.Helper()
	poll(b.t, b.try, "Boolean("+fmt.Sprintf(format, args...)+")")
}

func (b *tab) text(path string) string {
	b.t.Helper()
	return evaluate[string](b, "query(%q).textContent", path)
}

// click is a real click of the mouse, which needs the element to be uncovered.
func (b *tab) click(path string) {
	b.t.Helper()
	b.do(chromedp.MouseClickXY(b.aim(path)))
}

func (b *tab) aim(path string) (x, y float64) {
	b.t.Helper()
	if b.hasNoScripts { // then no callback for a frame runs either
		return aim(b.t, b.try, fmt.Sprintf("document.readyState === 'complete' && middleOf(%q)", path))
	}
	return aim(b.t, b.try, fmt.Sprintf("steadyMiddleOf(%q)", path))
}

func (b *tab) press(keys string) { b.t.Helper(); b.do(chromedp.KeyEvent(keys)) }

func (b *tab) hasFocus(path string) bool { return evaluate[bool](b, "hasFocus(%q)", path) }

func (b *tab) tabTo(path string) {
	b.t.Helper()
	for range 40 {
		if b.hasFocus(path) {
			return
		}
		b.press(kb.Tab)
	}
	b.t.Fatalf("the Tab key never reaches %s", path)
}

// audit fails on any finding of axe-core, and on a page that scrolls sideways.
func (b *tab) audit() {
	b.t.Helper()
	if evaluate[bool](b, "!window.axe") {
		axe, err := os.ReadFile(testkit.File(b.t, "axe-core (run .ci/web)", "testdata/node_modules/axe-core/axe.min.js"))
		require.NoError(b.t, err)
		b.run("%s", axe)
	}
	assert.Empty(b.t, evaluate[[]string](b, `axe.run({preload: false, rules: {'target-size': {enabled: true}}}).then((report) =>
		report.violations.flatMap((rule) => rule.nodes.map((node) => [rule.id, node.target, node.failureSummary].join(' '))))`))
	assert.True(b.t, evaluate[bool](b, "document.documentElement.scrollWidth <= innerWidth"), "the page scrolls sideways")
	assert.Empty(b.t, evaluate[[]string](b, "violations"))
}

package browser

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/internal/puzzle"
)

const placeOfSend = "query('.send').getBoundingClientRect().top + scrollY"

func TestTheButtonBelowTheWidgetStaysPut(t *testing.T) {
	b := newTab(t)
	for width, language := range map[int64]string{900: "en", 320: "de"} {
		b.resize(width, 1000)
		for _, kind := range everyKind(t) {
			t.Run(fmt.Sprint(kind.Name(), " at ", width), func(t *testing.T) {
				b.t = t
				s := newSite(t, nil)
				allow := s.stallRoute("/challenges")
				w := s.open(b, "lang="+language+"&kind="+url.QueryEscape(kind.Name()))
				place := func() float64 { return evaluate[float64](b, placeOfSend) }
				first := place()
				stays := func(when string) {
					assert.InDelta(t, first, place(), 1, when)
					w.screenshot(fmt.Sprint("steady-", kind.Name(), "-", width, "-", when))
				}
				stays("loading")
				allow()
				if kind.Name() != "pow" {
					w.awaitState("ready")
					stays("ready")
					w.click(w.part(".verify"))
					stays("empty")
					if _, prompt := w.answer(); prompt.Grid == nil && !puzzle.IsPointed(prompt) {
						w.replacing(func() { w.press("0" + kb.Enter) })
						stays("wrong")
					}
					w.solveByMouse()
				}
				w.awaitState("passed")
				stays("passed")
			})
		}
	}
}

func TestAPuzzleDoesNotOpenUnderAFinger(t *testing.T) {
	s := newPricedSite(t, alwaysAPuzzle(), nil)
	w := s.open(newTab(t), "")
	x, y := w.aim(".send")
	w.do(chromedp.MouseEvent("mousePressed", x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	w.awaitFrames()
	assert.Zero(t, s.issued())
	w.do(chromedp.MouseEvent("mouseReleased", x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	w.await("hasFocus(%q)", w.part("#answer"))
}

func TestPicturesSuitTheScreen(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	for _, kind := range []string{"classic", "vro", "handwritten", "twostep"} {
		b.resize(390, 800)
		b.prefer("light")
		w := s.open(b, "kind="+kind)
		_, prompt := w.answer()
		id, size := w.id(), w.size()
		shows := func(scale int, query string) {
			w.await("query(%[1]q).naturalWidth === %[2]d && new URL(query(%[1]q).src).search === %[3]q", w.part("img"), scale*prompt.Width, query)
		}
		shows(1, "")
		b.prefer("dark")
		shows(1, "?theme=dark")
		b.do(chromedp.EmulateViewport(390, 801, chromedp.EmulateScale(3)))
		shows(3, "?theme=dark&scale=3")
		w.screenshot("phone-dark-" + kind)
		w.run("query('captcha-widget').style.setProperty('--captcha-text', 'oklch(20%% 0.02 270)')")
		shows(3, "?scale=3")
		assert.Equal(t, id, w.id())
		assert.Equal(t, size, w.size())
		w.solveByMouse()
	}
	assert.NotContains(t, strings.Join(s.requested(), " "), "/renew")
}

func TestNoRoomIsLeftOverAfterTheWidthChanges(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	b.resize(900, 1000)
	w := s.open(b, "kind=tgc")
	w.awaitState("ready")
	wide := w.size().Height
	b.resize(280, 1000)
	w.await("query(%q).offsetWidth < 280", w.host())
	w.awaitFrames()
	narrow := w.size().Height
	b.resize(900, 1000)
	w.await("query(%q).offsetWidth > 280", w.host())
	w.awaitFrames()
	assert.InDelta(t, wide, w.size().Height, 1)

	b.resize(280, 1000)
	w = s.open(b, "kind=tgc")
	w.awaitState("ready")
	assert.InDelta(t, w.size().Height, narrow, 1, "it is as high as one that was narrow from the start")
}

func TestAWidgetThatShowsNothingTakesNoRoom(t *testing.T) {
	s, b := newStack(t, nil), newTab(t)
	place := func() float64 { return evaluate[float64](b, placeOfSend) }
	s.show(b, strings.Replace(plainForm, bareWidget, "", 1))
	without := place()

	s.show(b, strings.Replace(touchForm, "<captcha-widget", `<captcha-widget appearance="interaction-only"`, 1))
	assert.Equal(t, without, place(), "before a touch")

	w := s.show(b, dialogForm)
	assert.Equal(t, without, place(), "before its dialog")
	w.click(".send")
	w.await(inDialog)
	assert.Equal(t, without, place(), "behind its dialog")
	w.click(w.part(".close"))
	w.awaitFrames()
	assert.Equal(t, without, place(), "after its dialog")
}

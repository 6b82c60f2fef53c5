package browser

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

var sides = []string{"#top", "#bottom", "#left", "#right"}

// widget drives the element in one form.
type widget struct {
	*tab
	site *site
	form string
}

// open visits a page of the site and returns the widget of its sign-up form.
func (s *site) open(b *tab, query string) widget {
	b.visit(s.url + "/?" + query)
	return widget{b, s, "#signup"}
}

func (w widget) host() string            { return w.form + " captcha-widget" }
func (w widget) part(name string) string { return w.host() + " >> " + name }
func (w widget) id() string              { return evaluate[string](w.tab, "query(%q).challengeId", w.host()) }
func (w widget) status() string          { return w.text(w.part("[role=status] span")) }
func (w widget) attempts() string        { return w.text(w.part(".attempts")) }
func (w widget) events() []string        { return evaluate[[]string](w.tab, "events") }

func (w widget) token() string {
	return evaluate[string](w.tab, "new FormData(query(%q)).get('captcha-token')", w.form)
}

func (w widget) awaitState(state string) {
	w.t.Helper()
	w.await("query(%q).state === %q", w.host(), state)
}

// replacing runs an action and waits for the challenge that follows from it.
func (w widget) replacing(action func()) {
	w.t.Helper()
	w.awaitState("ready")
	before := w.id()
	action()
	w.await("query(%[1]q).challengeId !== %[2]q && query(%[1]q).state === 'ready'", w.host(), before)
}

func (w widget) awaitAccepted(name string) {
	w.t.Helper()
	w.await("document.getElementById('accepted')?.textContent === %q", fmt.Sprintf("accepted %s: %s", w.form[1:], name))
}

func (w widget) answer() (string, challenge.Prompt) {
	w.t.Helper()
	w.awaitState("ready")
	return w.site.answerTo(w.id())
}

func (w widget) cell(number int) string { return w.part(fmt.Sprintf(".cell:nth-child(%d)", number)) }

func splitGridAnswer(t *testing.T, answer string) (cell int, labels []string) {
	number, characters, _ := strings.Cut(answer, " ")
	cell, err := strconv.Atoi(number)
	require.NoError(t, err)
	return cell, strings.Split(characters, "")
}

// enterByMouse points at everything; only typed characters come from keys.
func (w widget) enterByMouse() {
	w.t.Helper()
	answer, prompt := w.answer()
	if strings.HasPrefix(prompt.MediaType, "audio/") {
		w.click(w.part(".play"))
		w.await("query(%q).currentTime > 0", w.part("audio"))
	}
	if puzzle.IsPointed(prompt) {
		w.point(byMouse, answer, prompt)
		return
	}
	if prompt.Grid == nil {
		w.click(w.part("#answer"))
		w.press(answer)
		return
	}
	cell, labels := splitGridAnswer(w.t, answer)
	w.click(w.cell(cell))
	for i, side := range sides {
		w.click(w.part(side))
		option := w.part(fmt.Sprintf("%s option:nth-child(%d)", side, 2+strings.Index(prompt.Grid.Choices, labels[i])))
		w.await("middleOf(%q)", option)
		w.screenshot("menu" + strings.Replace(side, "#", "-", 1))
		w.click(option)
	}
}

func (w widget) solveByMouse() {
	w.t.Helper()
	w.enterByMouse()
	w.click(w.part(".verify"))
	w.awaitState("passed")
}

func (w widget) solveByKeyboard() {
	w.t.Helper()
	answer, prompt := w.answer()
	if strings.HasPrefix(prompt.MediaType, "audio/") {
		w.tabTo(w.part(".play"))
		w.press(" ")
		w.await("query(%q).currentTime > 0", w.part("audio"))
	}
	if puzzle.IsPointed(prompt) {
		w.point(byKeyboard, answer, prompt)
		w.press(kb.Enter)
	} else if prompt.Grid == nil {
		w.tabTo(w.part("#answer"))
		w.press(answer + kb.Enter)
	} else {
		cell, labels := splitGridAnswer(w.t, answer)
		w.tabTo(w.cell(1))
		w.press(" " + strings.Repeat(kb.ArrowDown, (cell-1)/prompt.Grid.Columns) + strings.Repeat(kb.ArrowRight, (cell-1)%prompt.Grid.Columns))
		w.press(kb.Tab + strings.Join(labels, kb.Tab) + kb.Tab + kb.Enter)
	}
	w.awaitState("passed")
}

// forEveryKind uses one tab throughout: a new one takes longer than a test.
func forEveryKind(t *testing.T, width int64, test func(t *testing.T, w widget, kind string)) {
	s, b := newSite(t, nil), newTab(t)
	b.resize(width, 800)
	for _, kind := range everyKind(t) {
		t.Run(kind.Name(), func(t *testing.T) {
			b.t = t
			test(t, s.open(b, "kind="+url.QueryEscape(kind.Name())), kind.Name())
		})
	}
}

func TestEveryKindByMouse(t *testing.T) {
	forEveryKind(t, 900, func(t *testing.T, w widget, kind string) {
		require.True(t, evaluate[bool](w.tab, "!isSecureContext && !crypto.subtle"), "the page must be plain HTTP")
		w.click("[name=name]")
		w.press("mouse")
		if kind != "pow" {
			w.solveByMouse()
		}
		w.awaitState("passed")
		assert.Equal(t, []string{"challenge", "pass"}, w.events())
		assert.Equal(t, "Verified. You can go on.", w.status())
		assert.Empty(t, evaluate[[]string](w.tab, "violations"))
		w.click(".send")
		w.awaitAccepted("mouse")
	})
}

func TestEveryKindByKeyboardAlone(t *testing.T) {
	forEveryKind(t, 900, func(t *testing.T, w widget, kind string) {
		w.press(kb.Tab + "keys")
		if kind != "pow" {
			w.solveByKeyboard()
			assert.True(t, w.hasFocus(w.part(".card")), "the focus stays in the widget")
		}
		w.awaitState("passed")
		w.tabTo(".send")
		w.press(kb.Enter)
		w.awaitAccepted("keys")
	})
}

func TestEveryKindIsAccessibleInBothThemesAt320Pixels(t *testing.T) {
	forEveryKind(t, 320, func(_ *testing.T, w widget, kind string) {
		if kind == "pow" {
			w.awaitState("passed")
		} else {
			w.enterByMouse()
			w.click(w.part(".toggle"))
		}
		for _, scheme := range []string{"light", "dark"} {
			w.prefer(scheme)
			w.audit()
			w.screenshot(kind + "-" + scheme)
		}
	})
}

func TestGridHighlightsTheFourLabelsOfTheChosenPicture(t *testing.T) {
	w := newSite(t, nil).open(newTab(t), "kind=twostep&dir=rtl")
	_, prompt := w.answer()
	w.click(w.part(".verify"))
	assert.Equal(t, "Choose a picture and all four characters first.", w.status())
	for _, number := range []int{1, 6, 8} {
		w.click(w.cell(number))
		marks := evaluate[[]challenge.Box](w.tab, `{
			const picture = query(%q), frame = picture.getBoundingClientRect(), unit = (px) => Math.round(px * %d / frame.width);
			[...picture.querySelectorAll('.mark')].map((mark) => mark.getBoundingClientRect()).map(({x, y, width, height}) =>
				({x: unit(x - frame.x), y: unit(y - frame.y), width: unit(width), height: unit(height)}));
		}`, w.part(".picture"), prompt.Width)
		assert.Equal(t, prompt.Grid.Cells[number-1].Labels[:], marks)
	}
}

func TestScreensComeOneAtATimeAndFollowTheTyping(t *testing.T) {
	w := newSite(t, nil).open(newTab(t), "kind=tgc")
	w.resize(320, 700)
	w.awaitState("ready")
	puzzle, err := w.site.manager.Puzzle(t.Context(), w.id())
	require.NoError(t, err)
	screens := puzzle.(challenge.Paged).Screens()
	assert.Equal(t, screens[0], w.text(w.part("pre")))
	w.click(w.part(".next"))
	assert.Equal(t, screens[1], w.text(w.part("pre")))
	w.click(w.part("#answer"))
	w.press("ab c")
	assert.Equal(t, screens[3], w.text(w.part("pre")))
	w.press(kb.Backspace)
	assert.Equal(t, "Screen 3 of 8", w.text(w.part(".pager span")))
	w.click(w.part(".previous"))
	assert.Equal(t, screens[1], w.text(w.part("pre")))
	for _, width := range []int64{320, 380, 900} { // the screen fills its frame, and nothing is cut off
		w.resize(width, 700)
		w.await(`['left', 'right', 'top', 'bottom'].every((side) =>
			Math.abs(query(%q).getBoundingClientRect()[side] - query(%q).getBoundingClientRect()[side]) < 1)`, w.part("pre"), w.part(".fit"))
	}
}

func TestSoundIsFetchedOnPlayAndCanBePlayedAgain(t *testing.T) {
	s := newSite(t, nil)
	w := s.open(newTab(t), "kind=audio")
	w.awaitState("ready")
	assert.NotContains(t, strings.Join(s.requested(), " "), "/media")
	w.click(w.part(".play"))
	w.await("query(%q).currentTime > 0", w.part("audio"))
	w.run("query(%[1]q).currentTime = query(%[1]q).duration - 0.05", w.part("audio"))
	w.await("query(%q).textContent === 'Play again'", w.part(".play"))
	w.click(w.part(".play"))
	w.await("query(%[1]q).currentTime > 0 && !query(%[1]q).ended", w.part("audio"))
}

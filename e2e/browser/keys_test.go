package browser

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
)

// Version 3 of hotkeys-js sees only the widget, and not the field inside it.
func TestThePagesShortcutsLeaveTheAnswerAlone(t *testing.T) {
	b, s := newTab(t), newStack(t, nil)
	for _, options := range []string{"{}", "{capture: true}"} {
		w := s.show(b, library(t, "hotkeys-js/dist/hotkeys.min.js")+plainForm+
			`<script>const heard = []; hotkeys('s,esc', `+options+`, (event) => { heard.push(event.key); return false })</script>`)
		w.click(w.part("#answer"))
		w.press("aksb" + kb.Escape)
		assert.Equal(t, "aksb", evaluate[string](b, "query(%q).value", w.part("#answer")))
		assert.Equal(t, []string{"Escape"}, evaluate[[]string](b, "heard"))
	}
}

func TestTheEnterThatConfirmsAnInputMethodsTextCostsNoAttempt(t *testing.T) {
	w := newSite(t, nil).open(newTab(t), "")
	w.click(w.part("#answer"))
	w.press("half")
	for _, marks := range []string{"keyCode: 229", "keyCode: 13, isComposing: true", "keyCode: 13"} {
		w.run("query(%q).dispatchEvent(new KeyboardEvent('keydown', {key: 'Enter', bubbles: true, composed: true, %s})); window.state = query(%q).state",
			w.part("#answer"), marks, w.host())
		assert.Equal(t, marks != "keyCode: 13", evaluate[string](w.tab, "state") == "ready", marks)
	}
}

func TestAGridsFourCharactersAreTypedInOneGo(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	for _, first := range []string{"", kb.Tab, "22" + kb.Backspace + kb.Backspace} {
		w := s.open(b, "kind=twostep")
		answer, _ := w.answer()
		cell, labels := splitGridAnswer(t, answer)
		w.click(w.cell(cell))
		w.press(first + strings.ToLower(strings.Join(labels[:3], "")))
		w.screenshot("typing-in-one-go")
		w.press(labels[3] + kb.Enter)
		w.awaitState("passed")
	}
}

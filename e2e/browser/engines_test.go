package browser

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
)

// browser is what the three engines' drivers have in common.
type browser interface {
	visit(url string)
	eval(js string) any
	await(condition string)
	click(selector string)
	press(keys string)
	screenshot(name string)
}

type chromiumBrowser struct{ *tab }

func (c chromiumBrowser) eval(js string) any { c.t.Helper(); return evaluate[any](c.tab, "%s", js) }

func (c chromiumBrowser) await(condition string) { c.t.Helper(); c.tab.await("%s", condition) }

// engines opens each browser by its name.
var engines = map[string]func(*testing.T) browser{
	"chromium": func(t *testing.T) browser { return chromiumBrowser{newTab(t)} },
	"firefox":  func(t *testing.T) browser { return newFirefox(t, nil) },
	"webkit":   func(t *testing.T) browser { return newWebKit(t) },
}

// visitor goes through the core flow in one engine.
type visitor struct {
	browser
	t      *testing.T
	engine string
}

func TestTheCoreFlowInThreeEngines(t *testing.T) {
	for engine, open := range engines {
		t.Run(engine, func(t *testing.T) {
			v := visitor{open(t), t, engine}
			v.passesByWorkAlone()
			v.solvesPuzzles()
			v.isRefusedANameByHtmx()
			v.solvesInADialog()
		})
	}
}

func (v visitor) awaitState(state string) {
	v.t.Helper()
	v.await(fmt.Sprintf("query('captcha-widget').state === %q", state))
}

// enterAnswer leaves the focus where Enter checks it.
func (v visitor) enterAnswer(s *site) {
	v.t.Helper()
	v.awaitState("ready")
	answer, prompt := s.answerTo(v.eval("query('captcha-widget').challengeId").(string))
	if prompt.Grid == nil {
		v.click("captcha-widget >> #answer")
	} else {
		cell, labels := splitGridAnswer(v.t, answer)
		v.click(fmt.Sprintf("captcha-widget >> .cell:nth-child(%d)", cell))
		answer = strings.Join(labels, "")
	}
	v.press(answer)
}

func (v visitor) passesByWorkAlone() {
	s := newPricedSite(v.t, captcha.Options{}, nil)
	v.visit(s.url + "/")
	v.click("[name=name]")
	v.press("visitor")
	v.awaitState("passed")
	v.screenshot(v.engine + "-first")
	assert.Empty(v.t, v.eval("violations"))
	v.click(".send")
	v.await("document.getElementById('accepted')?.textContent === 'accepted signup: visitor'")
	assert.Equal(v.t, 1, s.issued())
}

func (v visitor) solvesPuzzles() {
	s := newSite(v.t, nil)
	for _, kind := range []string{"classic", "twostep", "tgc"} {
		v.visit(s.url + "/?theme=dark&kind=" + kind)
		before := v.eval(placeOfSend)
		v.enterAnswer(s)
		v.screenshot(v.engine + "-" + kind)
		assert.Contains(v.t, v.eval("query('captcha-widget >> img')?.src ?? 'theme=dark'"), "theme=dark")
		v.press("\r")
		v.awaitState("passed")
		assert.InDelta(v.t, before, v.eval(placeOfSend), 1, kind)
		assert.Empty(v.t, v.eval("violations"))
		v.click(".send")
		v.await("document.getElementById('accepted')")
	}
}

func (v visitor) isRefusedANameByHtmx() {
	s := newStack(v.t, nil)
	s.setPage(library(v.t, "htmx.org/dist/htmx.js") + recipe(v.t, "htmx"))
	v.visit(s.root + "/")
	for i, typed := range []string{"taken", "2"} {
		v.click("[name=name]")
		v.press(typed)
		v.enterAnswer(s.site)
		v.click(".send")
		v.await(fmt.Sprintf("query('output').textContent.startsWith('reply %d:')", i+1))
	}
	s.assertActs(v.t, "taken", "taken2")
}

func (v visitor) solvesInADialog() {
	s := newStack(v.t, nil)
	s.setPage(dialogForm)
	v.visit(s.root + "/")
	before := v.eval(placeOfSend)
	v.click(".send")
	v.click("captcha-widget >> .close")
	v.click(".send")
	v.await("hasFocus('captcha-widget >> #answer')")
	assert.InDelta(v.t, before, v.eval(placeOfSend), 1, "the page stays put behind the dialog")
	v.screenshot(v.engine + "-dialog")
	v.enterAnswer(s.site)
	v.press("\r")
	v.await("document.body.innerText.includes('reply 1:')")
	s.assertActs(v.t, "")
}

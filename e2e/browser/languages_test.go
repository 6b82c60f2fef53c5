package browser

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lang"
)

func (b *tab) direction(path string) string {
	return evaluate[string](b, "getComputedStyle(query(%q)).direction", path)
}

func (b *tab) isLeftOf(path, other string) bool {
	return evaluate[bool](b, "query(%q).getBoundingClientRect().right <= query(%q).getBoundingClientRect().left + 1", path, other)
}

func TestWidgetAndPromptAgreeOnEveryLanguage(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	b.resize(320, 700)
	w := s.open(b, "lang=en-GB")
	w.awaitState("ready")
	wanted := map[string]string{"zh-TW": "zh-Hant", "zh_HK": "zh-Hant", "zh-MO": "zh-Hant", "zh-Hant-CN": "zh-Hant", "zh-SG": "zh", "zh-Hans-TW": "zh"}
	for _, tag := range lang.Tags()[1:] {
		wanted[tag] = tag
	}
	for asked, tag := range wanted {
		w.replacing(func() { w.run("query('captcha-widget').lang = %q", asked) })
		assert.Equal(t, tag, evaluate[string](b, "query(%q).lang", w.part("#instruction")), asked)
		assert.Equal(t, lang.Lineage(tag)[0], evaluate[string](b, "query(%q).lang", w.part(".card")), asked)
		assert.Equal(t, tag == "ar", b.direction(w.part(".card")) == "rtl", asked)
		assert.True(t, evaluate[bool](b, "document.documentElement.scrollWidth <= 320"), asked)
	}
}

func TestArabicAndKoreanCanBeSolved(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	b.resize(360, 760)
	for _, language := range []string{"ar", "ko"} {
		for _, kind := range []string{"classic", "twostep", "tgc", "audio"} {
			w := s.open(b, "lang="+language+"&kind="+kind) // the page itself runs from left to right
			w.awaitState("ready")
			w.enterByMouse()
			if kind == "twostep" {
				assert.True(t, b.isLeftOf(w.cell(1), w.cell(2)), language)
				assert.Equal(t, "ltr", b.direction(w.part(".menus")), language)
			} else {
				assert.Equal(t, "ltr", b.direction(w.part("#answer")), "%s: Latin letters and digits keep their order", kind)
				assert.Equal(t, language == "ar", b.isLeftOf(w.part(".verify"), w.part("#answer")), kind)
			}
			b.screenshot(language + "-" + kind)
			w.click(w.part(".verify"))
			w.awaitState("passed")
		}
	}
}

func TestArabicWithoutJavaScript(t *testing.T) {
	s, b := newSite(t, nil), newTab(t)
	b.disableScripts()
	b.resize(360, 760)
	s.setIntercept(func(_ http.ResponseWriter, r *http.Request) bool {
		r.Header.Set("Accept-Language", "ar-EG")
		return false
	})
	w := s.open(b, "kind=twostep")
	assert.Equal(t, "rtl", b.direction(".captcha-plain"))
	const left, right = ".captcha-sides label:nth-child(3)", ".captcha-sides label:nth-child(4)"
	assert.Contains(t, w.text(left), "يسار")
	assert.True(t, b.isLeftOf(left, right))
	b.screenshot("ar-plain")

	w.press(kb.Tab + "kept")
	w.click(".send")
	w.await("query('.captcha-page [type=submit]')")
	assert.Equal(t, "rtl", b.direction("h1"))
	w.fillPlain()
	b.screenshot("ar-plain-page")
	w.click("[type=submit]")
	w.awaitAccepted("kept")
}

func TestAnAddedLanguageRunsFromTheRightIfItsScriptDoes(t *testing.T) {
	titles := map[string]string{"he": "בדיקה", "syr": "ܒܘܚܢܐ", "dv": "ޗެކް", "nqo": "ߒߞߏ", "ff": "𞤀𞤣𞤤𞤢𞤥", "el": "Έλεγχος"}
	s, b := newSite(t, func(c *setup) {
		c.web.Messages = challenge.Messages{}
		for tag, title := range titles {
			c.web.Messages[tag] = map[string]string{"title": title}
		}
	}), newTab(t)
	for tag := range titles {
		w := s.open(b, "lang="+tag)
		w.awaitState("ready")
		assert.Equal(t, tag != "el", b.direction(w.part(".card")) == "rtl", tag)

		request := httptest.NewRequest(http.MethodGet, "/", nil)
		request.Header.Set("Accept-Language", tag)
		assert.Equal(t, tag != "el", strings.Contains(string(s.captcha.Widget(request, "signup", nil)), `dir="rtl"`), "%s without JavaScript", tag)
	}
}

package lang_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
)

func builtin() lang.Table {
	return lang.Table{"en": {"yes": "yes", "no": "no"}, "pt": {"yes": "sim", "no": "não"}, "zh": {"yes": "是"}}
}

func TestPick(t *testing.T) {
	check := option.NewChecker("test")
	catalog := lang.New(check, builtin(), "pt-PT", lang.Table{"pt-BR": {"yes": "claro"}, "pt": {"no": "nunca"}, "nl": {"yes": "ja"}, "EN": {"no": "nope"}})
	require.NoError(t, check.Err())
	for tags, want := range map[string]string{
		"": "pt sim nunca", "tlh": "pt sim nunca", "<b>": "pt sim nunca", "PT_br": "pt-BR claro nunca",
		"zh-Hans-CN": "zh 是 no", "xx, nl-BE;q=0.8, en;q=0.7": "nl ja nope",
	} {
		l := catalog.Pick(tags)
		assert.Equal(t, want, l.Tag+" "+l.Text("yes")+" "+l.Text("no"), tags)
	}
}

func TestBadWordingIsRefused(t *testing.T) {
	for want, overrides := range map[string]lang.Table{
		`unknown key "maybe"`: {"en": {"maybe": "x"}}, "not a BCP 47 tag": {"a b": {}}, "blank": {"en": {"no": " "}},
	} {
		check := option.NewChecker("test")
		lang.New(check, builtin(), "", overrides)
		assert.ErrorContains(t, check.Err(), want)
	}
}

func TestOnlyLettersWithCaseGetANote(t *testing.T) {
	for text, want := range map[string]string{"7k": lang.CaseInsensitive, "БГ": lang.CaseInsensitive, "47+": "", "山水": "", "שלום": ""} {
		assert.Equal(t, want, lang.CaseNote(false, "1", text), text)
	}
}

func Example() {
	catalog := lang.New(option.NewChecker("example"), builtin(), "", nil)
	fmt.Println(catalog.Pick("pt-BR").Text("yes"))
	// Output: sim
}

package lang_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/option"
)

// everyLanguage has each built-in language, whose texts are its tag.
func everyLanguage(t *testing.T, overrides lang.Table) *lang.Catalog {
	table := lang.Table{}
	for _, tag := range lang.Tags() {
		table[tag] = map[string]string{"instruction": tag, "title": tag}
	}
	table["en"]["label"] = ""
	check := option.NewChecker("test")
	catalog := lang.New(check, lang.WithNotes(table, lang.CaseSensitive, lang.CaseInsensitive), "", overrides)
	require.NoError(t, check.Err())
	return catalog
}

func TestChineseGoesByScriptThenByRegion(t *testing.T) {
	catalog := everyLanguage(t, nil)
	for want, lists := range map[string][]string{
		"zh-Hant": {"zh-TW", "zh_tw", "zh-HK", "zh-MO", "zh-Hant", "zh-Hant-CN", "ZH-HANT-TW", "zh-TW-x-a", "zh-TW,zh;q=0.9", "zh-HK,zh;q=0"},
		"zh":      {"zh", "zh-CN", "zh-SG", "zh-Hans", "zh-Hans-TW", "zh-Hans-HK", "zh,zh-TW", "zh-TW;q=0,zh", "zh-TW,zh-Hant;q=0"},
		"en":      {"en-HK", "tw", "zh-CN,zh;q=0"},
	} {
		for _, list := range lists {
			assert.Equal(t, want, catalog.Pick(list).Tag, list)
		}
	}
	simplifiedOnly := lang.New(option.NewChecker("test"), builtin(), "", nil)
	assert.Equal(t, "zh", simplifiedOnly.Pick("zh-TW").Tag)
}

func TestARegionsOwnWordingLiesOverTraditionalChinese(t *testing.T) {
	catalog := everyLanguage(t, lang.Table{"zh-HK": {"instruction": "own"}})
	hongKong := catalog.Pick("zh-HK")
	assert.Equal(t, []string{"zh-HK", "own", "zh-Hant"}, []string{hongKong.Tag, hongKong.Text("instruction"), hongKong.Text("title")})
	assert.Equal(t, "zh-Hant", catalog.Pick("zh-TW").Text("instruction"))
}

func TestALanguageThatAProgramAddedKeepsItsWording(t *testing.T) {
	for _, tag := range []string{"nl", "nl-BE", "it", "pl", "tr", "uk", "ko", "id", "ar", "zh-Hant", "zh-TW"} {
		own := everyLanguage(t, lang.Table{"en": {"label": "Ours"}, tag: {"instruction": "Own."}}).Pick(tag)
		assert.Equal(t, tag, own.Tag)
		assert.Equal(t, "Own.", lang.Join(own.Text("instruction"), own.Text(lang.CaseInsensitive)), tag)
		assert.Equal(t, "Ours", own.Text("label"), tag)
		assert.Equal(t, everyLanguage(t, nil).Pick(tag).Tag, own.Text("title"), "what it leaves out is built in")

		titled := everyLanguage(t, lang.Table{tag: {"title": "Own"}}).Pick(tag)
		assert.NotEmpty(t, titled.Text(lang.CaseInsensitive), "the built-in instruction keeps its note")
	}
}

func TestEveryLanguageHasItsOwnCaseNotes(t *testing.T) {
	catalog, notes := everyLanguage(t, nil), map[string]bool{"": true}
	for _, tag := range lang.Tags() {
		for _, key := range []string{lang.CaseSensitive, lang.CaseInsensitive} {
			note := catalog.Pick(tag).Text(key)
			assert.False(t, notes[note], "%s in %s", key, tag)
			notes[note] = true
		}
	}
}

package audio

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/internal/lang"
)

func TestEveryLanguageNamesEverySpokenLanguage(t *testing.T) {
	for _, w := range wordings() {
		assert.Len(t, strings.Fields(w.names), len(strings.Fields(namedLanguages)), w.tag)
	}
	for tag, own := range map[string]string{
		"en": "English", "es": "español", "fr": "français", "de": "Deutsch", "pt": "português", "ru": "русский", "zh": "中文", "ja": "日本語",
		"zh-Hant": "中文", "it": "italiano", "nl": "Nederlands", "pl": "polski", "tr": "Türkçe", "uk": "українська", "ko": "한국어",
		"id": "Indonesia", "ar": "العربية",
	} {
		assert.Contains(t, messages(6, tag)[tag]["instruction"], own)
	}
	for _, spoken := range lang.Tags() {
		assert.NotContains(t, messages(6, spoken)["en"]["instruction"], ": "+spoken+".")
	}
}

package challenge_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

func TestAnswersMatchAsPeopleTypeThem(t *testing.T) {
	for solution, responses := range map[string][]string{
		"ab3k":  {"ａｂ３Ｋ", " aB 3k ", "a\u200bb\u00a03\u00adk\r\n", "\ufeffAB3K\u200e", "ab3\ufe0fk", "ab³\u212a"},
		"472":   {"۴۷٢", "४७२", "４７２", "𝟒𝟕𝟐", "④⑦②"},
		"ЙЖ5":   {"йж5", "и\u0306ж5", "и\u200d\u0306ж5"},
		"ΟΔΟΣ":  {"οδος", "οδός"},
		"größe": {"GRÖSSE", "GRÖẞE", "grösse"},
		"μαΐου": {"ΜΑΪΟΥ"},
		"night": {"NİGHT", "nıght", "ni\u0307ght"},
		"山水":    {"山\u3000水"},
	} {
		for _, response := range responses {
			assert.NoError(t, challenge.Matcher{}.Match(response, "other", solution), "%q", response)
		}
	}
	for _, response := range []string{"ab3", "ab3kk", "ab3k.", "áb3k", "ab3k\x00", "ab3k\xff", "ab3k" + strings.Repeat(" ", 1024)} {
		assert.ErrorIs(t, challenge.Matcher{}.Match(response, "ab3k"), challenge.ErrWrong, "%q", response)
	}
	assert.ErrorIs(t, challenge.Matcher{}.Match("", ""), challenge.ErrEmpty)
	assert.ErrorIs(t, challenge.Matcher{}.Match("a"), challenge.ErrWrong)
}

func TestMatcherOptions(t *testing.T) {
	exact := challenge.Matcher{CaseSensitive: true}
	assert.NoError(t, exact.Match("ａ Ｂ", "aB"))
	assert.ErrorIs(t, exact.Match("ab", "aB"), challenge.ErrWrong)
	assert.NoError(t, challenge.Matcher{LookAlikes: []string{"0o", "1li"}}.Match("OIl0", "011o"))
}

func TestEveryScriptsDigits(t *testing.T) {
	var got strings.Builder
	for r := range rune(unicode.MaxRune) {
		if unicode.IsDigit(r) {
			got.WriteString(challenge.Matcher{}.Normalize(string(r)))
		}
	}
	require.Greater(t, got.Len(), 600)
	assert.Equal(t, strings.Repeat("0123456789", got.Len()/10), got.String())
}

func FuzzMatch(f *testing.F) {
	f.Add("ａｂ３Ｋ\u200b۴")
	f.Fuzz(func(t *testing.T, text string) {
		var m challenge.Matcher
		if len(text) > 1000 {
			return
		}
		if m.Normalize(text) == "" {
			require.ErrorIs(t, m.Match(text, text), challenge.ErrEmpty)
		} else {
			require.NoError(t, m.Match(text, text))
		}
		require.Error(t, m.Match(text, text+" x"))
		require.NotErrorIs(t, m.ForAlphabet(text).Match(text, text), challenge.ErrWrong)
	})
}

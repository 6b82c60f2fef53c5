package handwritten

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

func mustNew(t testing.TB, o Options) *Generator { return testkit.Must(New(&o))(t) }

func TestKind(t *testing.T) {
	for _, o := range []Options{{}, {Dark: true, Width: 240, Height: 80, Scale: 2}, {Words: text("ёжик\nлампа"), Fonts: fonts()}} {
		g := mustNew(t, o)
		assert.NoError(t, captchatest.CheckKind(g, &captchatest.CheckOptions{Seeds: 8, LookAlikes: []string{"0o", "1li"}}))
		testkit.AssertLanguages(t, g)
	}
}

func TestSeedsKeepTheirSolutions(t *testing.T) {
	assert.Equal(t, "53686b573738fd8af4046fdd57495e4b458468c99ac2444dca73bcbce3a53c38", fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(mustNew(t, Options{}).words, "\n")+"\n"))), "the list is frozen")
	for _, o := range []Options{{}, {Language: "ja", Dark: true, Width: 240, Lines: 3, Fonts: fonts()}} {
		g := mustNew(t, o)
		for seed, want := range map[string]string{"a": "reward 48292", "b": "velvet 14442", "c": "pillar 547585"} {
			assert.Equal(t, want, g.Generate(challenge.SeedOf(seed)).Solution())
		}
	}
}

func TestBuiltinWords(t *testing.T) {
	words := mustNew(t, Options{}).words
	assert.GreaterOrEqual(t, len(words), 10_000)
	assert.IsIncreasing(t, words)
	assert.Regexp(t, `^([a-z]{4,7} )+$`, strings.Join(words, " ")+" ")
	for _, word := range []string{"moron", "cripple", "slave", "bombs", "colour", "aptest"} {
		assert.NotContains(t, words, word)
	}
}

func TestAnswers(t *testing.T) {
	g, lengths := mustNew(t, Options{}), map[[2]int]bool{}
	for i := range 2000 {
		seed := testkit.Seed(i)
		word, number := g.pickAnswer(seed).word, g.pickAnswer(seed).number
		lengths[[2]int{len(word), len(number)}] = true
		require.NotRegexp(t, `^0|666|1488`, number)
		require.NoError(t, g.Verify(seed, number+" "+strings.ToUpper(word)))
		require.NoError(t, g.Verify(seed, strings.Join(strings.Split(word+number, ""), " ")))
		for _, wrong := range []string{word, number, word + word, number[:1] + word + number[1:]} {
			require.ErrorIs(t, g.Verify(seed, wrong), challenge.ErrWrong)
		}
	}
	assert.Len(t, lengths, 16, "4 to 7 letters by 4 to 7 digits")
	assert.Regexp(t, `^[a-z]{5} \d{12}$`, mustNew(t, Options{MinLength: 5, MaxLength: 5, MinDigits: 12}).Generate(testkit.Seed(0)).Solution())
}

func TestLookAlikesAreFolded(t *testing.T) {
	g, seed := mustNew(t, Options{Words: text("oil")}), testkit.Seed(0)
	number := g.pickAnswer(seed).number
	assert.NoError(t, g.Verify(seed, "0lI"+number))
	assert.NoError(t, g.Verify(seed, "ｏｉｌ"+number))
}

func TestOptionsAreRefusedByName(t *testing.T) {
	for want, o := range map[string]Options{
		"Height: 10 is outside":     {Height: 10},
		"Width: 100 is too narrow":  {Width: 100},
		"MaxLength: 8 is outside":   {MaxLength: 8},
		"MinDigits: 6 is above":     {MinDigits: 6, MaxDigits: 5},
		"Colors: 11":                {Colors: 11},
		"Warp: -2":                  {Warp: -2},
		"Language: no wording":      {Language: "tlh"},
		"Name: the name":            {Name: "a b"},
		"Messages: en has the unkn": {Messages: challenge.Messages{"en": {"title": "x"}}},
	} {
		_, err := New(&o)
		assert.ErrorContains(t, err, "handwritten: Options."+want)
	}
}

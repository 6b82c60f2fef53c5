package challenge_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha/challenge"
)

func TestLookAlikesPassInAnyScript(t *testing.T) {
	for _, c := range []struct{ alphabet, solution, response string }{
		{"ACEHKMPTaekp", "TpHEea", "ТрНЕеа"},
		{"ACEHKMPTaekp", "TpHEea", "трнееа"},
		{"ACEHKMPTaekp", "TpHEeaM", "τρηΕεαμ"},
		{"km", "km", "км"},
		{"АВЕКМНОРСТХЗ", "ВЕТКАЗ", "betka3"},
		{"ΑΒΝΖ", "ΝΖΒ", "nzb"},
		{"ёжик", "ёк", "ëk"},
		{"0O1lI5S", "1lI550", "1II55O"},
		{"0123456789", "10", "lO"},
		{"0123456789", "306", "Зоб"},
		{"Nv", "Nv", "Νν"},
		{"力口工", "力口工", "カロエ"},
		{"ßa", "ßa", "SSA"},
		{"5o", "5", "٥"}, // a digit is its value before it is a shape
	} {
		assert.NoError(t, challenge.Matcher{}.ForAlphabet(c.alphabet).Match(c.response, c.solution), "%+v", c)
	}
}

func TestWhatLooksDifferentStaysWrong(t *testing.T) {
	for _, c := range []struct{ alphabet, solution, response string }{
		{"IL", "I", "l"}, {"IL", "L", "I"}, {"IL", "L", "1"}, {"LT", "L", "i"}, {"LT", "L", "1"},
		{"0O1lI5S", "5", "S"}, {"RNm", "m", "rn"}, {"ей", "й", "и"}, {"AH", "H", "n"}, {"Nv", "N", "ν"},
	} {
		assert.ErrorIs(t, challenge.Matcher{}.ForAlphabet(c.alphabet).Match(c.response, c.solution), challenge.ErrWrong, "%+v", c)
	}
	exact := challenge.Matcher{CaseSensitive: true}.ForAlphabet("AaH")
	assert.NoError(t, exact.Match("АаН", "AaH"))
	assert.ErrorIs(t, exact.Match("н", "H"), challenge.ErrWrong)
	assert.ErrorIs(t, exact.Match("а", "A"), challenge.ErrWrong)
}

func TestAKindsOwnLookAlikesReachOtherScripts(t *testing.T) {
	assert.NoError(t, challenge.Matcher{LookAlikes: []string{"0o"}}.ForAlphabet("дом0").Match("д0м1o", "дом10"))
}

func ExampleMatcher_ForAlphabet() {
	matcher := challenge.Matcher{}.ForAlphabet("ACEHKMPT0123456789")
	fmt.Println(matcher.Match("Тема 1O", "TEMA10")) // typed on a Russian keyboard
	fmt.Println(matcher.Match("TEMA18", "TEMA10") == challenge.ErrWrong)
	// Output:
	// <nil>
	// true
}

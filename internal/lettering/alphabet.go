package lettering

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/challenge"
)

// DefaultAlphabet returns letters of both cases and digits, without look-alikes: none of
// 0 O Q D, 9 g q or h n, nothing that is one bare stroke when tilted (1 I l L J t),
// and of 5 S, 2 Z, 8 B and 6 b G only the digit. Where case matters, letters
// whose two cases differ only in size go too. Seeds keep their solutions only
// while these stay as they are.
func DefaultAlphabet(caseSensitive bool) string {
	if caseSensitive {
		return "AEFHMNRTadefm2345678"
	}
	return "ACEFHKMNPRTUWXYadefkmpwxy2345678"
}

// BroadAlphabet has 31 symbols once case is folded, where the default has 23.
// It still lacks 0 O D, 1 I l, S and Z. Seeds keep their solutions only while it stays as it is.
const BroadAlphabet = "ABCEFGHJKLMNPQRTUVWXYadefikmpwxy23456789"

// ParseAlphabet returns the distinct characters of text, in order. Each must be visible
// by itself, and at least two must differ once case and look-alikes are folded.
func ParseAlphabet(text string, matcher challenge.Matcher) ([]rune, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("it is not UTF-8")
	}
	var chars []rune
	matcher = matcher.ForAlphabet(text)
	seen, distinct := map[rune]bool{}, map[string]bool{}
	for _, r := range norm.NFC.String(text) {
		if err := CheckCharacter(r); err != nil {
			return nil, err
		}
		if !seen[r] {
			chars = append(chars, r)
		}
		seen[r], distinct[matcher.Normalize(string(r))] = true, true
	}
	if len(distinct) < 2 {
		return nil, errors.New("it needs two or more characters that do not pass for each other")
	}
	return slices.Clip(chars), nil
}

// CheckCharacter refuses what cannot be seen, or typed, as one character.
func CheckCharacter(r rune) error {
	if !unicode.IsGraphic(r) || unicode.IsMark(r) || utf8.RuneCountInString(Spelling(r, true)) != 1 {
		return fmt.Errorf("%q (%U) is not one visible character", r, r)
	}
	return nil
}

// Spelling returns a character as typed, with its case folded unless that counts.
// It decides solutions, so it never changes, while a matcher may come to fold more.
func Spelling(r rune, caseSensitive bool) string {
	typed := challenge.Matcher{CaseSensitive: true}.Normalize(string(r))
	if caseSensitive {
		return typed
	}
	return strings.ToLower(strings.ToUpper(typed))
}

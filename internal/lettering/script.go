package lettering

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/internal/lang"
)

// Display turns text, in place, from reading order into the order in which it
// stands from the left. Text with a right-to-left letter starts at the right, and
// its runs of digits and other letters keep their own direction.
func Display(text []rune) {
	if !slices.ContainsFunc(text, lang.RightToLeft) {
		return
	}
	slices.Reverse(text)
	runsForward := func(char rune) bool {
		return unicode.IsDigit(char) || unicode.IsLetter(char) && !lang.RightToLeft(char)
	}
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && runsForward(text[end]) {
			end++
		}
		slices.Reverse(text[start:end])
		start = end
	}
}

// StraightOn returns text that has a right-to-left letter as it is typed without a
// turn from the right. Its digits run from the left, but not everybody reads them so.
func StraightOn(text string) (typed string, isFromRight bool) {
	if !strings.ContainsFunc(text, lang.RightToLeft) {
		return "", false
	}
	shown := []rune(text)
	Display(shown)
	slices.Reverse(shown)
	return string(shown), true
}

// HasDots reports whether a speck could change one of the characters, or pass
// for one: so with Hebrew and Arabic letters, accents, and punctuation.
func HasDots(alphabet string) bool {
	return strings.ContainsFunc(norm.NFD.String(alphabet), func(char rune) bool {
		return lang.RightToLeft(char) || unicode.IsMark(char) || strings.ContainsRune(".,:;'`·", char)
	})
}

// HasFineLetters reports whether an alphabet is of a script whose letters differ
// by one dot or one corner, as ب and ن or ד and ר do. Those from the right are.
func HasFineLetters(alphabet string) bool { return strings.ContainsFunc(alphabet, lang.RightToLeft) }

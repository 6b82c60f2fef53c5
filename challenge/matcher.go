package challenge

import (
	"crypto/subtle"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Matcher compares typed answers as people mean them. The zero value ignores
// letter case. A kind that shows its answer should use [Matcher.ForAlphabet].
type Matcher struct {
	// CaseSensitive keeps upper and lower case apart.
	CaseSensitive bool
	// LookAlikes lists groups of characters that count as one, such as "0o".
	// Unless CaseSensitive is set, write them in lower case.
	LookAlikes []string

	shown *shownAlphabet // nil but for [Matcher.ForAlphabet]
}

// Normalize returns the form in which answers are compared: Unicode
// compatibility forms resolved, any script's decimal digits as ASCII, case and
// look-alikes folded, white space and invisible characters dropped.
func (m Matcher) Normalize(text string) string {
	var buf [64]byte
	return string(m.appendNormal(buf[:0], text))
}

// Match returns nil if response equals one of the solutions once both are
// normalised, [ErrEmpty] if it is blank, and otherwise [ErrWrong]. Its time does
// not depend on how much of the response is right. A response over 1 KiB is wrong.
func (m Matcher) Match(response string, solutions ...string) error {
	if len(response) > maxResponseBytes {
		return ErrWrong
	}
	var gotBuf, wantBuf [64]byte
	got := m.appendNormal(gotBuf[:0], response)
	if len(got) == 0 {
		return ErrEmpty
	}
	equal := 0
	for _, solution := range solutions {
		equal |= subtle.ConstantTimeCompare(got, m.appendNormal(wantBuf[:0], solution))
	}
	if equal == 0 {
		return ErrWrong
	}
	return nil
}

func (m Matcher) appendNormal(dst []byte, text string) []byte {
	if !isASCII(text) {
		// Invisible characters go first: one between a letter and its accent
		// would keep the two from composing.
		text = norm.NFKC.String(strings.Map(func(r rune) rune {
			if isInvisible(r) {
				return -1
			}
			return r
		}, text))
	}
	var previous rune
	for _, typed := range text {
		const dotAbove = '\u0307' // which most programs leave on İ when they lower it
		if isInvisible(typed) || typed == dotAbove && previous == 'i' && !m.CaseSensitive {
			continue
		}
		r := m.fold(typed)
		if previous = typed; m.shown != nil {
			r = m.shown.symbolOf(typed, r)
		}
		if r == 'ß' && !m.CaseSensitive {
			dst = append(dst, "ss"...) // its capital is SS
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}

func (m Matcher) fold(r rune) rune {
	if r >= utf8.RuneSelf && unicode.IsDigit(r) {
		r = asciiDigit(r)
	}
	if !m.CaseSensitive {
		r = withoutTonos(unicode.ToLower(unicode.ToUpper(r))) // by way of upper case, for ς and ı
	}
	for _, group := range m.LookAlikes {
		if strings.ContainsRune(group, r) {
			r, _ = utf8.DecodeRuneInString(group)
			break
		}
	}
	return r
}

// withoutTonos drops the accent that Greek does not write on capitals.
func withoutTonos(lower rune) rune {
	const accented, plain = "άέήίόύώΐΰ", "αεηιουωϊϋ"
	if lower >= utf8.RuneSelf {
		if at := strings.IndexRune(accented, lower); at >= 0 {
			lower, _ = utf8.DecodeRuneInString(plain[at:])
		}
	}
	return lower
}

// asciiDigit relies on Unicode encoding every set of decimal digits as a run from 0 to 9.
func asciiDigit(r rune) rune {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + (r-zero)%10
}

func isInvisible(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || '\t' <= r && r <= '\r'
	}
	return unicode.IsSpace(r) || unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

func isBlank(text string) bool {
	return strings.TrimLeftFunc(text, isInvisible) == ""
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

package challenge

import (
	_ "embed"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

//go:generate go run ../tools/generate/confusables confusables.txt

// confusables has a line for each shape of Unicode's UTS 39: its prototype, a
// space, and the characters that look like it.
//
//go:embed confusables.txt
var confusables string

var prototypes struct {
	once  sync.Once
	of    map[rune]string
	ascii [utf8.RuneSelf]string // whole shapes, so that a usual answer allocates nothing
}

func readPrototypes() {
	prototypes.of = map[rune]string{}
	for line := range strings.SplitSeq(confusables, "\n") {
		prototype, chars, _ := strings.Cut(line, " ")
		for _, r := range strings.TrimSpace(chars) {
			prototypes.of[r] = prototype
		}
	}
	for char := range prototypes.ascii {
		prototypes.ascii[char] = skeleton(rune(char))
	}
}

// shapeOf returns UTS 39's skeleton, which characters that look the same share.
func shapeOf(char rune) string {
	if prototypes.once.Do(readPrototypes); char < utf8.RuneSelf {
		return prototypes.ascii[char]
	}
	return skeleton(char)
}

func skeleton(char rune) string {
	var shape strings.Builder
	for _, r := range norm.NFD.String(string(char)) {
		if prototype, ok := prototypes.of[r]; ok {
			shape.WriteString(prototype)
		} else {
			shape.WriteRune(r)
		}
	}
	return norm.NFD.String(shape.String())
}

// ForAlphabet returns a copy for puzzles that show the characters of alphabet.
// Characters that look the same by Unicode's confusables data (UTS 39) then pass
// for each other: Cyrillic Р for Latin P, or O for 0.
//
// Whatever is typed stands for one symbol of the alphabet at most, so it never
// improves a guess. Two characters of the alphabet become one symbol only if
// they look the same as written there: I and l do, and I and L do not.
func (m Matcher) ForAlphabet(alphabet string) Matcher {
	m.shown = nil
	a := &shownAlphabet{symbols: map[rune]rune{}, shapes: map[string]rune{}}
	for _, r := range norm.NFKC.String(alphabet + " " + strings.Join(m.LookAlikes, " ")) {
		if !isInvisible(r) {
			a.add(m.fold(r), shapeOf(r))
		}
	}
	if !m.CaseSensitive {
		a.otherCases = map[string]rune{}
		for _, r := range norm.NFKC.String(alphabet) {
			for _, other := range casesOf(r) {
				if shape := shapeOf(other); other != r && a.otherCases[shape] == 0 {
					a.otherCases[shape] = m.fold(r)
				}
			}
		}
	}
	m.shown = a
	return m
}

// shownAlphabet finds the symbol that a typed character means. A symbol is named
// by the lowest of its folded characters.
type shownAlphabet struct {
	symbols map[rune]rune // by folded character
	// The folded characters, by their shape as shown and, unless case counts, in the other case.
	shapes, otherCases map[string]rune
}

func (a *shownAlphabet) add(folded rune, shape string) {
	if _, known := a.symbols[folded]; !known {
		a.symbols[folded] = folded
	}
	twin, taken := a.shapes[shape]
	if !taken {
		a.shapes[shape] = folded
		return
	}
	kept, merged := min(a.symbols[twin], a.symbols[folded]), max(a.symbols[twin], a.symbols[folded])
	for char, symbol := range a.symbols {
		if symbol == merged {
			a.symbols[char] = kept
		}
	}
}

// symbolOf prefers what a character is to what it looks like, and its own case to the other.
func (a *shownAlphabet) symbolOf(typed, folded rune) rune {
	if symbol, ok := a.symbols[folded]; ok {
		return symbol
	}
	if char, ok := a.shapes[shapeOf(typed)]; ok {
		return a.symbols[char]
	}
	if a.otherCases == nil || !unicode.IsLetter(typed) {
		return folded
	}
	for _, shapes := range [...]map[string]rune{a.shapes, a.otherCases} {
		for _, r := range casesOf(typed) {
			// Case crosses scripts, so that к passes for k. It does not make i an L.
			if char, ok := shapes[shapeOf(r)]; ok && max(char, typed) >= utf8.RuneSelf {
				return a.symbols[char]
			}
		}
	}
	return folded
}

func casesOf(r rune) [2]rune { return [2]rune{unicode.ToUpper(r), unicode.ToLower(r)} }

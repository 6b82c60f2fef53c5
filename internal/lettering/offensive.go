package lettering

import (
	_ "embed"
	"strings"
	"sync"
)

//go:generate go run ../../tools/generate/offensive offensive.txt

// offensiveWords decides which answers are drawn again, so changing it moves seeds' solutions.
//
//go:embed offensive.txt
var offensiveWords string

// shortestWord is the number of letters that every listed word has.
const shortestWord = 3

var offensive struct {
	once    sync.Once
	byStart map[string][]string
}

func indexOffensiveWords() {
	offensive.byStart = map[string][]string{}
	for word := range strings.FieldsSeq(offensiveWords) {
		start := word[:shortestWord]
		offensive.byStart[start] = append(offensive.byStart[start], word)
	}
}

// Offends reports whether text holds a rude English word, in either case or
// with digits for letters.
func Offends(text []rune) bool {
	var buf [32]byte
	letters := buf[:0]
	for _, r := range text {
		switch {
		case '0' <= r && r <= '9':
			r = rune("oizeasgtbg"[r-'0'])
		case 'A' <= r && r <= 'Z':
			r += 'a' - 'A'
		case r > 'z':
			r = ' '
		}
		letters = append(letters, byte(r))
	}
	offensive.once.Do(indexOffensiveWords)
	for ; len(letters) >= shortestWord; letters = letters[1:] {
		for _, word := range offensive.byStart[string(letters[:shortestWord])] {
			if len(word) <= len(letters) && string(letters[:len(word)]) == word {
				return true
			}
		}
	}
	return false
}

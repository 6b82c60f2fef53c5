package handwritten

import (
	_ "embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/userfile"
)

//go:generate go run ../tools/generate/words -out words.txt

// builtinWords is frozen: a seed picks its word by position.
//
//go:embed words.txt
var builtinWords string

type answer struct{ word, number string }

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) answer {
	rng, o := seed.Rand("answer"), g.options
	word, number := g.words[rng.IntN(len(g.words))], ""
	var buf [maxDigits]byte
	digits := buf[:o.MinDigits+rng.IntN(o.MaxDigits-o.MinDigits+1)]
	for number == "" || offends(number) {
		digits[0] = '1' + byte(rng.IntN(9))
		for i := 1; i < len(digits); i++ {
			digits[i] = '0' + byte(rng.IntN(10))
		}
		number = string(digits)
	}
	return answer{word, number}
}

func (g *Generator) solution(seed challenge.Seed) string {
	a := g.pickAnswer(seed)
	return a.word + " " + a.number
}

// offends reports whether a number holds one that is known as a taunt.
func offends(number string) bool {
	return slices.ContainsFunc([]string{"666", "1488", "6969", "8008"}, func(taunt string) bool { return strings.Contains(number, taunt) })
}

func loadWords(check *option.Checker, o *Options) []string {
	misfit := func(word string) bool {
		length := utf8.RuneCountInString(word)
		return length < o.MinLength || length > o.MaxLength
	}
	if o.Words == nil {
		return slices.DeleteFunc(strings.Fields(builtinWords), misfit)
	}
	words, err := readWords(o.Words)
	check.Fail("Words", err)
	if words = slices.DeleteFunc(words, misfit); len(words) == 0 {
		check.Failf("Words", "no word has %d to %d letters, which MinLength and MaxLength ask for", o.MinLength, o.MaxLength)
	}
	return words
}

// readWords returns the words in lower case and in order, so that neither the
// order of the files nor a repeat moves a solution.
func readWords(fsys fs.FS) ([]string, error) {
	names, err := userfile.List(fsys, ".txt")
	if err != nil {
		return nil, err
	}
	var words []string
	for _, name := range names {
		text, err := userfile.ReadText(fsys, name)
		if err != nil {
			return nil, err
		}
		lines, before := userfile.Lines(text), len(words)
		for _, line := range lines {
			word := norm.NFKC.String(strings.ToLower(line.Text))
			if !strings.ContainsFunc(word, func(char rune) bool { return !unicode.IsLetter(char) }) {
				words = append(words, word)
			}
		}
		if len(lines) == 0 {
			return nil, fmt.Errorf("%q: it is empty", name)
		} else if len(words) == before {
			return nil, fmt.Errorf("%q: no line is one word of letters only; line %d is %.40q", name, lines[0].Number, lines[0].Text)
		}
	}
	slices.Sort(words)
	return slices.Compact(words), nil
}

package handwritten

import (
	_ "embed"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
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

// Fewer words than a handful are refused, if they are also under one in as many of the list.
const handful = 10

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
	read := len(words)
	if words = slices.DeleteFunc(words, misfit); len(words) == 0 {
		check.Failf("Words", "no word has %d to %d letters, which MinLength and MaxLength ask for", o.MinLength, o.MaxLength)
	} else if len(words) < handful && handful*len(words) < read {
		check.Failf("Words", "only %d of %d words have %d to %d letters, which MinLength and MaxLength ask for", len(words), read, o.MinLength, o.MaxLength)
	}
	return words
}

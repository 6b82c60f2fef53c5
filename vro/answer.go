package vro

import (
	"math/rand/v2"
	"slices"
	"unicode"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
)

// answer is what a picture shows, left to right, and what is to be typed.
type answer struct {
	length       int
	shown, typed [maxLength]rune
	labels       [maxLength]int
}

func (a *answer) solution() string { return string(a.typed[:a.length]) }

// classesOf splits an alphabet into those of digits, capitals and the rest that it has.
func classesOf(alphabet []rune) [][]rune {
	classes := make([][]rune, 3)
	for _, r := range alphabet {
		class := 2
		if unicode.IsDigit(r) {
			class = 0
		} else if unicode.IsUpper(r) {
			class = 1
		}
		classes[class] = append(classes[class], r)
	}
	return slices.DeleteFunc(classes, func(class []rune) bool { return len(class) == 0 })
}

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) answer {
	rng, o := seed.Rand("answer"), g.options
	a := answer{length: o.MinLength + rng.IntN(o.MaxLength-o.MinLength+1)}
	for try := 0; ; try++ {
		g.pickCharacters(rng, a.shown[:a.length])
		pickLabels(rng, a.labels[:a.length], o.MaxLabel)
		a.sortByLabel(o.Descending)
		// A tiny alphabet may spell little else, so that test gives up in the end.
		rude := try < 100 && (lettering.Offends(a.shown[:a.length]) || lettering.Offends(a.typed[:a.length]))
		if !rude && !slices.EqualFunc(a.shown[:a.length], a.typed[:a.length], g.spelledAlike) {
			return a
		}
	}
}

// spellingsOf says which characters count as one when an order must be new.
func spellingsOf(alphabet []rune, caseSensitive bool) map[rune]string {
	spellings := map[rune]string{}
	for _, r := range alphabet {
		spellings[r] = lettering.Spelling(r, caseSensitive)
	}
	return spellings
}

func (g *Generator) spelledAlike(a, b rune) bool { return g.spellings[a] == g.spellings[b] }

func (g *Generator) solution(seed challenge.Seed) string {
	a := g.pickAnswer(seed)
	return a.solution()
}

// pickCharacters takes one of each class, so that the result is never a word.
func (g *Generator) pickCharacters(rng *rand.Rand, chars []rune) {
	for i := range chars {
		from := g.alphabet
		if i < len(g.classes) {
			from = g.classes[i]
		}
		j := rng.IntN(i + 1)
		chars[i] = chars[j]
		chars[j] = from[rng.IntN(len(from))]
	}
}

func pickLabels(rng *rand.Rand, labels []int, greatest int) {
	for i := 0; i < len(labels); {
		if labels[i] = 1 + rng.IntN(greatest); !slices.Contains(labels[:i], labels[i]) {
			i++
		}
	}
}

func (a *answer) sortByLabel(descending bool) {
	for i, label := range a.labels[:a.length] {
		rank := 0
		for _, other := range a.labels[:a.length] {
			if other < label {
				rank++
			}
		}
		if descending {
			rank = a.length - 1 - rank
		}
		a.typed[rank] = a.shown[i]
	}
}

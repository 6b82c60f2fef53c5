package twostep

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/captcha/captcha/challenge"
)

// answer depends on the seed, the grid's shape and the alphabet, never on the bank.
type answer struct {
	cell   int
	labels [maxLabels]rune // in the order of layout.labels
}

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) (a answer) {
	rng := seed.Rand("answer")
	a.cell = rng.IntN(len(g.layout.cells))
	for n := 0; n < len(g.layout.labels); {
		if char := g.alphabet[rng.IntN(len(g.alphabet))]; !slices.Contains(a.labels[:n], char) {
			a.labels[n] = char
			n++
		}
	}
	return a
}

func (g *Generator) solution(seed challenge.Seed) string {
	a := g.pickAnswer(seed)
	text := append(strconv.AppendInt(make([]byte, 0, 32), int64(a.cell+1), 10), ' ')
	for _, label := range g.layout.labelsOf(a.cell) {
		text = utf8.AppendRune(text, a.labels[label])
	}
	return string(text)
}

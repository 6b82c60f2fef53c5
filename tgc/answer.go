package tgc

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// answer holds each letter's place in the alphabet, for Options.Length letters.
type answer [option.MaxAnswer]uint16

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) (a answer) {
	rng := seed.Rand("answer")
	for i := range g.options.Length {
		a[i] = uint16(rng.IntN(len(g.alphabet)))
	}
	return a
}

func (g *Generator) solution(seed challenge.Seed) string {
	a, letters := g.pickAnswer(seed), make([]rune, g.options.Length)
	for i := range letters {
		letters[i] = g.alphabet[a[i]]
	}
	return string(letters)
}

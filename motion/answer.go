package motion

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
)

// defaultAlphabet holds capitals and digits that keep their shape when their
// edges are as vague as motion makes them. It has none with narrow gaps (B M W 6 8 9),
// and none that a reader could take for another (0 O D Q, 1 I J, 5 S, G, V, Z).
// Seeds keep their solutions only while it stays as it is.
const defaultAlphabet = "ACEFHKLNPRTUXY2347"

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) []rune {
	const tries = 100 // a tiny alphabet may spell little but rude words
	rng, o := seed.Rand("answer"), g.options
	text := make([]rune, o.MinLength+rng.IntN(o.MaxLength-o.MinLength+1))
	for range tries {
		for i := range text {
			text[i] = g.alphabet[rng.IntN(len(g.alphabet))]
		}
		if !lettering.Offends(text) {
			break
		}
	}
	return text
}

func (g *Generator) solution(seed challenge.Seed) string { return string(g.pickAnswer(seed)) }

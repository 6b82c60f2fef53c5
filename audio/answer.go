package audio

import "github.com/captcha/captcha/challenge"

// solution is the digits that are spoken. It fixes every seed's: its draws must not change.
func (g *Generator) solution(seed challenge.Seed) string {
	rng, digits := seed.Rand("answer"), make([]byte, g.options.Length)
	for i := range digits {
		digits[i] = '0' + byte(rng.IntN(10))
	}
	return string(digits)
}

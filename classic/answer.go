package classic

import (
	"strconv"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
)

// answer is what a picture shows, and for a sum its total.
type answer struct {
	length, total int
	shown         [option.MaxAnswer]rune
}

// pickAnswer fixes every seed's solution: its draws must not change.
func pickAnswer(seed challenge.Seed, o *Options, alphabet []rune) (a answer) {
	rng := seed.Rand("answer")
	if o.Source == Sum {
		// The total is drawn first, so that none is a better guess than another.
		total, small := 20+rng.IntN(80), 2+rng.IntN(8)
		large := total - small
		return answer{sumLength, total, [option.MaxAnswer]rune{'0' + rune(large/10), '0' + rune(large%10), '+', '0' + rune(small)}}
	}
	a.length = o.MinLength + rng.IntN(o.MaxLength-o.MinLength+1)
	// A tiny alphabet may spell little but rude words, so the search is bounded.
	for range 100 {
		for i := range a.length {
			a.shown[i] = alphabet[rng.IntN(len(alphabet))]
		}
		if o.Source == Digits || !lettering.Offends(a.shown[:a.length]) {
			break
		}
	}
	return a
}

func (g *Generator) solution(seed challenge.Seed) string {
	a := g.pickAnswer(seed)
	if g.options.Source == Sum {
		return strconv.Itoa(a.total)
	}
	return string(a.shown[:a.length])
}

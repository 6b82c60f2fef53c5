package slide

import (
	"image"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// pickAnswer fixes every seed's solution: its draws must not change.
func (g *Generator) pickAnswer(seed challenge.Seed) image.Point {
	return g.field.Pick(seed.Rand("answer"))
}

func (g *Generator) solution(seed challenge.Seed) string {
	place := g.pickAnswer(seed)
	return puzzle.Numbers(place.X, place.Y)
}

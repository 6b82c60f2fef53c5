package click

import (
	"image"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// pickAnswer fixes every seed's solution: its draws must not change. It starts
// afresh whenever two places clash, which makes every answer equally likely.
func (g *Generator) pickAnswer(seed challenge.Seed) []image.Point {
	rng, places := seed.Rand("answer"), make([]image.Point, 0, g.options.Count+g.options.Decoys)
	for len(places) < g.options.Count {
		if place := g.field.Pick(rng); g.field.IsFree(place, places) {
			places = append(places, place)
		} else {
			places = places[:0]
		}
	}
	return places
}

func (g *Generator) solution(seed challenge.Seed) string {
	return puzzle.Numbers(puzzle.Coordinates(g.pickAnswer(seed)...)...)
}

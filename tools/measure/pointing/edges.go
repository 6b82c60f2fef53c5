package pointing

import (
	"image"
	"image/color"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// MatchEdges solves slide: it puts the piece where most of its outline runs along
// an edge that is bright outside and dark within.
func MatchEdges(picture *image.Paletted, prompt challenge.Prompt) string {
	const depth, leastStep = 3, 60 // pixels into the piece, and levels of green
	type edge struct{ outer, inner image.Point }
	box := prompt.Piece.Box
	middle := image.Pt(box.X+box.Width/2, box.Y+box.Height/2)
	var outline []edge
	for i := range box.Width * box.Height {
		p := image.Pt(box.X+i%box.Width, box.Y+i/box.Width)
		for _, way := range []image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			if colorAt(picture, p).A == 255 && colorAt(picture, p.Add(way)).A < 255 {
				outline = append(outline, edge{p.Sub(middle), p.Sub(middle).Sub(way.Mul(depth))})
			}
		}
	}
	var greens [256]int
	for entry, c := range picture.Palette {
		greens[entry] = int(c.(color.RGBA).G)
	}
	green := func(p image.Point) int { return greens[picture.ColorIndexAt(p.X, p.Y)] }
	return puzzle.Numbers(puzzle.Coordinates(bestIn(prompt.Piece.Area, 1, func(at image.Point) (matches int) {
		for _, e := range outline {
			if green(at.Add(e.outer))-green(at.Add(e.inner)) >= leastStep {
				matches++
			}
		}
		return matches
	}))...)
}

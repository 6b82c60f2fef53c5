// Package pointing holds the obvious programs against the kinds that are answered
// by pointing. Each sees what a client does: the prompt and the picture.
package pointing

import (
	"image"
	"image/color"

	"github.com/captcha/captcha/challenge"
)

// Solver returns a response to a picture at scale 1.
type Solver func(picture *image.Paletted, prompt challenge.Prompt) string

// Passes returns how many of a kind's puzzles a solver passes.
func Passes(kind challenge.Kind, solve Solver, seeds []challenge.Seed) (passes int) {
	for _, seed := range seeds {
		puzzle := kind.Generate(seed)
		if kind.Verify(seed, solve(pictureOf(puzzle), puzzle.Prompt())) == nil {
			passes++
		}
	}
	return passes
}

func pictureOf(puzzle challenge.Puzzle) *image.Paletted {
	return puzzle.(challenge.Picture).Image().(*image.Paletted)
}

// colorAt is clear outside the picture.
func colorAt(picture *image.Paletted, p image.Point) color.RGBA {
	if !p.In(picture.Rect) {
		return color.RGBA{}
	}
	return picture.Palette[picture.ColorIndexAt(p.X, p.Y)].(color.RGBA)
}

// bestIn returns the place with the highest score among every step-th of an area.
func bestIn(area challenge.Box, step int, score func(image.Point) int) (best image.Point) {
	highest := -1
	for y := area.Y; y < area.Y+area.Height; y += step {
		for x := area.X; x < area.X+area.Width; x += step {
			if s := score(image.Pt(x, y)); s > highest {
				best, highest = image.Pt(x, y), s
			}
		}
	}
	return best
}

func abs(n int) int { return max(n, -n) }

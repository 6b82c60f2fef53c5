package main

import (
	"image"

	"golang.org/x/image/draw"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/tools/measure/frames"
)

// motionSubject holds the attacks on the motion kind, which recover the text
// from the frames' movement and give a page with it.
func motionSubject() subject {
	const (
		cell    = 2
		charset = "ACEFHKLNPRTUXY2347"
		// A character has over 200 cells, and a patch of wrong guesses seldom a fifth of that.
		leastCells = 40
	)
	from := func(choose func(loop []*image.Paletted) []*image.Paletted) func(challenge.Puzzle) []page {
		return func(p challenge.Puzzle) []page {
			loop := challenge.Must(frames.Of(p, cell)) // our own GIF, written to memory
			row := inARow(components(frames.Figure(choose(loop)...), leastCells))
			// Squeezed a little, the ragged edges blur and the bold face looks more like print.
			smooth := image.NewGray(image.Rect(0, 0, row.Rect.Dx()*3/4, row.Rect.Dy()*3/4))
			draw.BiLinear.Scale(smooth, smooth.Rect, row, row.Rect, draw.Src, nil)
			return []page{{smooth, oneLine, charset}}
		}
	}
	return subject{control: []string{"tilt"}, respond: onlyText, attacks: []attack{
		{"two frames compared", from(func(loop []*image.Paletted) []*image.Paletted { return loop[:2] })},
		{"all frames compared", from(func(loop []*image.Paletted) []*image.Paletted { return loop })},
	}}
}

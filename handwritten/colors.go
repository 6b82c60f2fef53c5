package handwritten

import (
	"image/color"
	"math/rand/v2"

	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

const queueLength = 10

// leastContrast is WCAG's 4.5:1 for ordinary text, which a site's inks must have.
const leastContrast = 9 * raster.One / 2

// ruleShade keeps the lines of a site's paper too faint to be taken for strokes.
const ruleShade = raster.One / 10

// newPalette returns ruled paper, or a slate, and the inks of the queue.
// Neighbours are far apart in hue, so that r and n do not read as m.
func newPalette(dark bool, own *lettering.Colors) *raster.Palette {
	if own != nil {
		dark = own.IsDark()
	}
	paper, rule := color.RGBA{253, 251, 245, 255}, color.RGBA{222, 230, 240, 255}
	// Pen strokes are thin, so they need more contrast than the 3:1 of bold text.
	saturation, value, contrast := 92, 78, 5*raster.One
	if dark {
		paper, rule = color.RGBA{27, 31, 39, 255}, color.RGBA{45, 52, 65, 255}
		saturation, value, contrast = 50, 98, 7*raster.One
	}
	if own != nil {
		paper, rule = own.Paper, own.Shade(ruleShade)
	}
	inks := make([]color.RGBA, queueLength)
	for i, hue := range [queueLength]int{222, 356, 166, 284, 26, 196, 324, 124, 254, 66} {
		inks[i] = raster.Legible(raster.HSV(hue, saturation, value), paper, contrast)
	}
	if own.HasInks() {
		inks = own.Inks
	}
	palette, _ := raster.NewPalette(paper, []color.RGBA{rule}, inks) // at most 32 entries
	return own.Finish(palette)
}

// colorQueue is the paper's cyclic queue. The paper keeps its place on the
// server; here the place and the direction come from the seed.
type colorQueue struct{ length, at, step int }

func newColorQueue(rng *rand.Rand, length int) colorQueue {
	q := colorQueue{length: length, at: rng.IntN(length), step: 1}
	if anticlockwise := rng.IntN(2) == 1; anticlockwise {
		q.step = length - 1
	}
	return q
}

func (q *colorQueue) next() int {
	q.at = (q.at + q.step) % q.length
	return q.at
}

// after returns the queue as it will be once count colours are taken.
func (q *colorQueue) after(count int) colorQueue {
	return colorQueue{q.length, (q.at + count*q.step) % q.length, q.step}
}

// reversed returns a queue that gives the colours before the next one, nearest first.
func (q *colorQueue) reversed() colorQueue {
	return colorQueue{q.length, q.after(1).at, q.length - q.step}
}

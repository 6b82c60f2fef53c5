package scene

import (
	"image"
	"math/rand/v2"
	"slices"

	"github.com/captcha/captcha/challenge"
)

// Field is where things of one size may lie.
type Field struct {
	// View holds them all.
	View challenge.Box
	// Margin and Spacing are the least distances from a thing's middle to the
	// view's edge, and to another's middle.
	Margin, Spacing int
}

// Pick returns a place, each as likely as any other. Answers come from it, so its
// draws must not change.
func (f Field) Pick(rng *rand.Rand) image.Point {
	x := f.View.X + f.Margin + rng.IntN(f.View.Width-2*f.Margin+1)
	y := f.View.Y + f.Margin + rng.IntN(f.View.Height-2*f.Margin+1)
	return image.Pt(x, y)
}

// IsFree reports whether a place keeps its distance from all that are taken.
func (f Field) IsFree(place image.Point, taken []image.Point) bool {
	return !slices.ContainsFunc(taken, func(other image.Point) bool {
		d := place.Sub(other)
		return d.X*d.X+d.Y*d.Y < f.Spacing*f.Spacing
	})
}

// Room returns how many things random placing can be relied on to fit: one for
// each square of the spacing, among the places and half a spacing around them,
// less the 55% that it wastes.
func (f Field) Room() int {
	width, height := f.View.Width-2*f.Margin+f.Spacing, f.View.Height-2*f.Margin+f.Spacing
	return 9 * width * height / (20 * f.Spacing * f.Spacing)
}

// Fill adds free places to those taken until there are count. Within [Field.Room]
// it all but always succeeds; if not, it returns fewer.
func (f Field) Fill(rng *rand.Rand, taken []image.Point, count int) []image.Point {
	const rounds, tries = 50, 500
	fixed := len(taken)
	for range rounds {
		taken = taken[:fixed] // early places may have left no room for the last
		for try := 0; try < tries && len(taken) < count; try++ {
			if place := f.Pick(rng); f.IsFree(place, taken) {
				taken = append(taken, place)
			}
		}
		if len(taken) >= count {
			break
		}
	}
	return taken
}

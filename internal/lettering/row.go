package lettering

import (
	"math/rand/v2"

	"github.com/captcha/captcha/raster"
)

// RowStyle says how a row of randomly sized and tilted characters is set.
type RowStyle struct {
	Glyphs *raster.GlyphSet
	// Area holds all ink. Shrink it by the reach of any warp.
	Area raster.Rect
	// Size is the greatest size of an em. A row too long for Area is set smaller.
	Size raster.Fixed
	// Tilt is the greatest turn either way, in degrees. Each character turns
	// by at least half of it, since OCR reads the upright ones.
	Tilt raster.Fixed
	// Hollow is the share of characters, in percent, that are drawn in outline.
	// A filter that removes thin lines removes those too.
	Hollow int
	// Gap parts the boxes of neighbours, in ems. Below zero they overlap.
	Gap raster.Fixed
	// Pitch is the least width that a character takes. Pitch times the number
	// of characters must be under the width of Area.
	Pitch raster.Fixed
	// OnBaseline sets the characters on one line, as in print. Some differ mainly
	// in how far they reach below it, as د and ر or ו and ן do.
	OnBaseline bool
}

// Char is a character in its place.
type Char struct {
	// Bounds holds its ink, before any warp.
	Bounds raster.Rect
	// Ink is for the caller to set.
	Ink raster.Ink

	glyph     *raster.Glyph
	hollow    bool
	transform raster.Affine
}

// Append lays out text from a random start, and appends its characters to row.
func (s *RowStyle) Append(row []Char, rng *rand.Rand, text []rune) []Char {
	const (
		// A row that is too long narrows in steps too fine to see, down to a
		// width that only ends the search: options keep rows far above it.
		narrowingSteps, narrowest = 32, raster.One / 16
		// A character strays from the middle by up to a seventh of an em, which
		// breaks the baseline and keeps the reading order plain.
		strayParts = 7
	)
	first := len(row)
	hollow := (len(text)*s.Hollow + rng.IntN(100)) / 100
	for i, r := range text {
		if r == ' ' {
			row = append(row, Char{transform: raster.Identity(), Bounds: raster.Rect{Max: raster.Point{X: s.Size / 2, Y: s.Size / 2}}})
			continue
		}
		c := Char{glyph: s.Glyphs.Pick(rng, r), transform: s.pose(rng, r)}
		if rng.IntN(len(text)-i) < hollow {
			c.glyph, c.hollow, hollow = c.glyph.Hollow(), true, hollow-1
		}
		c.Bounds = c.glyph.Bounds(c.transform)
		row = append(row, c)
	}
	chars, room := row[first:], s.Area.Size()

	across := raster.One
	for s.width(chars, across) > room.X && across > narrowest {
		across -= across / narrowingSteps
	}
	// Narrowing a little keeps a long row taller, and so easier to read.
	down := min(raster.One, across*5/4)

	var baseline raster.Fixed
	if s.OnBaseline {
		down, baseline = s.placeBaseline(chars, rng, down)
	}

	x := s.Area.Min.X + raster.Between(rng, 0, room.X-s.width(chars, across))
	for i := range chars {
		c := &chars[i]
		size, slot := c.Bounds.Size(), s.slot(c, across)
		fit := raster.Scale(across, min(down, room.Y.Div(size.Y)))
		bounds := fit.Bounds(c.Bounds)
		if i == 0 {
			x -= s.gap(across) / 2
		}
		slack := room.Y - bounds.Size().Y
		move := raster.Point{
			X: x + slot/2 - bounds.Center().X,
			Y: s.Area.Min.Y - bounds.Min.Y + slack/2 + raster.Between(rng, -raster.One, raster.One).Mul(min(slack/2, s.Size/strayParts)),
		}
		if s.OnBaseline {
			move.Y = baseline
		}
		c.transform = c.transform.Then(fit).Then(raster.Translate(move))
		c.Bounds = raster.Translate(move).Bounds(bounds)
		x += slot
	}
	return row
}

// placeBaseline returns how far to press a row so that it fits, down at most, and a random level for its baseline.
func (s *RowStyle) placeBaseline(chars []Char, rng *rand.Rand, down raster.Fixed) (pressed, level raster.Fixed) {
	var top, bottom raster.Fixed
	for _, c := range chars {
		top, bottom = min(top, c.Bounds.Min.Y), max(bottom, c.Bounds.Max.Y)
	}
	room := s.Area.Size().Y
	down = min(down, room.Div(max(bottom-top, raster.One)))
	return down, s.Area.Min.Y - top.Mul(down) + raster.Between(rng, 0, max(0, room-(bottom-top).Mul(down)))
}

func (s *RowStyle) pose(rng *rand.Rand, r rune) raster.Affine {
	const leastPercent = 90 // any smaller, and a capital passes for its lower case
	size := raster.Between(rng, s.Size*leastPercent/100, s.Size)
	tilt := raster.Between(rng, s.Tilt/2, s.Tilt) * raster.Fixed(1-2*rng.IntN(2))
	switch r {
	case '+', '-', '−', '=', '1', '7':
		tilt /= 3 // or + would pass for ×, and 1 and 7 for each other
	case 'A':
		tilt = -tilt.Abs() // turned the other way, each of these passes for the other
	case '4':
		tilt = tilt.Abs()
	}
	return raster.Scale(size, size).Then(raster.Rotate(tilt))
}

func (s *RowStyle) gap(across raster.Fixed) raster.Fixed { return s.Gap.Mul(s.Size).Mul(across) }

// slot is the width that a character takes. However narrow it is, its
// neighbours leave most of it bare.
func (s *RowStyle) slot(c *Char, across raster.Fixed) raster.Fixed {
	width := c.Bounds.Size().X.Mul(across)
	return max(width+s.gap(across), width*3/4, s.Pitch)
}

// width counts the overhang of the end characters when they overlap.
func (s *RowStyle) width(chars []Char, across raster.Fixed) raster.Fixed {
	total := -s.gap(across)
	for i := range chars {
		total += s.slot(&chars[i], across)
	}
	return total
}

// DrawSolid paints the characters of a row that are not hollow.
func DrawSolid(canvas *raster.Canvas, row []Char, warp raster.Warp) { draw(canvas, row, warp, false) }

// DrawHollow paints the others, which hide what is behind them. Call it after
// drawing noise: an outline with lines through it is hard to follow.
func DrawHollow(canvas *raster.Canvas, row []Char, warp raster.Warp) { draw(canvas, row, warp, true) }

func draw(canvas *raster.Canvas, row []Char, warp raster.Warp, hollow bool) {
	for _, c := range row {
		if c.hollow == hollow {
			canvas.DrawGlyph(c.glyph, c.transform, warp, c.Ink)
		}
	}
}

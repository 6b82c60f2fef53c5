package twostep

import "github.com/captcha/captcha/raster"

// Lengths in a label are given as the parts that the frame's depth is divided into.
const (
	plateMarginParts, plateCornerParts = 13, 5
	characterMarginParts               = 24
	// The edge of the negative strays little from the middle, so that each half has part of the character.
	edgeStrayParts = 12
	// warpParts is slight: a character alone has no word to help a person guess it.
	warpParts = 32
)

const (
	// In degrees. A turn near zero would leave the character as OCR expects it.
	minTurn, maxTurn = 6 * one, 18 * one
	// An edge along a stroke would hide it. Few strokes slope as gently as this.
	minEdgeSlope, maxEdgeSlope = 14 * one, 24 * one
	// An em, in percent of the frame's depth, is as large as leaves room to turn.
	minEmPercent, maxEmPercent = 82, 92
)

// drawLabel sets a character across the slanted edge of a plate, where it shows
// in negative. Thin lines through it would hinder people more and OCR less.
func (d *drawing) drawLabel(box raster.Rect, char rune) {
	band, strength := d.band, raster.Ratio(d.options.Distortion, 100)
	shade, plate := d.rng.IntN(inkCount), around(inset(box, band/plateMarginParts), band*3/5) // a little longer than deep
	ink := d.gamut.Palette().Ink(shade)
	d.canvas.FillRounded(plate, band/plateCornerParts, d.grounds[shade], d.gamut)
	turn := strength.Mul(d.sign() * raster.Between(d.rng, minTurn, maxTurn))
	middle := d.drawCharacter(around(inset(plate, band/characterMarginParts), band/2), char, turn, strength, ink)
	if strength == 0 {
		return
	}
	angle := turn + d.sign()*90*one + d.sign()*raster.Between(d.rng, minEdgeSlope, maxEdgeSlope)
	// Less distortion moves the edge off the character.
	depth := max(one-strength, 0).Mul(band/3) + d.within(band/edgeStrayParts)
	d.canvas.Invert(plate, band/plateCornerParts, middle.Add(raster.Rotate(angle).Apply(raster.Point{X: depth})), angle, ink, d.gamut.Nearest(d.grounds[shade]))
}

// drawCharacter stretches, turns and bends a character within room, and returns its middle.
func (d *drawing) drawCharacter(room raster.Rect, char rune, turn, strength raster.Fixed, ink raster.Ink) raster.Point {
	glyph, band := d.glyphs.At(d.scale).Pick(d.rng, char), d.band
	d.warp = raster.Elastic{Seed: d.rng.Uint64(), Spacing: band * 3 / 5, Amplitude: strength.Mul(band / warpParts)}
	room = inset(room, d.warp.Amplitude)

	em := raster.Between(d.rng, band*minEmPercent/100, band*maxEmPercent/100)
	pose := raster.Scale(em+raster.Between(d.rng, 0, strength.Mul(em/5)), em).Then(raster.Rotate(turn))
	size := glyph.Bounds(pose).Size()
	fit := min(one, room.Size().X.Div(size.X), room.Size().Y.Div(size.Y))
	pose = pose.Then(raster.Scale(fit, fit))
	pose = pose.Then(d.moveInto(room, glyph.Bounds(pose)))
	d.canvas.DrawGlyph(glyph, pose, &d.warp, ink)
	return glyph.Bounds(pose).Center()
}

// around returns the part of r that is within reach of its centre along each axis.
func around(r raster.Rect, reach raster.Fixed) raster.Rect {
	return r.Grow(raster.Point{X: min(0, reach-r.Size().X/2), Y: min(0, reach-r.Size().Y/2)})
}

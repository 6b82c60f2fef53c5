package vro

import (
	"math/rand/v2"
	"strconv"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// Lengths are in units, each a pixel at the default size.
const (
	// From the top down: the band of the characters, a gap for the stems, and the badges.
	fullHeight          = 80
	textTop, textBottom = 2, 53
	labelMiddle         = 67

	charSize, labelSize = 46, 16 // of an em
	badgeRadius         = 10     // holds two digits
	// badgeClearance parts two badges, and is the length of a stem.
	badgeClearance = 3
	stemWidth      = 2
	// warpSpacing is half a character, so that its strokes are pulled different ways.
	warpSpacing = 22
)

const (
	// edge is the bare margin in pixels, so that no stroke looks cut off.
	edge = 3
	// overlap, in ems, makes neighbours touch: only colour parts them.
	overlap = raster.One / 40
)

// artist draws the pictures of one set of options.
type artist struct {
	options             *Options
	hues                int
	colors              *lettering.Colors // nil unless the site has its own
	row                 lettering.RowStyle
	glyphs, labelGlyphs *lettering.Glyphs
	cracksBehind        bool // in front, they would hide a letter's dot

	unit       raster.Fixed // 1 at the default size; lengths are multiples of it
	reach      raster.Fixed // of the warp
	textBand   raster.Rect  // cracks stay in it, clear of the labels
	labelLevel raster.Fixed

	// Set by withLook.
	canvases *raster.Pool
	palette  *raster.Palette
	firstHue int
	digits   *raster.GlyphSet
}

func newArtist(check *option.Checker, o *Options, alphabet []rune) *artist {
	a := &artist{options: o, hues: max(minHues, o.MaxLength), colors: o.colors(check), cracksBehind: lettering.HasDots(o.Alphabet)}
	if a.colors.HasInks() {
		a.hues = len(a.colors.Inks)
	}
	a.unit = min(raster.Ratio(o.Height, fullHeight), raster.Ratio(o.Width-sideMargins, minPitch*o.MaxLength))
	top := (raster.Int(o.Height) - fullHeight*a.unit) / 2
	a.textBand = raster.Rect{Min: raster.Point{X: edge * raster.One, Y: top + textTop*a.unit}, Max: raster.Point{X: raster.Int(o.Width - edge), Y: top + textBottom*a.unit}}
	a.labelLevel = top + labelMiddle*a.unit
	a.reach = (charSize * a.unit).Mul(raster.Ratio(o.Warp, 100))
	a.row = lettering.RowStyle{
		Area: a.textBand.Grow(raster.Point{X: -a.reach, Y: -a.reach}),
		Size: charSize * a.unit, Tilt: raster.Int(o.Tilt), Hollow: o.Hollow, Gap: -overlap, Pitch: (2*badgeRadius + badgeClearance) * a.unit,
		OnBaseline: lettering.HasFineLetters(o.Alphabet),
	}
	if a.hues == 1 {
		a.row.Gap = 2 * overlap // so room must part them
	}

	typefaces, err := lettering.FacesFor(o.Fonts, string(alphabet), o.CaseSensitive)
	check.Fail("Fonts", err)
	a.glyphs, err = lettering.NewGlyphs(typefaces, string(alphabet), a.row.Size.Ceil(), o.Scale)
	check.Fail("Alphabet", err)
	a.labelGlyphs, err = lettering.NewGlyphs(lettering.BuiltinFaces()[:1], "0123456789", (labelSize * a.unit).Ceil(), o.Scale)
	check.Fail("Height", err)
	return a
}

// withLook returns a copy that is ready to draw in a look.
func (a artist) withLook(look challenge.Look) *artist {
	a.canvases, _ = raster.NewPool(a.options.Width, a.options.Height, look.Scale) // the size has been checked
	a.palette, a.firstHue = newPalette(a.hues, look.Dark, a.colors.For(look.Dark))
	a.row.Glyphs, a.digits = a.glyphs.At(look.Scale), a.labelGlyphs.At(look.Scale)
	return &a
}

// drawing is one picture under way.
type drawing struct {
	*artist
	canvas *raster.Canvas
	rng    *rand.Rand
}

func (g *Generator) draw(a *artist, seed challenge.Seed) *raster.Canvas {
	answer := g.pickAnswer(seed)
	d := drawing{a, a.canvases.Get(a.palette), seed.Rand("picture")}
	var buf [maxLength]lettering.Char
	row := d.row.Append(buf[:0], d.rng, answer.shown[:answer.length])
	var inkBuf [maxLength]raster.Ink
	inks := d.shuffleInks(inkBuf[:d.hues])
	for i := range row {
		if row[i].Ink = inks[i%len(inks)]; d.options.MixColors {
			row[i].Ink = inks[0]
		}
		d.drawLabel(answer.labels[i], row[i].Bounds.Center().X)
	}
	var warp raster.Warp = raster.Elastic{Seed: d.rng.Uint64(), Spacing: warpSpacing * d.unit, Amplitude: d.reach}
	if d.cracksBehind {
		d.crack()
		lettering.DrawSolid(d.canvas, row, warp)
	} else {
		lettering.DrawSolid(d.canvas, row, warp)
		d.crack()
	}
	lettering.DrawHollow(d.canvas, row, warp)
	if d.options.MixColors {
		d.colorAcross(row, inks)
	}
	return d.canvas
}

func (d *drawing) shuffleInks(inks []raster.Ink) []raster.Ink {
	for i := range inks {
		j := d.rng.IntN(i + 1)
		inks[i] = inks[j]
		inks[j] = d.palette.Ink(d.firstHue + i)
	}
	return inks
}

// colorAcross gives each colour to a strip from inside one character to inside the next.
func (d *drawing) colorAcross(row []lettering.Char, inks []raster.Ink) {
	strip := d.canvas.Bounds()
	for i := range len(row) + 1 {
		strip.Max.X = d.canvas.Bounds().Max.X
		if i < len(row) {
			leeway := row[i].Bounds.Size().X / 5 // the cut stays well inside the character
			strip.Max.X = row[i].Bounds.Center().X + raster.Between(d.rng, -leeway, leeway)
		}
		d.canvas.Recolor(strip, inks[0], inks[i%len(inks)])
		strip.Min.X = strip.Max.X
	}
}

// drawLabel sets a number on a badge whose stem points at its character.
func (d *drawing) drawLabel(label int, x raster.Fixed) {
	center, badge := raster.Point{X: x, Y: d.labelLevel}, d.palette.Tone(0)
	d.canvas.Dot(center, badgeRadius*d.unit, badge)
	d.canvas.Line(center, center.Sub(raster.Point{Y: (badgeRadius + badgeClearance) * d.unit}), stemWidth*d.unit, badge)

	const digitWidth, digitHeight = 3 * raster.One / 5, 3 * raster.One / 4 // in ems
	text, size := strconv.Itoa(label), raster.Point{X: labelSize * d.unit, Y: labelSize * d.unit}
	if len(text) > 1 {
		size.X = size.X * 7 / 8 // so that two digits fit the badge
	}
	tilt := raster.Int(d.options.Tilt) / 2
	place := raster.Scale(size.X, size.Y).Then(raster.Rotate(raster.Between(d.rng, -tilt, tilt))).Then(raster.Translate(center))
	for i, digit := range text {
		offset := raster.Point{X: digitWidth * raster.Fixed(2*i+1-len(text)) / 2, Y: digitHeight / 2}
		d.canvas.DrawGlyph(d.digits.Pick(d.rng, digit), raster.Translate(offset).Then(place), nil, d.palette.Ink(inkGrey))
	}
}

func (d *drawing) crack() {
	ink, area := d.palette.Ink(inkGrey), d.textBand.Grow(raster.Point{X: -d.unit, Y: -d.unit})
	// at returns a point at any height, from low to high percent of the way across.
	at := func(low, high int) raster.Point {
		p := area.RandomPoint(d.rng)
		p.X = area.Min.X + area.Size().X.Mul(raster.Between(d.rng, raster.Ratio(low, 100), raster.Ratio(high, 100)))
		return p
	}
	// Cracks are hairlines: any wider, and they would hide a stroke.
	width := func() raster.Fixed { return raster.Between(d.rng, d.unit, 5*d.unit/4) }
	for i := range d.options.Lines {
		const slack = 5 // percent: the lines share the width, and together cross every character
		start, end := 100*i/d.options.Lines, 100*(i+1)/d.options.Lines
		from, to := at(start, start+slack), at(end-slack, end)
		d.canvas.Line(from, to, width(), ink)
	}
	for range d.options.Curves { // each from end to end, with a control point in either half
		d.canvas.Curve(at(0, 10), at(20, 45), at(55, 80), at(90, 100), width(), ink)
	}
	dotRadius := 3 * d.unit / 2 // too small to close the gap of a C
	d.canvas.Speckle(d.rng, area, d.options.Dots, dotRadius, ink)
}

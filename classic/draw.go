package classic

import (
	"image/color"
	"math/rand/v2"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// Lengths are in thousandths of an em, so that the look is the same at any size.
// A pair bounds a random length.
const (
	// The sideways wave is about as long as a character is high, so it bends each
	// one. The upright wave is twice that, so it lifts whole characters.
	minWaveX, maxWaveX = 900, 1400
	minWaveY, maxWaveY = 1600, 2600
	// Lines and decoys are as thin as a hollow character's outline, so that a
	// filter cannot remove the one and keep the other.
	minLineWidth, maxLineWidth   = 32, 48
	minDecoyWidth, maxDecoyWidth = 26, 44
	// A line runs past the text, so that its ends do not mark where the text ends.
	minOverrun, maxOverrun = 100, 500
	// Its ends stay within the height of a letter. Its two control points swing
	// to opposite sides, which makes an S that crosses every character.
	lineEndStray           = 300
	lineSwing, swingSpread = 500, 200
	// Half a decoy's size: wider than high and smaller than a letter, so it is not read as one.
	minDecoyX, maxDecoyX = 180, 450
	minDecoyY, maxDecoyY = 120, 300
)

const (
	// An arc stays under half a turn, in degrees, or it would pass for a C.
	minArc, maxArc = 70, 150
	// dotsPerEm keeps a dot's radius under half the width of a stroke, so it fills no gap.
	dotsPerEm = 26
	// edge is the bare margin in pixels, so that no stroke looks cut off.
	edge, smallEdge = 3, 2
)

// artist draws the pictures of one set of options.
type artist struct {
	options *Options
	glyphs  *lettering.Glyphs
	row     lettering.RowStyle
	reach   raster.Fixed // of the whole warp
	inner   raster.Rect  // holds all ink
	photos  []photo
	colors  *lettering.Colors // nil unless the site has its own

	linesInFront int // the rest run behind the text

	// Set by withLook.
	look       challenge.Look
	canvases   *raster.Pool
	photoTones []color.RGBA
}

func newArtist(check *option.Checker, o *Options) *artist {
	size := emSize(o)
	a := &artist{options: o, reach: size.Mul(raster.Ratio(o.Warp, 100)), colors: o.colors(check)}
	a.inner = raster.Rect{Max: raster.Pt(o.Width, o.Height)}.Grow(raster.Pt(-edge, -edge))
	if o.Height < smallHeight {
		a.inner = a.inner.Grow(raster.Pt(edge-smallEdge, edge-smallEdge))
	}
	a.row = lettering.RowStyle{
		Area: a.inner.Grow(raster.Point{X: -a.reach, Y: -a.reach}),
		Size: size, Tilt: raster.Int(o.Tilt), Hollow: o.Hollow, Gap: raster.Ratio(-o.Overlap, 100),
		OnBaseline: lettering.HasFineLetters(o.Alphabet),
	}
	if !lettering.HasDots(o.Alphabet) { // a line would hide a dot
		a.linesInFront = (o.Lines + 1) / 2
	}
	if o.Source == Sum {
		a.row.Gap += raster.One / 10 // a covered sign cannot be guessed
	}
	typefaces, err := lettering.FacesFor(o.Fonts, o.Alphabet, o.CaseSensitive)
	check.Fail("Fonts", err)
	a.glyphs, err = lettering.NewGlyphs(typefaces, o.Alphabet, size.Ceil(), o.Scale)
	check.Fail("Alphabet", err)
	if o.Backgrounds != nil {
		check.Fail("Backgrounds", a.loadPhotos(o.Backgrounds))
		a.checkPhotoColors(check)
	}
	return a
}

// withLook returns a copy that is ready to draw in a look.
func (a artist) withLook(look challenge.Look) *artist {
	a.canvases, _ = raster.NewPool(a.options.Width, a.options.Height, look.Scale) // the size has been checked
	if a.colors = a.colors.For(look.Dark); a.colors != nil {
		look.Dark = a.colors.IsDark()
	}
	a.look, a.row.Glyphs = look, a.glyphs.At(look.Scale)
	if a.photos != nil {
		a.photoTones = fadedCube(look.Dark)
	}
	return &a
}

// emSize is the largest size at which the text fits.
func emSize(o *Options) raster.Fixed {
	lowPicture := raster.Ratio(3*o.Height, 4) // leaves room to tilt
	if o.Height < smallHeight {
		lowPicture = raster.Ratio(7*o.Height, 8) // a tilted character is pressed into the height
	}
	highPicture := raster.Ratio(o.Height+24, 2)                 // takes over from 48 px, and leaves room to stray as well
	row := raster.Ratio(7*(o.Width-sideMargins), 4*o.MaxLength) // a character is some 4/7 of an em wide
	return min(lowPicture, highPicture, row)
}

// drawing is one picture under way.
type drawing struct {
	*artist
	canvas *raster.Canvas
	rng    *rand.Rand
	inks   [inkCount]raster.Ink
	used   int // of inks: a site may have fewer
}

func (g *Generator) draw(a *artist, seed challenge.Seed) *raster.Canvas {
	var rowBuf [option.MaxAnswer]lettering.Char
	answer := g.pickAnswer(seed)
	lettering.Display(answer.shown[:answer.length])

	d := drawing{artist: a, rng: seed.Rand("picture")}
	var palette *raster.Palette
	palette, d.used = d.newPalette(d.rng)
	for i := range d.inks {
		d.inks[i] = palette.Ink(i)
	}
	d.canvas = d.canvases.Get(palette)
	row, warp := d.row.Append(rowBuf[:0], d.rng, answer.shown[:answer.length]), d.newWarp()
	d.color(row)

	d.drawBackground(d.canvas, d.rng, palette)
	d.drawDecoys()
	d.drawLines(row, d.options.Lines-d.linesInFront)
	lettering.DrawSolid(d.canvas, row, warp)
	d.drawLines(row, d.linesInFront)
	d.drawDots()
	lettering.DrawHollow(d.canvas, row, warp)
	return d.canvas
}

func (d *drawing) anyInk() raster.Ink { return d.inks[d.rng.IntN(d.used)] }

// between returns a random length, in thousandths of an em.
func (d *drawing) between(low, high int) raster.Fixed {
	return d.row.Size.Mul(raster.Between(d.rng, raster.Ratio(low, 1000), raster.Ratio(high, 1000)))
}

func (d *drawing) anyAngle() raster.Fixed { return raster.Between(d.rng, 0, raster.Int(360)) }

// newWarp shares the reach between a wave and a mesh, whose knots are close
// enough to pull the strokes of one character different ways.
func (d *drawing) newWarp() raster.Warp {
	return raster.Warps{
		raster.Wave{
			Amplitude: raster.Point{X: d.reach / 3, Y: d.reach / 2},
			Length:    raster.Point{X: d.between(minWaveX, maxWaveX), Y: d.between(minWaveY, maxWaveY)},
			Phase:     raster.Point{X: d.anyAngle(), Y: d.anyAngle()},
		},
		raster.Elastic{Seed: d.rng.Uint64(), Spacing: d.row.Size * 2 / 5, Amplitude: d.reach / 2},
	}
}

// color makes neighbours differ, so that a person can see where one ends.
func (d *drawing) color(row []lettering.Char) {
	ink := d.rng.IntN(d.used)
	for i := range row {
		ink = (ink + 1 + d.rng.IntN(max(1, d.used-1))) % d.used
		row[i].Ink = d.inks[ink]
	}
}

func (d *drawing) drawDots() {
	radius := d.row.Size / dotsPerEm
	d.canvas.Speckle(d.rng, d.inner.Grow(raster.Point{X: -radius, Y: -radius}), d.options.Dots, radius, d.inks[:d.used]...)
}

// drawLines joins the characters: each curve runs from end to end at their height.
func (d *drawing) drawLines(row []lettering.Char, count int) {
	for range count {
		width := d.between(minLineWidth, maxLineWidth)
		area := d.inner.Grow(raster.Point{X: -width / 2, Y: -width / 2})
		at := func(x raster.Fixed, char lettering.Char, low, high int) raster.Point {
			y := char.Bounds.Center().Y + d.between(low, high)
			return raster.Point{X: min(max(x, area.Min.X), area.Max.X), Y: min(max(y, area.Min.Y), area.Max.Y)}
		}
		first, last, swing := row[0], row[len(row)-1], lineSwing*(1-2*d.rng.IntN(2))
		left, right := first.Bounds.Min.X-d.between(minOverrun, maxOverrun), last.Bounds.Max.X+d.between(minOverrun, maxOverrun)
		d.canvas.Curve(
			at(left, first, -lineEndStray, lineEndStray), at(left+(right-left)/3, row[len(row)/3], swing-swingSpread, swing+swingSpread),
			at(right-(right-left)/3, row[len(row)*2/3], -swing-swingSpread, -swing+swingSpread), at(right, last, -lineEndStray, lineEndStray),
			width, d.anyInk())
	}
}

// drawDecoys scatters arcs and strokes that share the characters' colours but are plainly none.
func (d *drawing) drawDecoys() {
	for i := range d.options.Decoys {
		width, radius := d.between(minDecoyWidth, maxDecoyWidth), raster.Point{X: d.between(minDecoyX, maxDecoyX), Y: d.between(minDecoyY, maxDecoyY)}
		center := d.inner.Grow(raster.Point{X: -radius.X - width/2, Y: -radius.Y - width/2}).RandomPoint(d.rng)
		if angle := d.anyAngle(); i%2 == 0 {
			d.canvas.Arc(center, radius, angle, raster.Between(d.rng, raster.Int(minArc), raster.Int(maxArc)), width, d.anyInk())
		} else {
			arm := raster.Point{X: radius.X.Mul(raster.Cos(angle)), Y: radius.Y.Mul(raster.Sin(angle))}
			d.canvas.Line(center.Sub(arm), center.Add(arm), width, d.anyInk())
		}
	}
}

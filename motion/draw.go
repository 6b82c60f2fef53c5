package motion

import (
	"image/color"
	"io"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

const (
	// margin, in cells, keeps a band of the other motion all round the text.
	margin = 3
	// gap, in ems, is about half a stroke: any less, and neighbours seem to merge.
	gap = raster.One / 8
)

// artist draws the loops of one set of options. Its unit is a cell of noise.
type artist struct {
	options  *Options
	row      lettering.RowStyle
	canvases *raster.Pool
	palette  *raster.Palette // of the stencil, which is never shown
}

func newArtist(check *option.Checker, o *Options, alphabet []rune) *artist {
	columns, rows := o.Width/o.Cell, o.Height/o.Cell
	a := &artist{options: o, row: lettering.RowStyle{
		Area: raster.Rect{Min: raster.Pt(margin, margin), Max: raster.Pt(columns-margin, rows-margin)},
		// Capitals are three quarters of an em tall, which leaves them room to tilt and stray.
		Size: raster.Int(rows), Tilt: raster.Int(o.Tilt), Gap: gap,
	}}
	a.canvases, _ = raster.NewPool(columns, rows, 1)                      // the size has been checked
	a.palette, _ = raster.NewPalette(color.RGBA{}, []color.RGBA{{}}, nil) // one tone always fits

	typefaces, err := lettering.FacesFor(o.Fonts, string(alphabet), false)
	if check.Fail("Fonts", err); o.Fonts == nil {
		typefaces = typefaces[:1] // the plainest: serifs and thin strokes do not show in noise
	}
	glyphs, err := lettering.NewGlyphs(typefaces, string(alphabet), rows, 1)
	if check.Fail("Alphabet", err); err == nil {
		a.row.Glyphs = glyphs.At(1)
	}
	return a
}

// stencil returns a canvas with a pixel for each cell, inked where the text is.
// It leaves text in the order in which it stands from the left.
func (a *artist) stencil(text []rune, seed challenge.Seed) *raster.Canvas {
	lettering.Display(text)
	var buf [maxLength]lettering.Char
	row := a.row.Append(buf[:0], seed.Rand("picture"), text)
	for i := range row {
		row[i].Ink = a.palette.Tone(0)
	}
	canvas := a.canvases.Get(a.palette)
	lettering.DrawSolid(canvas, row, nil)
	return canvas
}

// draw takes the noise from a stream of its own, so that the text has no part in it.
func (a *artist) draw(w io.Writer, text []rune, seed challenge.Seed, dark bool) error {
	stencil := a.stencil(text, seed)
	defer stencil.Release()
	drift := raster.Drift{Cell: a.options.Cell, Frames: a.options.Frames, Delay: a.options.Delay, Colors: noiseColors(dark)}
	return drift.EncodeGIF(w, stencil, seed.Rand("noise"))
}

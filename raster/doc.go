// Package raster draws the pictures of the built-in kinds, and of yours if you
// like. It makes small paletted pictures quickly, and imports nothing else of this
// project.
//
// There are four things to draw on:
//
//   - A [Canvas] is for text and noise in flat colours.
//   - A [Painting] is for scenes with smooth edges and soft shadows.
//   - A [Screen] is a page of text for a terminal.
//   - A [Drift] is a looping GIF that shows a canvas's figure by movement alone.
//
// # Canvases
//
// A canvas holds one byte a pixel, an index into a [Palette]. Make the palette,
// draw with its inks, and call [Canvas.EncodePNG] or [Canvas.Image]:
//
//	palette, err := raster.NewPalette(paper, nil, []color.RGBA{navy})
//	canvas, err := raster.NewCanvas(240, 80, 1, palette)
//	canvas.Line(raster.Pt(10, 40), raster.Pt(230, 30), raster.Int(2), palette.Ink(0))
//	err = canvas.EncodePNG(w)
//
// Beside lines there are curves, arcs, dots and textures such as [Canvas.Speckle]
// and [Canvas.Bands]. For text, give the faces of [ParseFont] to [NewGlyphSet], and
// its glyphs to [Canvas.DrawGlyph]. That places each with an [Affine] transform and
// bends it with a [Warp], such as a [Wave] or an [Elastic]. [Canvas.DrawMask] does
// the same for any [image.Alpha], such as an [Outline.Mask].
//
// A colour picture goes on a canvas as a [Sprite], in the palette of a [Gamut], or
// behind the drawing through [Palette.Backdrop]. [Contrast] and [Legible] keep
// colours readable, and a [Pool] reuses canvases.
//
// # Paintings
//
// [Pool.Paint] starts a painting in the colours of a [Ground]. Fill it with
// [Painting.Wash] and [Painting.Ridge], or from a [Photo]. Then paint each [Shape]
// with a [Glaze] and lay each [Sticker] on top. [Painting.CutOut] copies a piece of
// it to a transparent area.
//
// # Screens
//
// [Bitmap.Sample] turns an [Outline] into cells, [Screen.Overlay] lays them on a
// screen, and [Screen.AppendText] writes its lines.
//
// # Units
//
// Numbers are [Fixed], with 16 bits of fraction, and angles are in degrees.
// Positions are in units, with y growing downwards and pixel centres at the
// halves. At scale 2 a unit has two pixels, so the same calls draw the same
// picture, sharper. Coordinates must stay within ±8,192 units; whatever falls
// outside the picture is clipped.
//
// # The same pixels everywhere
//
// The same calls give the same pixels on every OS and CPU. [math.Sincos] and
// x/image/vector give different results on amd64, GOAMD64=v3 and arm64. Outlines
// from x/image/font/sfnt, filled by freetype/raster, agree on all three, and the
// rest is integer arithmetic.
//
// # Output
//
// A PNG has 4 bits a pixel if its palette has 16 entries or fewer, and no filter.
// Its deflate tries only the byte before and the row above, which is quick and
// suits flat colour, but not photographs.
//
// # Concurrency
//
// A Canvas, Painting or Screen belongs to one goroutine at a time, and so does a
// Bitmap or an Outline while it changes. Everything else is safe for concurrent
// use once made.
package raster

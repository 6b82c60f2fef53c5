package raster

import (
	"image"
	"image/color"
	"image/draw"
)

// photoGreys is the steps that a ramp keeps beside a photograph's colours.
const photoGreys = 16

// Photo is a picture reduced to colours of its own, to be the ground of a
// [Painting]. It is read-only.
type Photo struct {
	pix    []uint8 // entries of the ground
	size   image.Point
	colors []color.RGBA
	tables *gamutTables // of the greys, and then the colors
}

// NewPhoto keeps every pixel of a picture; see [Shrink] for large ones. What is
// transparent becomes white.
func NewPhoto(picture image.Image) *Photo {
	const thumbnailSide = 96 // shows all the colours that matter, and is quick to sort
	size := picture.Bounds().Size()
	size = image.Pt(max(size.X, 1), max(size.Y, 1))
	opaque := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(opaque, opaque.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(opaque, opaque.Rect, picture, picture.Bounds().Min, draw.Over)

	var ground []color.RGBA
	for step := range photoGreys {
		ground = append(ground, colorOnRamp(nil, Ratio(step, photoGreys-1)))
	}
	for _, c := range Quantize(Shrink((*image.NRGBA)(opaque), thumbnailSide), groundTones-photoGreys).Palette {
		ground = append(ground, color.RGBAModel.Convert(c).(color.RGBA))
	}
	p := &Photo{pix: make([]uint8, size.X*size.Y), size: size, colors: ground[photoGreys:]}
	p.tables = newGamutTables(&Palette{colors: ground, tones: len(ground) - 1})
	// The greys follow the ramp and not the tint, so the picture itself does without them.
	own := newGamutTables(&Palette{colors: p.colors, tones: len(p.colors) - 1})
	for i := range p.pix {
		c := opaque.Pix[4*i:]
		p.pix[i] = firstGround + photoGreys + own.lookUp(packColor(color.RGBA{c[0], c[1], c[2], 255}))
	}
	return p
}

// Size returns the width and height in pixels.
func (p *Photo) Size() image.Point { return p.size }

// Paste fills a rectangle from the ground's photograph, if it has one. The
// transform takes the painting's units to the photograph's pixels, whose edge
// repeats beyond it.
func (p *Painting) Paste(r Rect, toPhoto Affine) {
	c, photo, scale := p.canvas, p.photo, Fixed(p.canvas.scale)
	if photo == nil {
		return
	}
	box, step := r.pixels(c.scale).Intersect(c.pixelBounds()), Point{toPhoto.XX / scale, toPhoto.YX / scale}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		at, row := toPhoto.Apply(Point{(Int(box.Min.X) + half) / scale, (Int(y) + half) / scale}), c.row(y)[box.Min.X:box.Max.X]
		for x := range row {
			row[x] = photo.pix[min(max(at.Y.Floor(), 0), photo.size.Y-1)*photo.size.X+min(max(at.X.Floor(), 0), photo.size.X-1)]
			at = at.Add(step)
		}
	}
}

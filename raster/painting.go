package raster

import (
	"image"
	"image/color"
	"io"
	"slices"
	"sync"
)

// A painting's palette is the paper, the fixed colours of stickers, the veils
// that are white but not opaque, and the ground.
const (
	stickerGreys = 11
	firstVeil    = 1 + stickerGreys + 16*10 // the first veil is clear
	veils        = 4
	firstGround  = firstVeil + veils
	groundTones  = 256 - firstGround
)

// Ground is the colours of a [Painting]. They take no part in the drawing, so the
// same calls give the same picture in any of them.
type Ground struct {
	// Paper is the colour of what is never painted.
	Paper color.RGBA
	// Ramp holds two or more colours, evenly spaced from tone 0, which should be
	// white, to the darkest tone, [One].
	Ramp []color.RGBA
	// Photo, if not nil, adds its colours, and leaves the ramp fewer steps.
	Photo *Photo
	// Tint changes the photograph's colours.
	Tint Tint
}

// Painting is a picture with smooth edges and soft shadows: a ground that is
// painted in tones of a ramp or cut from a photograph, and stickers on it. It
// belongs to one goroutine at a time.
type Painting struct {
	canvas   *Canvas
	photo    *Photo
	lastTone int // the ramp's last step
	palette  Palette
	colors   [256]color.RGBA
}

// stickerGamut has fewer colours than [NewGamut]'s, to leave room for the ground.
var stickerGamut = sync.OnceValue(func() *Gamut {
	white := color.RGBA{255, 255, 255, 255}
	colors := []color.RGBA{white}
	for grey := range stickerGreys {
		colors = append(colors, HSV(0, 0, 100-grey*9))
	}
	for _, hue := range [...]int{0, 13, 24, 34, 43, 54, 80, 110, 150, 185, 202, 218, 250, 280, 322, 346} {
		for _, sv := range [...][2]int{{18, 95}, {42, 97}, {66, 97}, {90, 97}, {22, 70}, {50, 78}, {82, 80}, {30, 46}, {72, 57}, {56, 30}} {
			colors = append(colors, HSV(hue, sv[0], sv[1]))
		}
	}
	palette := &Palette{colors: colors, tones: len(colors) - 1}
	tables := newGamutTables(palette)
	for i, entry := range tables.nearest {
		tables.nearest[i] = max(entry, 1) // the paper is not always white
	}
	for entry := firstVeil; entry < len(tables.packed); entry++ {
		tables.packed[entry] = packColor(white) // a sticker's edge lies on its white border
	}
	return &Gamut{palette: palette, tables: func() *gamutTables { return tables }}
})

// Paint returns a painting that is all paper.
func (p *Pool) Paint(ground Ground) *Painting {
	painting := &Painting{photo: ground.Photo, lastTone: groundTones - 1}
	colors := append(painting.colors[:0], stickerGamut().palette.colors...)
	colors[0] = Mix(ground.Paper, ground.Paper, 0)
	colors = append(colors, colors[0], colors[1], colors[1], colors[1])
	add := func(c color.RGBA) {
		// Two entries of one colour would tell a program what the eye cannot see.
		for wanted, step := c, uint8(1); slices.Contains(colors, c); step++ {
			c.R, c.G, c.B = wanted.R^step>>3&3, wanted.G^step>>5, wanted.B^step&7
		}
		colors = append(colors, c)
	}
	if ground.Photo != nil {
		painting.lastTone = photoGreys - 1
	}
	for step := range painting.lastTone + 1 {
		add(colorOnRamp(ground.Ramp, Ratio(step, painting.lastTone)))
	}
	if ground.Photo != nil {
		var tinted [256]uint64
		ground.Tint.apply(&tinted, ground.Photo.colors)
		for _, c := range tinted[:len(ground.Photo.colors)] {
			add(color.RGBA{uint8(c), uint8(c >> 16), uint8(c >> 32), 255})
		}
	}
	painting.palette = Palette{colors: colors, tones: len(colors) - 1}
	painting.canvas = p.Get(&painting.palette)
	return painting
}

func colorOnRamp(ramp []color.RGBA, tone Fixed) color.RGBA {
	if len(ramp) < 2 {
		ramp = []color.RGBA{{255, 255, 255, 255}, {A: 255}}
	}
	at := tone * Fixed(len(ramp)-1)
	stop := min(at.Floor(), len(ramp)-2)
	return Mix(ramp[stop], ramp[stop+1], at-Int(stop))
}

// Release hands the painting's pixels back for reuse. It must not be used afterwards.
func (p *Painting) Release() { p.canvas.Release() }

func veilAlpha(veil int) uint8 { return uint8(255 * veil / veils) }

// Image returns a copy of the pixels.
func (p *Painting) Image() *image.Paletted {
	picture := p.canvas.Image()
	for veil := 0; p.palette.hasVeils && veil < veils; veil++ {
		alpha := veilAlpha(veil)
		picture.Palette[firstVeil+veil] = color.RGBA{alpha, alpha, alpha, alpha}
	}
	return picture
}

// EncodePNG is [Canvas.EncodePNG]. The file is opaque but for what [Painting.CutOut] has cleared.
func (p *Painting) EncodePNG(w io.Writer) error { return p.canvas.EncodePNG(w) }

func (p *Painting) entryOf(tone Fixed) uint8 {
	return uint8(firstGround + (min(max(tone, 0), One) * Fixed(p.lastTone)).Round())
}

// blend moves a pixel of the ground towards an entry by share/256.
func (p *Painting) blend(pixel *uint8, entry uint8, share int) {
	switch old := int(*pixel); {
	case old < firstGround:
	case share >= 256:
		*pixel = entry
	case p.photo == nil:
		*pixel = uint8(old + ((int(entry)-old)*share+128)>>8)
	case share > 0:
		t := p.photo.tables
		*pixel = firstGround + t.lookUp(mixPacked(t.packed[old-firstGround], t.packed[entry-firstGround], uint64(share)))
	}
}

// Wash fills a rectangle with tones that run from its top to its bottom.
func (p *Painting) Wash(r Rect, top, bottom Fixed) {
	c := p.canvas
	whole := r.pixels(c.scale)
	box := whole.Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		ink := hardInk(p.entryOf(top + (bottom - top).Mul(Ratio(y-whole.Min.Y, whole.Dy()))))
		ink.fill(c.row(y)[box.Min.X:box.Max.X])
	}
}

// Ridge is [Painting.Wash] for the part of a rectangle that lies below a line,
// which gives the y for each x. The line should be no steeper than 45 degrees.
func (p *Painting) Ridge(r Rect, top, bottom Fixed, line func(x Fixed) Fixed) {
	c := p.canvas
	whole := r.pixels(c.scale)
	box := whole.Intersect(c.pixelBounds())
	heights, highest, lowest := c.painted[:0], box.Max.Y, box.Min.Y // in 256ths of a pixel
	for x := box.Min.X; x < box.Max.X; x++ {
		y := line((Int(x)+half)/Fixed(c.scale)) * Fixed(c.scale)
		heights, highest, lowest = append(heights, int(y>>8)), min(highest, y.Floor()), max(lowest, y.Ceil())
	}
	c.painted = heights
	for y := max(highest, box.Min.Y); y < box.Max.Y; y++ {
		entry := p.entryOf(top + (bottom - top).Mul(Ratio(y-whole.Min.Y, whole.Dy())))
		row, ink := c.row(y)[box.Min.X:box.Max.X], hardInk(entry)
		if y >= lowest {
			ink.fill(row)
			continue
		}
		for x, height := range heights {
			if covered := (y+1)<<8 - height; covered >= 256 {
				row[x] = entry
			} else if covered > 0 {
				p.blend(&row[x], entry, covered)
			}
		}
	}
}

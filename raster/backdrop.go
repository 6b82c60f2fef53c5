package raster

import (
	"image"
	"image/color"
	"math"
)

// Backdrop scales and crops a picture to cover size, in pixels, and gives each
// pixel the nearest of the palette's background and tones. Transparent parts
// show the background. Do it once and [Canvas.Paste] the result many times.
func (p *Palette) Backdrop(picture image.Image, size image.Point) *image.Paletted {
	choices := p.colors[:1+p.tones]
	out := image.NewPaletted(image.Rectangle{Max: image.Pt(max(size.X, 0), max(size.Y, 0))}, colorPalette(choices))
	source := picture.Bounds()
	if source.Empty() || out.Rect.Empty() {
		return out
	}
	crop := image.Pt(min(source.Dx(), max(1, source.Dy()*size.X/size.Y)), min(source.Dy(), max(1, source.Dx()*size.Y/size.X)))
	origin := source.Min.Add(source.Size().Sub(crop).Div(2))
	last, entry := choices[0], uint8(0) // a run of one colour needs one search
	for y := range size.Y {
		for x := range size.X {
			from := image.Pt(x*crop.X/size.X, y*crop.Y/size.Y)
			to := image.Pt(max(from.X+1, (x+1)*crop.X/size.X), max(from.Y+1, (y+1)*crop.Y/size.Y))
			if c := averageOver(picture, image.Rectangle{from, to}.Add(origin), p.colors[0]); c != last {
				last, entry = c, nearestEntry(choices, c)
			}
			out.Pix[y*out.Stride+x] = entry
		}
	}
	return out
}

// averageOver takes at most 4 by 4 samples, so that a huge picture costs no more than a small one.
func averageOver(picture image.Image, area image.Rectangle, under color.RGBA) color.RGBA {
	var red, green, blue, count uint32
	for y := area.Min.Y; y < area.Max.Y; y += (area.Dy() + 3) / 4 {
		for x := area.Min.X; x < area.Max.X; x += (area.Dx() + 3) / 4 {
			r, g, b, a := picture.At(x, y).RGBA()
			red += r + uint32(under.R)*(0xffff-a)/0xff
			green += g + uint32(under.G)*(0xffff-a)/0xff
			blue += b + uint32(under.B)*(0xffff-a)/0xff
			count++
		}
	}
	return color.RGBA{uint8(red / count >> 8), uint8(green / count >> 8), uint8(blue / count >> 8), 255}
}

func nearestEntry(choices []color.RGBA, c color.RGBA) (entry uint8) {
	best := math.MaxInt
	for i, choice := range choices {
		r, g, b := int(c.R)-int(choice.R), int(c.G)-int(choice.G), int(c.B)-int(choice.B)
		if d := r*r + g*g + b*b; d < best {
			best, entry = d, uint8(i)
		}
	}
	return entry
}

// Paste copies a picture's palette indexes, moved by an offset in whole units.
// An index that the canvas's palette lacks becomes its last entry.
func (c *Canvas) Paste(picture *image.Paletted, offset image.Point) {
	offset = offset.Mul(c.scale)
	box, last := picture.Rect.Add(offset).Intersect(c.pixelBounds()), uint8(len(c.palette.colors)-1)
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row := c.row(y)[box.Min.X:box.Max.X]
		for x, entry := range picture.Pix[picture.PixOffset(box.Min.X-offset.X, y-offset.Y):][:len(row)] {
			row[x] = min(entry, last)
		}
	}
}

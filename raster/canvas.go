package raster

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"sync"
)

// maxSide keeps pixel coordinates, with room for overhang, within a Fixed.
const maxSide = 8192

// Canvas is a paletted picture being drawn.
type Canvas struct {
	pix           []uint8
	width, height int // in pixels
	scale         int // pixels to a unit
	palette       *Palette
	pool          *Pool
	mesh          []Point // scratch for DrawMask
	lattice       lattice // scratch for DrawMask above scale 1
	painted       []int   // scratch for Bands: the pixels of each row that are done
	fetched       uint8   // keeps the compiler from dropping the reads of fetch
}

// NewCanvas returns a canvas of width by height units, with scale pixels to a
// unit, filled with the palette's background. A nil palette is plain white.
func NewCanvas(width, height, scale int, palette *Palette) (*Canvas, error) {
	pool, err := NewPool(width, height, scale)
	if err != nil {
		return nil, err
	}
	return pool.Get(palette), nil
}

// Pool recycles canvases of one size, so that drawing allocates nothing.
type Pool struct {
	width, height, scale int
	free                 sync.Pool
}

// NewPool takes the sizes of [NewCanvas]. Scale is 1 to 4, and a side at most 8,192 pixels.
func NewPool(width, height, scale int) (*Pool, error) {
	if scale < 1 || scale > 4 {
		return nil, fmt.Errorf("raster: scale %d is outside 1 to 4", scale)
	}
	if min(width, height) < 1 || max(width, height) > maxSide/scale {
		return nil, fmt.Errorf("raster: %dx%d at scale %d has a side outside 1 to %d pixels", width, height, scale, maxSide)
	}
	return &Pool{width: width * scale, height: height * scale, scale: scale}, nil
}

// Get returns a canvas filled with the palette's background.
func (p *Pool) Get(palette *Palette) *Canvas {
	c, reused := p.free.Get().(*Canvas)
	if reused {
		clear(c.pix)
	} else {
		c = &Canvas{pix: make([]uint8, p.width*p.height, p.width*p.height+cellSide), width: p.width, height: p.height, scale: p.scale}
	}
	if palette == nil {
		palette = &Palette{colors: []color.RGBA{{255, 255, 255, 255}}}
	}
	c.palette, c.pool = palette, p
	return c
}

// Release hands the canvas back for reuse. It must not be used afterwards.
func (c *Canvas) Release() {
	if pool := c.pool; pool != nil {
		c.pool = nil
		pool.free.Put(c)
	}
}

// Bounds returns the canvas's extent in units.
func (c *Canvas) Bounds() Rect { return Rect{Max: Pt(c.width/c.scale, c.height/c.scale)} }

// Image returns a copy of the pixels.
func (c *Canvas) Image() *image.Paletted {
	return &image.Paletted{Pix: slices.Clone(c.pix), Stride: c.width, Rect: c.pixelBounds(), Palette: c.palette.finished()}
}

// Recolor changes what was painted with one ink to another, in every pixel that r touches.
func (c *Canvas) Recolor(r Rect, from, to Ink) {
	var swap [256]uint8
	for entry := range swap {
		swap[entry] = uint8(entry)
	}
	for level := range from.entry {
		if from.force[level] > 0 && to.force[solid] > 0 {
			swap[from.entry[level]] = to.entry[level]
		}
	}
	box := r.pixels(c.scale).Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row := c.row(y)[box.Min.X:box.Max.X]
		for x, entry := range row {
			row[x] = swap[entry]
		}
	}
}

// Fill paints every pixel that r touches.
func (c *Canvas) Fill(r Rect, ink Ink) {
	box := r.pixels(c.scale).Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		ink.fill(c.row(y)[box.Min.X:box.Max.X])
	}
}

func (c *Canvas) pixelBounds() image.Rectangle { return image.Rect(0, 0, c.width, c.height) }

func (c *Canvas) row(y int) []uint8 { return c.pix[y*c.width:][:c.width] }

// fill paints a run of fully covered pixels.
func (ink *Ink) fill(run []uint8) {
	if ink.force[solid] == 0 {
		return
	}
	entry := ink.entry[solid]
	if len(run) < 8 {
		for i := range run {
			run[i] = entry
		}
		return
	}
	eight := [8]uint8{entry, entry, entry, entry, entry, entry, entry, entry}
	*(*[8]uint8)(run[len(run)-8:]) = eight
	for ; len(run) >= 8; run = run[8:] {
		*(*[8]uint8)(run) = eight
	}
}

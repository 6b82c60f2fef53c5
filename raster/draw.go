package raster

import (
	"encoding/binary"
	"image"
	"math/bits"
)

// A mask is mapped exactly at the corners of square cells and linearly inside
// them, so a warp costs one call for 64 pixels.
const (
	cellBits = 3
	cellSide = 1 << cellBits
)

// DrawMask paints a mask. The transform takes the mask's pixels to the canvas's
// units; warp, which may be nil, then bends the result. Each pixel takes the
// nearest sample, so edges are smoothest from a mask that has about two samples
// to a pixel and has been through [Soften].
func (c *Canvas) DrawMask(mask *image.Alpha, transform Affine, warp Warp, ink Ink) {
	if mask != nil && ink != (Ink{}) {
		c.drawMask(mask, transform, transform.Bounds(RectOf(mask.Rect)), warp, c.palette.brush(&ink))
	}
}

// drawMask paints the part of the mask that lies in area before the warp.
func (c *Canvas) drawMask(mask *image.Alpha, transform Affine, area Rect, warp Warp, brush brush) {
	inverse, ok := transform.Invert()
	if warp != nil {
		area = area.Grow(warp.Reach())
	}
	box := area.pixels(c.scale).Intersect(c.pixelBounds())
	if !ok || box.Empty() || mask.Rect.Empty() {
		return
	}
	inverse = inverse.Then(Translate(Pt(-mask.Rect.Min.X, -mask.Rect.Min.Y)))
	if warp != nil && c.scale > 1 {
		c.lattice.reset(warp, area.pixels(1).Intersect(c.Bounds().pixels(1)))
		warp = &c.lattice
	}

	corners := (box.Dx()+cellSide-1)/cellSide + 1
	if len(c.mesh) < 2*corners {
		c.mesh = make([]Point, 2*corners)
	}
	above, below := c.mesh[:corners], c.mesh[corners:2*corners]
	c.traceBack(above, box.Min, inverse, warp)
	for y := box.Min.Y; y < box.Max.Y; y += cellSide {
		c.traceBack(below, image.Pt(box.Min.X, y+cellSide), inverse, warp)
		for i := range corners - 1 {
			x := box.Min.X + i*cellSide
			cell := image.Rect(x, y, min(x+cellSide, box.Max.X), min(y+cellSide, box.Max.Y))
			c.drawCell(cell, mask, &[4]Point{above[i], above[i+1], below[i], below[i+1]}, &brush)
		}
		above, below = below, above
	}
}

// traceBack finds where in the mask each of a row of cell corners samples.
func (c *Canvas) traceBack(corners []Point, first image.Point, inverse Affine, warp Warp) {
	p := Point{(Int(first.X) + half) / Fixed(c.scale), (Int(first.Y) + half) / Fixed(c.scale)}
	step := Ratio(cellSide, c.scale)
	for i := range corners {
		source := p
		if warp != nil {
			source = p.Add(warp.Offset(p))
		}
		corners[i] = inverse.Apply(source)
		p.X += step
	}
}

// drawCell takes the corners top left, top right, bottom left, bottom right. It
// paints each row of the cell as one word, without a branch for each pixel.
func (c *Canvas) drawCell(cell image.Rectangle, mask *image.Alpha, corners *[4]Point, brush *brush) {
	size := Pt(mask.Rect.Dx(), mask.Rect.Dy())
	source := Rect{corners[0], corners[0]}.including(corners[1]).including(corners[2]).including(corners[3])
	if min(source.Max.X, source.Max.Y, size.X-source.Min.X, size.Y-source.Min.Y) < brush.margin {
		return
	}
	// The slack is for rounding in the steps.
	inside := min(source.Min.X, source.Min.Y, size.X-source.Max.X, size.Y-source.Max.Y) > One/256

	perPixel := func(from, to Point) Point { return Point{(to.X - from.X) >> cellBits, (to.Y - from.Y) >> cellBits} }
	start, down := corners[0], perPixel(corners[0], corners[2])
	across := perPixel(corners[0], corners[1])
	bend := perPixel(across, perPixel(corners[2], corners[3]))
	lanes := ^uint64(0) >> (64 - 8*cell.Dx())
	var buf [cellSide]uint64
	rows, inked := buf[:cell.Dy()], uint64(0)
	for y := range rows {
		if inside {
			rows[y] = sampleInside(mask.Pix, mask.Stride, start, across) & lanes
		} else {
			rows[y] = sampleEdge(mask.Pix, mask.Stride, size, start, across) & lanes
		}
		inked |= rows[y]
		start, across = start.Add(down), across.Add(bend)
	}
	if inked != 0 {
		brush.paint(c.pix[cell.Min.Y*c.width+cell.Min.X:], c.width, rows)
	}
}

// sampleInside returns eight samples along a line, the first in the lowest byte.
func sampleInside(pix []uint8, stride int, at, step Point) uint64 {
	x, y, dx, dy := int(at.X), int(at.Y), int(step.X), int(step.Y)
	next := func() uint64 {
		sample := pix[y>>fractionBits*stride+x>>fractionBits]
		x, y = x+dx, y+dy
		return uint64(sample)
	}
	return next() | next()<<8 | next()<<16 | next()<<24 | next()<<32 | next()<<40 | next()<<48 | next()<<56
}

// sampleEdge is sampleInside for a line that may leave the mask.
func sampleEdge(pix []uint8, stride int, size, at, step Point) uint64 {
	x, y, dx, dy := int(at.X), int(at.Y), int(step.X), int(step.Y)
	lastX, lastY := int(size.X-1), int(size.Y-1)
	next := func() uint64 {
		within := ^((x | y | (lastX - x) | (lastY - y)) >> (bits.UintSize - 1))
		sample := pix[(y>>fractionBits*stride+x>>fractionBits)&within] & uint8(within)
		x, y = x+dx, y+dy
		return uint64(sample)
	}
	return next() | next()<<8 | next()<<16 | next()<<24 | next()<<32 | next()<<40 | next()<<48 | next()<<56
}

const (
	lowBits  = 0x0101010101010101
	highBits = 0x80 * lowBits
)

// brush is an ink made ready to paint eight pixels at once, a byte each.
type brush struct {
	entry    uint64 // of the solid colour, in every byte
	soft     uint64 // lowBits if the ink has shades
	lastTone uint64 // the last entry that a soft edge covers, in every byte
	erase    uint64 // lowBits if a sample's lowest bit clears the pixel first
	margin   Fixed  // samples known to be blank on every side of the mask
}

func (p *Palette) brush(ink *Ink) brush {
	b := brush{entry: uint64(ink.entry[solid]) * lowBits, lastTone: uint64(p.tones) * lowBits}
	if ink.force[1] > 0 {
		b.soft = lowBits
	}
	return b
}

// paint lays a word of coverage on the start of each row of pix. The last may
// reach into its spare capacity.
func (b *brush) paint(pix []uint8, stride int, rows []uint64) {
	entry, soft, lastTone, erase := b.entry, b.soft, b.lastTone, b.erase
	for y, coverage := range rows {
		word := pix[y*stride : y*stride+cellSide]
		old := binary.LittleEndian.Uint64(word) &^ (coverage & erase * 0xff)
		high, low := coverage>>7&lowBits, coverage>>6&lowBits
		// Bytewise old <= lastTone: compare the low seven bits, then let the top bit decide.
		lowOrder := (lastTone | highBits) - old&^highBits
		bare := (^old&lastTone | ^(old^lastTone)&lowOrder) >> 7
		painted := (high&(low|^soft) | (high|low)&bare&soft) * 0xff
		shade := entry - (soft&^high<<1 | soft&^low)
		binary.LittleEndian.PutUint64(word, old&^painted|shade&painted)
	}
}

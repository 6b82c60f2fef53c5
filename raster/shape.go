package raster

import "image"

// distanceShift turns a Fixed into a shape's samples, which count 64ths of a unit.
const distanceShift = fractionBits - 6

// Shape is a figure given by the distance to its edge, so that it can be drawn at
// any size, grown, or outlined. It is read-only.
type Shape struct {
	distances     []int16
	width, height int
	toUnits       Affine // from samples
}

// NewShape samples a distance, which is negative inside the figure, at each whole
// unit of bounds. Nothing is drawn beyond them, so leave room for borders and
// shadows. The distance must change no faster than the point does.
func NewShape(bounds image.Rectangle, distance func(Point) Fixed) *Shape {
	const limit = 500 * One // that a sample can hold
	s := &Shape{width: max(bounds.Dx(), 1) + 1, height: max(bounds.Dy(), 1) + 1, toUnits: Translate(Pt(bounds.Min.X, bounds.Min.Y))}
	s.distances = make([]int16, s.width*s.height)
	for i := range s.distances {
		d := distance(Pt(bounds.Min.X+i%s.width, bounds.Min.Y+i/s.width))
		s.distances[i] = int16(min(max(d, -limit), limit) >> distanceShift)
	}
	return s
}

// Length returns the distance from the origin to p.
func (p Point) Length() Fixed { return hypot(p.X, p.Y) }

// at returns the distance at a point given in samples, which must lie before the last.
func (s *Shape) at(p Point) Fixed {
	four, across, down := s.distances[p.Y.Floor()*s.width+p.X.Floor():][:s.width+2], int32(uint8(p.X>>8)), int32(uint8(p.Y>>8))
	above := int32(four[0])<<8 + (int32(four[1])-int32(four[0]))*across
	below := int32(four[s.width])<<8 + (int32(four[s.width+1])-int32(four[s.width]))*across
	return Fixed(above+(below-above)>>8*down) << (distanceShift - 8)
}

// CutOut makes a rectangle transparent but for a piece of the painting: what lies
// under the shape when its origin is at from is copied to where its origin is at
// to. The piece's edge fades through white, so give it a white line. The two
// places must not overlap.
func (p *Painting) CutOut(r Rect, s *Shape, from, to image.Point) {
	c, scale := p.canvas, Fixed(p.canvas.scale)
	p.palette.hasVeils = true
	c.Fill(r, hardInk(firstVeil))
	fromSamples, shift, last := s.toUnits.Then(Translate(Pt(to.X, to.Y))), from.Sub(to).Mul(c.scale), Pt(s.width-1, s.height-1)
	inverse, _ := fromSamples.Invert() // a shape's samples are never flattened
	box := fromSamples.Bounds(Rect{Max: last}).pixels(c.scale).Intersect(r.pixels(c.scale))
	box = box.Intersect(c.pixelBounds()).Intersect(c.pixelBounds().Sub(shift))
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row, source := c.row(y), c.row(y+shift.Y)
		for x := box.Min.X; x < box.Max.X; x++ {
			at := inverse.Apply(Point{(Int(x) + half) / scale, (Int(y) + half) / scale})
			distance := s.at(Point{min(max(at.X, 0), last.X-1), min(max(at.Y, 0), last.Y-1)})
			if veil := ((half - distance*scale) * veils).Round(); veil >= veils {
				row[x] = source[x+shift.X]
			} else if veil > 0 {
				row[x] = uint8(firstVeil + veil)
			}
		}
	}
}

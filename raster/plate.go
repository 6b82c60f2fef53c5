package raster

import (
	"image"
	"image/color"
)

// rounded is a rectangle of pixels with round corners.
type rounded struct {
	image.Rectangle
	radius int
}

// roundedOf keeps to whole units, so that the shape is the same at every scale.
func (c *Canvas) roundedOf(r Rect, radius Fixed) rounded {
	box := r.pixels(1)
	return rounded{image.Rectangle{box.Min.Mul(c.scale), box.Max.Mul(c.scale)}, c.scale * max(0, min(radius.Round(), box.Dx()/2, box.Dy()/2))}
}

// coverage is for a pixel within the rectangle.
func (r *rounded) coverage(x, y int) Fixed {
	dx, dy := r.radius-min(x-r.Min.X, r.Max.X-1-x), r.radius-min(y-r.Min.Y, r.Max.Y-1-y)
	if dx <= 0 || dy <= 0 {
		return One
	}
	// Near the rim, radius-distance is close to (radius²-distance²)/(2·radius). These are doubled.
	room := 4*r.radius*r.radius - (2*dx-1)*(2*dx-1) - (2*dy-1)*(2*dy-1)
	return Fixed(min(max(int64(half)+int64(room)<<fractionBits/int64(8*r.radius), 0), int64(One)))
}

// FillRounded paints a rectangle with smooth, round corners in the colour of the
// gamut that is nearest to fill. It covers every unit that r touches. The canvas
// must have the gamut's palette.
func (c *Canvas) FillRounded(r Rect, radius Fixed, fill color.RGBA, g *Gamut) {
	shape, t, ink := c.roundedOf(r, radius), g.tables(), g.Nearest(fill)
	box := shape.Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row, left, right := c.row(y), box.Min.X, box.Max.X-1
		blendRim := func(x int) bool {
			coverage := shape.coverage(x, y)
			if 0 < coverage && coverage < One {
				t.blend(&row[x], mixPacked(0, t.packed[ink.entry[solid]], uint64(coverage>>8)))
			}
			return coverage < One
		}
		for left <= right && blendRim(left) {
			left++
		}
		for right > left && blendRim(right) {
			right--
		}
		ink.fill(row[left : right+1])
	}
}

// Invert swaps an ink of [Palette.Ink] and its ground in the part of a rounded
// rectangle that lies beyond a straight edge: from the point edge, in the
// direction of the angle. A character across the edge stays whole to the eye, but
// no one threshold separates it from its ground.
func (c *Canvas) Invert(r Rect, radius Fixed, edge Point, degrees Fixed, ink, ground Ink) {
	shape, sin, cos := c.roundedOf(r, radius), Sin(degrees), Cos(degrees)
	box, edge := shape.Intersect(c.pixelBounds()), edge.times(c.scale)
	entries := ink.entry
	entries[0] = ground.entry[solid]
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row, straight := c.row(y), shape.Min.Y+shape.radius <= y && y < shape.Max.Y-shape.radius // no corner in this row
		beyond := (Int(box.Min.X) + half - edge.X).Mul(cos) + (Int(y) + half - edge.Y).Mul(sin) + half
		for x := box.Min.X; x < box.Max.X; x, beyond = x+1, beyond+cos {
			if beyond <= 0 {
				continue
			}
			level := Fixed(c.palette.weight[row[x]])
			if beyond >= One && (straight || shape.Min.X+shape.radius <= x && x < shape.Max.X-shape.radius) {
				row[x] = entries[(solid-level)&solid]
			} else if swapped := (level*One + min(beyond, shape.coverage(x, y))*(solid-2*level)).Round(); swapped != int(level) {
				row[x] = entries[swapped&solid]
			}
		}
	}
}

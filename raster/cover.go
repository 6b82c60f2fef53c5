package raster

// CoverRounded fills the shape that [Canvas.FillRounded] paints with an opaque
// sprite that has no rim. The transform takes the sprite's pixels to the canvas's
// units. Where the sprite falls short, the colours of its edges go on.
func (c *Canvas) CoverRounded(r Rect, radius Fixed, s *Sprite, transform Affine, tint Tint, g *Gamut) {
	const leastSide = 4 // two pixels within the clear border
	inverse, ok := transform.Invert()
	if s == nil || !ok || min(s.width, s.height) < leastSide {
		return
	}
	var colors [256]uint64
	tint.apply(&colors, s.colors)
	inverse = inverse.Then(Translate(Point{Int(s.width-1) / 2, Int(s.height-1) / 2}))
	shape, t, scale := c.roundedOf(r, radius), g.tables(), Fixed(c.scale)
	step, last := Point{inverse.XX / scale, inverse.YX / scale}, Point{Int(s.width-2) - 1, Int(s.height-2) - 1}
	box := shape.Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row, at := c.row(y), inverse.Apply(Point{(Int(box.Min.X) + half) / scale, (Int(y) + half) / scale})
		for x := box.Min.X; x < box.Max.X; x, at = x+1, at.Add(step) {
			coverage := shape.coverage(x, y)
			if coverage == 0 {
				continue
			}
			u, v := min(max(at.X, One), last.X), min(max(at.Y, One), last.Y)
			four, across := s.pix[v.Floor()*s.width+u.Floor():], uint64(uint8(u>>8))
			upper := mixPacked(colors[four[0]], colors[four[1]], across)
			lower := mixPacked(colors[four[s.width]], colors[four[s.width+1]], across)
			t.blend(&row[x], mixPacked(0, mixPacked(upper, lower, uint64(uint8(v>>8))), uint64(coverage>>8)))
		}
	}
}

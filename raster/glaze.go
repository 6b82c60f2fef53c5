package raster

// Glaze is how a figure is painted on a [Painting]. Its lengths are in the painting's units.
type Glaze struct {
	// Tone is the place on the ramp, from 0 to [One].
	Tone Fixed
	// Sheer is how much of the ground shows through, from 0 to [One].
	Sheer Fixed
	// Grow moves the edge outwards.
	Grow Fixed
	// Line, if above 0, paints only a band of that width inside the edge.
	Line Fixed
	// Shadow is the width of a soft shade around the edge. It falls evenly, so it
	// does not tell which way is up.
	Shadow Fixed
}

// glazer is a glaze made ready for one painting. Its distances are in pixels.
type glazer struct {
	*Painting
	entry, shade uint8
	strength     int // of 256
	// Nothing is painted beyond reach, and only shadow beyond outer. At core and
	// deeper all is painted, or for a line nothing.
	reach, outer, core Fixed
	isLine             bool
	perShadow          Fixed
}

func (p *Painting) glazer(g Glaze) glazer {
	scale := Fixed(p.canvas.scale)
	z := glazer{Painting: p, entry: p.entryOf(g.Tone), shade: p.entryOf(One), isLine: g.Line > 0, outer: g.Grow*scale + half}
	z.strength = int(One-min(max(g.Sheer, 0), One)) >> 8
	z.reach, z.core = z.outer+max(g.Shadow, 0)*scale, z.outer-One-max(g.Line, 0)*scale
	z.perShadow = One.Div(z.reach - z.outer)
	return z
}

// paintEdge paints a pixel whose distance is between the core and the reach.
func (z *glazer) paintEdge(pixel *uint8, distance Fixed) {
	const darkestShadow = 72 // of 256
	depth := z.outer - distance
	if depth < One && z.reach > z.outer {
		z.blend(pixel, z.shade, int(min((z.reach-distance).Mul(z.perShadow), One))*darkestShadow>>fractionBits)
	}
	if z.isLine {
		depth = min(depth, distance-z.core)
	}
	if depth > 0 {
		z.blend(pixel, z.entry, int(min(depth, One))*z.strength>>fractionBits)
	}
}

func (z *glazer) paintCore(run []uint8) {
	if z.isLine {
		return
	}
	var before, after uint8
	for i, old := range run {
		if old != before {
			before, after = old, old
			z.blend(&after, z.entry, z.strength)
		}
		run[i] = after
	}
}

// Glaze paints a shape on the ground, and leaves paper and stickers as they are.
// The pose may move, turn, mirror and scale it, alike in both directions.
func (p *Painting) Glaze(s *Shape, pose Affine, g Glaze) {
	c, scale, z := p.canvas, Fixed(p.canvas.scale), p.glazer(g)
	fromSamples := s.toUnits.Then(pose)
	inverse, ok := fromSamples.Invert()
	if !ok {
		return
	}
	zoom, step := hypot(pose.XX, pose.YX)*scale, Point{inverse.XX / scale, inverse.YX / scale}
	last := Pt(s.width-1, s.height-1)
	box := fromSamples.Bounds(Rect{Max: last}).pixels(c.scale).Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		start, row := inverse.Apply(Point{(Int(box.Min.X) + half) / scale, (Int(y) + half) / scale}), c.row(y)[box.Min.X:box.Max.X]
		from, to := stepsWithin(start.X, step.X, last.X, 0, len(row))
		from, to = stepsWithin(start.Y, step.Y, last.Y, from, to)
		for x := from; x < to; x++ {
			// Far from the edge, the distance tells how many pixels need no look.
			switch distance := s.at(start.Add(step.times(x))).Mul(zoom); {
			case distance >= z.reach:
				x += (distance - z.reach).Floor()
			case distance <= z.core:
				end := min(x+1+(z.core-distance).Floor(), to)
				z.paintCore(row[x:end])
				x = end - 1
			default:
				z.paintEdge(&row[x], distance)
			}
		}
	}
}

// stepsWithin narrows a range of n to where 0 <= start + n*step < limit.
func stepsWithin(start, step, limit Fixed, from, to int) (int, int) {
	at, by := int64(start), int64(step)
	if by < 0 {
		at, by = int64(limit)-1-at, -by
	}
	if at >= int64(limit) || at < 0 && by == 0 {
		return from, from
	}
	if by == 0 {
		return from, to
	}
	return max(from, int((by-1-at)/by)), min(to, int((int64(limit)-1-at)/by)+1)
}

// Disc is [Painting.Glaze] for a disc, and quicker.
func (p *Painting) Disc(center Point, radius Fixed, g Glaze) {
	c, z := p.canvas, p.glazer(g)
	center, radius = center.times(c.scale), radius*Fixed(c.scale)
	if radius < half {
		return
	}
	square := func(f Fixed) int64 { return int64(f) * int64(f) }
	// Near the rim, distance-radius is close to (distance²-radius²)/(2·radius).
	perSquare := int64(One) << 24 / int64(2*radius)
	reach := radius + z.reach
	box := Rect{center, center}.Grow(Point{reach, reach}).pixels(1).Intersect(c.pixelBounds())
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row, excess := c.row(y), square(Int(y)+half-center.Y)-square(radius)
		// paintRim reports whether the core is still ahead.
		paintRim := func(x int) bool {
			distance := Fixed((excess + square(Int(x)+half-center.X)) >> fractionBits * perSquare >> 24)
			if distance > z.core && distance < z.reach {
				z.paintEdge(&row[x], distance)
			}
			return distance > z.core
		}
		left, right := box.Min.X, box.Max.X-1
		for left <= right && paintRim(left) {
			left++
		}
		for right > left && paintRim(right) {
			right--
		}
		if left <= right {
			z.paintCore(row[left : right+1])
		}
	}
}

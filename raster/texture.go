package raster

import "math/rand/v2"

// RandomPoint returns a random point of r.
func (r Rect) RandomPoint(rng *rand.Rand) Point {
	return Point{Between(rng, r.Min.X, r.Max.X), Between(rng, r.Min.Y, r.Max.Y)}
}

// Speckle scatters dots over an area, each of a random one of the inks and of
// half to all of the given radius.
func (c *Canvas) Speckle(rng *rand.Rand, area Rect, count int, radius Fixed, inks ...Ink) {
	if len(inks) == 0 {
		return
	}
	for range count {
		c.Dot(area.RandomPoint(rng), Between(rng, radius/2, radius), inks[rng.IntN(len(inks))])
	}
}

// Bands covers the canvas with slanted, wavy stripes of about the given width,
// in each of the inks in turn.
func (c *Canvas) Bands(rng *rand.Rand, width Fixed, inks ...Ink) {
	if len(inks) == 0 || width < 2*One {
		return
	}
	scale, size := Fixed(c.scale), c.Bounds().Max
	slant, turnsPerRow := Between(rng, -3*One/4, 3*One/4), One.Div(Between(rng, 2*width, 4*width))/scale
	next := rng.IntN(len(inks))
	// Each stripe is painted up to its own right edge, from where the last one stopped.
	c.painted = append(c.painted[:0], make([]int, c.height)...)
	drift := slant.Mul(size.Y)
	for x := -max(drift, 0); x+min(drift, 0) < size.X+2*width; x += Between(rng, 2*width/3, 4*width/3) {
		ink, amplitude := inks[next%len(inks)], Between(rng, width/8, width/3)*scale
		edge, turns := x*scale, Between(rng, 0, One)
		for y := range c.height {
			from := c.painted[y]
			to := min(max((edge+amplitude.Mul(swing(turns))).Round(), from), c.width)
			ink.fill(c.pix[y*c.width+from : y*c.width+to])
			c.painted[y], edge, turns = to, edge+slant, turns+turnsPerRow
		}
		next++
	}
}

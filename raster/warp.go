package raster

// Warp bends a drawing smoothly. It is sampled every 8 units, so keep its
// features over 24 units long.
type Warp interface {
	// Offset says where the canvas at p takes its ink from, relative to p.
	Offset(p Point) Point
	// Reach bounds the size of every offset along each axis.
	Reach() Point
}

// Wave is a [Warp] that sways rows sideways and columns up and down.
type Wave struct {
	// Amplitude is the greatest movement along each axis.
	Amplitude Point
	// Length holds the wavelengths of the sideways (X) and upright (Y) movement.
	Length Point
	// Phase holds where each starts, in degrees.
	Phase Point
}

// Offset implements [Warp].
func (w Wave) Offset(p Point) Point {
	sway := func(along, amplitude, length, phase Fixed) Fixed {
		if amplitude == 0 {
			return 0
		}
		return amplitude.Mul(swing(along.Div(length) + phase/360))
	}
	return Point{sway(p.Y, w.Amplitude.X, w.Length.X, w.Phase.X), sway(p.X, w.Amplitude.Y, w.Length.Y, w.Phase.Y)}
}

// swing stands in for the sine of a number of turns: two parabolas look the
// same and cost one product.
func swing(turns Fixed) Fixed {
	x := Fixed(int16(turns))
	return x * (half - x.Abs()) >> 12
}

// Reach implements [Warp].
func (w Wave) Reach() Point { return Point{w.Amplitude.X.Abs(), w.Amplitude.Y.Abs()} }

// Elastic is a [Warp] that pulls each knot of a square mesh in a random
// direction, as if the drawing were on rubber.
type Elastic struct {
	// Seed decides the directions.
	Seed uint64
	// Spacing is the distance between knots.
	Spacing Fixed
	// Amplitude is the greatest pull along each axis. Keep it under a quarter
	// of Spacing, or the drawing may fold.
	Amplitude Fixed
}

// Offset implements [Warp].
func (e Elastic) Offset(p Point) Point {
	x, y := p.X.Div(e.Spacing), p.Y.Div(e.Spacing)
	column, row := x.Floor(), y.Floor()
	across, down := smoothStep(x&(One-1)), smoothStep(y&(One-1))
	top := e.knot(column, row).towards(e.knot(column+1, row), across)
	bottom := e.knot(column, row+1).towards(e.knot(column+1, row+1), across)
	pull := top.towards(bottom, down)
	return Point{pull.X.Mul(e.Amplitude), pull.Y.Mul(e.Amplitude)}
}

// Reach implements [Warp].
func (e Elastic) Reach() Point { return Point{e.Amplitude.Abs(), e.Amplitude.Abs()} }

// knot hashes a knot's place to a pull from -1 to 1, so no mesh is stored.
func (e Elastic) knot(column, row int) Point {
	h := e.Seed + uint64(column)*0x9e3779b97f4a7c15 + uint64(row)*0xc2b2ae3d27d4eb4f
	h = (h ^ h>>32) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>29) * 0x94d049bb133111eb
	return Point{2 * Fixed(int16(h>>48)), 2 * Fixed(int16(h>>32))}
}

func smoothStep(t Fixed) Fixed { return t.Mul(t).Mul(3*One - 2*t) }

// Warps is the [Warp] whose offset is the sum of several.
type Warps []Warp

// Offset implements [Warp].
func (ws Warps) Offset(p Point) (sum Point) {
	for _, w := range ws {
		sum = sum.Add(w.Offset(p))
	}
	return sum
}

// Reach implements [Warp].
func (ws Warps) Reach() (sum Point) {
	for _, w := range ws {
		sum = sum.Add(w.Reach())
	}
	return sum
}

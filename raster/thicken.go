package raster

import "slices"

// Thickened returns the outline with its edges moved outwards, so that its
// strokes have about the given mean width. A dense shape gains only as much as
// leaves its gaps open. An outline that is thick enough is returned as it is.
func (o *Outline) Thickened(width Fixed) *Outline {
	// The control points stand in for the curves, which is close enough for a mean.
	var twiceArea, perimeter int64
	for _, contour := range o.contours() {
		for i, p := range contour {
			next := contour[(i+1)%len(contour)]
			twiceArea += int64(p.X)*int64(next.Y) - int64(next.X)*int64(p.Y)
			perimeter += int64(distance(p, next))
		}
	}
	if twiceArea == 0 {
		return o
	}
	// A long stroke's area is its width times half its perimeter. Ink over two
	// thirds of the box clogs a Chinese character; a lone stroke's box grows with it.
	size := o.Bounds(Identity()).Size()
	roomFor := int64(size.X+width) * int64(size.Y+width) * 4 / 3 / perimeter
	gain := Fixed(min(int64(width), roomFor) - max(twiceArea, -twiceArea)/perimeter)
	if gain <= 0 {
		return o
	}
	if twiceArea < 0 {
		gain = -gain
	}
	thick := &Outline{points: slices.Clone(o.points), steps: o.steps}
	for _, contour := range thick.contours() {
		shiftEdges(contour, gain/2)
	}
	return thick
}

// contours returns the points of each contour, in the outline's own array.
func (o *Outline) contours() (all [][]Point) {
	start, end := 0, 0
	for _, s := range o.steps {
		if s == stepMove && end > start {
			all, start = append(all, o.points[start:end]), end
		}
		end += max(1, int(s))
	}
	return append(all, o.points[start:end])
}

// shiftEdges moves each side of a polygon by the same distance, to its left as seen on the canvas.
func shiftEdges(polygon []Point, by Fixed) {
	const sharpest = One / 2 // 1 + the cosine of a turn; a sharper corner would grow a spike
	original := slices.Clone(polygon)
	// heading is the direction to the nearest point that differs, one way round.
	heading := func(from, step int) Point {
		for n := 1; n < len(original); n++ {
			to := original[(from+step*n+len(original))%len(original)].Sub(original[from])
			if length := hypot(to.X, to.Y); length > 0 {
				return Point{to.X.Div(length), to.Y.Div(length)}
			}
		}
		return Point{}
	}
	for i, p := range original {
		in, out := Point{}.Sub(heading(i, -1)), heading(i, 1)
		miter := by.Div(max(One+in.X.Mul(out.X)+in.Y.Mul(out.Y), sharpest))
		polygon[i] = p.Add(Point{(in.Y + out.Y).Mul(miter), -(in.X + out.X).Mul(miter)})
	}
}

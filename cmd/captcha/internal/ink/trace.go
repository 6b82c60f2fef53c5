package ink

import (
	"image"
	"slices"
)

// Tracing is the centre lines of some marks, in units of its own.
type Tracing struct {
	Strokes [][]image.Point
	// Blotted reports ink so wide that centre lines misrepresent it, as where a loop has filled in.
	Blotted bool
}

// fine is the number of a tracing's units in a pixel.
const fine = 16

// Trace returns the paths along which a pen made the marks.
func (p *Plane) Trace(marks []Mark) Tracing {
	// Thinning works best on smooth strokes five to ten pixels wide.
	pen, work := p.Pen(marks), p.only(marks)
	if pen < 4*5 {
		work = work.enlarged(max(1, min((4*5+pen-1)/pen, 512/max(work.W, work.H)))).blurred()
	} else {
		work = work.reduced(pen / (4 * 6)).blurred()
	}
	work.fillPinholes()
	s := thin(work)
	s.prune()

	var t Tracing
	var depths []int
	size := max(work.W, work.H)
	for _, path := range s.paths() {
		stroke := make([]image.Point, len(path))
		for i, at := range path {
			stroke[i] = s.point(at).Mul(fine)
			if len(path) > s.depth[at] { // a dot may be fat
				depths = append(depths, s.depth[at])
			}
		}
		if len(path) == 2 && s.degree(path[0]) > 2 && s.degree(path[1]) > 2 {
			continue // inside one junction
		}
		smooth(stroke, min(size/16, 8))
		t.Strokes = append(t.Strokes, append(simplify(stroke, max(fine/2, size*fine/128)), stroke[len(stroke)-1]))
	}
	if usual := Median(depths); len(depths) == 0 {
		t.Blotted = true
	} else {
		deepest := slices.Max(depths)
		t.Blotted = 2*usual > size || deepest > usual*9/4 && 2*deepest > size*3/4
	}
	return t
}

// fillPinholes inks the gaps that grain leaves inside a stroke, which would thin to loops.
func (p *Plane) fillPinholes() {
	for _, hole := range p.patches(func(v uint8) bool { return v < inked }, sides()) {
		if len(hole.Pixels) <= 4 {
			p.paint(hole, 255)
		}
	}
}

// smooth takes out the steps of the pixel grid. The ends stay, so strokes still meet.
func smooth(stroke []image.Point, passes int) {
	for range passes {
		before := stroke[0]
		for i := 1; i < len(stroke)-1; i++ {
			before, stroke[i] = stroke[i], before.Add(stroke[i].Mul(2)).Add(stroke[i+1]).Add(image.Pt(2, 2)).Div(4)
		}
	}
}

// simplify is Douglas and Peucker's reduction of a path. It leaves out the last point.
func simplify(stroke []image.Point, tolerance int) []image.Point {
	if len(stroke) == 1 {
		return nil
	}
	first, chord := stroke[0], stroke[len(stroke)-1].Sub(stroke[0])
	length := Sqrt(chord.X*chord.X + chord.Y*chord.Y)
	farthest, most := 0, tolerance
	for i := 1; i < len(stroke)-1; i++ {
		d := stroke[i].Sub(first)
		away := abs(d.X) + abs(d.Y) // in a closed loop, from its start
		if length > 2*fine {
			away = abs(d.X*chord.Y-d.Y*chord.X) / length
		}
		if away > most {
			farthest, most = i, away
		}
	}
	if farthest == 0 {
		return []image.Point{first}
	}
	return append(simplify(stroke[:farthest+1], tolerance), simplify(stroke[farthest:], tolerance)...)
}

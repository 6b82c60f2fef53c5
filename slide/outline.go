package slide

import (
	"image"
	"math/rand/v2"
	"slices"

	"github.com/captcha/captcha/internal/scene"
	"github.com/captcha/captcha/raster"
)

// edge is what one side of a piece has.
type edge int

const (
	flat edge = iota
	knob
	socket
)

// A piece is a square body with round corners. Knobs and sockets are circles.
const (
	bodyReach, cornerRadius = 20 * one, 4 * one
	// A socket is the smaller, since the white line takes from a knob and adds to a socket.
	knobRadius, socketRadius = 15 * one / 2, 11 * one / 2
	// knobOffset is how far a knob's middle is outside the body, and a socket's inside.
	knobOffset = 7 * one / 2
	// fillet is the distance over which either curves into the body.
	fillet = 3 * one
)

// outline is the shape of a piece or a hole.
type outline struct {
	edges [4]edge // right, bottom, left, top
	shape func() *raster.Shape
}

// newOutlines returns all that look like jigsaw pieces: those with at most one flat side.
func newOutlines() (outlines []outline) {
	const reach = pieceSide/2 + 2
	for n := range 3 * 3 * 3 * 3 {
		o := outline{edges: [4]edge{edge(n % 3), edge(n / 3 % 3), edge(n / 9 % 3), edge(n / 27)}}
		if first := slices.Index(o.edges[:], flat); first < 0 || !slices.Contains(o.edges[first+1:], flat) {
			o.shape = scene.Lazily(image.Rect(-reach, -reach, reach, reach), o.distance)
			outlines = append(outlines, o)
		}
	}
	return outlines
}

func (o outline) distance(p raster.Point) raster.Fixed {
	x, y := p.X.Abs()-bodyReach+cornerRadius, p.Y.Abs()-bodyReach+cornerRadius
	distance := raster.Point{X: max(x, 0), Y: max(y, 0)}.Length() + min(max(x, y), 0) - cornerRadius
	for _, e := range o.edges {
		switch e {
		case knob:
			distance = join(distance, scene.ToCircle(p, raster.Point{X: bodyReach + knobOffset}, knobRadius))
		case socket:
			distance = -join(-distance, scene.ToCircle(p, raster.Point{X: bodyReach - knobOffset}, socketRadius))
		case flat:
		}
		p = raster.Point{X: p.Y, Y: -p.X} // the next side comes to the right
	}
	return distance
}

// join is the distance to two figures together, with the corner between them rounded.
func join(a, b raster.Fixed) raster.Fixed {
	overlap := max(fillet-(a-b).Abs(), 0)
	return min(a, b) - overlap.Mul(overlap).Div(4*fillet)
}

// resembles reports whether fewer than two sides differ, which a glance would miss.
func (o outline) resembles(other outline) bool {
	differences := 0
	for side, e := range o.edges {
		if e != other.edges[side] {
			differences++
		}
	}
	return differences < 2
}

// dealOutlines returns count outlines of which none resembles another, so that
// the piece's does not stand out among the holes. If the first ones leave no
// choice for the last, it starts again.
func (g *Generator) dealOutlines(rng *rand.Rand, count int) []outline {
	dealt := make([]outline, 0, count)
	for misses := 0; len(dealt) < count; {
		if o := g.outlines[rng.IntN(len(g.outlines))]; !slices.ContainsFunc(dealt, o.resembles) {
			dealt = append(dealt, o)
		} else if misses++; misses > 4*len(g.outlines) {
			dealt, misses = dealt[:0], 0
		}
	}
	rng.Shuffle(count, func(i, j int) { dealt[i], dealt[j] = dealt[j], dealt[i] })
	return dealt
}

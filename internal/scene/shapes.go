package scene

import (
	"image"
	"sync"

	"github.com/captcha/captcha/raster"
)

// ToCircle is the distance from p to a circle, negative inside it.
func ToCircle(p, center raster.Point, radius raster.Fixed) raster.Fixed {
	return p.Sub(center).Length() - radius
}

// ToStroke is the distance from p to a straight stroke with round ends.
func ToStroke(p, from, to raster.Point, width raster.Fixed) raster.Fixed {
	p, along := p.Sub(from), to.Sub(from)
	share := min(max((p.X.Mul(along.X)+p.Y.Mul(along.Y)).Div(along.X.Mul(along.X)+along.Y.Mul(along.Y)), 0), one)
	return ToCircle(p, raster.Point{X: along.X.Mul(share), Y: along.Y.Mul(share)}, width/2)
}

// Lazily returns a shape that is sampled when it is first needed.
func Lazily(bounds image.Rectangle, distance func(raster.Point) raster.Fixed) func() *raster.Shape {
	return sync.OnceValue(func() *raster.Shape { return raster.NewShape(bounds, distance) })
}

// The shapes of a landscape. Trees stand on their origin, and clouds float on it.
var (
	cloud = Lazily(image.Rect(-42, -28, 42, 4), func(p raster.Point) raster.Fixed {
		puffs := min(ToCircle(p, raster.Pt(-4, -9), 15*one), ToCircle(p, raster.Pt(15, -7), 11*one), ToCircle(p, raster.Pt(-20, -6), 8*one))
		return min(max(puffs, p.Y), ToStroke(p, raster.Pt(-33, -4), raster.Pt(33, -4), 8*one))
	})

	bird = Lazily(image.Rect(-18, -11, 18, 5), func(p raster.Point) raster.Fixed {
		p.X = p.X.Abs()
		return min(ToStroke(p, raster.Pt(0, 0), raster.Pt(6, -6), 3*one), ToStroke(p, raster.Pt(6, -6), raster.Pt(14, -5), 2*one))
	})

	fir = Lazily(image.Rect(-18, -52, 18, 10), func(p raster.Point) raster.Fixed {
		distance := ToStroke(p, raster.Pt(0, 6), raster.Pt(0, -10), 3*one)
		for _, tier := range [...][2]int{{-48, -30}, {-42, -18}, {-35, -5}} { // each one's tip and base
			// The sides lean as a 5-12-13 triangle does.
			side := (12*p.X.Abs() - 5*(p.Y-raster.Int(tier[0]))) / 13
			distance = min(distance, max(side, p.Y-raster.Int(tier[1])))
		}
		return distance
	})

	oak = Lazily(image.Rect(-22, -44, 22, 10), func(p raster.Point) raster.Fixed {
		crown := min(ToCircle(p, raster.Pt(0, -28), 12*one), ToCircle(p, raster.Pt(-9, -18), 9*one), ToCircle(p, raster.Pt(8, -19), 10*one))
		return min(crown, ToStroke(p, raster.Pt(0, 6), raster.Pt(0, -14), 4*one))
	})

	poplar = Lazily(image.Rect(-12, -52, 12, 10), func(p raster.Point) raster.Fixed {
		crown := max(ToCircle(p, raster.Pt(-30, -26), 37*one), ToCircle(p, raster.Pt(30, -26), 37*one))
		return min(crown, ToStroke(p, raster.Pt(0, 6), raster.Pt(0, -10), 3*one))
	})
)

// Package scene paints what the kinds that are answered by pointing have in
// common: a landscape or a site's photograph, and objects as stickers on it.
package scene

import (
	"image"
	"io/fs"
	"math/rand/v2"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

const one = raster.One

// Studio paints the grounds of one kind. It is safe for concurrent use.
type Studio struct {
	size   image.Point
	photos []*raster.Photo

	// Set by WithLook.
	dark     bool
	canvases *raster.Pool
}

// NewStudio is for pictures of a size that has been checked. It reads the
// photographs in backgrounds now, and paints landscapes if that is nil.
func NewStudio(width, height int, backgrounds fs.FS) (*Studio, error) {
	s := &Studio{size: image.Pt(width, height)}
	if backgrounds == nil {
		return s, nil
	}
	return s, s.loadPhotos(backgrounds)
}

// WithLook returns a copy that is ready to paint in a look.
func (s Studio) WithLook(look challenge.Look) *Studio {
	s.dark = look.Dark
	s.canvases, _ = raster.NewPool(s.size.X, s.size.Y, look.Scale) // the size has been checked
	return &s
}

// Begin returns a picture with a new ground in view. A landscape may spill over
// the view's top and bottom. It is never told the answer.
func (s *Studio) Begin(seed challenge.Seed, view challenge.Box) *raster.Painting {
	rng := seed.Rand("ground")
	if s.photos != nil {
		return s.cutPhoto(rng, RectOf(view))
	}
	ramp := pickRamp(rng, s.dark)
	painting := s.canvases.Paint(raster.Ground{Paper: paper(s.dark), Ramp: ramp[:]})
	(&landscape{painting, rng, RectOf(view)}).paint()
	return painting
}

// RectOf returns a box of a prompt as a rectangle to paint in.
func RectOf(box challenge.Box) raster.Rect {
	return raster.Rect{Min: raster.Pt(box.X, box.Y), Max: raster.Pt(box.X+box.Width, box.Y+box.Height)}
}

// At returns the pose that scales a shape and puts its origin at a point.
func At(p raster.Point, scale raster.Fixed) raster.Affine {
	return raster.Scale(scale, scale).Then(raster.Translate(p))
}

// Mirror returns a transform that swaps left and right half of the time.
func Mirror(rng *rand.Rand) raster.Affine {
	return raster.Scale(one-2*one*raster.Fixed(rng.IntN(2)), one)
}

// Within returns a random number from -limit to limit.
func Within(rng *rand.Rand, limit raster.Fixed) raster.Fixed {
	return raster.Between(rng, -limit, limit)
}

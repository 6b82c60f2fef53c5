package rotate

import (
	"math/rand/v2"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/scene"
	"github.com/captcha/captcha/raster"
)

const one = raster.One

// Lengths on a disc are given as the parts that its radius is divided into.
const (
	rimParts, shadowParts, borderParts   = 16, 12, 24
	smallClutterParts, largeClutterParts = 22, 9
)

const (
	// An object's farthest corner lies between these shares of the disc's radius.
	leastObject, mostObject = 74 * one / 100, 84 * one / 100
	// mostHue is the degrees that an object's colours turn: too few to make it another thing.
	mostHue = 8
)

// drawing is one picture under way.
type drawing struct {
	*Options
	painting *raster.Painting
	rng      *rand.Rand
}

func (g *Generator) draw(studio *scene.Studio, seed challenge.Seed) *raster.Painting {
	d := drawing{g.options, studio.Begin(seed, challenge.Box{Width: g.options.Width, Height: g.options.Height}), seed.Rand("picture")}
	objects := g.objects.Deal(d.rng, len(g.discs))
	for i, turn := range g.pickAnswer(seed) {
		center, radius := scene.RectOf(g.discs[i]).Center(), raster.Int(g.discs[i].Width)/2
		d.drawDisc(center, radius)
		d.drawObject(objects[i], center, radius, turn)
	}
	return d.painting
}

// drawDisc paints nothing that has a way up. The rim lies across the edge of what
// turns, so that no seam shows.
func (d *drawing) drawDisc(center raster.Point, radius raster.Fixed) {
	rim, face := radius/rimParts, raster.Between(d.rng, 2*scene.Pale, 7*scene.Pale/2)
	d.painting.Disc(center, radius, raster.Glaze{Tone: face})
	for range d.Clutter {
		size := raster.Between(d.rng, radius/smallClutterParts, radius/largeClutterParts)
		arm := raster.Point{X: raster.Between(d.rng, radius/2, radius-size-rim)}
		glaze := raster.Glaze{Tone: face + raster.Between(d.rng, scene.Pale/2, 3*scene.Pale/2), Line: raster.Fixed(d.rng.IntN(2)) * rim / 2}
		d.painting.Disc(center.Add(raster.Rotate(raster.Between(d.rng, 0, 360*one)).Apply(arm)), size, glaze)
	}
	d.painting.Disc(center, radius, raster.Glaze{Grow: rim / 2, Line: rim, Shadow: radius / shadowParts})
}

// drawObject mirrors, scales and tints an object, and turns it back by the answer.
func (d *drawing) drawObject(object *raster.Sticker, center raster.Point, radius raster.Fixed, turn int) {
	pose := scene.Mirror(d.rng).
		Then(raster.Rotate(raster.Int(-turn))).
		Then(scene.At(center, radius.Mul(raster.Between(d.rng, leastObject, mostObject))))
	d.painting.Stick(object, pose, radius/borderParts, raster.Tint{Hue: scene.Within(d.rng, mostHue*one).Round()})
}

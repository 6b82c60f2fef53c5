package click

import (
	"image"
	"math/rand/v2"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/scene"
	"github.com/captcha/captcha/raster"
)

const one = raster.One

const (
	// An object's farthest corner lies between these, within the default tolerance.
	leastRadius, mostRadius = 23 * one, 25 * one
	border                  = 2 * one
	// mostHue is the degrees that an object's colours turn: too few to make it another thing.
	mostHue = 8
	// In the row, objects have rowRadius and are at most rowPitch apart.
	rowRadius, rowPitch = 21 * one, 68 * one
)

// chevron points from each object in the row to the next.
var chevron = scene.Lazily(image.Rect(-6, -8, 6, 8), func(p raster.Point) raster.Fixed {
	p.Y = p.Y.Abs()
	return scene.ToStroke(p, raster.Pt(2, 0), raster.Pt(-2, 5), 2*one)
})

// drawing is one picture under way.
type drawing struct {
	*Options
	painting *raster.Painting
	rng      *rand.Rand
}

func (g *Generator) draw(studio *scene.Studio, seed challenge.Seed) *raster.Painting {
	d := drawing{g.options, studio.Begin(seed, g.field.View), seed.Rand("picture")}
	places := g.field.Fill(d.rng, g.pickAnswer(seed), d.Count+d.Decoys)
	objects := g.objects.Deal(d.rng, len(places))
	d.drawRow(objects[:d.Count])
	for i, place := range places {
		d.drawObject(objects[i], raster.Pt(place.X, place.Y))
	}
	return d.painting
}

// drawRow shows the objects to find, upright and in order.
func (d *drawing) drawRow(objects []*raster.Sticker) {
	row := scene.RectOf(challenge.Box{Width: d.Width, Height: rowHeight})
	d.painting.Wash(row, scene.Deep, scene.Deep)
	pitch := min(rowPitch, row.Size().X/raster.Fixed(len(objects)))
	at := row.Center().Sub(raster.Point{X: pitch * raster.Fixed(len(objects)-1) / 2})
	for i, object := range objects {
		if i > 0 {
			d.painting.Glaze(chevron(), raster.Translate(at.Sub(raster.Point{X: pitch / 2})), raster.Glaze{Tone: scene.Pale / 2})
		}
		d.painting.Stick(object, scene.At(at, rowRadius), 3*border/4, raster.Tint{})
		at.X += pitch
	}
}

// drawObject mirrors, turns, scales and tints an object. It is never told whether that is a decoy.
func (d *drawing) drawObject(object *raster.Sticker, at raster.Point) {
	pose := scene.Mirror(d.rng).
		Then(raster.Rotate(scene.Within(d.rng, raster.Int(d.Tilt)))).
		Then(scene.At(at, raster.Between(d.rng, leastRadius, mostRadius)))
	d.painting.Stick(object, pose, border, raster.Tint{Hue: scene.Within(d.rng, mostHue*one).Round()})
}

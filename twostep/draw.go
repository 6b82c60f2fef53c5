package twostep

import (
	"math/rand/v2"
	"slices"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

const one = raster.One

// Lengths on a tile are given as the parts that its side is divided into.
const (
	cornerParts = 8
	// Clutter is smaller and thinner than any object, so that none is taken for one.
	smallClutterParts, largeClutterParts = 14, 5
	thinClutterParts, thickClutterParts  = 24, 14
	// The margins keep clutter off the rounded corners, and objects off their neighbours.
	clutterMarginParts, objectMarginParts = 16, 24
)

const (
	// Tiles and clutter are pastels, in percent of saturation and value: objects stand out from both.
	tileSaturation, tileSpread, tileValue          = 14, 12, 96
	clutterSaturation, clutterSpread, clutterValue = 26, 22, 95
	// ringSweep leaves a ring open, in degrees.
	ringSweep = 200
	// leastObjectPercent of its room keeps an object recognisable on a phone.
	leastObjectPercent = 82
	// A photo is a little larger than its tile, and turns and moves only so far that little of it is lost.
	leastPhotoPercent, mostPhotoPercent = 104, 112
	photoTiltParts, photoShiftParts     = 4, 40
	// A wash is a strong colour, dark to light, laid on faintly: at most Tint/washParts of it.
	washSaturation, darkestWash, washParts = 70, 40, 120
)

// artist draws the pictures of one set of options.
type artist struct {
	options *Options
	glyphs  *lettering.Glyphs
	band    raster.Fixed // the depth of the frame that holds the labels

	// Set by withLook.
	theme
	scale    int
	canvases *raster.Pool
}

func newArtist(check *option.Checker, o *Options, alphabet []rune, band int) *artist {
	a := &artist{options: o, band: raster.Int(band)}
	typefaces, err := lettering.FacesFor(o.Fonts, string(alphabet), false)
	check.Fail("Fonts", err)
	if o.Fonts == nil {
		typefaces = typefaces[:1] // a character without neighbours needs the plainest shape
	}
	a.glyphs, err = lettering.NewGlyphs(typefaces, string(alphabet), band, o.Scale)
	check.Fail("Fonts", err)
	return a
}

// withLook returns a copy that is ready to draw in a look.
func (a artist) withLook(look challenge.Look) *artist {
	a.canvases, _ = raster.NewPool(a.options.Width, a.options.Height, look.Scale) // the size has been checked
	a.scale, a.theme = look.Scale, newTheme(look.Dark)
	return &a
}

// drawing is one picture under way. It is never told which cell is the answer.
type drawing struct {
	*artist
	canvas *raster.Canvas
	rng    *rand.Rand
	warp   raster.Elastic // kept here so that each label does not allocate one
}

func (g *Generator) draw(a *artist, seed challenge.Seed) *raster.Canvas {
	answer := g.pickAnswer(seed)
	return g.drawGrid(a, seed, answer.labels, g.pickQuestion(seed, answer.cell).objects)
}

func (g *Generator) drawGrid(a *artist, seed challenge.Seed, labels [maxLabels]rune, objects [maxCells]int) *raster.Canvas {
	d := drawing{artist: a, canvas: a.canvases.Get(a.gamut.Palette()), rng: seed.Rand("picture")}
	for i, box := range g.layout.labels {
		d.drawLabel(rectOf(box), labels[i])
	}
	for i, cell := range g.layout.cells {
		tile := rectOf(cell.Box)
		d.drawGround(tile)
		object := &g.bank.Objects[objects[i]]
		if n := d.rng.IntN(len(object.Pictures)); slices.Contains(object.Photos, n) {
			d.drawPhoto(tile, object.Pictures[n]())
		} else {
			d.drawObject(tile, object.Pictures[n]())
		}
	}
	return d.canvas
}

// drawGround lays a pale tile and strews it with discs, rings and strokes.
func (d *drawing) drawGround(tile raster.Rect) {
	side := min(tile.Size().X, tile.Size().Y)
	d.canvas.FillRounded(tile, side/cornerParts, raster.HSV(d.rng.IntN(360), tileSaturation+d.rng.IntN(tileSpread), tileValue), d.gamut)
	for range d.options.Clutter {
		ink := d.gamut.Nearest(raster.HSV(d.rng.IntN(360), clutterSaturation+d.rng.IntN(clutterSpread), clutterValue))
		radius, width := raster.Between(d.rng, side/smallClutterParts, side/largeClutterParts), raster.Between(d.rng, side/thinClutterParts, side/thickClutterParts)
		center := inset(tile, radius+side/clutterMarginParts).RandomPoint(d.rng)
		switch angle := raster.Between(d.rng, 0, 360*one); d.rng.IntN(3) {
		case 0:
			d.canvas.Dot(center, radius, ink)
		case 1:
			d.canvas.Arc(center, raster.Point{X: radius, Y: radius}, angle, ringSweep*one, width, ink)
		default:
			arm := raster.Rotate(angle).Apply(raster.Point{X: radius})
			d.canvas.Line(center.Sub(arm), center.Add(arm), width, ink)
		}
	}
}

// drawObject mirrors, stretches, turns, scales, moves and tints a cut-out.
func (d *drawing) drawObject(tile raster.Rect, sprite *raster.Sprite) {
	mirror, stretch := d.sign(), raster.Ratio(d.options.Tilt, 200) // half as many percent as Tilt has degrees
	pose := raster.Scale(mirror*(one+d.within(stretch)), one).
		Then(raster.Shear(d.within(stretch), 0)).
		Then(raster.Rotate(d.within(raster.Int(d.options.Tilt))))
	room := inset(tile, min(tile.Size().X, tile.Size().Y)/objectMarginParts)
	size := sprite.Bounds(pose).Size()
	scale := min(room.Size().X.Div(size.X), room.Size().Y.Div(size.Y)).Mul(raster.Between(d.rng, one*leastObjectPercent/100, one))
	pose = pose.Then(raster.Scale(scale, scale))
	tint := d.tint()
	d.canvas.DrawSprite(sprite, pose.Then(d.moveInto(room, sprite.Bounds(pose))), tint, d.gamut)
}

// drawPhoto covers the tile with a square picture: mirrored, turned, enlarged, moved and tinted.
func (d *drawing) drawPhoto(tile raster.Rect, sprite *raster.Sprite) {
	size := tile.Size()
	side := min(size.X, size.Y)
	scale := max(size.X, size.Y).Div(sprite.Bounds(raster.Identity()).Size().X).Mul(raster.Between(d.rng, one*leastPhotoPercent/100, one*mostPhotoPercent/100))
	middle := tile.Min.Add(raster.Point{X: size.X/2 + d.within(side/photoShiftParts), Y: size.Y/2 + d.within(side/photoShiftParts)})
	pose := raster.Scale(d.sign()*scale, scale).
		Then(raster.Rotate(d.within(raster.Ratio(d.options.Tilt, photoTiltParts)))).
		Then(raster.Translate(middle))
	d.canvas.CoverRounded(tile, side/cornerParts, sprite, pose, d.tint(), d.gamut)
}

func (d *drawing) tint() raster.Tint {
	return raster.Tint{
		Hue:      d.within(raster.Int(d.options.Tint)).Round(),
		Wash:     raster.HSV(d.rng.IntN(360), washSaturation, darkestWash+d.rng.IntN(100-darkestWash)),
		Strength: raster.Between(d.rng, 0, raster.Ratio(d.options.Tint, washParts)),
	}
}

// sign returns 1 or -1, to multiply by.
func (d *drawing) sign() raster.Fixed { return raster.Fixed(1 - 2*d.rng.IntN(2)) }

// within returns a random number from -limit to limit.
func (d *drawing) within(limit raster.Fixed) raster.Fixed {
	return raster.Between(d.rng, -limit, limit)
}

// moveInto returns a move that takes a shape to a random place inside room.
func (d *drawing) moveInto(room, shape raster.Rect) raster.Affine {
	return raster.Translate(raster.Rect{Min: room.Min.Sub(shape.Min), Max: room.Max.Sub(shape.Max)}.RandomPoint(d.rng))
}

func inset(r raster.Rect, by raster.Fixed) raster.Rect { return r.Grow(raster.Point{X: -by, Y: -by}) }

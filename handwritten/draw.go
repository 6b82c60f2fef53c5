package handwritten

import (
	"math/rand/v2"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

const (
	// The least margin and pen, in pixels: a finer line fades when it is smoothed.
	leastMargin, leastPen = 2 * raster.One, 2 * raster.One
	// The margin is this part of the shorter side, and half as much again at the ends of a line.
	marginParts = 24
	// An x is at most these parts of the width and the height, so that a short word does not fill the page.
	widthParts, heightParts = 8, 4
	// pensToX is how many widths of the pen make the height of an x, as with a felt pen.
	pensToX = 8
	// The pressure of the pen varies from letter to letter, in percent.
	minPressure, maxPressure = 85, 115
	// rules is the number of ruled lines on the paper.
	rules = 5
	// A stray line turns through more than one wave and less than two, in degrees,
	// so it crosses letters and never runs along them.
	minSweep, maxSweep = 400, 620
	// With fewer inks than this, a stray line shares its colour with many letters.
	fewestForLines = 4
)

// artist draws the pictures of one set of options.
type artist struct {
	options *Options
	samples samples
	colors  *lettering.Colors // nil unless the site has its own

	// Set by withLook.
	scale    int
	canvases *raster.Pool
	palette  *raster.Palette
	drawings *sync.Pool
}

func newArtist(check *option.Checker, o *Options, words []string) *artist {
	a := &artist{options: o, samples: loadSamples(check, o, words), colors: o.colors(check)}
	if a.colors.HasInks() {
		o.Colors = min(o.Colors, len(a.colors.Inks))
	}
	return a
}

// withLook returns a copy that is ready to draw in a look.
func (a artist) withLook(look challenge.Look) *artist {
	a.canvases, _ = raster.NewPool(a.options.Width, a.options.Height, look.Scale) // the size has been checked
	a.scale, a.palette = look.Scale, newPalette(look.Dark, a.colors.For(look.Dark))
	a.drawings = &sync.Pool{New: func() any { return &drawing{artist: &a} }}
	return &a
}

// drawing is one picture under way. It is pooled for the sake of its buffers.
type drawing struct {
	*artist
	canvas   *raster.Canvas
	rng      *rand.Rand
	writings [2]writing
	warp     raster.Elastic // a field, so that passing it as a Warp allocates nothing
}

func (g *Generator) draw(a *artist, seed challenge.Seed) *raster.Canvas {
	answer := g.pickAnswer(seed)
	d := a.drawings.Get().(*drawing)
	defer d.drawings.Put(d)
	d.canvas, d.rng = d.canvases.Get(d.palette), seed.Rand("picture")

	texts := [2]string{answer.word, answer.number}
	if d.rng.IntN(2) == 0 {
		texts = [2]string{answer.number, answer.word}
	}
	for i, text := range texts {
		d.writings[i].write(d.rng, text, d.samples, d.options)
	}
	size := d.canvas.Bounds().Size()
	margin := min(size.X, size.Y)/marginParts + leastMargin
	area := d.canvas.Bounds().Grow(raster.Point{X: -margin - margin/2, Y: -margin})
	plan := arrange(d.rng, area, min(size.X/widthParts, size.Y/heightParts).Div(xHeight), d.writings[0].box.Size(), d.writings[1].box.Size())
	pen := max(xHeight.Mul(plan.scale)/pensToX, leastPen)

	d.rulePaper()
	d.spatter(area, pen)
	queue := newColorQueue(d.rng, d.options.Colors)
	// In a letter's colour a line would make c an e, so the lines take the
	// colours before the first character and after the last.
	d.strayLines(plan.lane(0, area), plan.boxes[0], pen, queue.reversed())
	d.strayLines(plan.lane(1, area), plan.boxes[1], pen, queue.after(len(d.writings[0].letters)+len(d.writings[1].letters)))
	for i := range d.writings {
		d.ink(&d.writings[i], plan.scale, plan.boxes[i].Min, pen, &queue)
	}
	return d.canvas
}

func (d *drawing) rulePaper() {
	size := d.canvas.Bounds().Size()
	spacing := d.options.Height / rules
	for y := spacing/4 + d.rng.IntN(spacing*3/4); y < d.options.Height-2; y += spacing {
		d.canvas.Fill(raster.Rect{Min: raster.Pt(0, y), Max: raster.Point{X: size.X, Y: raster.Int(y + 1)}}, d.palette.Tone(0))
	}
}

func (d *drawing) randomInk() raster.Ink { return d.palette.Ink(d.rng.IntN(d.options.Colors)) }

// spatter keeps its specks smaller than the dot of an i.
func (d *drawing) spatter(area raster.Rect, pen raster.Fixed) {
	for range d.options.Dots {
		d.canvas.Dot(area.RandomPoint(d.rng), raster.Between(d.rng, pen/4, pen*2/5), d.randomInk())
	}
}

// strayLines weaves lines through a box, behind the writing and past both its
// ends. Over the letters they are a little finer than the pen, and beyond them
// they swell, so that no one width tells the two apart.
func (d *drawing) strayLines(lane, box raster.Rect, pen raster.Fixed, colors colorQueue) {
	const pieces = 28     // enough for straight ones to look like a curve
	const swingTenths = 3 // of the height, either way: the line stays among the letters
	if d.colors.HasInks() && d.options.Colors < fewestForLines {
		pen /= 2 // colour cannot part the line from the letters, so width must
	}
	height := box.Size().Y
	middle := box.Center().Y + height/10 // along the top, a line would make 1 a 7
	for range d.options.Lines {
		left := max(lane.Min.X, box.Min.X-raster.Between(d.rng, height/2, 3*height/2))
		right := min(lane.Max.X, box.Max.X+raster.Between(d.rng, height/2, 3*height/2))
		phase, sweep := raster.Between(d.rng, 0, raster.Int(360)), raster.Between(d.rng, raster.Int(minSweep), raster.Int(maxSweep))
		ink := d.palette.Ink(colors.next())
		var before raster.Point
		for i := range raster.Fixed(pieces + 1) {
			at := raster.Point{X: left + (right-left)/pieces*i, Y: middle + raster.Sin(phase+sweep/pieces*i).Mul(height*swingTenths/10)}
			if i > 0 {
				beyond := min(max(box.Min.X-at.X, before.X-box.Max.X, 0), height/2)
				d.canvas.Line(before, at, pen*4/5+pen.Mul(beyond.Div(height))*2/5, ink)
			}
			before = at
		}
	}
}

// ink draws a writing with its box at corner, each character in the queue's next colour.
func (d *drawing) ink(w *writing, scale raster.Fixed, corner raster.Point, pen raster.Fixed, queue *colorQueue) {
	place := raster.Translate(raster.Point{}.Sub(w.box.Min)).Then(raster.Scale(scale, scale)).Then(raster.Translate(corner))
	d.warp = raster.Elastic{Seed: w.warp.Seed, Spacing: w.warp.Spacing.Mul(scale) * 3 / 2, Amplitude: w.warp.Amplitude.Mul(scale)}
	for _, l := range w.letters {
		ink := d.palette.Ink(queue.next())
		if l.glyph != nil {
			d.canvas.DrawGlyph(l.glyph.at(d.scale), l.fromEms.Then(place), &d.warp, ink)
		}
		pressure := pen.Mul(raster.Between(d.rng, raster.Ratio(minPressure, 100), raster.Ratio(maxPressure, 100)))
		for _, stroke := range l.strokes {
			for i, p := range stroke {
				stroke[i] = place.Apply(p)
			}
			if len(stroke) == 1 {
				d.canvas.Dot(stroke[0], pressure*3/4, ink) // the dot of an i is half as wide again as a stroke
			} else {
				d.canvas.Polyline(stroke, pressure, ink)
			}
		}
	}
}

package tgc

import (
	"image"
	"io"
	"math/rand/v2"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// artist draws the screens of one set of options.
type artist struct {
	options  *Options
	shapes   *shapeSet
	drawings sync.Pool
}

func newArtist(check *option.Checker, o *Options, alphabet []rune) *artist {
	a := &artist{options: o, shapes: newShapeSet(check, o, alphabet)}
	a.drawings.New = func() any { return &drawing{artist: a} }
	return a
}

// drawing is one puzzle's screens under way. It is pooled for the sake of its buffers.
type drawing struct {
	*artist
	screen raster.Screen
	slid   raster.Bitmap
	text   []byte
}

// draw writes the screens, parted by form feeds.
func (g *Generator) draw(w io.Writer, seed challenge.Seed) error {
	answer, rng := g.pickAnswer(seed), seed.Rand("picture")
	d := g.artist.drawings.Get().(*drawing)
	defer d.drawings.Put(d)
	d.text = d.text[:0]
	for i, letter := range answer[:d.options.Length] {
		if i > 0 {
			d.text = append(d.text, '\f')
		}
		d.drawScreen(rng, int(letter))
		d.text = d.screen.AppendText(d.text, d.options.Ink[0])
	}
	_, err := w.Write(d.text)
	return err
}

// drawScreen returns the box of the letter, whose ink stays in d.slid.
func (d *drawing) drawScreen(rng *rand.Rand, letter int) image.Rectangle {
	o := d.options
	border := image.Pt(o.Border, (o.Border+1)/2)
	d.screen.Reset(o.Width, o.Height)
	for range o.Distracters {
		box := d.slideAndPlace(rng, d.shapes.distracter(rng))
		d.screen.Overlay(&d.slid, box.Min, border)
	}
	box := d.slideAndPlace(rng, d.shapes.letter(rng, letter))
	d.screen.Clear(box) // a stray stroke in the crook of an L would make it a U
	d.screen.Overlay(&d.slid, box.Min, border)
	return box
}

// slideAndPlace slides a shape's rows into d.slid and picks a box for it. The
// slide comes first so that it cannot push ink off the screen.
func (d *drawing) slideAndPlace(rng *rand.Rand, shape *raster.Bitmap) image.Rectangle {
	o := d.options
	d.slid.Slide(shape, rng, o.Slide, min(o.Width, shape.Size().X+o.Drift))
	size := d.slid.Size()
	at := image.Pt(rng.IntN(o.Width-size.X+1), rng.IntN(o.Height-size.Y+1))
	return image.Rectangle{Min: at, Max: at.Add(size)}
}

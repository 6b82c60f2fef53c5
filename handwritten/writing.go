package handwritten

import (
	"math/rand/v2"

	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

// xHeight is the height of an x in the units of a writing.
const xHeight = corpus.XHeight * raster.One

const (
	// A character's size varies, in percent, but never so far that o and O would swap.
	minSize, maxSize = 92, 110
	// The baseline's wave advances by these degrees a character: once up and down in a word.
	minPace, maxPace = 45, 80
	// degreesToSlope turns a small angle into its tangent; a radian is about 60 degrees.
	degreesToSlope = 60
	// Characters stand apart, since the samples have no joining strokes.
	minSpace, maxSpace = xHeight / 5, xHeight / 3
	// leastWidth gives an i or a 1 room of its own.
	leastWidth = xHeight / 4
)

// writing is the word or the number, distorted and not yet given a size or a place.
type writing struct {
	letters []letter
	strokes [][]raster.Point
	points  []raster.Point // the array behind strokes
	warp    raster.Elastic
	box     raster.Rect
}

// letter is one character of a writing: some of its strokes, or a glyph.
type letter struct {
	strokes [][]raster.Point
	glyph   *glyph
	fromEms raster.Affine
}

// write sets a random sample of each character along a wavy, sloping baseline.
func (w *writing) write(rng *rand.Rand, text string, from samples, o *Options) {
	*w = writing{letters: w.letters[:0], strokes: w.strokes[:0], points: w.points[:0]}
	w.warp = raster.Elastic{Seed: rng.Uint64(), Spacing: xHeight, Amplitude: xHeight / 100 * raster.Fixed(o.Warp)}

	var buf [maxLength]rune
	chars := buf[:0]
	for _, char := range text {
		chars = append(chars, char)
	}
	lettering.Display(chars)

	tilt := raster.Int(o.Tilt)
	style, slant := rng.IntN(corpus.Styles), raster.Between(rng, -tilt, tilt/2)/degreesToSlope // most hands lean to the right
	slope := raster.Between(rng, -tilt, tilt) / raster.Fixed(degreesToSlope/2*(len(chars)+1))  // a long word climbs no further than a short one
	phase, pace := raster.Between(rng, 0, raster.Int(360)), raster.Between(rng, raster.Int(minPace), raster.Int(maxPace))
	var x raster.Fixed
	for i, char := range chars {
		s := from.pick(rng, char, style)
		size := raster.Between(rng, raster.Ratio(minSize, 100), raster.Ratio(maxSize, 100))
		half := max(s.box.Size().X.Mul(size), leastWidth) / 2
		x += half
		wave := raster.Sin(phase + pace*raster.Fixed(i)).Mul(w.warp.Amplitude)
		w.add(s, raster.Translate(raster.Point{X: -s.box.Center().X, Y: xHeight / 2}).
			Then(raster.Scale(size, size)).
			Then(raster.Rotate(raster.Between(rng, -tilt, tilt))).
			Then(raster.Shear(slant, 0)).
			Then(raster.Translate(raster.Point{X: x, Y: wave + slope.Mul(x)})))
		x += half + raster.Between(rng, minSpace, maxSpace)
	}
}

func (w *writing) add(s *sample, place raster.Affine) {
	if len(w.letters) == 0 {
		start := place.Apply(s.box.Center())
		w.box = raster.Rect{Min: start, Max: start}
	}
	if s.glyph != nil {
		l := letter{glyph: s.glyph, fromEms: s.fromEms.Then(place)}
		box := s.glyph.bounds(l.fromEms).Grow(w.warp.Reach())
		w.include(box.Min)
		w.include(box.Max)
		w.letters = append(w.letters, l)
		return
	}
	first := len(w.strokes)
	for _, stroke := range s.strokes {
		start := len(w.points)
		var before raster.Point
		for i, p := range stroke {
			at := place.Apply(raster.Pt(int(p.X), int(p.Y)))
			if step := at.Sub(before); i > 0 && step.X.Abs()+step.Y.Abs() > 3*xHeight/4 { // so that it can bend
				w.addPoint(raster.Rect{Min: before, Max: at}.Center())
			}
			w.addPoint(at)
			before = at
		}
		w.strokes = append(w.strokes, w.points[start:])
	}
	w.letters = append(w.letters, letter{strokes: w.strokes[first:]})
}

func (w *writing) addPoint(p raster.Point) {
	p = p.Add(w.warp.Offset(p))
	w.include(p)
	w.points = append(w.points, p)
}

func (w *writing) include(p raster.Point) {
	w.box.Min = raster.Point{X: min(w.box.Min.X, p.X), Y: min(w.box.Min.Y, p.Y)}
	w.box.Max = raster.Point{X: max(w.box.Max.X, p.X), Y: max(w.box.Max.Y, p.Y)}
}

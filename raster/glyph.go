package raster

import (
	"cmp"
	"fmt"
	"image"
	"math/rand/v2"
	"sync"
)

// Glyph is one character of one face, one em to a unit. Its origin is on the
// baseline, under the middle of its ink.
type Glyph struct {
	outline  *Outline
	hull     func() []Point
	centered Affine
	density  int   // mask samples to an em
	rim      Fixed // the width of a hollow glyph's line, or 0
	hollow   *Glyph

	once sync.Once
	mask *image.Alpha
}

// Bounds returns a rectangle that holds the transformed glyph.
func (g *Glyph) Bounds(transform Affine) Rect {
	bounds := g.centered.Then(transform).boundsOf(g.hull())
	if g.rim > 0 {
		bounds = bounds.Grow(transform.reachOf(g.rim))
	}
	return bounds
}

// Hollow returns the glyph drawn as a thin line, with the background inside.
func (g *Glyph) Hollow() *Glyph { return cmp.Or(g.hollow, g) }

// glyphMargin is about the samples that a cell spans. With that much blank
// around a mask, a cell at its rim needs no test for each sample.
const glyphMargin = 26

func (g *Glyph) rasterize() {
	shape := g.outline.Mask(g.centered.Then(Scale(Int(g.density), Int(g.density))))
	if g.rim == 0 {
		g.mask = padded(Soften(shape), glyphMargin)
		return
	}
	// The lowest bit marks the inside, so that one pass clears it and draws the line.
	rim := g.rimSamples(g.density)
	g.mask = padded(Soften(Border(shape, rim)), glyphMargin)
	for i, inside := range padded(shape, rim+1+glyphMargin).Pix {
		g.mask.Pix[i] = g.mask.Pix[i]&^1 | inside>>7
	}
}

// rimSamples rounds a hollow glyph's line so that twice the density gives just
// twice the samples. Otherwise the line would be bolder at one scale than another.
func (g *Glyph) rimSamples(density int) int {
	const coarsest = 56 // samples to an em, at which rounding errs by an eighth
	if density >= 2*coarsest {
		return 2 * g.rimSamples(density/2)
	}
	return max(1, (g.rim * Fixed(density)).Round())
}

// DrawGlyph paints a glyph. The transform takes ems to the canvas's units; warp,
// which may be nil, then bends the result. No ink falls further outside
// [Glyph.Bounds] than the warp's reach and one pixel.
func (c *Canvas) DrawGlyph(g *Glyph, transform Affine, warp Warp, ink Ink) {
	if g == nil || ink == (Ink{}) {
		return
	}
	g.once.Do(g.rasterize)
	fromMask, n := transform, Fixed(g.density)
	fromMask.XX, fromMask.XY, fromMask.YX, fromMask.YY = transform.XX/n, transform.XY/n, transform.YX/n, transform.YY/n
	c.fetch(g.mask.Pix[glyphMargin*g.mask.Stride : len(g.mask.Pix)-glyphMargin*g.mask.Stride])
	brush := c.palette.brush(&ink)
	if brush.margin = glyphMargin * One; g.rim > 0 {
		brush.erase = lowBits
	}
	c.drawMask(g.mask, fromMask, g.Bounds(transform), warp, brush)
}

// fetch brings a mask into the CPU's cache, which a set's masks outgrow. Reading
// in order does that sooner than sampling would.
func (c *Canvas) fetch(pix []uint8) {
	const cacheLine = 64
	var seen uint8
	for i := 0; i < len(pix); i += cacheLine {
		seen |= pix[i]
	}
	c.fetched = seen
}

// GlyphSet holds the glyphs of an alphabet in several faces. Each is rasterised
// when first drawn and kept.
type GlyphSet struct {
	glyphs map[rune][]*Glyph
}

// NewGlyphSet prepares an alphabet for drawing at about size pixels to an em, 1
// to 2,048. A character that none of the faces covers is an error that names it.
func NewGlyphSet(faces []Face, alphabet string, size int) (*GlyphSet, error) {
	if size < 1 || size > 2048 {
		return nil, fmt.Errorf("raster: glyph size %d is outside 1 to 2048", size)
	}
	// Two samples a pixel smooth the edges; the cap bounds a mask's memory.
	density := min(2*size, 512)
	set := &GlyphSet{glyphs: map[rune][]*Glyph{}}
	for _, r := range alphabet {
		if set.glyphs[r] != nil {
			continue
		}
		for _, face := range faces {
			g, err := newGlyph(face, r, density)
			if err != nil {
				return nil, fmt.Errorf("reading %q (%U): %w", r, r, err)
			}
			if g != nil {
				set.glyphs[r] = append(set.glyphs[r], g)
			}
		}
		if set.glyphs[r] == nil {
			return nil, fmt.Errorf("no font covers %q (%U)", r, r)
		}
	}
	return set, nil
}

func newGlyph(face Face, r rune, density int) (*Glyph, error) {
	outline, err := face.Outline(r)
	if err != nil || outline == nil {
		return nil, err
	}
	bounds := outline.Bounds(Identity())
	if min(bounds.Min.X, bounds.Min.Y) < -3*One || max(bounds.Max.X, bounds.Max.Y) > 3*One {
		return nil, fmt.Errorf("the glyph reaches over 3 ems from its origin")
	}
	if size := bounds.Size(); min(size.X, size.Y) < One/64 {
		return nil, nil
	}
	g := &Glyph{outline: outline, hull: sync.OnceValue(outline.hull), centered: Translate(Point{X: -bounds.Center().X}), density: density}
	g.hollow = &Glyph{outline: outline, hull: g.hull, centered: g.centered, density: density, rim: One / 21}
	return g, nil
}

// Pick returns a character's glyph in a random one of the faces that cover it,
// or nil if it is not in the alphabet.
func (s *GlyphSet) Pick(rng *rand.Rand, r rune) *Glyph {
	glyphs := s.glyphs[r]
	if len(glyphs) == 0 {
		return nil
	}
	return glyphs[rng.IntN(len(glyphs))]
}

package lettering

import (
	"sync"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// denseScale's masks still have a sample for each pixel at scale 4. A set for
// each scale would let clients make a large alphabet take gigabytes.
const denseScale = 2

// Glyphs is an alphabet for every scale from a kind's own up. It is safe for concurrent use.
type Glyphs struct {
	own   *raster.GlyphSet
	dense func() *raster.GlyphSet // nil if own is dense enough
}

// NewGlyphs is [raster.NewGlyphSet] for an em of size units at the kind's own
// scale. It keeps the alphabet's outlines, and not the faces.
func NewGlyphs(faces []raster.Face, alphabet string, size, scale int) (*Glyphs, error) {
	kept := make([]raster.Face, len(faces))
	for i, face := range faces {
		kept[i] = &keptFace{face, map[rune]*raster.Outline{}}
	}
	newSet := func(scale int) (*raster.GlyphSet, error) {
		return raster.NewGlyphSet(kept, alphabet, min(size*scale, option.MaxSide))
	}
	own, err := newSet(scale)
	if err != nil {
		return nil, err
	}
	for _, face := range kept {
		face.(*keptFace).source = nil
	}
	g := &Glyphs{own: own}
	if scale < denseScale {
		g.dense = sync.OnceValue(func() *raster.GlyphSet {
			set, _ := newSet(denseScale) // the same outlines have just passed
			return set
		})
	}
	return g, nil
}

// At returns the set to draw with at a scale. All have the same glyphs in the same order.
func (g *Glyphs) At(scale int) *raster.GlyphSet {
	if g.dense != nil && scale >= denseScale {
		return g.dense()
	}
	return g.own
}

// keptFace remembers the outlines that it passes on, and still has them once its source is gone.
type keptFace struct {
	source   raster.Face
	outlines map[rune]*raster.Outline
}

func (f *keptFace) Outline(char rune) (*raster.Outline, error) {
	if f.source == nil {
		return f.outlines[char], nil
	}
	outline, err := f.source.Outline(char)
	if outline != nil {
		f.outlines[char] = outline
	}
	return outline, err
}

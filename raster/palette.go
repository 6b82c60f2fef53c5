package raster

import (
	"fmt"
	"image/color"
)

// solid is the weight of a fully covered pixel; 1 and 2 are the shades of an edge.
const solid = 3

// Palette is the colours of a canvas: a background, tones and inks. A tone takes
// one entry and has hard edges. An ink takes three, two of them blends with the
// background that smooth its edges. With 16 entries or fewer, PNG output is
// smaller and quicker.
type Palette struct {
	colors      []color.RGBA
	weight      [256]uint8 // of each entry; tones weigh nothing, so inks cover them
	tones, inks int
	transparent bool
	hasVeils    bool // once a piece is cut out of a painting
}

// Ink paints in one colour of a [Palette]. The zero value paints nothing.
type Ink struct {
	entry [solid + 1]uint8 // by coverage
	force [solid + 1]uint8 // it covers entries of a lower weight than this
}

// NewPalette returns a palette of at most 256 entries: the background, the tones
// in order, then each ink from its palest shade to its own colour. Alpha is ignored.
func NewPalette(background color.RGBA, tones, inks []color.RGBA) (*Palette, error) {
	entries := 1 + len(tones) + solid*len(inks)
	if entries > 256 {
		return nil, fmt.Errorf("raster: %d tones and %d inks need %d palette entries and the limit is 256", len(tones), len(inks), entries)
	}
	p := &Palette{colors: make([]color.RGBA, 0, entries), tones: len(tones), inks: len(inks)}
	p.colors = append(append(p.colors, background), tones...)
	for i := range p.colors {
		p.colors[i].A = 255
	}
	for _, ink := range inks {
		for weight := 1; weight <= solid; weight++ {
			p.weight[len(p.colors)] = uint8(weight)
			p.colors = append(p.colors, Mix(background, ink, Ratio(weight, solid)))
		}
	}
	return p, nil
}

// Transparent returns a copy whose background is left out of a finished picture.
// The edges of its inks are translucent, so they are smooth on any page.
func (p *Palette) Transparent() *Palette {
	copied := *p
	copied.transparent = true
	return &copied
}

// shown returns an entry's colour in a finished picture.
func (p *Palette) shown(entry int) color.NRGBA {
	c, weight := color.NRGBA(p.colors[entry]), int(p.weight[entry])
	if p.transparent && (entry == 0 || weight > 0) {
		if weight > 0 {
			c = color.NRGBA(p.colors[entry+solid-weight])
		}
		c.A = uint8(255 * weight / solid)
	}
	if p.hasVeils && firstVeil <= entry && entry < firstGround {
		c.A = veilAlpha(entry - firstVeil)
	}
	return c
}

// translucent returns the number of entries from which on all are opaque.
func (p *Palette) translucent() int {
	switch {
	case p.transparent:
		return len(p.colors)
	case p.hasVeils:
		return firstGround
	}
	return 0
}

// finished returns the colours of a finished picture.
func (p *Palette) finished() color.Palette {
	colors := colorPalette(p.colors)
	for entry := 0; p.transparent && entry < len(colors); entry++ {
		colors[entry] = p.shown(entry)
	}
	return colors
}

// Background returns the ink that erases.
func (p *Palette) Background() Ink { return hardInk(0) }

// Tone returns the ink of tone i, or the zero Ink if there is none.
func (p *Palette) Tone(i int) Ink {
	if i < 0 || i >= p.tones {
		return Ink{}
	}
	return hardInk(uint8(1 + i))
}

// Ink returns ink i, or the zero Ink if there is none. Its soft edge never
// covers a more solid pixel, so crossing strokes leave no seam.
func (p *Palette) Ink(i int) Ink {
	if i < 0 || i >= p.inks {
		return Ink{}
	}
	first := uint8(1 + p.tones + solid*i)
	return Ink{entry: [...]uint8{0, first, first + 1, first + 2}, force: [...]uint8{0, 2, 3, 4}}
}

func hardInk(entry uint8) Ink {
	return Ink{entry: [...]uint8{0, 0, entry, entry}, force: [...]uint8{0, 0, solid + 1, solid + 1}}
}

// paint lays ink on a pixel that it covers to the given level, 0 to solid.
func (p *Palette) paint(pixel *uint8, ink *Ink, level uint8) {
	entry, old := ink.entry[level&solid], *pixel
	if ink.force[level&solid] <= p.weight[old] {
		entry = old
	}
	*pixel = entry
}

// levelOf turns coverage, clamped to 0 to One, into a level for paint.
func levelOf(coverage Fixed) uint8 { return uint8(min(max(coverage, 0), One-1) >> (fractionBits - 2)) }

func colorPalette(colors []color.RGBA) color.Palette {
	palette := make(color.Palette, len(colors))
	for i, c := range colors {
		palette[i] = c
	}
	return palette
}

package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Face is a source of character shapes. It is safe for concurrent use.
type Face interface {
	// Outline returns a character's shape, one em to a unit, with the origin
	// on the baseline. It returns nil if the face has no ink for the character.
	Outline(r rune) (*Outline, error)
}

// ParseFont returns the faces in a TrueType, OpenType or WOFF font or collection.
// They keep data, which must not change afterwards.
func ParseFont(data []byte) (faces []Face, err error) {
	defer reportDamage(&err)
	switch {
	case bytes.HasPrefix(data, []byte("wOF2")):
		return nil, errors.New("raster: WOFF2 is not read; save the font as TTF, OTF or WOFF")
	case bytes.HasPrefix(data, []byte("wOFF")):
		if data, err = unwrapWOFF(data); err != nil {
			return nil, fmt.Errorf("raster: not a usable WOFF: %w", err)
		}
	}
	colored := hasTable(data, "COLR", "CBDT", "sbix", "SVG ")
	if colored && !hasTable(data, "glyf", "CFF ") {
		return []Face{colorFace{}}, nil
	}
	collection, err := sfnt.ParseCollection(alignTables(data))
	if err != nil {
		return nil, fmt.Errorf("raster: not a usable TTF, OTF or collection: %w", err)
	}
	for i := range collection.NumFonts() {
		font, err := collection.Font(i)
		if err != nil {
			return nil, fmt.Errorf("raster: face %d of the font is not usable: %w", i+1, err)
		}
		faces = append(faces, fontFace{font, colored})
	}
	return faces, nil
}

// hasTable reports whether a single font has any of the tables.
func hasTable(font []byte, tags ...string) bool {
	if len(font) < headerSize {
		return false
	}
	records := font[headerSize:min(len(font), headerSize+recordSize*int(binary.BigEndian.Uint16(font[4:])))]
	for ; len(records) >= recordSize; records = records[recordSize:] {
		if slices.Contains(tags, string(records[:4])) {
			return true
		}
	}
	return false
}

var errColorFont = errors.New("it is a colour font, with pictures in the place of outlines")

// colorFace is a font with no outline at all.
type colorFace struct{}

func (colorFace) Outline(rune) (*Outline, error) { return nil, errColorFont }

type fontFace struct {
	font    *sfnt.Font
	colored bool
}

func (f fontFace) Outline(r rune) (outline *Outline, err error) {
	defer reportDamage(&err)
	var buffer sfnt.Buffer
	index, err := f.font.GlyphIndex(&buffer, r)
	if err != nil || index == 0 {
		return nil, err
	}
	// At this size a coordinate is in font units; sfnt overflows at larger ones.
	unitsPerEm := int(f.font.UnitsPerEm())
	segments, err := f.font.LoadGlyph(&buffer, index, fixed.Int26_6(unitsPerEm), nil)
	switch {
	case len(segments) == 0 && f.colored:
		return nil, errColorFont
	case err != nil:
		return nil, fmt.Errorf("its outline cannot be read (%w); save the font as TTF", err)
	case len(segments) == 0:
		return nil, nil
	}
	outline = new(Outline)
	for _, segment := range segments {
		var p [3]Point
		for i, arg := range segment.Args {
			p[i] = Point{Ratio(int(arg.X), unitsPerEm), Ratio(int(arg.Y), unitsPerEm)}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			outline.MoveTo(p[0])
		case sfnt.SegmentOpLineTo:
			outline.LineTo(p[0])
		case sfnt.SegmentOpQuadTo:
			outline.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			outline.CubeTo(p[0], p[1], p[2])
		}
	}
	return outline, nil
}

// reportDamage turns a panic of the parser into an error: fonts come from users.
func reportDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("raster: damaged font: %v", cause)
	}
}

package main

import (
	"image"
	"image/color"
	"image/draw"
	"strconv"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A sheet's measures, in pixels.
const (
	sheetWidth  = 1400 // shows unscaled on most screens
	sheetGap    = 12
	captionSize = 13
	captionLine = 17
)

// contactSheet is a grid of cells, each a caption over a picture.
type contactSheet struct {
	picture       *image.RGBA
	face          font.Face
	columns       int
	tile          image.Point
	captionHeight int
}

// newContactSheet makes a blank sheet that fits the tiles. With no columns, it picks a number.
func newContactSheet(tiles []tile, columns int) (*contactSheet, error) {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	s := &contactSheet{tile: tiles[0].picture.Bounds().Size()}
	if s.face, err = opentype.NewFace(typeface, &opentype.FaceOptions{Size: captionSize, DPI: 72}); err != nil {
		return nil, err
	}
	for _, t := range tiles {
		s.captionHeight = max(s.captionHeight, len(s.wrap(t.caption))*captionLine)
	}
	if columns == 0 {
		columns = max(1, (sheetWidth-sheetGap)/(s.tile.X+sheetGap))
	}
	s.columns = min(columns, len(tiles))
	end := s.corner(s.columns, (len(tiles)+s.columns-1)/s.columns)
	s.picture = image.NewRGBA(image.Rectangle{Max: end})
	draw.Draw(s.picture, s.picture.Rect, image.NewUniform(color.Gray{Y: 0xdd}), image.Point{}, draw.Src)
	return s, nil
}

func (s *contactSheet) corner(column, row int) image.Point {
	return image.Pt(sheetGap+column*(s.tile.X+sheetGap), sheetGap+row*(s.captionHeight+s.tile.Y+sheetGap))
}

// place draws tile i, and reports whether its whole caption could be written.
// If not, the tile has just its number.
func (s *contactSheet) place(i int, t tile) bool {
	at := s.corner(i%s.columns, i/s.columns)
	covered := !strings.ContainsFunc(t.caption, func(r rune) bool {
		_, ok := s.face.GlyphAdvance(r)
		return !ok
	})
	if !covered {
		t.caption = strconv.Itoa(i + 1)
	}
	pen := font.Drawer{Dst: s.picture, Src: image.Black, Face: s.face}
	for row, line := range s.wrap(t.caption) {
		pen.Dot = fixed.P(at.X, at.Y+row*captionLine+captionSize)
		pen.DrawString(line)
	}
	at.Y += s.captionHeight
	draw.Draw(s.picture, image.Rectangle{at, at.Add(s.tile)}, t.picture, t.picture.Bounds().Min, draw.Over)
	if t.rulerWidth > 0 {
		drawRulers(s.picture, image.Rectangle{at, at.Add(s.tile)}, t.rulerWidth)
	}
	return covered
}

func (s *contactSheet) wrap(caption string) []string {
	var lines []string
	for word := range strings.SplitSeq(caption, " ") {
		if last := len(lines) - 1; last >= 0 && font.MeasureString(s.face, lines[last]+" "+word).Ceil() <= s.tile.X {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

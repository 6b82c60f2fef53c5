// Package screenshot draws screens of ASCII text as a terminal shows them, in
// cells twice as high as they are wide.
package screenshot

import (
	"image"
	"image/color"
	"image/draw"
	"strings"

	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

// The size of a cell in pixels.
const (
	CellWidth  = 7
	CellHeight = 14
)

// gap is the room around and between screens, in pixels.
const gap = 6

// Screen draws light text on a dark ground.
func Screen(text string) *image.Gray {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	columns := 0
	for _, line := range lines {
		columns = max(columns, len(line))
	}
	picture := image.NewGray(image.Rect(0, 0, columns*CellWidth+2*gap, len(lines)*CellHeight+2*gap))
	fill(picture, 0x14)
	face, ink := basicfont.Face7x13, image.NewUniform(color.Gray{Y: 0xf0})
	for y, line := range lines {
		for x, r := range line {
			dot := fixed.P(gap+x*CellWidth, gap+y*CellHeight+face.Ascent)
			if box, mask, from, _, ok := face.Glyph(dot, r); ok && r != ' ' {
				draw.DrawMask(picture, box, ink, image.Point{}, mask, from, draw.Over)
			}
		}
	}
	return picture
}

// Screens draws screens in reading order, the given number to a row.
func Screens(screens []string, perRow int) *image.Gray {
	perRow = max(1, min(perRow, len(screens)))
	var pitch image.Point
	pictures := make([]*image.Gray, len(screens))
	for i, screen := range screens {
		pictures[i] = Screen(screen)
		pitch = image.Pt(max(pitch.X, pictures[i].Rect.Dx()+gap), max(pitch.Y, pictures[i].Rect.Dy()+gap))
	}
	rows := (len(screens) + perRow - 1) / perRow
	all := image.NewGray(image.Rect(0, 0, perRow*pitch.X+gap, rows*pitch.Y+gap))
	fill(all, 0xff)
	for i, picture := range pictures {
		at := image.Pt(gap+i%perRow*pitch.X, gap+i/perRow*pitch.Y)
		draw.Draw(all, picture.Rect.Add(at), picture, image.Point{}, draw.Src)
	}
	return all
}

func fill(picture *image.Gray, shade uint8) {
	draw.Draw(picture, picture.Rect, image.NewUniform(color.Gray{Y: shade}), image.Point{}, draw.Src)
}

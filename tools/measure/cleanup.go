package main

import (
	"image"
	"image/color"
	"slices"

	"golang.org/x/image/draw"

	"github.com/captcha/captcha/raster"
)

// A shape is an *image.Alpha whose pixels are 255 for ink and 0 for paper.

const enlargement = 2

func gray(picture image.Image, area image.Rectangle) *image.Gray {
	out := image.NewGray(image.Rectangle{Max: area.Size()})
	draw.Draw(out, out.Rect, picture, area.Min, draw.Src)
	return out
}

// threshold enlarges a part of a light picture, and keeps what is darker than the middle.
func threshold(picture image.Image, area image.Rectangle) *image.Alpha {
	large := image.NewGray(image.Rectangle{Max: area.Size().Mul(enlargement)})
	draw.BiLinear.Scale(large, large.Rect, picture, area, draw.Src, nil)
	shape := image.NewAlpha(large.Rect)
	for i, light := range large.Pix {
		if light < 176 {
			shape.Pix[i] = 255
		}
	}
	return shape
}

func inverted(shape *image.Alpha) *image.Alpha {
	out := image.NewAlpha(shape.Rect)
	for y := shape.Rect.Min.Y; y < shape.Rect.Max.Y; y++ {
		for x := shape.Rect.Min.X; x < shape.Rect.Max.X; x++ {
			out.SetAlpha(x, y, color.Alpha{^shape.AlphaAt(x, y).A})
		}
	}
	return out
}

func eroded(shape *image.Alpha, radius int) *image.Alpha {
	return inverted(raster.Dilate(inverted(raster.Dilate(shape, 0)), radius).SubImage(shape.Rect).(*image.Alpha))
}

// withoutThinLines drops strokes that a disc of the radius does not fit in.
func withoutThinLines(shape *image.Alpha, radius int) *image.Alpha {
	return raster.Dilate(eroded(shape, radius), radius)
}

// withoutCracks fills gaps that a disc of the radius does not fit in.
func withoutCracks(shape *image.Alpha, radius int) *image.Alpha {
	return eroded(raster.Dilate(raster.Dilate(shape, 0), radius), radius)
}

// part is a piece of ink, cut to its bounds.
type part struct {
	*image.Alpha
	pixels int
}

// components returns the connected pieces of a shape that have at least so many pixels.
func components(shape *image.Alpha, least int) []part {
	left := raster.Dilate(shape, 0)
	var parts []part
	for i := range left.Pix {
		if left.Pix[i] == 0 {
			continue
		}
		left.Pix[i] = 0
		points := []image.Point{left.Rect.Min.Add(image.Pt(i%left.Stride, i/left.Stride))}
		var bounds image.Rectangle
		for n := 0; n < len(points); n++ {
			bounds = bounds.Union(image.Rectangle{points[n], points[n].Add(image.Pt(1, 1))})
			for around := range 9 {
				if p := points[n].Add(image.Pt(around%3-1, around/3-1)); left.AlphaAt(p.X, p.Y).A != 0 {
					left.SetAlpha(p.X, p.Y, color.Alpha{})
					points = append(points, p)
				}
			}
		}
		if len(points) >= least {
			piece := part{image.NewAlpha(bounds), len(points)}
			for _, p := range points {
				piece.SetAlpha(p.X, p.Y, color.Alpha{255})
			}
			parts = append(parts, piece)
		}
	}
	return parts
}

// byColor returns an enlarged shape for each palette entry that is solid ink. An
// ink's entry follows those of its two paler shades.
func byColor(picture *image.Paletted) []*image.Alpha {
	var shapes []*image.Alpha
	paper := picture.Palette[0].(color.RGBA)
	for entry := 3; entry < len(picture.Palette); entry++ {
		ink := picture.Palette[entry].(color.RGBA)
		if raster.Contrast(ink, paper) < 3*raster.One || picture.Palette[entry-1] != raster.Mix(paper, ink, raster.Ratio(2, 3)) {
			continue
		}
		alone := image.NewGray(picture.Rect)
		for i, used := range picture.Pix {
			alone.Pix[i] = 255
			if paler := entry - int(used); paler >= 0 && paler < 3 {
				alone.Pix[i] = uint8(85 * paler)
			}
		}
		shapes = append(shapes, threshold(alone, alone.Rect))
	}
	return shapes
}

func middle(p part) image.Point { return p.Rect.Min.Add(p.Rect.Max).Div(2) }

// inARow sets parts apart on one line, in their order from the left.
func inARow(parts []part) *image.Gray {
	const gap = 8
	slices.SortFunc(parts, func(a, b part) int { return middle(a).X - middle(b).X })
	var size image.Point
	for _, p := range parts {
		size = image.Pt(size.X+p.Rect.Dx()+gap, max(size.Y, p.Rect.Dy()))
	}
	row, x := image.NewAlpha(image.Rectangle{Max: size}), 0
	for _, p := range parts {
		draw.Draw(row, image.Rect(x, size.Y-p.Rect.Dy(), size.X, size.Y), p.Alpha, p.Rect.Min, draw.Over)
		x += p.Rect.Dx() + gap
	}
	return printed(row)
}

// printed returns a shape in black on white, with a margin.
func printed(shape *image.Alpha) *image.Gray {
	out := image.NewGray(shape.Rect.Inset(-12))
	draw.Draw(out, out.Rect, image.White, image.Point{}, draw.Src)
	draw.DrawMask(out, shape.Rect, image.Black, image.Point{}, shape, shape.Rect.Min, draw.Over)
	return out
}

package main

import (
	"image"
	"image/draw"
)

// A ruler has a tick at each tickGap of the prompt's pixels, and a long one at each fifth.
const tickGap, shortTick, longTick = 20, 3, 8

// drawRulers marks the gaps to the left of a picture and below it, so that a
// reader of the sheet can give places. The prompt's width is the unit.
func drawRulers(sheet draw.Image, picture image.Rectangle, width int) {
	scale := max(picture.Dx()/width, 1)
	for n := 0; n*tickGap*scale < max(picture.Dx(), picture.Dy()); n++ {
		at, length := picture.Min.Add(image.Pt(1, 1).Mul(n*tickGap*scale)), shortTick
		if n%5 == 0 {
			length = longTick
		}
		if at.X < picture.Max.X {
			draw.Draw(sheet, image.Rect(at.X, picture.Max.Y, at.X+1, picture.Max.Y+length), image.Black, image.Point{}, draw.Src)
		}
		if at.Y < picture.Max.Y {
			draw.Draw(sheet, image.Rect(picture.Min.X-length, at.Y, picture.Min.X, at.Y+1), image.Black, image.Point{}, draw.Src)
		}
	}
}

package ink

import (
	"image"
	"slices"
)

const (
	// A photo is surveyed in a grid of about so many squares along its longer side.
	surveySquares = 100
	// edgeStep is the least change of shade from one square to the next that is an
	// edge. Uneven light changes it by 1 to 3.
	edgeStep = 6
)

// Paper returns the sheet in a photo without the table around it, or nil if the
// sheet fills the picture. The sheet is the area of even shade that holds the most
// of the picture's middle, so a hard shadow can pass for its edge.
func Paper(p *Plane) *Plane {
	p = p.pageSized()
	square := max(3, max(p.W, p.H)/surveySquares)
	shade := p.shades(square)
	sheet := shade.middleArea().withoutHoles()
	if !slices.Contains(sheet.Pix, 0) {
		return nil
	}
	// The squares on the edge hold some of the table, and the paper's shadow.
	sheet = sheet.eroded().eroded()
	box := Bounds(sheet.Marks())
	if box.Empty() {
		return nil
	}
	shade.spreadFrom(sheet)
	area := image.Rectangle{box.Min.Mul(square), box.Max.Mul(square)}.Intersect(image.Rect(0, 0, p.W, p.H))
	return planeOf(area.Dx(), area.Dy(), func(x, y int) uint8 {
		x, y = x+area.Min.X, y+area.Min.Y
		if sheet.at(x/square, y/square) == 0 {
			return uint8(shade.at(x/square, y/square))
		}
		return uint8(p.at(x, y))
	})
}

// shades returns the median around each square, in which strokes vanish and edges stay sharp.
func (p *Plane) shades(square int) *Plane {
	const reach = 2 // squares
	return planeOf((p.W+square-1)/square, (p.H+square-1)/square, func(column, row int) uint8 {
		var h histogram
		for y := max(0, (row-reach)*square); y < min(p.H, (row+reach+1)*square); y += 1 + square/8 {
			for x := max(0, (column-reach)*square); x < min(p.W, (column+reach+1)*square); x += 1 + square/8 {
				h[p.Pix[y*p.W+x]]++
			}
		}
		return uint8(h.percentile(50))
	})
}

// middleArea inks the patch without an edge that has the most pixels near the middle.
func (p *Plane) middleArea() *Plane {
	even := planeOf(p.W, p.H, func(x, y int) uint8 {
		if abs(p.at(min(x+1, p.W-1), y)-p.at(x, y)) >= edgeStep || abs(p.at(x, min(y+1, p.H-1))-p.at(x, y)) >= edgeStep {
			return 0
		}
		return 255
	})
	var best Mark
	middle, most := image.Rect(p.W/3, p.H/3, p.W-p.W/3, p.H-p.H/3), 0
	for _, patch := range even.patches(func(v uint8) bool { return v != 0 }, sides()) {
		count := 0
		for _, at := range patch.Pixels {
			if at.In(middle) {
				count++
			}
		}
		if count > most {
			best, most = patch, count
		}
	}
	area := NewPlane(p.W, p.H)
	area.paint(best, 255)
	return area
}

func (p *Plane) paint(mark Mark, value uint8) {
	for _, at := range mark.Pixels {
		p.Pix[at.Y*p.W+at.X] = value
	}
}

func (p *Plane) withoutHoles() *Plane {
	for _, hole := range p.patches(func(v uint8) bool { return v == 0 }, sides()) {
		if hole.Box.In(image.Rect(1, 1, p.W-1, p.H-1)) {
			p.paint(hole, 255)
		}
	}
	return p
}

// eroded takes a pixel off the ink, but not along the plane's own border.
func (p *Plane) eroded() *Plane {
	return planeOf(p.W, p.H, func(x, y int) uint8 {
		least := p.at(x, y)
		for _, step := range neighbours {
			least = min(least, p.at(min(max(x+step.X, 0), p.W-1), min(max(y+step.Y, 0), p.H-1)))
		}
		return uint8(least)
	})
}

// spreadFrom gives each pixel outside an area the value of the nearest inside it.
func (p *Plane) spreadFrom(area *Plane) {
	var queue []image.Point
	for _, mark := range area.Marks() {
		queue = append(queue, mark.Pixels...)
	}
	done, bounds := slices.Clone(area.Pix), image.Rect(0, 0, p.W, p.H)
	for ; len(queue) > 0; queue = queue[1:] {
		for _, step := range neighbours {
			if next := queue[0].Add(step); next.In(bounds) && done[next.Y*p.W+next.X] == 0 {
				done[next.Y*p.W+next.X], p.Pix[next.Y*p.W+next.X] = 255, uint8(p.at(queue[0].X, queue[0].Y))
				queue = append(queue, next)
			}
		}
	}
}

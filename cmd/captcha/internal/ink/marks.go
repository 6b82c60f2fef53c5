package ink

import (
	"cmp"
	"image"
	"slices"
)

// Mark is a patch of connected ink.
type Mark struct {
	Box    image.Rectangle
	Pixels []image.Point
}

// Extent is the longer side of the mark's box.
func (m Mark) Extent() int { return max(m.Box.Dx(), m.Box.Dy()) }

// Between returns the part of the mark in the columns from left up to right. It may be empty.
func (m Mark) Between(left, right int) Mark {
	var part Mark
	for _, at := range m.Pixels {
		if at.X >= left && at.X < right {
			part.add(at)
		}
	}
	return part
}

func (m *Mark) add(at image.Point) {
	m.Pixels = append(m.Pixels, at)
	m.Box = m.Box.Union(image.Rect(at.X, at.Y, at.X+1, at.Y+1))
}

// Marks returns the patches of ink, joined at sides or corners, from left to right.
func (p *Plane) Marks() []Mark {
	marks := p.patches(func(v uint8) bool { return v >= inked }, neighbours[:])
	slices.SortStableFunc(marks, func(a, b Mark) int { return cmp.Compare(a.Box.Min.X, b.Box.Min.X) })
	return marks
}

// neighbours go clockwise from the one above.
var neighbours = [8]image.Point{{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}}

// sides are the neighbours that share more than a corner.
func sides() []image.Point {
	return []image.Point{neighbours[0], neighbours[2], neighbours[4], neighbours[6]}
}

func (p *Plane) patches(member func(uint8) bool, steps []image.Point) []Mark {
	var marks []Mark
	seen, bounds := make([]bool, len(p.Pix)), image.Rect(0, 0, p.W, p.H)
	for start, v := range p.Pix {
		if seen[start] || !member(v) {
			continue
		}
		var mark Mark
		mark.add(image.Pt(start%p.W, start/p.W))
		seen[start] = true
		for i := 0; i < len(mark.Pixels); i++ {
			for _, step := range steps {
				at := mark.Pixels[i].Add(step)
				if j := at.Y*p.W + at.X; at.In(bounds) && !seen[j] && member(p.Pix[j]) {
					seen[j] = true
					mark.add(at)
				}
			}
		}
		marks = append(marks, mark)
	}
	return marks
}

// Join undoes [Mark.Between]: it merges the marks whose boxes meet side by side.
func Join(marks []Mark) []Mark {
	var joined []Mark
	for _, mark := range marks {
		if i := slices.IndexFunc(joined, func(m Mark) bool { return m.Box.Max.X == mark.Box.Min.X }); i >= 0 {
			joined[i] = Mark{joined[i].Box.Union(mark.Box), slices.Concat(joined[i].Pixels, mark.Pixels)}
		} else {
			joined = append(joined, mark)
		}
	}
	return joined
}

// Bounds returns the box around marks.
func Bounds(marks []Mark) image.Rectangle {
	var box image.Rectangle
	for _, mark := range marks {
		box = box.Union(mark.Box)
	}
	return box
}

// TypicalHeight returns the height of a letter among marks. Specks, though
// many, have little say, and neither has one huge mark.
func TypicalHeight(marks []Mark) int {
	var heights []int
	for _, mark := range marks {
		for range min(mark.Box.Dy()*mark.Box.Dy()/32, 32) {
			heights = append(heights, mark.Box.Dy())
		}
	}
	return Median(heights)
}

// only returns the marks alone, with their soft edges and a margin of paper.
func (p *Plane) only(marks []Mark) *Plane {
	box := Bounds(marks).Inset(-2)
	out := NewPlane(box.Dx(), box.Dy())
	for _, mark := range marks {
		for _, at := range mark.Pixels {
			for _, step := range neighbours {
				edge := at.Add(step)
				if v := p.at(edge.X, edge.Y); v < inked {
					out.Pix[(edge.Y-box.Min.Y)*out.W+edge.X-box.Min.X] = uint8(v)
				}
			}
			out.Pix[(at.Y-box.Min.Y)*out.W+at.X-box.Min.X] = uint8(p.at(at.X, at.Y))
		}
	}
	return out
}

// Pen returns the width of the strokes in marks, in quarters of a pixel: twice
// their area over their outline.
func (p *Plane) Pen(marks []Mark) int {
	area, outline := 0, 1
	for _, mark := range marks {
		area += len(mark.Pixels)
		for _, at := range mark.Pixels {
			for side := 0; side < len(neighbours); side += 2 {
				if next := at.Add(neighbours[side]); p.at(next.X, next.Y) < inked {
					outline++
				}
			}
		}
	}
	return max(4, 10*area/outline) // 10, not 8: steps make an outline a quarter longer
}

package raster

import "image"

// lattice is a warp as scale 1 sees it: exact at the corners of cells, and linear
// between them. Larger scales draw through it. Were they to follow the warp more
// closely, the difference between two scales would outline the warped shapes.
type lattice struct {
	origin  Point
	columns int
	offsets []Point
	reach   Point
}

// reset samples a warp at the corners of the cells that cover box, which is in units.
func (l *lattice) reset(warp Warp, box image.Rectangle) {
	columns, rows := box.Dx()/cellSide+2, box.Dy()/cellSide+2
	*l = lattice{Pt(box.Min.X, box.Min.Y).Add(Point{half, half}), columns, l.offsets[:0], warp.Reach()}
	for row := range rows {
		for column := range columns {
			l.offsets = append(l.offsets, warp.Offset(l.origin.Add(Pt(column*cellSide, row*cellSide))))
		}
	}
}

func (l *lattice) Offset(p Point) Point {
	locate := func(along Fixed, corners int) (cell int, share Fixed) {
		cells := min(max(along/cellSide, 0), Int(corners-1)-1)
		return cells.Floor(), cells & (One - 1)
	}
	column, across := locate(p.X-l.origin.X, l.columns)
	row, down := locate(p.Y-l.origin.Y, len(l.offsets)/l.columns)
	above, below := l.offsets[row*l.columns+column:], l.offsets[(row+1)*l.columns+column:]
	return above[0].towards(above[1], across).towards(below[0].towards(below[1], across), down)
}

func (l *lattice) Reach() Point { return l.reach }

package twostep

import (
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

// layout is the same for every puzzle of a generator.
type layout struct {
	columns, rows int
	band          int // the depth of the frame that holds the labels
	cells         []challenge.Cell
	labels        []challenge.Box // top and bottom of each column, then left and right of each row
}

func newLayout(o *Options) layout {
	share := min(o.Width/(o.Columns+1), o.Height/(o.Rows+1))
	// A label needs a little over half a cell's share to be read, and a gap only to be seen.
	l, gap := layout{columns: o.Columns, rows: o.Rows, band: share * 5 / 9}, share/24
	// span divides one side, and gives where part i starts and how long it is.
	span := func(side, parts, i int) (start, length int) {
		pitch := (side - 2*l.band + gap) / parts
		return (side-parts*pitch+gap)/2 + i*pitch, pitch - gap
	}
	for column := range l.columns {
		x, width := span(o.Width, l.columns, column)
		l.labels = append(l.labels, challenge.Box{X: x, Width: width, Height: l.band}, challenge.Box{X: x, Y: o.Height - l.band, Width: width, Height: l.band})
	}
	for row := range l.rows {
		y, height := span(o.Height, l.rows, row)
		l.labels = append(l.labels, challenge.Box{Y: y, Width: l.band, Height: height}, challenge.Box{X: o.Width - l.band, Y: y, Width: l.band, Height: height})
	}
	l.cells = make([]challenge.Cell, l.columns*l.rows)
	for i := range l.cells {
		cell := &l.cells[i]
		for side, label := range l.labelsOf(i) {
			cell.Labels[side] = l.labels[label]
		}
		top, left := cell.Labels[0], cell.Labels[2]
		cell.Box = challenge.Box{X: top.X, Y: left.Y, Width: top.Width, Height: left.Height}
	}
	return l
}

// labelsOf returns the indexes of a cell's labels: top, bottom, left, right.
func (l *layout) labelsOf(cell int) [4]int {
	top, left := 2*(cell%l.columns), 2*(l.columns+cell/l.columns)
	return [4]int{top, top + 1, left, left + 1}
}

func rectOf(box challenge.Box) raster.Rect {
	return raster.Rect{Min: raster.Pt(box.X, box.Y), Max: raster.Pt(box.X+box.Width, box.Y+box.Height)}
}

package handwritten

import (
	"math/rand/v2"

	"github.com/captcha/captcha/raster"
)

// The least space between the two writings, in their own units.
const (
	gapBeside = xHeight * 9 / 8
	gapBelow  = xHeight * 3 / 8
	// stagger is how far apart their middles are in height, at the least, when side by side.
	stagger = xHeight * 7 / 8
)

// layout gives two writings one scale and a box each.
type layout struct {
	scale raster.Fixed
	boxes [2]raster.Rect
}

// arrange puts writings of the given sizes in area, the first above the second
// or to its left, and never on one baseline.
func arrange(rng *rand.Rand, area raster.Rect, maxScale raster.Fixed, first, second raster.Point) layout {
	room := area.Size()
	fit := func(width, height raster.Fixed) raster.Fixed {
		return min(room.X.Div(width), room.Y.Div(height), maxScale)
	}
	stacked := fit(max(first.X, second.X), first.Y+gapBelow+second.Y)
	beside := fit(first.X+gapBeside+second.X, max(first.Y, second.Y)+stagger)

	// An arrangement that makes the letters over a fifth smaller than the other does is not used.
	sideBySide := rng.IntN(2) == 0
	if 5*min(stacked, beside) < 4*max(stacked, beside) {
		sideBySide = beside > stacked
	}
	l := layout{scale: stacked}
	if sideBySide {
		l.scale = beside
	}
	a := raster.Point{X: first.X.Mul(l.scale), Y: first.Y.Mul(l.scale)}
	b := raster.Point{X: second.X.Mul(l.scale), Y: second.Y.Mul(l.scale)}

	var p, q raster.Point // the corners within area
	if sideBySide {
		spare := room.X - a.X - b.X - gapBeside.Mul(l.scale)
		p.X, q.X = raster.Between(rng, 0, spare/2), room.X-b.X-raster.Between(rng, 0, spare/2)
		spare = room.Y - max(a.Y, b.Y) - stagger.Mul(l.scale)
		top, bottom := raster.Between(rng, spare/8, spare/2), room.Y-raster.Between(rng, spare/8, spare/2)
		if rng.IntN(2) == 0 {
			p.Y, q.Y = top, bottom-b.Y
		} else {
			p.Y, q.Y = bottom-a.Y, top
		}
	} else {
		spare := room.Y - a.Y - b.Y - gapBelow.Mul(l.scale)
		p.Y, q.Y = raster.Between(rng, 0, spare/2), room.Y-b.Y-raster.Between(rng, 0, spare/2)
		p.X, q.X = raster.Between(rng, 0, room.X-a.X), raster.Between(rng, 0, room.X-b.X)
	}
	p, q = p.Add(area.Min), q.Add(area.Min)
	l.boxes = [2]raster.Rect{{Min: p, Max: p.Add(a)}, {Min: q, Max: q.Add(b)}}
	return l
}

// lane returns the part of area in which a writing's lines miss the other writing.
func (l *layout) lane(i int, area raster.Rect) raster.Rect {
	switch first, second := l.boxes[0], l.boxes[1]; {
	case first.Max.Y <= second.Min.Y || second.Max.Y <= first.Min.Y:
	case i == 0:
		area.Max.X = second.Min.X - gapBeside.Mul(l.scale)/3
	default:
		area.Min.X = first.Max.X + gapBeside.Mul(l.scale)/3
	}
	return area
}

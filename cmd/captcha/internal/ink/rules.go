package ink

import (
	"image"
	"slices"
)

// cell is the width of the steps in which a rule is followed. It may rise or
// fall by a pixel at each, as on a page that does not lie flat.
const cell = 12

// eraseRules removes the horizontal lines of at least the given length, and
// leaves the strokes that cross them.
func (p *Plane) eraseRules(length int) {
	rule := p.ruleCells(max(length/cell, 4))
	onRule := func(x, y int) bool { return rule.at(x/cell, y) != 0 }

	// A run is the ink in one column around a rule: only the rule, if there is little.
	type run struct{ x, from, to, peak int }
	var runs []run
	var weights, peaks []int
	for x := range p.W {
		for y := 0; y < p.H; y++ {
			if !onRule(x, y) || p.at(x, y) < faint {
				continue
			}
			r := run{x: x, from: y, to: y}
			for p.at(x, r.from-1) >= faint {
				r.from--
			}
			for p.at(x, r.to) >= faint {
				r.to++
			}
			weight := 0
			for y = r.from; y < r.to; y++ {
				r.peak, weight = max(r.peak, p.at(x, y)), weight+p.at(x, y)
			}
			runs, weights, peaks = append(runs, r), append(weights, weight), append(peaks, r.peak)
		}
	}
	weight, darkness := Median(weights), Median(peaks)
	ceiling := darkness + darkness/4 + 16
	for i, r := range runs {
		for y := r.from; y < r.to; y++ {
			alone := weights[i] <= weight*3/2 && r.peak <= ceiling+faint
			// Beside darker ink, a pale rule is told apart by its shade.
			paler := r.peak > ceiling+faint && p.at(r.x, y) <= ceiling && onRule(r.x, y)
			if alone || paler {
				p.Pix[y*p.W+r.x] = 0
			}
		}
	}
}

// withoutRule returns a sample without the lines that cross it from side to
// side. If the rest touches an edge, the line may be the bar of a t that was
// cropped close, and it stays.
func (p *Plane) withoutRule() *Plane {
	spans := func(m Mark) bool { return m.Box.Dx() == p.W }
	if !slices.ContainsFunc(p.leveled().Marks(), spans) {
		return p
	}
	rest := &Plane{p.W, p.H, slices.Clone(p.Pix)}
	rest.eraseRules(p.W - 2*cell)
	box := Bounds(slices.DeleteFunc(rest.leveled().Marks(), func(m Mark) bool { return m.Extent() <= cell }))
	if box.Empty() || !box.In(image.Rect(1, 1, p.W-1, p.H-1)) {
		return p
	}
	return rest
}

// ruleCells marks the cells, one row high, that lie on a chain of the given number of filled ones.
func (p *Plane) ruleCells(chain int) *Plane {
	filled := planeOf((p.W+cell-1)/cell, p.H, func(column, y int) uint8 {
		count := 0
		for x := column * cell; x < (column+1)*cell; x++ {
			if p.at(x, y) >= faint {
				count++
			}
		}
		return uint8(count / (cell - 2))
	})
	fromLeft, fromRight := filled.chains(1), filled.chains(-1)
	long := planeOf(filled.W, filled.H, func(x, y int) uint8 {
		if i := y*filled.W + x; filled.Pix[i] != 0 && int(fromLeft[i]+fromRight[i]) > chain {
			return 1
		}
		return 0
	})
	// The neighbours too, for a rule's soft edges and its ends.
	return planeOf(long.W, long.H, func(x, y int) uint8 {
		near := 0
		for i := range 9 {
			near |= long.at(x+i%3-1, y+i/3-1)
		}
		return uint8(near)
	})
}

// chains returns the length of the longest chain that reaches each cell, going
// right (step 1) or left (-1). A gap costs so much that letters, with a gap
// after each, make no chain, while a rule survives a few.
func (p *Plane) chains(step int) []int16 {
	const gapCost = 12
	lengths := make([]int16, len(p.Pix))
	for i := range p.W {
		x := i
		if step < 0 {
			x = p.W - 1 - i
		}
		for y := range p.H {
			var longest int16
			for from := max(y-1, 0); i > 0 && from <= min(y+1, p.H-1); from++ {
				longest = max(longest, lengths[from*p.W+x-step])
			}
			if p.Pix[y*p.W+x] != 0 {
				lengths[y*p.W+x] = longest + 1
			} else {
				lengths[y*p.W+x] = max(0, longest-gapCost)
			}
		}
	}
	return lengths
}

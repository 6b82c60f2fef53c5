package ink

import "slices"

// leastLetter is the extent, in pixels, below which a mark in a box is a speck.
const leastLetter = 8

// withoutBoxes returns a level page without the boxes, grids and combs of a
// form, or nil if it has none. A letter that touches its box stays.
func (p *Plane) withoutBoxes() *Plane {
	marks := p.patches(func(v uint8) bool { return v >= faint+8 }, neighbours[:])
	marks = slices.DeleteFunc(marks, func(m Mark) bool { return m.Extent() < leastLetter })
	height, holder := TypicalHeight(marks), holders(marks)
	var letters []Mark
	var boxHeights []int
	for i, mark := range marks {
		if holder[i] >= 0 && 4*mark.Extent() >= min(height, marks[holder[i]].Box.Dy()) {
			letters, boxHeights = append(letters, mark), append(boxHeights, marks[holder[i]].Box.Dy())
		}
	}
	if len(letters) == 0 {
		return nil
	}
	// Boxes that are empty, or touched by their letters, are known by their size.
	out, found := &Plane{p.W, p.H, slices.Clone(p.Pix)}, false
	letter, box := max(TypicalHeight(letters), leastLetter), Median(boxHeights)
	for i, mark := range marks {
		inBox := holder[i] >= 0 && marks[holder[i]].Box.Dy() <= 2*box
		if !inBox && 5*mark.Box.Dy() >= 4*box {
			found = out.eraseFrame(mark, letter) || found
		}
	}
	if !found {
		return nil
	}
	return out
}

// holders returns for each mark the index of the one that it stands in, or -1.
// It may rise above that one, as letters do above the teeth of a comb.
func holders(marks []Mark) []int {
	const mostMarks = 20_000 // the search takes their square in time, and no form has as many
	found := slices.Repeat([]int{-1}, len(marks))
	for i := 0; i < len(marks) && len(marks) <= mostMarks; i++ {
		inner := marks[i].Box
		for j := range marks {
			outer := marks[j].Box
			if outer.Min.X < inner.Min.X && inner.Max.X < outer.Max.X && outer.Min.Y < inner.Max.Y && inner.Max.Y <= outer.Max.Y &&
				(found[i] < 0 || outer.Dx() < marks[found[i]].Box.Dx()) {
				found[i] = j
			}
		}
	}
	// A box within the border of the whole form is no letter.
	boxes := slices.Clone(found)
	for _, holder := range boxes {
		if holder >= 0 && marks[holder].Box.Dy() >= 3*leastLetter {
			found[holder] = -1
		}
	}
	return found
}

// eraseFrame removes a mark's straight lines, if they are most of it and have a
// side at each end. An E around its own loose bar has only one.
func (p *Plane) eraseFrame(mark Mark, letter int) bool {
	box := mark.Box
	own := NewPlane(box.Dx(), box.Dy())
	for _, at := range mark.Pixels {
		own.Pix[(at.Y-box.Min.Y)*own.W+at.X-box.Min.X] = 1
	}
	// A line crosses most of its frame, or is longer than any stroke.
	length := func(side int) int { return min(side*3/4, 3*letter) }
	across := own.lines(length(own.W))
	down := own.Transposed().lines(length(own.H)).Transposed()
	var frame, sides Mark
	for _, at := range mark.Pixels {
		if x, y := at.X-box.Min.X, at.Y-box.Min.Y; across.at(x, y)|down.at(x, y) != 0 {
			frame.add(at)
			if down.at(x, y) != 0 {
				sides.add(at)
			}
		}
	}
	if 2*len(frame.Pixels) < len(mark.Pixels) || !slices.Contains(across.Pix, 1) || 4*sides.Box.Dx() < 3*box.Dx() {
		return false
	}
	p.paint(frame, 0)
	return true
}

// lines marks the pixels in horizontal runs of at least a length. A run may
// wander a little, as in a photo that was not taken from straight above.
func (p *Plane) lines(length int) *Plane {
	slack, out := 1+length/64, NewPlane(p.W, p.H)
	near := func(x, y int) (found int) {
		for dy := -slack; dy <= slack; dy++ {
			found |= p.at(x, y+dy)
		}
		return found
	}
	for y := range p.H {
		for x, start := 0, 0; x <= p.W; x++ {
			if near(x, y) != 0 {
				continue
			}
			if x-start >= length {
				for at := start; at < x; at++ {
					out.Pix[y*p.W+at] = 1
				}
			}
			start = x + 1
		}
	}
	return out
}

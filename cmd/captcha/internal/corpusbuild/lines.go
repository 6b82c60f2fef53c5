package corpusbuild

import (
	"cmp"
	"image"
	"slices"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
)

// line is the ink of one line of writing.
type line struct {
	plane  *ink.Plane
	height int        // of a typical letter
	pieces []piece    // from left to right
	small  []ink.Mark // dots, accents and specks
}

// piece is marks that stand over one another: a letter, most of the time.
type piece []ink.Mark

func (p piece) box() image.Rectangle { return ink.Bounds(p) }

func middle(m ink.Mark) int { return (m.Box.Min.Y + m.Box.Max.Y) / 2 }

// findLines returns the lines of a page from the top. If there are more than
// expected, those with very little ink are taken for dirt.
func findLines(plane *ink.Plane, expected int) []*line {
	marks := plane.Marks()
	height := ink.TypicalHeight(marks)
	if height < minExtent {
		return nil
	}
	// Far larger than a letter is the edge of the page, or a drawing.
	marks = slices.DeleteFunc(marks, func(m ink.Mark) bool { return m.Box.Dy() > 4*height || m.Box.Dx() > 16*height })

	var middles []int
	for _, mark := range marks {
		if 2*mark.Box.Dy() >= height {
			middles = append(middles, middle(mark))
		}
	}
	slices.Sort(middles)
	var rows [][]int
	for i, y := range middles {
		if i == 0 || 3*(y-middles[i-1]) > 2*height {
			rows = append(rows, nil)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], y)
	}
	dense := slices.DeleteFunc(slices.Clone(rows), func(row []int) bool { return len(row) <= 2 && 4*len(row)*len(rows) < len(middles) })
	if len(rows) != expected && len(dense) == expected {
		rows = dense
	}

	lines, centres := make([]*line, len(rows)), make([]int, len(rows))
	for i, row := range rows {
		lines[i], centres[i] = &line{plane: plane, height: height}, ink.Median(row)
	}
	for _, mark := range marks {
		// Dots and accents are above their letters, so the line below gets a head start.
		y, nearest := middle(mark)+height/4, -1
		for i, centre := range centres {
			if abs(y-centre) < 3*height/2 && (nearest < 0 || abs(y-centre) < abs(y-centres[nearest])) {
				nearest = i
			}
		}
		if nearest >= 0 {
			lines[nearest].add(mark)
		}
	}
	return lines
}

// add takes marks from left to right.
func (l *line) add(mark ink.Mark) {
	if 5*mark.Extent() < 2*l.height {
		l.small = append(l.small, mark)
		return
	}
	if last := len(l.pieces) - 1; last >= 0 {
		box := l.pieces[last].box()
		shared := min(box.Max.X, mark.Box.Max.X) - mark.Box.Min.X
		if 3*shared > 2*min(box.Dx(), mark.Box.Dx()) {
			l.pieces[last] = append(l.pieces[last], mark)
			return
		}
	}
	l.pieces = append(l.pieces, piece{mark})
}

// clean makes a sample of some neighbouring pieces and the small marks around them.
func (l *line) clean(char rune, pieces []piece) cleaned {
	parts := slices.Concat(pieces...)
	box, margin := parts.box(), l.height/3
	var small []ink.Mark
	for _, mark := range l.small {
		if mark.Box.Max.X > box.Min.X-margin && mark.Box.Min.X < box.Max.X+margin {
			small = append(small, mark)
		}
	}
	return clean(l.plane, char, ink.Join(parts), small)
}

// gapsOf returns the space before each piece but the first, the narrowest first.
func gapsOf(pieces []piece) []gap {
	var gaps []gap
	for i := 1; i < len(pieces); i++ {
		gaps = append(gaps, gap{before: i, width: pieces[i].box().Min.X - pieces[i-1].box().Max.X})
	}
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(a.width, b.width) })
	return gaps
}

type gap struct{ before, width int }

// splitWords parts pieces at the widest gaps. With too few pieces, the last words are empty.
func splitWords(pieces []piece, count int) [][]piece {
	gaps := gapsOf(pieces)
	ends := []int{len(pieces)}
	for _, g := range gaps[max(0, len(gaps)-count+1):] {
		ends = append(ends, g.before)
	}
	slices.Sort(ends)
	words, start := make([][]piece, count), 0
	for i, end := range ends {
		words[i], start = pieces[start:end], end
	}
	return words
}

// joinClosest makes count pieces out of more, if the gaps that it would close
// are plainly narrower than the rest. Otherwise it changes nothing.
func joinClosest(pieces []piece, count int) []piece {
	gaps, extra := gapsOf(pieces), len(pieces)-count
	if extra <= 0 || extra < len(gaps) && 2*max(gaps[extra-1].width, 1) > gaps[extra].width {
		return pieces
	}
	var joined []piece
	for i, p := range pieces {
		if slices.ContainsFunc(gaps[:extra], func(g gap) bool { return g.before == i }) {
			joined[len(joined)-1] = slices.Concat(joined[len(joined)-1], p)
		} else {
			joined = append(joined, p)
		}
	}
	return joined
}

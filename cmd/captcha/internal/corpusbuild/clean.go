package corpusbuild

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

const (
	minExtent = 8  // pixels; anything smaller has no shape left
	maxParts  = 24 // a dense Chinese character has about 15
)

// cleaned is a traced sample, or the fault that keeps it from being one.
type cleaned struct {
	corpus.Sample
	shape  *shape
	fault  Reason
	detail string
}

// cleanSample is clean for a picture of one character.
func cleanSample(char rune, darkness *ink.Plane) cleaned {
	plane := ink.LiftSample(darkness)
	if corpus.Alphabetic(char) { // in other scripts a box can be part of the character
		plane = ink.Unboxed(plane)
	}
	parts, small := partsOf(plane.Marks())
	return clean(plane, char, parts, small)
}

// clean traces a character's parts, with those of the small marks that are not
// specks, and sets them on the baseline.
func clean(plane *ink.Plane, char rune, parts, small []ink.Mark) cleaned {
	c := cleaned{Sample: corpus.Sample{Char: char}}
	if ink.Bounds(parts).Dy() < minExtent && ink.Bounds(parts).Dx() < minExtent {
		c.fault = Blank
		return c
	}
	wanted := smallMarksIn(char)
	if isDotted(char) && len(parts) > 1 && raised(parts) {
		wanted = 0
	}
	parts = append(parts, nearest(small, ink.Bounds(parts), plane.Pen(parts), wanted, isDotted(char))...)
	if limit := partsLimit(char); len(parts) > limit {
		c.fault, c.detail = Broken, fmt.Sprintf("in %d pieces", len(parts))
		return c
	}
	tracing := plane.Trace(parts)
	if len(tracing.Strokes) == 0 {
		c.fault = Blank
		return c
	}
	c.Strokes = normalise(char, tracing.Strokes)
	c.shape = shapeOf(c.Strokes)
	switch {
	case tracing.Blotted, pointsIn(c.Strokes) > corpus.MaxPoints:
		c.fault = Blot
	case isDotted(char) && !raised(parts):
		c.fault, c.detail = Broken, "no dot"
	}
	return c
}

// partsOf splits marks into those large enough to be strokes and the rest.
func partsOf(marks []ink.Mark) (parts, small []ink.Mark) {
	largest := 0
	for _, mark := range marks {
		largest = max(largest, mark.Extent())
	}
	for _, mark := range marks {
		if 10*mark.Extent() >= 3*largest {
			parts = append(parts, mark)
		} else {
			small = append(small, mark)
		}
	}
	return parts, small
}

func isDotted(char rune) bool { return strings.ContainsRune("ijіј", char) }

// raised reports whether one of the parts is wholly above the rest, as a dot is.
func raised(parts []ink.Mark) bool {
	byTop := slices.SortedFunc(slices.Values(parts), func(a, b ink.Mark) int { return cmp.Compare(a.Box.Min.Y, b.Box.Min.Y) })
	return len(parts) > 1 && byTop[0].Box.Max.Y <= byTop[1].Box.Min.Y+byTop[0].Box.Dy()/2
}

// smallMarksIn returns how many dots and accents a character can have. Any more are specks.
func smallMarksIn(char rune) int {
	parts := norm.NFD.String(string(char))
	switch {
	case !corpus.Alphabetic(char):
		return maxParts / 2
	case strings.ContainsAny(parts, "\u0308\u030b"): // diaeresis, double acute
		return 2
	case isDotted(char):
		return 1
	}
	return len([]rune(parts)) - 1
}

func partsLimit(char rune) int {
	if !corpus.Alphabetic(char) {
		return maxParts
	}
	return 3 + smallMarksIn(char)
}

// nearest returns up to count small marks that a pen could have made near a
// body, the likeliest first. The pen is in quarters of a pixel.
func nearest(small []ink.Mark, body image.Rectangle, pen, count int, onlyAbove bool) []ink.Mark {
	reach := max(body.Dx(), body.Dy())
	gap := func(m ink.Mark) int {
		return 2*max(0, body.Min.X-m.Box.Max.X, m.Box.Min.X-body.Max.X) + max(0, body.Min.Y-m.Box.Max.Y, m.Box.Min.Y-body.Max.Y)
	}
	near := slices.DeleteFunc(slices.Clone(small), func(m ink.Mark) bool {
		return 16*len(m.Pixels) < pen*pen/3 || gap(m) > reach || onlyAbove && m.Box.Min.Y >= body.Min.Y
	})
	worth := func(m ink.Mark) int { return 256 * len(m.Pixels) / (reach/2 + gap(m) + 1) }
	slices.SortStableFunc(near, func(a, b ink.Mark) int { return cmp.Compare(worth(b), worth(a)) })
	return near[:min(count, len(near))]
}

func pointsIn(strokes []corpus.Stroke) (count int) {
	for _, stroke := range strokes {
		count += len(stroke)
	}
	return count
}

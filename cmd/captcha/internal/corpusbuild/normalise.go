package corpusbuild

import (
	"image"
	"slices"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

// normalise gives traced strokes the size and the baseline of their character.
func normalise(char rune, traced [][]image.Point) []corpus.Stroke {
	from := boxOf(traced...)
	to := corpus.Fit(char, from.Size())
	height := func(y int) int { return rescale(y, from.Min.Y, from.Max.Y, to.Min.Y, to.Max.Y) }
	if dot, stem, found := gapUnderDot(traced); found && isDotted(char) {
		// People put the dot anywhere. The stem must still be as tall as an x.
		const dotHeight = 6
		to.Max.X = min(to.Max.X*3/2, from.Dx()*(to.Max.Y+corpus.XHeight)/max(from.Max.Y-stem, 1), corpus.MaxWidth)
		height = func(y int) int {
			if y <= dot {
				return rescale(y, from.Min.Y, dot, to.Min.Y-dotHeight/2, to.Min.Y+min(dotHeight, dot-from.Min.Y)/2)
			}
			return rescale(y, stem, from.Max.Y, -corpus.XHeight+dotHeight, to.Max.Y)
		}
	}
	strokes := make([]corpus.Stroke, len(traced))
	for i, path := range traced {
		for _, p := range path {
			strokes[i] = append(strokes[i], corpus.Point{X: int16(rescale(p.X, from.Min.X, from.Max.X, 0, to.Max.X)), Y: int16(height(p.Y))})
		}
		strokes[i] = slices.Compact(strokes[i])
	}
	for i, stroke := range strokes {
		if isDot(stroke, strokes) {
			strokes[i] = stroke[len(stroke)/2:][:1]
		}
	}
	return strokes
}

// isDot reports whether a stroke is tiny and has no other beside it. As one point, it is drawn bold.
func isDot(stroke corpus.Stroke, all []corpus.Stroke) bool {
	box := corpus.Sample{Strokes: []corpus.Stroke{stroke}}.Bounds()
	points := 0
	for _, p := range slices.Concat(all...) {
		if image.Pt(int(p.X), int(p.Y)).In(box.Inset(-6)) {
			points++
		}
	}
	return max(box.Dx(), box.Dy()) <= corpus.XHeight/5 && points == len(stroke)
}

func rescale(v, fromLow, fromHigh, toLow, toHigh int) int {
	span := max(fromHigh-fromLow, 1)
	return toLow + ((v-fromLow)*(toHigh-toLow)+span/2)/span
}

// boxOf returns the least and the greatest coordinates of paths.
func boxOf(paths ...[]image.Point) image.Rectangle {
	var box image.Rectangle
	for _, p := range slices.Concat(paths...) {
		box = box.Union(image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))})
	}
	box.Max = box.Max.Sub(image.Pt(1, 1))
	return box
}

// gapUnderDot finds the first band of rows that no stroke crosses, if it is in the upper half.
func gapUnderDot(traced [][]image.Point) (from, to int, found bool) {
	boxes := make([]image.Rectangle, len(traced))
	for i, path := range traced {
		boxes[i] = boxOf(path)
	}
	slices.SortFunc(boxes, func(a, b image.Rectangle) int { return a.Min.Y - b.Min.Y })
	all, from := boxOf(traced...), boxes[0].Max.Y
	for _, box := range boxes[1:] {
		if box.Min.Y > from {
			return from, box.Min.Y, from < all.Min.Y+all.Dy()/2
		}
		from = max(from, box.Max.Y)
	}
	return 0, 0, false
}

// evenWidths pulls in the samples that are far wider or narrower than others of
// their character, so that letters by different writers make one word.
func (b *Builder) evenWidths() {
	for _, group := range b.byChar() {
		widths := make([]int, len(group))
		for i, c := range group {
			widths[i] = c.Bounds().Dx()
		}
		usual := ink.Median(widths)
		for i, c := range group {
			if c.trusted || usual < corpus.XHeight/2 || widths[i] < usual/4 || c.Char == '1' { // a bare stem has only slant
				continue
			}
			width := min(max(widths[i], usual*7/8), usual*5/4, corpus.MaxWidth)
			for _, stroke := range c.Strokes {
				for j, p := range stroke {
					stroke[j].X = int16(rescale(int(p.X), 0, widths[i], 0, width))
				}
			}
		}
	}
}

package corpusbuild

import (
	"fmt"
	"image/color"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

const (
	cellWidth, cellHeight = 30, 42
	labelWidth            = 64
	// What a sheet shows at most: characters, and samples of each in a column.
	maxRows, maxShown = 180, 12
)

// DrawSheet writes a PNG with a row for each character, a column for each major
// cluster, and a last column of rejected samples.
func (r *Result) DrawSheet(w io.Writer) error {
	const columns = corpus.Styles + 1
	rows := map[rune]*[columns][][]corpus.Stroke{}
	var chars []rune
	var widths [columns]int
	put := func(char rune, column int, strokes []corpus.Stroke) {
		if rows[char] == nil {
			rows[char], chars = new([columns][][]corpus.Stroke), append(chars, char)
		}
		if cell := &rows[char][column]; len(*cell) < maxShown {
			*cell = append(*cell, strokes)
			widths[column] = max(widths[column], len(*cell))
		}
	}
	for _, sample := range r.Samples {
		put(sample.Char, sample.Style, sample.Strokes)
	}
	for _, rejection := range r.Rejected {
		if rejection.Strokes != nil && rejection.Reason != Duplicate {
			put(rejection.Char, corpus.Styles, rejection.Strokes)
		}
	}
	slices.Sort(chars)
	chars = chars[:min(len(chars), maxRows)]

	lefts := [columns + 1]int{labelWidth}
	for i, count := range widths {
		lefts[i+1] = lefts[i] + max(count, 3)*cellWidth + cellWidth
	}
	palette, err := raster.NewPalette(color.RGBA{255, 255, 255, 255}, []color.RGBA{{226, 229, 234, 255}},
		[]color.RGBA{{26, 66, 160, 255}, {16, 110, 70, 255}, {110, 50, 150, 255}, {190, 40, 30, 255}, {40, 40, 40, 255}})
	if err != nil {
		return err
	}
	canvas, err := raster.NewCanvas(lefts[columns], (len(chars)+1)*cellHeight, 1, palette)
	if err != nil {
		return err
	}
	for i, title := range [columns]string{"cluster 1", "cluster 2", "cluster 3", "rejected"} {
		drawLabel(canvas, title, raster.Pt(lefts[i], 28), palette.Ink(i))
	}
	for n, char := range chars {
		top := (n + 1) * cellHeight
		canvas.Fill(raster.Rect{Min: raster.Pt(0, top), Max: raster.Pt(lefts[columns], top+1)}, palette.Tone(0))
		label := string(char)
		if char > 'z' {
			label = fmt.Sprintf("%04X", char) // the built-in face has ASCII only
		}
		drawLabel(canvas, label, raster.Pt(8, top+30), palette.Ink(columns))
		for column, cell := range rows[char] {
			for i, strokes := range cell {
				drawStrokes(canvas, strokes, raster.Pt(lefts[column]+i*cellWidth, top+30), palette.Ink(column))
			}
		}
	}
	return canvas.EncodePNG(w)
}

func drawStrokes(canvas *raster.Canvas, strokes []corpus.Stroke, origin raster.Point, ink raster.Ink) {
	const pen = raster.One * 7 / 4
	for _, stroke := range strokes {
		points := make([]raster.Point, len(stroke))
		for i, p := range stroke {
			points[i] = origin.Add(raster.Point{X: raster.Ratio(int(p.X), 4), Y: raster.Ratio(int(p.Y), 4)})
		}
		canvas.Dot(points[0], pen*2/3, ink)
		canvas.Polyline(points, pen, ink)
	}
}

func drawLabel(canvas *raster.Canvas, text string, at raster.Point, ink raster.Ink) {
	const size = 16
	em := raster.Scale(raster.Int(size), raster.Int(size))
	for _, char := range text {
		advance := raster.Int(size / 3)
		if set, err := raster.NewGlyphSet(lettering.BuiltinFaces()[:1], string(char), size); err == nil { // a space has no glyph
			glyph := set.Pick(rand.New(rand.NewPCG(0, 0)), char)
			advance = glyph.Bounds(em).Size().X + 2*raster.One
			canvas.DrawGlyph(glyph, em.Then(raster.Translate(at.Add(raster.Point{X: advance / 2}))), nil, ink)
		}
		at.X += advance
	}
}

package picturebank

import (
	"image"
	"image/color"
	"maps"
	"slices"

	"github.com/captcha/captcha/raster"
)

const (
	// surveySide is the size at which a picture's composition is judged.
	surveySide = 128
	// groundTolerance is how far a channel strays on a plain ground, through JPEG and uneven light.
	groundTolerance = 12
	// A subject gets this share of its size, in percent, as a margin on each side, so that turning cuts none of it.
	marginPercent = 12
)

// asPhoto returns an opaque picture as a square of at most side pixels. It
// returns nil for a cut-out, and for a block of one colour, whose shape is all it shows.
func asPhoto(picture *image.NRGBA, side int) *image.NRGBA {
	if min(picture.Rect.Dx(), picture.Rect.Dy()) < leastSide || !nearlyOpaque(picture) {
		return nil
	}
	survey := raster.Shrink(picture, surveySide)
	subject, onPlainGround := subjectOf(survey)
	switch {
	case subject.Empty():
		return nil
	case onPlainGround:
		from, to := survey.Rect.Size(), picture.Rect.Size()
		subject = subject.Inset(-1) // so that its edges are ground
		box := image.Rect(subject.Min.X*to.X/from.X, subject.Min.Y*to.Y/from.Y, subject.Max.X*to.X/from.X, subject.Max.Y*to.Y/from.Y)
		return padded(part(picture, box), side, marginPercent)
	case isFlat(survey): // a flag or a sign, which cropping would change
		return padded(picture, side, 0)
	}
	size := picture.Rect.Size()
	short := min(size.X, size.Y)
	middle := image.Rect(0, 0, short, short).Add(size.Sub(image.Pt(short, short)).Div(2))
	return padded(part(picture, middle), side, 0)
}

func part(picture *image.NRGBA, box image.Rectangle) *image.NRGBA {
	return picture.SubImage(box).(*image.NRGBA)
}

// nearlyOpaque lets pass the rounded corners and soft edges that editors add.
func nearlyOpaque(picture *image.NRGBA) bool {
	const mostClearPercent = 2
	var clearPixels int64
	for i := 3; i < len(picture.Pix); i += 4 {
		if picture.Pix[i] < 250 {
			clearPixels++
		}
	}
	return 100*clearPixels <= mostClearPercent*int64(len(picture.Pix)/4)
}

// subjectOf returns the box around all that differs from the picture's first
// corner, and whether the picture's border is nearly all of that colour.
func subjectOf(picture *image.NRGBA) (box image.Rectangle, onPlainGround bool) {
	ground, inner := picture.NRGBAAt(0, 0), picture.Rect.Inset(1)
	near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= groundTolerance }
	strays := 0
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if c := picture.NRGBAAt(x, y); near(c.R, ground.R) && near(c.G, ground.G) && near(c.B, ground.B) {
				continue
			}
			box = box.Union(image.Rect(x, y, x+1, y+1))
			if !image.Pt(x, y).In(inner) {
				strays++
			}
		}
	}
	return box, 10*strays <= picture.Rect.Dx()+picture.Rect.Dy()
}

// isFlat reports whether a few colours make up most of a picture, as in no photograph.
func isFlat(picture *image.NRGBA) bool {
	const few, mostPercent = 8, 80
	counts := map[[4]uint8]int{}
	for pixel := range slices.Chunk(picture.Pix, 4) {
		counts[[4]uint8(pixel)]++
	}
	sorted, covered := slices.Sorted(maps.Values(counts)), 0
	for _, count := range sorted[max(0, len(sorted)-few):] {
		covered += count
	}
	return 100*covered >= mostPercent*len(picture.Pix)/4
}

// padded shrinks a picture into the middle of an opaque square. Around it goes
// its first corner's colour if there is a margin, and else its own edges go on.
func padded(picture *image.NRGBA, side, marginPercent int) *image.NRGBA {
	small := raster.Shrink(picture, side*100/(100+2*marginPercent))
	size := small.Rect.Size()
	side = max(size.X, size.Y) * (100 + 2*marginPercent) / 100
	square, offset := image.NewNRGBA(image.Rect(0, 0, side, side)), image.Pt(side, side).Sub(size).Div(2)
	for y := range side {
		for x := range side {
			at := image.Pt(x, y).Sub(offset)
			if marginPercent > 0 && !at.In(small.Rect) {
				at = image.Point{}
			}
			c := small.NRGBAAt(min(max(at.X, 0), size.X-1), min(max(at.Y, 0), size.Y-1))
			square.SetNRGBA(x, y, color.NRGBA{c.R, c.G, c.B, 255})
		}
	}
	return square
}

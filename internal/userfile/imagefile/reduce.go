package imagefile

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
)

const (
	// maxMegapixels is a little over the 200 of the largest phone cameras.
	maxMegapixels = 210
	// A picture of up to fullMegapixels is returned whole. A larger one is reduced
	// to that or less, and must decode within maxDecodeMiB.
	fullMegapixels = 50
	maxDecodeMiB   = 1024
)

// checkSize refuses by its header a picture that would take too much memory.
func checkSize(f format, data []byte, header image.Config) error {
	pixels := int64(header.Width) * int64(header.Height)
	limit := min(max(maxDecodeMiB<<23/bitsToDecode(f, data, header)/1_000_000, fullMegapixels), maxMegapixels)
	if pixels > limit*1_000_000 {
		return fmt.Errorf("%dx%d is over the limit of %d megapixels for such a %s; save it smaller", header.Width, header.Height, limit, f.name)
	}
	return nil
}

// bitsToDecode returns about how much memory a decoder takes for each pixel.
func bitsToDecode(f format, data []byte, header image.Config) int64 {
	switch {
	case f.name == "JPEG":
		return jpegBits(data)
	case f.name == "WebP", header.ColorModel == color.RGBA64Model, header.ColorModel == color.NRGBA64Model:
		return 64
	}
	return 32
}

func jpegBits(data []byte) int64 {
	const baseline, progressive, firstComponent, worst = 0xc0, 0xc2, 6, 192
	for marker, frame := range jpegSegments(data) {
		if marker < baseline || marker > progressive || len(frame) < firstComponent+3 {
			continue
		}
		// Each component has an id, its samples across and down in a byte, and a table.
		var samples, most int64 = 0, 1
		for i := firstComponent + 1; i < len(frame); i += 3 {
			n := int64(frame[i]>>4) * int64(frame[i]&15)
			samples, most = samples+n, max(most, n)
		}
		bits := max(8, 8*samples/most)
		if marker == progressive {
			bits *= 5 // it keeps a coefficient of four bytes beside each sample
		}
		if len(frame) > firstComponent+9 {
			bits += 32 // CMYK is copied once more
		}
		return bits
	}
	return worst
}

// reduction returns the least whole divisor of the sides that leaves at most fullMegapixels.
func reduction(size image.Point) int {
	times := 1
	for int64(size.X/times)*int64(size.Y/times) > fullMegapixels*1_000_000 {
		times++
	}
	return times
}

// reduced averages squares of pixels. It converts a few rows at a time, so that
// there is never a second copy of the whole picture.
func reduced(src image.Image, size image.Point, times int) *image.NRGBA {
	dst := image.NewNRGBA(image.Rect(0, 0, max(size.X/times, 1), max(size.Y/times, 1)))
	strip := image.NewRGBA(image.Rect(0, 0, dst.Rect.Dx()*times, times))
	row := image.NewRGBA(image.Rect(0, 0, dst.Rect.Dx(), 1))
	for y := range dst.Rect.Dy() {
		clear(strip.Pix)
		draw.Draw(strip, strip.Rect, src, image.Pt(0, y*times), draw.Src)
		for x := range dst.Rect.Dx() {
			var r, g, b, a int
			for down := range times {
				for p := strip.Pix[down*strip.Stride+4*x*times:][:4*times]; len(p) >= 4; p = p[4:] {
					r, g, b, a = r+int(p[0]), g+int(p[1]), b+int(p[2]), a+int(p[3])
				}
			}
			n := times * times
			row.SetRGBA(x, 0, color.RGBA{uint8(r / n), uint8(g / n), uint8(b / n), uint8(a / n)})
		}
		copy(dst.Pix[y*dst.Stride:], toNRGBA(row, row.Rect).Pix)
	}
	return dst
}

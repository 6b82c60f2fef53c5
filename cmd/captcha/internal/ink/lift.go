package ink

import (
	"cmp"
	"image"
)

const (
	// faint is the least darkness that is more than the grain of paper or JPEG.
	faint = 28
	// maxSide is about A4 at 300 dpi. Larger scans only cost time.
	maxSide = 3600
)

// Darkness returns how dark a picture is, laid on white. A picture that is all
// white and clear is white ink on nothing.
func Darkness(picture *image.NRGBA) *Plane {
	size, darkest := picture.Rect.Size(), 0
	p := planeOf(size.X, size.Y, func(x, y int) uint8 {
		c := picture.Pix[y*picture.Stride+4*x:]
		dark := (255 - (77*int(c[0])+150*int(c[1])+29*int(c[2]))>>8) * int(c[3]) / 255
		darkest = max(darkest, dark)
		return uint8(dark)
	})
	if darkest < faint {
		return planeOf(size.X, size.Y, func(x, y int) uint8 { return picture.Pix[y*picture.Stride+4*x+3] })
	}
	return p
}

// LiftSample returns the ink of a picture of one character, dark on light or
// light on dark.
func LiftSample(p *Plane) *Plane {
	p = p.reduced(max(p.W, p.H) / 512)
	var border histogram
	for x := range p.W {
		border[p.at(x, 0)]++
		border[p.at(x, p.H-1)]++
	}
	for y := range p.H {
		border[p.at(0, y)]++
		border[p.at(p.W-1, y)]++
	}
	p = offPaper(inkDarker(p, border.percentile(50)), max(p.W, p.H)/2+1)
	return p.withoutRule().Transposed().withoutRule().Transposed().leveled()
}

// LiftPage returns the ink of a scanned page or line: evenly lit, level, and
// without ruled lines. If the page looks like a form, unboxed is the same without
// its boxes, and otherwise nil. Letters such as 回 look like one too.
func LiftPage(p *Plane) (page, unboxed *Plane) {
	p = p.pageSized()
	p = offPaper(inkDarker(p, histogramOf(p.Pix).percentile(50)), max(32, max(p.W, p.H)/48))
	p = p.rotated(p.skew())
	if unboxed = p.withoutBoxes(); unboxed != nil {
		unboxed = unboxed.unruled()
	}
	return p.unruled(), unboxed
}

// Unboxed returns what [LiftSample] gave without the box around the character, if it has one.
func Unboxed(sample *Plane) *Plane { return cmp.Or(sample.withoutBoxes(), sample) }

func (p *Plane) pageSized() *Plane { return p.reduced((max(p.W, p.H) + maxSide - 1) / maxSide) }

// unruled spoils the plane.
func (p *Plane) unruled() *Plane {
	p.eraseRules(p.W / 3)
	// Upright rules must be longer than any letter, even on a scan of one line.
	tall := 3 * TypicalHeight(p.leveled().Marks())
	p = p.Transposed()
	p.eraseRules(max(p.W/3, tall))
	return p.Transposed().leveled()
}

// inkDarker inverts a picture whose fine detail is lighter than its paper.
// Shadows and the table around a page are not fine detail.
func inkDarker(p *Plane, paper int) *Plane {
	reach := max(3, min(p.W, p.H)/100, min(p.W, p.H, 120)/8)
	darker, lighter := 0, 0
	for y := reach; y < p.H-reach; y++ {
		for x := reach; x < p.W-reach; x++ {
			here, left, right := p.at(x, y), p.at(x-reach, y), p.at(x+reach, y)
			if abs(left-paper) < 64 && abs(right-paper) < 64 {
				darker += max(0, here-max(left, right)-faint)
				lighter += max(0, min(left, right)-here-faint)
			}
		}
	}
	if lighter > darker || lighter == darker && paper > 192 {
		return planeOf(p.W, p.H, func(x, y int) uint8 { return 255 - p.Pix[y*p.W+x] })
	}
	return p
}

// offPaper divides out the paper's own shade, measured in square blocks.
func offPaper(p *Plane, block int) *Plane {
	shade := planeOf((p.W+block-1)/block, (p.H+block-1)/block, func(x, y int) uint8 {
		box := image.Rect(x*block, y*block, (x+1)*block, (y+1)*block).Intersect(image.Rect(0, 0, p.W, p.H))
		return uint8(histogramOf(p.crop(box).Pix).percentile(25))
	})
	return planeOf(p.W, p.H, func(x, y int) uint8 {
		paper := int(shade.between(
			min(max(x<<8/block-128, 0), (shade.W-1)<<8),
			min(max(y<<8/block-128, 0), (shade.H-1)<<8)))
		return uint8(max(0, p.at(x, y)-paper) * 255 / max(255-paper, 64, p.at(x, y)-paper))
	})
}

// inkLevel returns the darkness in the middle of a stroke.
func (p *Plane) inkLevel() int {
	h := histogramOf(p.Pix)
	level := 2 * faint
	for range 4 { // each round sets more of the grain aside
		clear(h[:level/2])
		level = max(level, h.percentile(85))
	}
	return level
}

// leveled stretches the values so that ink starts at two fifths of a stroke's darkness.
func (p *Plane) leveled() *Plane {
	threshold := max(p.inkLevel()*2/5, faint+8)
	return planeOf(p.W, p.H, func(x, y int) uint8 { return uint8(min(255, p.at(x, y)*inked/threshold)) })
}

// skew returns the slope of the lines in 4096ths, up to about 14 degrees: the
// one along which the ink falls into the sharpest rows.
func (p *Plane) skew() int {
	var points []image.Point
	level := uint8(max(faint, p.inkLevel()/4))
	for i, v := range p.Pix {
		if v >= level && i%p.W%2 == 0 {
			points = append(points, image.Pt(i%p.W, i/p.W))
		}
	}
	const limit = 1024
	rows := make([]int64, p.H+p.W+2)
	sharpness := func(slope int) (sum int64) {
		clear(rows)
		for _, at := range points {
			rows[at.Y-at.X*slope>>12+p.W/2+1]++
		}
		for _, count := range rows {
			sum += count * count
		}
		return sum
	}
	best, most := 0, sharpness(0)
	for _, search := range [][2]int{{limit, 16}, {16, 1}} {
		centre := best
		for slope := centre - search[0]; slope <= centre+search[0]; slope += search[1] {
			if s := sharpness(slope); s > most {
				best, most = slope, s
			}
		}
	}
	return best
}

// rotated turns lines of the given slope level, on a plane that holds all of them.
func (p *Plane) rotated(slope int) *Plane {
	if slope == 0 {
		return p
	}
	length := Sqrt(4096*4096 + slope*slope)
	cos, sin := 4096*4096/length, 4096*slope/length
	w, h := (p.W*cos+p.H*abs(sin))>>12+1, (p.H*cos+p.W*abs(sin))>>12+1
	return planeOf(w, h, func(x, y int) uint8 {
		x, y = x-w/2, y-h/2
		return p.between((x*cos-y*sin)>>4+p.W<<7, (x*sin+y*cos)>>4+p.H<<7)
	})
}

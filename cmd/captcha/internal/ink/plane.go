// Package ink turns scans into pen strokes: it lifts the ink off the paper,
// straightens it, removes ruled lines, finds the marks and traces their centre
// lines. It uses integers only, so a scan gives the same strokes on every CPU.
package ink

import (
	"image"
	"slices"
)

// inked is the least value that counts as ink.
const inked = 128

// Plane says how much ink each pixel holds, from 0 (paper) to 255.
type Plane struct {
	W, H int
	Pix  []uint8
}

// NewPlane returns blank paper.
func NewPlane(w, h int) *Plane { return &Plane{W: w, H: h, Pix: make([]uint8, w*h)} }

// at reads paper beyond the edges.
func (p *Plane) at(x, y int) int {
	if uint(x) >= uint(p.W) || uint(y) >= uint(p.H) {
		return 0
	}
	return int(p.Pix[y*p.W+x])
}

// between interpolates at a position given in 256ths of a pixel.
func (p *Plane) between(x, y int) uint8 {
	fx, fy := x&255, y&255
	x, y = x>>8, y>>8
	upper := p.at(x, y)*(256-fx) + p.at(x+1, y)*fx
	lower := p.at(x, y+1)*(256-fx) + p.at(x+1, y+1)*fx
	return uint8((upper*(256-fy) + lower*fy) >> 16)
}

func planeOf(w, h int, value func(x, y int) uint8) *Plane {
	out := NewPlane(w, h)
	for y := range h {
		for x := range w {
			out.Pix[y*w+x] = value(x, y)
		}
	}
	return out
}

// Transposed mirrors the plane in its diagonal.
func (p *Plane) Transposed() *Plane {
	return planeOf(p.H, p.W, func(x, y int) uint8 { return p.Pix[x*p.W+y] })
}

func (p *Plane) crop(box image.Rectangle) *Plane {
	return planeOf(box.Dx(), box.Dy(), func(x, y int) uint8 { return uint8(p.at(box.Min.X+x, box.Min.Y+y)) })
}

func (p *Plane) enlarged(times int) *Plane {
	return planeOf(p.W*times, p.H*times, func(x, y int) uint8 {
		return p.between((x<<8+128)/times-128, (y<<8+128)/times-128)
	})
}

func (p *Plane) reduced(times int) *Plane {
	if times <= 1 {
		return p
	}
	return planeOf((p.W+times-1)/times, (p.H+times-1)/times, func(x, y int) uint8 {
		sum := 0
		for i := range times * times {
			sum += p.at(x*times+i%times, y*times+i/times)
		}
		return uint8(sum / (times * times))
	})
}

func (p *Plane) blurred() *Plane {
	return planeOf(p.W, p.H, func(x, y int) uint8 {
		row := func(y int) int { return p.at(x-1, y) + 2*p.at(x, y) + p.at(x+1, y) }
		return uint8((row(y-1) + 2*row(y) + row(y+1)) / 16)
	})
}

// histogram counts pixels by value.
type histogram [256]int

func histogramOf(values []uint8) *histogram {
	var h histogram
	for _, v := range values {
		h[v]++
	}
	return &h
}

// percentile returns the value that the given share of the pixels do not exceed.
func (h *histogram) percentile(percent int) int {
	total := 0
	for _, count := range h {
		total += count
	}
	left := int(int64(total) * int64(percent) / 100)
	for value, count := range h {
		if left -= count; left < 0 {
			return value
		}
	}
	return 0
}

// Median returns the middle of values, or 0 if there are none.
func Median(values []int) int {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// Sqrt returns the square root of n, rounded down.
func Sqrt(n int) int {
	root := n
	for next := (n + 1) / 2; next < root; next = (next + n/max(next, 1)) / 2 {
		root = next
	}
	return root
}

func abs(n int) int { return max(n, -n) }

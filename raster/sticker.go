package raster

import (
	"image"
	"image/color"
	"slices"
)

// Sticker is a [Sprite] made ready for a [Painting]. It is read-only.
type Sticker struct {
	full, halved *Sprite
	shape        *Shape
	radius       Fixed
}

// NewSticker prepares a sprite.
func NewSticker(s *Sprite) *Sticker {
	sticker := &Sticker{full: s, halved: s.halved(), radius: One}
	for _, p := range s.outline {
		sticker.radius = max(sticker.radius, p.Length())
	}
	sticker.shape = sticker.halved.shape()
	return sticker
}

// halved averages each four pixels, since sampling alone would skip thin lines.
func (s *Sprite) halved() *Sprite {
	small := image.NewNRGBA(image.Rect(0, 0, (s.width+1)/2, (s.height+1)/2))
	for y := range small.Rect.Dy() {
		for x := range small.Rect.Dx() {
			var sum uint64
			for i := range 4 { // the border is clear, so it can stand in for what lies beyond it
				sum += packColor(s.colors[s.pix[min(2*y+i/2, s.height-1)*s.width+min(2*x+i%2, s.width-1)]])
			}
			alpha := sum >> 48
			channel := func(lane int) uint8 { return uint8(sum >> (16 * lane) & 0xffff * 255 / max(alpha, 1)) }
			small.SetNRGBA(x, y, color.NRGBA{channel(0), channel(1), channel(2), uint8(alpha / 4)})
		}
	}
	return NewSprite(small, color.NRGBA{}, 0)
}

// shape returns the distance to a halved sprite's ink, in the pixels of the whole one.
func (s *Sprite) shape() *Shape {
	const opaque = 64                     // the alpha from which a pixel counts
	reach := max(s.width, s.height)/7 + 2 // room for a border and a shadow
	width, height := s.width+2*reach, s.height+2*reach
	isInk := make([]bool, width*height)
	for i, entry := range s.pix {
		isInk[(i/s.width+reach)*width+i%s.width+reach] = s.colors[entry].A >= opaque
	}
	// First the distance to the other side of the edge within each row, and then the nearest of the rows.
	sideways := make([]int, len(isInk))
	for i, ink := range isInk {
		x, n := i%width, 1
		for n < reach && (x < n || isInk[i-n] == ink) && (x+n >= width || isInk[i+n] == ink) {
			n++
		}
		sideways[i] = n
	}
	shape := NewShape(image.Rect(0, 0, width-1, height-1), func(p Point) Fixed {
		x, y, nearest := p.X.Floor(), p.Y.Floor(), image.Pt(reach, 0)
		ink := isInk[y*width+x]
		for row := max(y-reach, 0); row <= min(y+reach, height-1); row++ {
			dx, dy := sideways[row*width+x], row-y
			if isInk[row*width+x] != ink {
				dx = 0
			}
			if dx*dx+dy*dy < nearest.X*nearest.X+nearest.Y*nearest.Y {
				nearest = image.Pt(dx, dy)
			}
		}
		distance := 2*Pt(nearest.X, nearest.Y).Length() - One
		if ink {
			return -distance
		}
		return distance
	})
	for range 2 {
		shape.smooth(1)
		shape.smooth(width)
	}
	shape.toUnits = Scale(2*One, 2*One).Then(Translate(Pt(1-width, 1-height)))
	return shape
}

// smooth averages each sample with its two neighbours, which takes the steps of
// pixels out of an edge. The samples at the ends of rows must be alike.
func (s *Shape) smooth(step int) {
	rough := slices.Clone(s.distances)
	for i := step; i < len(rough)-step; i++ {
		s.distances[i] = int16((int(rough[i-step]) + 2*int(rough[i]) + int(rough[i+step])) / 4)
	}
}

// Stick lays a sticker on the ground with a white border, which parts it from any
// colour, and a soft shadow. The pose is for a sticker that fills the circle of
// radius 1 around the origin, and may be any that [Painting.Glaze] takes. The
// border is in the painting's units, and at most an eighth of the radius.
func (p *Painting) Stick(s *Sticker, pose Affine, border Fixed, tint Tint) {
	pose.XX, pose.XY, pose.YX, pose.YY = pose.XX.Div(s.radius), pose.XY.Div(s.radius), pose.YX.Div(s.radius), pose.YY.Div(s.radius)
	p.Glaze(s.shape, pose, Glaze{Grow: border, Shadow: border})
	sprite := s.full
	if hypot(pose.XX, pose.YX)*Fixed(p.canvas.scale) < 3*One/5 {
		sprite, pose = s.halved, Scale(2*One, 2*One).Then(pose)
	}
	p.canvas.DrawSprite(sprite, pose, tint, stickerGamut())
}

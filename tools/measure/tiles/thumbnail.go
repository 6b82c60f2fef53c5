package tiles

import (
	"image"
	"image/color"

	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/raster"
)

const (
	thumbSide = 12
	channels  = 4 // coverage, lightness and two of colour
)

// thumbnail is an object, cut from its ground and stretched to a small square.
type thumbnail [thumbSide * thumbSide * channels]int16

type template struct {
	thumbnail
	object int
}

func poseAll(bank *picturebank.Bank) ([]template, error) {
	const side, fill = 64, 54
	gamut, err := raster.NewGamut(raster.HSV(0, 0, 93))
	if err != nil {
		return nil, err
	}
	canvases, err := raster.NewPool(side, side, 1)
	if err != nil {
		return nil, err
	}
	var templates []template
	for i, object := range bank.Objects {
		for _, picture := range object.Pictures {
			for _, mirror := range []raster.Fixed{raster.One, -raster.One} {
				for angle := -24; angle <= 24; angle += 12 {
					pose := raster.Scale(mirror, raster.One).Then(raster.Rotate(raster.Int(angle)))
					size := picture().Bounds(pose).Size()
					scale := raster.Int(fill).Div(max(size.X, size.Y))
					pose = pose.Then(raster.Scale(scale, scale))
					canvas := canvases.Get(gamut.Palette())
					canvas.DrawSprite(picture(), pose.Then(raster.Translate(canvas.Bounds().Center().Sub(picture().Bounds(pose).Center()))), raster.Tint{}, gamut)
					templates = append(templates, template{describe(canvas.Image(), image.Rect(0, 0, side, side)), i})
					canvas.Release()
				}
			}
		}
	}
	return templates, nil
}

// tile is the pixels of one cell.
type tile struct {
	size   image.Point
	pixels []color.RGBA
}

func describe(picture image.Image, box image.Rectangle) thumbnail {
	t := tile{box.Size(), make([]color.RGBA, 0, box.Dx()*box.Dy())}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			t.pixels = append(t.pixels, color.RGBAModel.Convert(picture.At(x, y)).(color.RGBA))
		}
	}
	return t.shrink(t.ground())
}

// ground floods in from the edges over pale pixels, which leaves the object and
// whatever its rim encloses.
func (t tile) ground() []bool {
	ground, width := make([]bool, len(t.pixels)), t.size.X
	var queue []int
	for i := range ground {
		dx, dy := min(i%width, width-1-i%width), min(i/width, t.size.Y-1-i/width)
		if dx == 0 || dy == 0 || dx+dy < width/12 { // the frame shows in the round corners
			ground[i], queue = true, append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range [...]int{queue[0] - 1, queue[0] + 1, queue[0] - width, queue[0] + width} {
			if next >= 0 && next < len(ground) && !ground[next] && isPale(t.pixels[next]) {
				ground[next], queue = true, append(queue, next)
			}
		}
	}
	return ground
}

func isPale(c color.RGBA) bool { return max(c.R, c.G, c.B) > 215 && min(c.R, c.G, c.B) > 120 }

func (t tile) shrink(ground []bool) (thumb thumbnail) {
	var box image.Rectangle
	for i, isGround := range ground {
		if x, y := i%t.size.X, i/t.size.X; !isGround {
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	var sums [len(thumb)]int
	var counts [thumbSide * thumbSide]int
	for y := box.Min.Y; y < box.Max.Y; y++ {
		for x := box.Min.X; x < box.Max.X; x++ {
			bin := (y-box.Min.Y)*thumbSide/box.Dy()*thumbSide + (x-box.Min.X)*thumbSide/box.Dx()
			counts[bin]++
			if c := t.pixels[y*t.size.X+x]; !ground[y*t.size.X+x] {
				r, g, b := int(c.R), int(c.G), int(c.B)
				// Colour counts for half, since tiles are tinted.
				for channel, value := range [channels]int{160, (r+2*g+b)/4 - 128, (r - g) / 2, (r + g - 2*b) / 4} {
					sums[bin*channels+channel] += value
				}
			}
		}
	}
	for i, sum := range sums {
		thumb[i] = int16(sum / max(counts[i/channels], 1))
	}
	return thumb
}

// distance returns the sum of squared differences, or limit if that is less.
func (a *thumbnail) distance(b *thumbnail, limit int) (sum int) {
	for i := range a {
		difference := int(a[i] - b[i])
		if sum += difference * difference; sum >= limit {
			return limit
		}
	}
	return sum
}

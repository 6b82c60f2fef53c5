package pointing

import (
	"image"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// histogram counts pixels by four levels each of red, green and blue.
type histogram [64]int

// MatchColors solves click at its default size: it takes each object of the row,
// and picks the place whose surroundings have most of that object's colours.
func MatchColors(picture *image.Paletted, prompt challenge.Prompt) string {
	const pitch, radius, step = 68, 23, 4
	// The landscape has the palette's last entries, which makes it easy to leave out.
	const firstOfLandscape = 176
	var bins [256]int
	for entry := range picture.Palette {
		r, g, b, _ := picture.Palette[entry].RGBA()
		bins[entry] = int(r>>14<<4 | g>>14<<2 | b>>14)
	}
	known := map[image.Point]*histogram{}
	around := func(middle image.Point) *histogram {
		if known[middle] == nil {
			h := new(histogram)
			for i := range 4 * radius * radius {
				dx, dy := i%(2*radius)-radius, i/(2*radius)-radius
				if entry := picture.ColorIndexAt(middle.X+dx, middle.Y+dy); dx*dx+dy*dy <= radius*radius && entry > 0 && entry < firstOfLandscape {
					h[bins[entry]]++
				}
			}
			known[middle] = h
		}
		return known[middle]
	}
	area, count := prompt.Points.Area, prompt.Points.Count
	places := make([]image.Point, count)
	for i := range places {
		wanted := around(image.Pt(prompt.Width/2+pitch*(2*i+1-count)/2, area.Y/2))
		inner := challenge.Box{X: radius, Y: area.Y + radius, Width: area.Width - 2*radius, Height: area.Height - 2*radius}
		places[i] = bestIn(inner, step, func(p image.Point) int {
			shared, all := 0, 1
			for bin, n := range around(p) {
				m := wanted[bin] * 13 / 10 // objects are that much larger than in the row
				shared, all = shared+min(n, m), all+max(n, m)
			}
			return 1000 * shared / all
		})
	}
	return puzzle.Numbers(puzzle.Coordinates(places...)...)
}

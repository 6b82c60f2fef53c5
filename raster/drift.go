package raster

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
)

// MaxDriftFrames is the longest loop of a [Drift].
const MaxDriftFrames = 64

// Drift shows a figure by motion alone. Two layers of noise slide along the
// columns of one grid, a cell a frame: one up and one down. One is seen inside
// the figure, and the other around it.
//
// In any one frame, each cell is a fair coin of its own. Over the loop, each has
// either colour for just half of the time. So neither tells anything of the figure.
//
// A column of a layer is cut, from a random height, into stretches of Frames/2 cells.
// Through each runs a belt of as many random cells followed by their opposites, which
// comes round once in the loop. Noise that simply wrapped round would repeat down a
// column, or add up to a set number there, and one frame would show where the figure
// breaks the pattern. The cost is that one speck in Frames/2 ends its way in each
// frame.
type Drift struct {
	// Cell is the side of a cell in pixels.
	Cell int
	// Frames is the length of the loop: an even number from 4 to [MaxDriftFrames].
	// A speck travels for half as many cells before new noise takes its place.
	Frames int
	// Delay is how long a frame shows, in hundredths of a second. Browsers slow
	// down a loop whose delay is under 2, so that is the least.
	Delay int
	// Colors are the two colours of the noise. Alpha is ignored.
	Colors [2]color.RGBA
}

// reel is the memory that one loop takes to make.
type reel struct {
	gifEncoder
	histories []uint64 // for each cell, its colour in frame t at bit t
	frame     []uint8
}

var reels = sync.Pool{New: func() any { return new(reel) }}

// EncodeGIF writes a GIF that loops for ever, in one call to w. Each pixel of the
// canvas becomes a cell, and the figure is all that is not its background.
func (d Drift) EncodeGIF(w io.Writer, figure *Canvas, rng *rand.Rand) error {
	const longestDelay = 1<<16 - 1
	switch {
	case d.Cell < 1 || d.Cell > maxSide/max(figure.width, figure.height):
		return fmt.Errorf("raster: %dx%d cells of %d pixels have a side outside 1 to %d pixels", figure.width, figure.height, d.Cell, maxSide)
	case d.Frames < 4 || d.Frames > MaxDriftFrames || d.Frames%2 != 0:
		return fmt.Errorf("raster: %d frames is not an even number from 4 to %d", d.Frames, MaxDriftFrames)
	case d.Delay < 2 || d.Delay > longestDelay:
		return fmt.Errorf("raster: a delay of %d is outside 2 to %d", d.Delay, longestDelay)
	}
	r := reels.Get().(*reel)
	defer reels.Put(r)
	size := image.Pt(figure.width, figure.height).Mul(d.Cell)
	r.histories = slices.Grow(r.histories[:0], len(figure.pix))[:len(figure.pix)]
	r.frame = slices.Grow(r.frame[:0], size.X*size.Y)[:size.X*size.Y]

	figureFalls := rng.IntN(2) == 0
	d.layNoise(r.histories, figure, true, figureFalls, rng)
	d.layNoise(r.histories, figure, false, !figureFalls, rng)
	r.begin(size, d.Colors, d.Delay)
	for t := range d.Frames {
		r.expose(t, figure.width, d.Cell)
		r.addFrame(r.frame)
	}
	_, err := w.Write(r.end())
	return err
}

// layNoise gives one layer to the cells inside the figure, or to those outside.
// Its random draws do not depend on the figure.
//
// Noise that simply wrapped round would give the figure away in one frame: by
// repeating down a column if the loop is short, and by the column's sum if it is
// balanced. So a column is cut, from a random height, into stretches of half a
// loop. Through each runs a belt of random cells followed by their opposites.
func (d Drift) layNoise(histories []uint64, figure *Canvas, inside, falls bool, rng *rand.Rand) {
	stretch := d.Frames / 2
	half := uint64(1)<<stretch - 1
	for x := range figure.width {
		for top := -rng.IntN(stretch); top < figure.height; top += stretch {
			belt := rng.Uint64() & half
			belt |= (belt ^ half) << stretch
			for y := max(top, 0); y < min(top+stretch, figure.height); y++ {
				lead := y - top // how many frames before the stretch's last cell this one sees a speck
				if falls {
					lead = stretch - 1 - lead
				}
				if at := y*figure.width + x; (figure.pix[at] != 0) == inside {
					histories[at] = belt>>lead | belt<<(d.Frames-lead)
				}
			}
		}
	}
}

// expose sets the frame to the pixels at time t.
func (r *reel) expose(t, columns, cell int) {
	width, rest := columns*cell, r.frame
	for row := range slices.Chunk(r.histories, columns) {
		for offset := range cell {
			for x, history := range row {
				rest[x*cell+offset] = uint8(history>>(t%MaxDriftFrames)) & 1
			}
		}
		for range cell - 1 {
			copy(rest[width:], rest[:width])
			rest = rest[width:]
		}
		rest = rest[width:]
	}
}

// Package frames is the obvious program against the motion kind: it compares
// frames of the loop to see which way each speck went. It knows the size of a
// cell, and otherwise uses only what a client is sent.
package frames

import (
	"bytes"
	"image"
	"image/gif"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

// Of returns the frames of a puzzle's loop, with one pixel for each cell.
func Of(puzzle challenge.Puzzle, cell int) ([]*image.Paletted, error) {
	var file bytes.Buffer
	if err := puzzle.Render(&file); err != nil {
		return nil, err
	}
	loop, err := gif.DecodeAll(&file)
	if err != nil {
		return nil, err
	}
	for t, frame := range loop.Image {
		small := image.NewPaletted(image.Rectangle{Max: frame.Rect.Size().Div(cell)}, frame.Palette)
		for i := range small.Pix {
			small.Pix[i] = frame.ColorIndexAt(i%small.Stride*cell, i/small.Stride*cell)
		}
		loop.Image[t] = small
	}
	return loop.Image, nil
}

// Figure takes two or more frames in a row, and returns 255 where the noise
// moves against that of the picture's rim and 0 elsewhere.
func Figure(frames ...*image.Paletted) *image.Alpha {
	votes := fallingVotes(frames)
	// One pair of frames leaves half of the cells undecided, so neighbours must help.
	blurs := 1
	if len(frames) == 2 {
		blurs = 3
	}
	smooth := votes
	for range blurs {
		smooth = raster.Soften(smooth)
	}
	rim, size := 0, votes.Rect.Size()
	for x := range size.X {
		rim += int(votes.AlphaAt(x, 1).A) + int(votes.AlphaAt(x, size.Y-2).A) - 2*undecided
	}
	figure := image.NewAlpha(votes.Rect)
	for y := blurs; y < size.Y-blurs; y++ { // nearer the edge, the blur takes in cells that are not there
		for x := blurs; x < size.X-blurs; x++ {
			if (smooth.AlphaAt(x, y).A > undecided) != (rim > 0) {
				figure.Pix[figure.PixOffset(x, y)] = 255
			}
		}
	}
	return figure
}

const undecided = 127

// fallingVotes is above undecided where cells more often take the colour of the
// one above them than of the one below.
func fallingVotes(frames []*image.Paletted) *image.Alpha {
	votes := image.NewAlpha(frames[0].Rect)
	row := votes.Stride
	for i := range votes.Pix {
		sum := 0
		for t := 1; t < len(frames) && i >= row && i+row < len(votes.Pix); t++ {
			before, now := frames[t-1].Pix, frames[t].Pix[i]
			sum += int(now^before[i+row]) - int(now^before[i-row])
		}
		votes.Pix[i] = uint8(undecided + undecided*sum/(len(frames)-1))
	}
	return votes
}

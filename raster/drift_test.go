package raster

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Long frames fill LZW's dictionary, and short ones of every length end on each change of a code's width.
func TestGIFDecodesToItsFrames(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sizes := []image.Point{{700, 300}}
	for width := range 600 {
		sizes = append(sizes, image.Pt(width+1, 1))
	}
	var e gifEncoder
	for _, size := range sizes {
		flat, noisy := make([]uint8, size.X*size.Y), make([]uint8, size.X*size.Y)
		for i := range noisy {
			noisy[i] = uint8(rng.IntN(2))
		}
		e.begin(size, [2]color.RGBA{{1, 2, 3, 255}, {4, 5, 6, 255}}, 300)
		e.addFrame(noisy)
		e.addFrame(flat)
		loop, err := gif.DecodeAll(bytes.NewReader(e.end()))
		require.NoError(t, err, size)
		require.True(t, bytes.Equal(noisy, loop.Image[0].Pix) && bytes.Equal(flat, loop.Image[1].Pix), size)
		require.Equal(t, []int{300, 300}, loop.Delay)
		require.Equal(t, color.Palette{color.RGBA{1, 2, 3, 255}, color.RGBA{4, 5, 6, 255}}, loop.Image[1].Palette)
	}
}

func TestDriftMovesTheFigureAgainstItsGround(t *testing.T) {
	const side, cell = 40, 3
	palette, err := NewPalette(color.RGBA{}, []color.RGBA{{}}, nil)
	require.NoError(t, err)
	figure, err := NewCanvas(2, side, 1, palette)
	require.NoError(t, err)
	figure.Fill(Rect{Max: Pt(1, side)}, palette.Tone(0))
	for _, frames := range []int{16, MaxDriftFrames} {
		var file bytes.Buffer
		require.NoError(t, Drift{Cell: cell, Frames: frames, Delay: 2}.EncodeGIF(&file, figure, rand.New(rand.NewPCG(3, 4))))
		loop, err := gif.DecodeAll(&file)
		require.NoError(t, err)
		require.Len(t, loop.Image, frames)
		// follows is the share of a column's pixels that are found a step lower in the next frame.
		follows := func(x, step int) (share float64) {
			for at, frame := range loop.Image {
				for y := cell; y < (side-1)*cell; y++ {
					if frame.ColorIndexAt(x, y) == loop.Image[(at+1)%frames].ColorIndexAt(x, y+step) {
						share++
					}
				}
			}
			return share / float64(frames*(side-2)*cell)
		}
		down := min(follows(cell-1, cell), follows(cell, -cell))
		up := min(follows(cell-1, -cell), follows(cell, cell))
		assert.Greater(t, max(down, up), 0.85)
		assert.Less(t, min(down, up), 0.7)
	}
}

func TestDriftRefusesWhatAGIFCannotShow(t *testing.T) {
	figure, err := NewCanvas(8, 8, 1, nil)
	require.NoError(t, err)
	for want, d := range map[string]Drift{
		"cells of 0 pixels":    {Frames: 4, Delay: 2},
		"cells of 2000 pixels": {Cell: 2000, Frames: 4, Delay: 2},
		"5 frames":             {Cell: 1, Frames: 5, Delay: 2},
		"66 frames":            {Cell: 1, Frames: 66, Delay: 2},
		"delay of 1":           {Cell: 1, Frames: 4, Delay: 1},
	} {
		assert.ErrorContains(t, d.EncodeGIF(io.Discard, figure, rand.New(rand.NewPCG(1, 2))), want)
	}
}

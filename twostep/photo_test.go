package twostep

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"math/rand/v2"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// photoBank holds nine JPEG pictures, under names in the case that cameras give.
func photoBank(t *testing.T, paint func(n int) image.Image) fstest.MapFS {
	fsys, manifest := fstest.MapFS{}, "version 1\n"
	for n := range 9 {
		var file bytes.Buffer
		require.NoError(t, jpeg.Encode(&file, paint(n), nil))
		fsys[fmt.Sprintf("P%d.JFIF", n)] = &fstest.MapFile{Data: file.Bytes()}
		manifest += fmt.Sprintf("[object p%d]\nen = photo %[1]d\n", n)
	}
	fsys["Bank.TXT"] = &fstest.MapFile{Data: []byte(manifest)}
	return fsys
}

// darkPercent is the share of a tile that is darker than any ground or clutter.
func darkPercent(tile *image.Paletted) int {
	dark := 0
	for _, row := range rows(tile) {
		for _, entry := range row {
			if color.GrayModel.Convert(tile.Palette[entry]).(color.Gray).Y < 128 {
				dark++
			}
		}
	}
	return 100 * dark / (tile.Rect.Dx() * tile.Rect.Dy())
}

func TestPhotographsFillTheirTiles(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	bank := photoBank(t, func(n int) image.Image {
		photo := image.NewGray(image.Rectangle{Max: []image.Point{{160, 120}, {90, 160}, {300, 100}}[n%3]})
		for i := range photo.Pix {
			photo.Pix[i] = uint8(i%photo.Stride*60/photo.Stride + rng.IntN(30))
		}
		return photo
	})
	for _, o := range []Options{{}, {Tilt: 45, Scale: 2}, {Width: 400}} {
		o.Pictures = bank
		g := mustNew(t, &o)
		for i := range 5 {
			m := nth(g, i).Image().(*image.Paletted)
			for _, cell := range g.layout.cells {
				require.GreaterOrEqual(t, darkPercent(part(m, cell.Box, g.options.Scale)), 97)
			}
			requireInkInsideBoxes(t, nth(g, i))
		}
	}
}

func TestASubjectOnAPlainGroundIsEnlargedAndKeptWhole(t *testing.T) {
	g := mustNew(t, &Options{Pictures: photoBank(t, func(n int) image.Image {
		photo := image.NewGray(image.Rect(0, 0, 400, 200))
		draw.Draw(photo, photo.Rect, image.White, image.Point{}, draw.Src)
		draw.Draw(photo, image.Rect(10, 20, 90, 70+3*n), image.Black, image.Point{}, draw.Src)
		return photo
	})})
	for i := range 5 {
		m := nth(g, i).Image().(*image.Paletted)
		for _, cell := range g.layout.cells {
			tile := part(m, cell.Box, 1)
			assert.Greater(t, darkPercent(tile), 30)
			draw.Draw(tile, tile.Rect.Inset(1), image.White, image.Point{}, draw.Src)
			assert.Zero(t, darkPercent(tile), "the subject reaches the edge")
		}
	}
}

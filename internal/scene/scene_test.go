package scene

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
)

func photoOf(t *testing.T, width, height int, fill color.Color) fstest.MapFS {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	draw.Draw(picture, picture.Rect, image.NewUniform(fill), image.Point{}, draw.Src)
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, picture))
	return fstest.MapFS{"own.png": {Data: file.Bytes()}}
}

func TestAPhotographThatCannotServeIsNamed(t *testing.T) {
	for want, files := range map[string]fstest.MapFS{
		`"own.png": of its 40x300 pixels, 40x300 can be used`:   photoOf(t, 40, 300, color.Black),
		`"own.png": of its 100x100 pixels, 0x0 can be used`:     photoOf(t, 100, 100, color.Transparent),
		`"own.png": of its 8000x80 pixels, 2048x20 can be used`: photoOf(t, 8000, 80, color.Black),
		`"own.jpg": not a PNG`:                                  {"own.jpg": {Data: []byte("text")}},
		"found no":                                              {"notes.txt": {}},
	} {
		_, err := NewStudio(320, 200, files)
		assert.ErrorContains(t, err, want)
	}
}

func TestAGroundFillsItsViewAndNeverRepeats(t *testing.T) {
	view := challenge.Box{Y: 20, Width: 320, Height: 180}
	landscapes := testkit.Must(NewStudio(320, 200, nil))(t)
	photos := testkit.Must(NewStudio(320, 200, photoOf(t, 64, 900, color.RGBA{200, 30, 30, 255})))(t)
	seen := map[string]bool{}
	for i := range 200 {
		landscape := landscapes.WithLook(challenge.Look{Scale: 1}).Begin(testkit.Seed(i), view).Image()
		require.NotContains(t, string(landscape.Pix[view.Y*landscape.Stride:]), "\x00", "paper shows")
		seen[string(landscape.Pix)] = true

		c := photos.WithLook(challenge.Look{Scale: 1}).Begin(testkit.Seed(i), view).Image().At(319, 199).(color.RGBA)
		require.Greater(t, int(c.R), int(max(c.G, c.B))+60, "the photograph is red")
	}
	assert.Len(t, seen, 200)
}

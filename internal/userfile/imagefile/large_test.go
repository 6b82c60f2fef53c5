//go:build !race

// Fifty megapixels take a minute under the race detector.

package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPhonePhotoIsReadReduced(t *testing.T) {
	photo := image.NewGray(image.Rect(0, 0, 8160, 6144))
	copy(photo.Pix, bytes.Repeat([]byte{255}, 64*photo.Stride))
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, photo, nil))
	exif := append([]byte(exifPrefix), exifOf(6)...)
	got, err := read(slices.Insert(file.Bytes(), 2, append([]byte{0xff, 0xe1, 0, byte(len(exif) + 2)}, exif...)...))
	require.NoError(t, err)
	require.Equal(t, image.Pt(3072, 4080), got.Rect.Size())
	assertNear(t, color.NRGBA{255, 255, 255, 255}, got.NRGBAAt(3060, 2000), "the top is now the right")
	assertNear(t, color.NRGBA{0, 0, 0, 255}, got.NRGBAAt(3000, 2000), "the rest")
}

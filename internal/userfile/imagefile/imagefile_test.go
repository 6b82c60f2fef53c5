package imagefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/tiff"
)

func ExampleRead() {
	picture, err := Read(os.DirFS("testdata"), "lossless.webp")
	if err != nil {
		panic(err)
	}
	fmt.Println(picture.Bounds())
	// Output: (0,0)-(16,16)
}

func read(data []byte) (*image.NRGBA, error) {
	return Read(fstest.MapFS{"a.png": {Data: data}}, "a.png")
}

func assertNear(t *testing.T, want, got color.NRGBA, what any) {
	t.Helper()
	assert.InDeltaSlice(t, []uint8{want.R, want.G, want.B, want.A}, []uint8{got.R, got.G, got.B, got.A}, 8, what)
}

// The fixtures are black at the top left, red at the top right, and white or clear below.
func TestWebPAndCMYKKeepTheirColours(t *testing.T) {
	for name, alpha := range map[string]uint8{"lossy.webp": 255, "cmyk.jpg": 255, "lossy-alpha.webp": 0, "lossless.webp": 0} {
		picture, err := Read(os.DirFS("testdata"), name)
		require.NoError(t, err)
		assertNear(t, color.NRGBA{0, 0, 0, 255}, picture.NRGBAAt(2, 2), name)
		assertNear(t, color.NRGBA{255, 0, 0, 255}, picture.NRGBAAt(13, 2), name)
		assertNear(t, color.NRGBA{alpha, alpha, alpha, alpha}, color.NRGBAModel.Convert(color.RGBAModel.Convert(picture.At(8, 14))).(color.NRGBA), name)
	}
}

func TestEveryPNGColourModel(t *testing.T) {
	box, grey, glass := image.Rect(0, 0, 3, 2), color.NRGBA{90, 90, 90, 255}, color.NRGBA{200, 100, 0, 128}
	for _, c := range []struct {
		picture draw.Image
		want    color.NRGBA
	}{
		{image.NewGray(box), grey}, {image.NewGray16(box), grey}, {image.NewRGBA(box), grey},
		{image.NewNRGBA(box), glass}, {image.NewNRGBA64(box), glass}, {image.NewPaletted(box, color.Palette{grey, glass}), glass},
	} {
		draw.Draw(c.picture, box, image.NewUniform(c.want), image.Point{}, draw.Src)
		var file bytes.Buffer
		require.NoError(t, png.Encode(&file, c.picture))
		got, err := read(file.Bytes())
		require.NoError(t, err)
		assertNear(t, c.want, got.NRGBAAt(2, 1), fmt.Sprintf("%T", c.picture))
	}
}

func TestGIFFrameKeepsItsPlace(t *testing.T) {
	frame := image.NewPaletted(image.Rect(4, 4, 6, 6), color.Palette{color.White})
	var file bytes.Buffer
	require.NoError(t, gif.EncodeAll(&file, &gif.GIF{Image: []*image.Paletted{frame}, Delay: []int{0}, Config: image.Config{Width: 8, Height: 7}}))
	got, err := read(file.Bytes())
	require.NoError(t, err)
	assert.Equal(t, image.Rect(0, 0, 8, 7), got.Rect)
	assert.Equal(t, color.NRGBA{255, 255, 255, 255}, got.NRGBAAt(5, 5))
	assert.Zero(t, got.NRGBAAt(0, 0))
}

// markedJPEG is 32x16 and black, but for a white square in its first corner.
func markedJPEG(t testing.TB, order binary.AppendByteOrder, mark string, orientation uint16) []byte {
	picture := image.NewGray(image.Rect(0, 0, 32, 16))
	draw.Draw(picture, image.Rect(0, 0, 8, 8), image.White, image.Point{}, draw.Src)
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, picture, nil))
	exif := order.AppendUint32(order.AppendUint16([]byte("Exif\x00\x00"+mark), 42), 8)
	exif = append(order.AppendUint16(exif, 2), make([]byte, 12)...)
	exif = order.AppendUint32(order.AppendUint16(order.AppendUint16(exif, 0x112), 3), 1)
	exif = append(order.AppendUint16(exif, orientation), 0, 0)
	return slices.Concat([]byte("\xff\xd8\xff\xfe\x00\x03x\xff\xff\xe1"), []byte{0, byte(len(exif) + 2)}, exif, file.Bytes()[2:])
}

func TestJPEGIsTurnedUpright(t *testing.T) {
	corners := []image.Point{{0, 0}, {0, 0}, {31, 0}, {31, 15}, {0, 15}, {0, 0}, {15, 0}, {15, 31}, {0, 31}, {0, 0}}
	for mark, order := range map[string]binary.AppendByteOrder{"II": binary.LittleEndian, "MM": binary.BigEndian} {
		for orientation, corner := range corners {
			got, err := read(markedJPEG(t, order, mark, uint16(orientation)))
			require.NoError(t, err)
			assert.Equal(t, 5 <= orientation && orientation <= 8, got.Rect.Dy() == 32, orientation)
			assertNear(t, color.NRGBA{255, 255, 255, 255}, got.NRGBAAt(corner.X, corner.Y), orientation)
		}
	}
}

func TestErrorsNameTheFileAndTheCause(t *testing.T) {
	animated, err := os.ReadFile("testdata/animated.webp")
	require.NoError(t, err)
	whole := markedJPEG(t, binary.BigEndian, "MM", 1)
	for cause, data := range map[string]string{
		"the file is empty":                               "",
		"not a PNG, JPEG, GIF":                            "some text",
		"it is an SVG drawing":                            "<svg/>",
		"damaged or unsupported PNG":                      "\x89PNG\r\n\x1a\n",
		"damaged or unsupported JPEG":                     string(whole[:len(whole)-12]),
		"animated WebP":                                   string(animated),
		"has no pixels":                                   "GIF89a\x00\x00\x00\x00\x00\x00\x00",
		"65535x65535 is over the limit of 210 megapixels": "GIF89a\xff\xff\xff\xff\x00\x00\x00",
	} {
		_, err := read([]byte(data))
		assert.ErrorContains(t, err, cause)
		assert.ErrorContains(t, err, `"a.png"`)
	}
	_, err = Read(fstest.MapFS{}, "gone.png")
	assert.ErrorContains(t, err, "gone.png")
}

func FuzzOrientation(f *testing.F) {
	f.Add(markedJPEG(f, binary.BigEndian, "MM", 6)[:60])
	f.Add(markedJPEG(f, binary.LittleEndian, "II", 3)[:60])
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, exif := range [][]byte{jpegEXIF(data), pngEXIF(data), webpEXIF(data), data} {
			got := orientation(exif)
			require.True(t, 1 <= got && got <= 8, got)
		}
		require.Positive(t, jpegBits(data))
		require.False(t, hasPages(data) && len(data) < 8)
	})
}

// exifOf returns a directory with nothing but an orientation.
func exifOf(orientation byte) []byte {
	return []byte{'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0}
}

func TestEXIFCountsInEveryFormat(t *testing.T) {
	turned, err := Read(os.DirFS("testdata"), "exif6.png")
	require.NoError(t, err)
	assert.Equal(t, image.Pt(80, 40), turned.Rect.Size())

	lossless, err := os.ReadFile("testdata/lossless.webp")
	require.NoError(t, err)
	stored, err := read(lossless)
	require.NoError(t, err)
	var plainPNG, plainTIFF bytes.Buffer
	require.NoError(t, png.Encode(&plainPNG, stored))
	require.NoError(t, tiff.Encode(&plainTIFF, stored, nil))
	inPNG := func(at int, exif []byte) []byte {
		chunk := append([]byte("eXIf"), exif...)
		chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk))
		return slices.Insert(bytes.Clone(plainPNG.Bytes()), at, append([]byte{0, 0, 0, byte(len(exif))}, chunk...)...)
	}
	inWebP := func(exif []byte) []byte {
		body := slices.Concat([]byte("WEBPVP8X\x0a\x00\x00\x00\x08\x00\x00\x00\x0f\x00\x00\x0f\x00\x00"), lossless[12:], []byte{'E', 'X', 'I', 'F', byte(len(exif)), 0, 0, 0}, exif)
		return append(binary.LittleEndian.AppendUint32([]byte("RIFF"), uint32(len(body))), body...)
	}
	for orientation := byte(2); orientation <= 8; orientation++ {
		exif := exifOf(orientation)
		// The orientation takes the place of the tag that follows the strips' offsets in order.
		inTIFF := bytes.Clone(plainTIFF.Bytes())
		at := bytes.LastIndex(inTIFF, []byte("\x15\x01\x03\x00\x01\x00\x00\x00"))
		inTIFF[at], inTIFF[at+8] = 0x12, orientation
		for name, file := range map[string][]byte{
			"PNG": inPNG(33, exif), "PNG, after the pixels": inPNG(plainPNG.Len()-12, exif), "TIFF": inTIFF,
			"WebP": inWebP(exif), "WebP, with JPEG's prefix": inWebP(append([]byte(exifPrefix), exif...)),
		} {
			got, err := read(file)
			require.NoError(t, err, name)
			assert.Equal(t, upright(stored, int(orientation)).Pix, got.Pix, "%s, %d", name, orientation)
		}
	}
}

func TestTIFFOfSeveralPagesIsNamed(t *testing.T) {
	pages := slices.Concat(exifOf(1), exifOf(1)[8:])
	pages[25] = 26 // the offset of the second directory
	_, err := read(pages)
	assert.EqualError(t, err, `"a.png": it is a TIFF of several pages, which is not read here; save each page as PNG or JPEG`)
}

func TestTheLimitFollowsTheMemoryToDecode(t *testing.T) {
	const frame = "\x00\x11\x08\x2f\xd0\x3f\xc0\x03\x01\x22\x00\x02\x11\x01\x03\x11\x01" // 16320x12240, 4:2:0
	largest := image.Config{Width: 16320, Height: 12240}
	assert.NoError(t, checkSize(format{name: "JPEG"}, []byte("\xff\xd8\xff\xc0"+frame), largest))
	assert.ErrorContains(t, checkSize(format{name: "JPEG"}, []byte("\xff\xd8\xff\xc2"+frame), largest), "over the limit of 143 megapixels")
}

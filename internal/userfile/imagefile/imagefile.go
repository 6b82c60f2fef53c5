// Package imagefile reads the pictures that users supply: PNG, JPEG, GIF and
// WebP, told apart by their content. Every error names its file.
package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"io/fs"

	"golang.org/x/image/webp"

	"github.com/captcha/captcha/internal/userfile"
)

const (
	maxMegapixels = 50
	maxFileMiB    = 256 // holds 50 megapixels of uncompressed RGBA
)

// Extensions lists the file name endings of the formats that [Read] knows.
func Extensions() []string { return []string{".png", ".jpg", ".jpeg", ".gif", ".webp"} }

// Read decodes a picture, upright and with its top left corner at 0,0. Of a GIF
// it takes the first frame. A picture over 50 megapixels is refused by its header.
func Read(fsys fs.FS, name string) (*image.NRGBA, error) {
	data, err := userfile.Read(fsys, name, maxFileMiB)
	if err != nil {
		return nil, err
	}
	picture, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	return picture, nil
}

type format struct {
	name   string
	header func(io.Reader) (image.Config, error)
	pixels func(io.Reader) (image.Image, error)
}

func sniff(data []byte) (format, error) {
	has := func(at int, magic string) bool { return len(data) >= at && bytes.HasPrefix(data[at:], []byte(magic)) }
	switch {
	case len(data) == 0:
		return format{}, errors.New("the file is empty")
	case has(0, "\x89PNG"):
		return format{"PNG", png.DecodeConfig, png.Decode}, nil
	case has(0, "\xff\xd8"):
		return format{"JPEG", jpeg.DecodeConfig, jpeg.Decode}, nil
	case has(0, "GIF8"):
		return format{"GIF", gif.DecodeConfig, gif.Decode}, nil
	case has(8, "WEBPVP8X") && len(data) > 20 && data[20]&2 != 0:
		return format{}, errors.New("an animated WebP cannot be read; save one frame")
	case has(0, "RIFF") && has(8, "WEBP"):
		return format{"WebP", webp.DecodeConfig, decodeWebP}, nil
	}
	return format{}, errors.New("not a PNG, JPEG, GIF or WebP picture")
}

func decode(data []byte) (*image.NRGBA, error) {
	f, err := sniff(data)
	if err != nil {
		return nil, err
	}
	header, err := f.header(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("damaged or unsupported %s: %w", f.name, err)
	}
	width, height := header.Width, header.Height
	if width < 1 || height < 1 {
		return nil, fmt.Errorf("the %s has no pixels", f.name)
	}
	if int64(width)*int64(height) > maxMegapixels*1_000_000 {
		return nil, fmt.Errorf("%dx%d is over the limit of %d megapixels", width, height, maxMegapixels)
	}
	decoded, err := f.pixels(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("damaged or unsupported %s: %w", f.name, err)
	}
	// A GIF's first frame can be smaller than the picture that its header describes.
	bounds := image.Rect(0, 0, width, height)
	picture, ok := decoded.(*image.NRGBA)
	if !ok || picture.Rect != bounds {
		picture = toNRGBA(decoded, bounds)
	}
	if f.name == "JPEG" {
		picture = upright(picture, orientation(data))
	}
	return picture, nil
}

func toNRGBA(src image.Image, bounds image.Rectangle) *image.NRGBA {
	dst := image.NewNRGBA(bounds)
	var target draw.Image = dst
	if o, ok := src.(interface{ Opaque() bool }); ok && o.Opaque() {
		// Without partial transparency the two layouts agree, and image/draw has fast paths for RGBA alone.
		target = (*image.RGBA)(dst)
	}
	draw.Draw(target, bounds, src, image.Point{}, draw.Src)
	return dst
}

// decodeWebP stretches a lossy picture's samples from the video range that VP8
// stores to the full range that package image assumes, or white would come out grey.
func decodeWebP(r io.Reader) (image.Image, error) {
	decoded, err := webp.Decode(r)
	var lossy *image.YCbCr
	switch m := decoded.(type) {
	case *image.YCbCr:
		lossy = m
	case *image.NYCbCrA:
		lossy = &m.YCbCr
	default:
		return decoded, err
	}
	stretch(lossy.Y, 16, 235)
	stretch(lossy.Cb, 16, 240)
	stretch(lossy.Cr, 16, 240)
	return decoded, err
}

func stretch(samples []uint8, low, high int) {
	for i, v := range samples {
		samples[i] = uint8(((min(max(int(v), low), high)-low)*255 + (high-low)/2) / (high - low))
	}
}

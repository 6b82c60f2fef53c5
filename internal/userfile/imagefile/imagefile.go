// Package imagefile reads the pictures that users supply: PNG, JPEG, GIF, WebP,
// TIFF and BMP, told apart by their content. Every error names its file.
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

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"github.com/captcha/captcha/internal/userfile"
)

const maxFileMiB = 256 // holds 50 megapixels of uncompressed RGBA

// Extensions lists the file name endings of the formats that [Read] knows. In a
// folder, [userfile.Survey] also finds their other endings, such as ".jfif".
func Extensions() []string { return []string{".png", ".jpg", ".gif", ".webp", ".tif", ".bmp"} }

// Read decodes a picture, upright and with its top left corner at 0,0. Of a GIF
// it takes the first frame. A picture over 50 megapixels comes back reduced, and
// one that is too large to decode is refused by its header.
func Read(fsys fs.FS, name string) (*image.NRGBA, error) {
	data, err := userfile.Read(fsys, name, maxFileMiB)
	if err == nil {
		err = userfile.CheckFormat(name, data, Extensions()...)
	}
	if err != nil {
		return nil, err
	}
	picture, err := decode(data)
	if unread, ok := errors.AsType[*userfile.UnreadError](err); ok {
		unread.File = name
		return nil, unread
	} else if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	return picture, nil
}

type format struct {
	name   string
	header func(io.Reader) (image.Config, error)
	pixels func(io.Reader) (image.Image, error)
	exif   func(file []byte) []byte
}

func sniff(data []byte) (format, error) {
	has := func(at int, magic string) bool { return len(data) >= at && bytes.HasPrefix(data[at:], []byte(magic)) }
	switch {
	case len(data) == 0:
		return format{}, errors.New("the file is empty")
	case has(0, "\x89PNG"):
		return format{"PNG", png.DecodeConfig, png.Decode, pngEXIF}, nil
	case has(0, "\xff\xd8"):
		return format{"JPEG", jpeg.DecodeConfig, jpeg.Decode, jpegEXIF}, nil
	case has(0, "GIF8"):
		return format{"GIF", gif.DecodeConfig, gif.Decode, noEXIF}, nil
	case has(8, "WEBPVP8X") && len(data) > 20 && data[20]&2 != 0:
		return format{}, errors.New("an animated WebP cannot be read; save one frame")
	case has(0, "RIFF") && has(8, "WEBP"):
		return format{"WebP", webp.DecodeConfig, decodeWebP, webpEXIF}, nil
	case hasPages(data):
		return format{}, &userfile.UnreadError{Format: "a TIFF of several pages", Advice: "save each page as PNG or JPEG"}
	case has(0, "II*\x00"), has(0, "MM\x00*"):
		return format{"TIFF", tiff.DecodeConfig, tiff.Decode, tiffEXIF}, nil
	case has(0, "BM"):
		return format{"BMP", bmp.DecodeConfig, bmp.Decode, noEXIF}, nil
	}
	return format{}, errors.New("not a PNG, JPEG, GIF, WebP, TIFF or BMP picture")
}

// explain words a decoder's error. TIFF and BMP come in more variants than are read.
func (f format) explain(err error) error {
	if _, variant := errors.AsType[tiff.UnsupportedError](err); variant || errors.Is(err, bmp.ErrUnsupported) {
		return &userfile.UnreadError{Format: fmt.Sprintf("a rare kind of %s (%v)", f.name, err), Advice: "save it as PNG or JPEG"}
	}
	return fmt.Errorf("damaged or unsupported %s: %w", f.name, err)
}

func decode(data []byte) (*image.NRGBA, error) {
	f, err := sniff(data)
	if err != nil {
		return nil, err
	}
	header, err := f.header(bytes.NewReader(data))
	if err != nil {
		return nil, f.explain(err)
	}
	width, height := header.Width, header.Height
	if width < 1 || height < 1 {
		return nil, fmt.Errorf("the %s has no pixels", f.name)
	}
	if err := checkSize(f, data, header); err != nil {
		return nil, err
	}
	decoded, err := f.pixels(bytes.NewReader(data))
	if err != nil {
		return nil, f.explain(err)
	}
	// A GIF's first frame can be smaller than the picture that its header describes.
	bounds := image.Rect(0, 0, width, height)
	picture, ok := decoded.(*image.NRGBA)
	if times := reduction(bounds.Max); times > 1 {
		picture = reduced(decoded, bounds.Max, times)
	} else if !ok || picture.Rect != bounds {
		picture = toNRGBA(decoded, bounds)
	}
	return upright(picture, orientation(f.exif(data))), nil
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

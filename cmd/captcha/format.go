package main

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"mime"
	"strings"
)

// jpegQuality keeps thin coloured lines from blurring into the characters.
const jpegQuality = 92

// mediaTypeOf returns the type that --format names, or "" if it is blank.
func mediaTypeOf(format string) (string, error) {
	switch name := strings.ToLower(format); name {
	case "":
		return "", nil
	case "png", "gif", "jpeg":
		return "image/" + name, nil
	case "jpg":
		return "image/jpeg", nil
	}
	return "", usagef("--format is %.20q and must be png, jpeg or gif", format)
}

func extension(mediaType string) string {
	switch base, _, _ := mime.ParseMediaType(mediaType); base {
	case "image/png":
		return ".png"
	case "image/jpeg":
		return ".jpg"
	case "image/gif":
		return ".gif"
	case "audio/wav":
		return ".wav"
	case "application/json":
		return ".json"
	default:
		return ".txt"
	}
}

// convert writes a PNG in media anew, as another type of picture.
func convert(media *bytes.Buffer, from, to string) error {
	if from != "image/png" {
		return usagef("--format is for still pictures, and this kind makes %s", from)
	}
	picture, err := png.Decode(media)
	if err != nil {
		return err
	}
	media.Reset()
	if to == "image/gif" {
		return gif.Encode(media, withHardEdges(picture), nil)
	}
	if opaque, ok := picture.(interface{ Opaque() bool }); ok && !opaque.Opaque() {
		return usagef("JPEG cannot hold a transparent picture; use png or gif")
	}
	return jpeg.Encode(media, picture, &jpeg.Options{Quality: jpegQuality})
}

// withHardEdges makes each pixel clear or opaque, since GIF has nothing between.
func withHardEdges(picture image.Image) image.Image {
	paletted, ok := picture.(*image.Paletted)
	if !ok {
		return picture
	}
	var entries [256]uint8
	firstClear := -1 // a GIF has only one such entry
	for i, entry := range paletted.Palette {
		c := color.NRGBAModel.Convert(entry).(color.NRGBA)
		if c.A >= 128 {
			c.A, entries[i] = 255, uint8(i)
		} else {
			if firstClear < 0 {
				firstClear = i
			}
			c, entries[i] = color.NRGBA{}, uint8(firstClear)
		}
		paletted.Palette[i] = c
	}
	for i, entry := range paletted.Pix {
		paletted.Pix[i] = entries[entry]
	}
	return paletted
}

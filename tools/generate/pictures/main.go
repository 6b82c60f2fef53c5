// Pictures rebuilds the built-in pictures of twostep: each object of a manifest
// in three emoji styles. It needs npm and rsvg-convert; librsvg 2.54.7 gives the
// committed bytes.
//
//	pictures MANIFEST OUT.zip
package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/raster"
	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

// An object is drawn about 54 px wide, or twice that at scale 2. Flat art needs few colours.
const side, colors = 96, 24

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: pictures MANIFEST OUT.zip")
	}
	if err := build(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func build(manifest, out string) error {
	text, err := os.ReadFile(manifest)
	if err != nil {
		return err
	}
	bank, err := picturebank.ParseManifest(string(text))
	if err != nil {
		return err
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for style, spec := range []string{"@iconify-json/noto@1.2.9", "@iconify-json/fluent-emoji-flat@1.2.6", "@iconify-json/twemoji@1.2.5"} {
		set, err := loadIcons(spec)
		if err != nil {
			return err
		}
		for _, object := range bank.Objects {
			picture, err := set.render(object.ID)
			if err != nil {
				return fmt.Errorf("%s in %s: %w", object.ID, spec, err)
			}
			entry, err := archive.CreateHeader(&zip.FileHeader{Name: fmt.Sprintf("%s/%d.png", object.ID, style+1), Method: zip.Store})
			if err != nil {
				return err
			}
			if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(entry, picture); err != nil {
				return err
			}
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return os.WriteFile(out, file.Bytes(), 0o644)
}

// iconSet is the part of Iconify's icons.json that matters here.
type iconSet struct {
	Width, Height json.Number
	Icons         map[string]struct {
		Body          string
		Width, Height json.Number
	}
}

func loadIcons(spec string) (*iconSet, error) {
	dir, err := fetch.Npm(spec)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(dir, "icons.json"))
	if err != nil {
		return nil, err
	}
	set := new(iconSet)
	return set, json.Unmarshal(data, set)
}

func (s *iconSet) render(name string) (image.Image, error) {
	icon, ok := s.Icons[name]
	if !ok {
		return nil, os.ErrNotExist
	}
	// Drawn large, so that it still fills the side once its margins are cut.
	command := exec.Command("rsvg-convert", "--width", fmt.Sprint(4*side), "--keep-aspect-ratio")
	command.Stdin = strings.NewReader(fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %s %s">%s</svg>`,
		cmp.Or(icon.Width, s.Width), cmp.Or(icon.Height, s.Height), icon.Body))
	command.Stderr = os.Stderr
	data, err := command.Output()
	if err != nil {
		return nil, err
	}
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	large := image.NewNRGBA(decoded.Bounds())
	draw.Draw(large, large.Rect, decoded, image.Point{}, draw.Src)
	small := raster.Shrink(large, side)
	// Three levels of alpha leave the palette to the colours; drawing smooths the edge again.
	for alpha := 3; alpha < len(small.Pix); alpha += 4 {
		small.Pix[alpha] = uint8(min((int(small.Pix[alpha])+64)/128*128, 255))
	}
	return raster.Quantize(small, colors), nil
}

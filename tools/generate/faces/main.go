// Command faces rebuilds the outlines that package faces embeds, into the file named by its argument.
package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

const (
	characters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+−×=?"
	// Every face is scaled to this height of capitals, in 1/1024 em, so that they mix.
	capHeight = 740

	dejaVu      = "github.com/go-fonts/dejavu@v0.3.2"
	latinModern = "github.com/go-fonts/latin-modern@v0.3.2"
	goFonts     = "golang.org/x/image@v0.48.0"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: faces FILE")
	}
	var out []byte
	for _, source := range []struct{ module, file string }{
		{dejaVu, "dejavusanscondensedbold/DejaVuSansCondensed-Bold.ttf"},
		{dejaVu, "dejavuserifcondensedbold/DejaVuSerifCondensed-Bold.ttf"},
		{dejaVu, "dejavusansmonobold/DejaVuSansMono-Bold.ttf"},
		{goFonts, "font/gofont/ttfs/Go-Bold.ttf"},
		{latinModern, "lmsans10bold/lmsans10-bold.otf"},
	} {
		face, err := encodeFace(source.module, source.file)
		if err != nil {
			log.Fatalf("%s: %v", source.file, err)
		}
		out = appendSized(out, face)
	}
	if err := os.WriteFile(os.Args[1], out, 0o644); err != nil {
		log.Fatal(err)
	}
}

func encodeFace(module, file string) ([]byte, error) {
	dir, err := fetch.GoModule(module)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		return nil, err
	}
	font, err := sfnt.Parse(data)
	if err != nil {
		return nil, err
	}
	capital, err := segmentsOf(font, 'H')
	if err != nil {
		return nil, err
	}
	var face []byte
	for _, char := range characters {
		segments, err := segmentsOf(font, char)
		if err != nil {
			return nil, err
		}
		face = appendSized(binary.AppendVarint(face, int64(char)), encodeSteps(segments, -capital.Bounds().Min.Y))
	}
	return face, nil
}

func segmentsOf(font *sfnt.Font, char rune) (sfnt.Segments, error) {
	index, err := font.GlyphIndex(nil, char)
	if err != nil || index == 0 {
		return nil, fmt.Errorf("no glyph for %q", char)
	}
	return font.LoadGlyph(nil, index, fixed.Int26_6(font.UnitsPerEm()), nil)
}

func encodeSteps(segments sfnt.Segments, ownCapHeight fixed.Int26_6) []byte {
	points := map[sfnt.SegmentOp]int{sfnt.SegmentOpLineTo: 1, sfnt.SegmentOpQuadTo: 2, sfnt.SegmentOpCubeTo: 3}
	var steps []byte
	var last fixed.Point26_6
	for _, segment := range segments {
		steps = binary.AppendVarint(steps, int64(points[segment.Op]))
		for _, p := range segment.Args[:max(1, points[segment.Op])] {
			p = fixed.Point26_6{X: p.X * capHeight / ownCapHeight, Y: p.Y * capHeight / ownCapHeight}
			steps = binary.AppendVarint(binary.AppendVarint(steps, int64(p.X-last.X)), int64(p.Y-last.Y))
			last = p
		}
	}
	return steps
}

func appendSized(dst, part []byte) []byte {
	return append(binary.AppendVarint(dst, int64(len(part))), part...)
}

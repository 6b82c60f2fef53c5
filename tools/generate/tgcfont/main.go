// Command tgcfont rebuilds tgc/font.txt from the X11 9x15 font in Debian's
// xfonts-base. Run it with "go generate ./tgc".
package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

const (
	source   = "xfonts-base=1:1.0.5+nmu1"
	fontPath = "usr/share/fonts/X11/misc/9x15-ISO8859-1.pcf.gz"
	perBlock = 10
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: tgcfont OUTPUT")
	}
	if err := rebuild(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func rebuild(output string) error {
	root, err := fetch.Debian(source)
	if err != nil {
		return err
	}
	packed, err := os.ReadFile(filepath.Join(root, fontPath))
	if err != nil {
		return err
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	font, err := io.ReadAll(unpacker)
	if err != nil {
		return err
	}
	text, err := draw(font)
	if err != nil {
		return fmt.Errorf("%s: %w", fontPath, err)
	}
	return os.WriteFile(output, []byte(text), 0o644)
}

// draw writes the letters and digits of Latin-1 in blocks: a line of names, and
// under it their bitmaps side by side.
func draw(font pcf) (string, error) {
	var characters []rune
	for r := range rune(256) {
		if unicode.IsUpper(r) || unicode.IsLower(r) || unicode.IsDigit(r) {
			characters = append(characters, r)
		}
	}
	var blocks []string
	for block := range slices.Chunk(characters, perBlock) {
		lines := make([]string, 1+glyphHeight)
		for _, r := range block {
			rows, err := font.glyph(r)
			if err != nil {
				return "", err
			}
			for y, row := range append([]string{string(r)}, rows...) {
				lines[y] += fmt.Sprintf("%-*s", glyphWidth+1, row)
			}
		}
		for y := range lines {
			lines[y] = strings.TrimSpace(lines[y]) + "\n"
		}
		blocks = append(blocks, strings.Join(lines, ""))
	}
	return strings.Join(blocks, "\n"), nil
}

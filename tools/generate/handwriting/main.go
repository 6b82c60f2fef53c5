// Command handwriting rebuilds the built-in corpus. It draws the lower case and
// digits of handwriting typefaces, and puts them through "captcha corpus
// build" as users' scans go.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/raster"
	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

const characters = "abcdefghijklmnopqrstuvwxyz0123456789"

func main() {
	out := flag.String("out", "builtin.corpus", "the file to write")
	sheet := flag.String("sheet", "", "also draw the clusters in this PNG file")
	flag.Parse()
	if err := run(*out, *sheet); err != nil {
		log.Fatal(err)
	}
}

func run(out, sheet string) error {
	scans, err := os.MkdirTemp("", "handwriting")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scans) }()
	overlay, err := withoutBuiltinCorpus(scans)
	if err != nil {
		return err
	}
	args := []string{"run", "-overlay", overlay, "github.com/captcha/captcha/cmd/captcha", "corpus", "build", "--out", out, "--sheet", sheet}
	for _, face := range typefaces() {
		files, err := scanFace(filepath.Join(scans, face.name), face)
		if err != nil {
			return fmt.Errorf("%s: %w", face.name, err)
		}
		args = append(args, files...)
	}
	build := exec.Command("go", args...)
	build.Stdout, build.Stderr = os.Stdout, os.Stderr
	return build.Run()
}

// withoutBuiltinCorpus writes an overlay that leaves the embedded corpus one dot.
// The builder checks labels against that corpus, and a rebuild must not depend on the last.
func withoutBuiltinCorpus(dir string) (overlay string, err error) {
	folder, err := exec.Command("go", "list", "-f", "{{.Dir}}", "github.com/captcha/captcha/internal/corpus").Output()
	if err != nil {
		return "", err
	}
	builtin, empty := filepath.Join(strings.TrimSpace(string(folder)), "builtin.corpus"), filepath.Join(dir, "empty.corpus")
	overlay = filepath.Join(dir, "overlay.json")
	text, err := json.Marshal(map[string]any{"Replace": map[string]string{builtin: empty}})
	return overlay, errors.Join(err, os.WriteFile(empty, corpus.Encode([]corpus.Sample{{Char: '.', Strokes: []corpus.Stroke{{{}}}}}), 0o644), os.WriteFile(overlay, text, 0o644))
}

// scanFace writes each clear character into a folder that is named by it.
func scanFace(scans string, f face) (files []string, err error) {
	dir, err := fetch.Npm("@fontsource/" + f.name + "@5.3.0")
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(filepath.Join(dir, "files", f.name+"-latin-400-normal.woff"))
	if err != nil {
		return nil, err
	}
	font, err := raster.ParseFont(data)
	if err != nil {
		return nil, err
	}
	for _, char := range characters {
		outline, err := font[0].Outline(char)
		if err != nil {
			return nil, err
		}
		if outline == nil || strings.ContainsRune(f.unclear, char) {
			continue
		}
		file := filepath.Join(scans, string(char), "scan.png")
		if err := writeScan(file, outline); err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// writeScan draws a glyph as a scanner would see it, with paper all round.
func writeScan(file string, outline *raster.Outline) error {
	const em, margin = 200 * raster.One, 40
	mask := outline.Mask(raster.Scale(em, em))
	scan := image.NewGray(mask.Rect.Inset(-margin))
	draw.Draw(scan, scan.Rect, image.White, image.Point{}, draw.Src)
	draw.DrawMask(scan, mask.Rect, image.Black, image.Point{}, mask, mask.Rect.Min, draw.Over)
	var encoded bytes.Buffer
	if err := errors.Join(png.Encode(&encoded, scan), os.MkdirAll(filepath.Dir(file), 0o755)); err != nil {
		return err
	}
	return os.WriteFile(file, encoded.Bytes(), 0o644)
}

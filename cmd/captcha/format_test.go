package main

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func decodeFile(t *testing.T, path string) (image.Image, string) {
	file, err := os.Open(path)
	require.NoError(t, err)
	defer func() { _ = file.Close() }()
	picture, format, err := image.Decode(file)
	require.NoError(t, err)
	return picture, format
}

func TestOwnTextInEachFormat(t *testing.T) {
	for flag, want := range map[string][2]string{"JPG": {"jpeg", ".jpg"}, "jpeg": {"jpeg", ".jpg"}, "gif": {"gif", ".gif"}, "png": {"png", ".png"}} {
		line := generateLines(t, "--text", "Go 126", "--format", flag, "--option", "height=60")[0]
		picture, format := decodeFile(t, line.File)
		assert.Equal(t, want, [2]string{format, filepath.Ext(line.File)})
		assert.Equal(t, "image/"+format, line.Prompt.MediaType)
		assert.Equal(t, "Go 126", line.Solution)
		assert.Equal(t, image.Pt(240, 60), picture.Bounds().Size())
	}
}

func TestAGIFKeepsColorsAndTransparency(t *testing.T) {
	args := []string{"--kind", "vro", "--seed", "s", "--option", "transparent=true"}
	want, _ := decodeFile(t, generateLines(t, args...)[0].File)
	got, _ := decodeFile(t, generateLines(t, append(args, "--format", "gif")...)[0].File)
	for y := range 80 {
		for x := range 240 {
			if r, g, b, a := want.At(x, y).RGBA(); a == 0 || a == 0xffff {
				gr, gg, gb, ga := got.At(x, y).RGBA()
				require.Equal(t, [4]uint32{r, g, b, a}, [4]uint32{gr, gg, gb, ga})
			}
		}
	}
}

func TestFormatsAndTextsThatCannotBe(t *testing.T) {
	for want, args := range map[string][]string{
		"must be png, jpeg or gif":  {"--kind", "vro", "--format", "bmp"},
		"this kind makes audio/wav": {"--kind", "audio", "--format", "gif"},
		"JPEG cannot hold":          {"--kind", "vro", "--format", "jpeg", "--option", "transparent=true"},
		"drawn by the kind classic": {"--kind", "vro", "--text", "abc"},
		"it has 0 characters":       {"--text", ""},
	} {
		dir := filepath.Join(t.TempDir(), "new")
		got := runCaptcha(t, "", append([]string{"generate", "--out", dir}, args...)...)
		assert.Equal(t, outcome{exitUsage, "", got.stderr}, got)
		assert.Contains(t, got.stderr, want)
		assert.NoDirExists(t, dir)
	}
}

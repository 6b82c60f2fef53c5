package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
)

func generateLines(t *testing.T, args ...string) []generated {
	t.Helper()
	got := runCaptcha(t, "", append([]string{"generate", "--out", filepath.Join(t.TempDir(), "new")}, args...)...)
	require.Equal(t, outcome{exitOK, got.stdout, ""}, got)
	var lines []generated
	for text := range strings.Lines(got.stdout) {
		var line generated
		require.NoError(t, json.Unmarshal([]byte(text), &line))
		lines = append(lines, line)
	}
	return lines
}

func decodePNGFile(t *testing.T, path string) image.Image {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	picture, err := png.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	return picture
}

func TestGenerateAndCheckAgreeWithTheLibrary(t *testing.T) {
	extensions := map[string]string{
		"classic": ".png", "vro": ".png", "handwritten": ".png", "twostep": ".png", "tgc": ".txt", "audio": ".wav", "pow": ".json", "tgc+pow": ".txt",
		"click": ".png", "slide": ".png", "rotate": ".png", "motion": ".gif",
	}
	for _, name := range append(kinds.Builtin().Names(), "tgc+pow") {
		kind, err := kinds.Builtin().NewFromMap(name, nil)
		require.NoError(t, err)
		lines := generateLines(t, "--kind", name, "--count", "2")
		require.Len(t, lines, 2)
		assert.NotEqual(t, lines[0].Seed, lines[1].Seed)
		line := lines[1]
		puzzle := kind.Generate(challenge.SeedOf(line.Seed))
		assert.Equal(t, generated{name, line.Seed, puzzle.Solution(), line.File, puzzle.Prompt()}, line)
		assert.Equal(t, "2"+extensions[name], filepath.Base(line.File))
		var want bytes.Buffer
		require.NoError(t, puzzle.Render(&want))
		written, err := os.ReadFile(line.File)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(want.Bytes(), written), name)

		for response, want := range map[string]outcome{
			line.Solution: {exitOK, "passed\n", ""}, line.Solution + " 7": {exitFailed, "wrong\n", ""}, " ": {exitFailed, "empty\n", ""},
		} {
			assert.Equal(t, want, runCaptcha(t, "", "check", "--kind", name, "--seed", line.Seed, response), name)
		}
	}
}

func TestKindFlagsOverrideTheOptionsFile(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "options.json")
	require.NoError(t, os.WriteFile(filepath.Join(dir, "own.ttf"), gobold.TTF, 0o600))
	require.NoError(t, os.WriteFile(file, []byte("\ufeff"+`{"width": 300, "height": 90, "fonts": "own.ttf"}`), 0o600))
	line := generateLines(t, "--kind", "classic", "--seed", "s", "--options", file, "--option", "height=100", "--language", "ru")[0]
	assert.Equal(t, []any{"s", "ru"}, []any{line.Seed, line.Prompt.Language})
	same := generateLines(t, "--kind", "classic", "--seed", "s", "--options", `{"width": 300, "height": 100}`, "--fonts", dir)[0]
	assert.Equal(t, image.Rect(0, 0, 300, 100), decodePNGFile(t, line.File).Bounds())
	assert.Equal(t, decodePNGFile(t, line.File), decodePNGFile(t, same.File))
}

func TestSheetHoldsGeneratesPicturesAtTheirRealSize(t *testing.T) {
	file := filepath.Join(t.TempDir(), "sheet.png")
	got := runCaptcha(t, "", "sheet", "--kind", "vro", "--seed", "s", "--count", "3", "--columns", "2", "--out", file)
	sheet, answers := decodePNGFile(t, file), ""
	for i, line := range generateLines(t, "--kind", "vro", "--seed", "s", "--count", "3") {
		answers += fmt.Sprintf("%d\t%s\n", i+1, line.Solution)
		picture := decodePNGFile(t, line.File)
		size, differing := picture.Bounds().Size(), 0
		left, top := sheetGap+i%2*(size.X+sheetGap), (1+i/2)*(sheetGap+captionLine)+i/2*size.Y
		for p := range size.X * size.Y {
			if sheet.ColorModel().Convert(picture.At(p%size.X, p/size.X)) != sheet.At(left+p%size.X, top+p/size.X) {
				differing++
			}
		}
		assert.Zero(t, differing)
	}
	assert.Equal(t, outcome{exitOK, answers, ""}, got)
}

func TestSheetOfScreensAndQuestions(t *testing.T) {
	file := filepath.Join(t.TempDir(), "sheet.png")
	for args, questionsOnStderr := range map[string]int{"--kind tgc+pow": 0, "--kind twostep --language ru": 0, "--kind twostep --language ja": 1} {
		got := runCaptcha(t, "", append(strings.Fields("sheet --count 1 "+args), "--out", file)...)
		require.Equal(t, exitOK, got.status, got.stderr)
		assert.Equal(t, questionsOnStderr, strings.Count(got.stderr, "\n"), args)
		assert.Greater(t, decodePNGFile(t, file).Bounds().Dy(), 280)
	}
}

func TestBadUsageIsNamedAndWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for args, want := range map[string]string{
		"generate --out d":                                "--kind is required",
		"generate --kind vro":                             "--out is required",
		"generate --kind nope --out d":                    `unknown kind "nope"`,
		"generate --kind vro --out d --count 0":           "--count",
		"generate --kind vro --out d --count x":           "--count",
		"generate --kind vro --out d extra":               `"extra"`,
		"generate --kind vro --out d --option dark":       "KEY=VALUE",
		"generate --kind vro --out d --words w.txt":       `unknown option "words"`,
		"generate --kind vro --out d --fonts \x1b[2J.ttf": "\uFFFD[2J.ttf",
		"generate --kind vro --out d --options none.json": "none.json",
		"generate --kind vro --out d --language xx":       `"xx"`,
		"check --kind vro abc":                            "--seed is required",
		"check --kind vro --seed s":                       "one RESPONSE",
		"sheet --kind audio --out s.png":                  "no picture",
		"sheet --kind vro --out s.jpg":                    ".png",
		"sheet --kind vro --out s.png --count 1000000":    "limit",
		"kinds nope":               `"nope"`,
		"serve --kinds nope":       `"nope"`,
		"serve --test-seed=":       "empty",
		"serve --config none.toml": "none.toml",
	} {
		got := runCaptcha(t, "", strings.Fields(args)...)
		assert.Equal(t, exitUsage, got.status, args)
		assert.Contains(t, got.stderr, want)
		assert.Empty(t, got.stdout)
	}
	written, err := os.ReadDir(".")
	require.NoError(t, err)
	assert.Empty(t, written)
}

func TestKindsListsOptions(t *testing.T) {
	assert.Equal(t, len(kinds.Builtin().Names()), strings.Count(runCaptcha(t, "", "kinds").stdout, "\n"))
	assert.Regexp(t, `(?s)fonts +a path.*preset +one of paper`, runCaptcha(t, "", "kinds", "tgc").stdout)
}

func TestInterruptEndsALongRun(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	args := []string{"generate", "--kind", "pow", "--count", "1000", "--out", t.TempDir()}
	assert.Equal(t, exitInterrupted, run(ctx, &console{stdout: io.Discard, stderr: io.Discard}, args))
}

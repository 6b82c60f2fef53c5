package captchatest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"strings"

	"github.com/captcha/captcha/challenge"
)

func (t trial) mediaFitsPrompt() error {
	puzzle := t.puzzle()
	var media bytes.Buffer
	if err := puzzle.Render(&media); err != nil {
		return err
	}
	switch mediaType, _, _ := strings.Cut(puzzle.Prompt().MediaType, ";"); {
	case media.Len() == 0:
		return errors.New("it is empty")
	case mediaType == "image/png":
		return checkPNG(puzzle, &media)
	case mediaType == "image/gif":
		return checkGIF(puzzle.Prompt(), &media)
	case mediaType == "text/plain":
		return checkText(puzzle, media.String())
	case mediaType == "application/json" && !json.Valid(media.Bytes()):
		return errors.New("it is not JSON")
	case mediaType == "audio/wav" && !bytes.HasPrefix(media.Bytes(), []byte("RIFF")):
		return errors.New("it is not WAV")
	}
	return nil
}

func checkSize(prompt challenge.Prompt, size image.Point) error {
	if prompt.Width <= 0 || size.X%prompt.Width != 0 || size.Y != size.X/prompt.Width*prompt.Height {
		return fmt.Errorf("%dx%d is no multiple of %dx%d", size.X, size.Y, prompt.Width, prompt.Height)
	}
	return nil
}

func checkGIF(prompt challenge.Prompt, media *bytes.Buffer) error {
	loop, err := gif.DecodeAll(media)
	if err != nil || prompt.Width == 0 && prompt.Height == 0 { // a GIF need not say its size
		return err
	}
	return checkSize(prompt, image.Pt(loop.Config.Width, loop.Config.Height))
}

func checkPNG(puzzle challenge.Puzzle, media *bytes.Buffer) error {
	decoded, err := png.Decode(media)
	if err != nil {
		return err
	}
	size := decoded.Bounds().Size()
	if err := checkSize(puzzle.Prompt(), size); err != nil {
		return err
	}
	picture, ok := puzzle.(challenge.Picture)
	if !ok {
		return nil
	}
	drawn := picture.Image()
	if drawn.Bounds() != decoded.Bounds() {
		return errors.New("the sizes of Image and Render differ")
	}
	for y := range size.Y {
		for x := range size.X {
			if !sameColor(drawn.At(x, y), decoded.At(x, y)) {
				return fmt.Errorf("at %d,%d Image and Render differ", x, y)
			}
		}
	}
	return nil
}

func sameColor(a, b color.Color) bool {
	ar, ag, ab, aa := a.RGBA()
	br, bg, bb, ba := b.RGBA()
	return ar == br && ag == bg && ab == bb && aa == ba
}

func checkText(puzzle challenge.Puzzle, media string) error {
	if strings.ContainsRune(media, '\x1b') {
		return errors.New("it holds an escape sequence")
	}
	if paged, ok := puzzle.(challenge.Paged); ok {
		screens := paged.Screens()
		if len(screens) != puzzle.Prompt().Screens || strings.Join(screens, "\f") != media {
			return errors.New("its screens differ from Screens or from the prompt's count")
		}
	}
	return nil
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("broken") }

func (t trial) reportsFailedWrite() error {
	if t.puzzle().Render(brokenWriter{}) == nil {
		return errors.New("it returned nil")
	}
	return nil
}

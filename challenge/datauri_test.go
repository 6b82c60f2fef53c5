package challenge_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

// typedMedia is a puzzle of three bytes, whose base64 differs between the two alphabets.
type typedMedia struct {
	challenge.Puzzle
	mediaType string
	err       error
}

func (p typedMedia) Prompt() challenge.Prompt { return challenge.Prompt{MediaType: p.mediaType} }

func (p typedMedia) Render(w io.Writer) error {
	_, _ = w.Write([]byte{0xfb, 0xff, 0xfe})
	return p.err
}

func TestDataURIWritesTheMediaTypeAsAURIAllows(t *testing.T) {
	for mediaType, want := range map[string]string{
		"image/png":                        "image/png",
		"image/svg+xml":                    "image/svg+xml",
		"text/plain; charset=utf-8":        "text/plain;charset=utf-8",
		`Audio/Ogg; rate=8; codecs="a, b"`: "audio/ogg;codecs=a%2C%20b;rate=8",
		`text/x#y; note=";base64"`:         "text/x%23y;note=%3Bbase64",
	} {
		uri, err := challenge.DataURI(typedMedia{mediaType: mediaType})
		require.NoError(t, err)
		assert.Equal(t, "data:"+want+";base64,+//+", uri)
	}
}

func TestDataURIReportsFaults(t *testing.T) {
	for _, mediaType := range []string{"", "png", "image/png, text/html"} {
		_, err := challenge.DataURI(typedMedia{mediaType: mediaType})
		assert.ErrorContains(t, err, "media type", mediaType)
	}
	uri, err := challenge.DataURI(typedMedia{mediaType: "image/png", err: io.ErrUnexpectedEOF})
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	assert.Empty(t, uri)
}

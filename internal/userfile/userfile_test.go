package userfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/captcha/captcha/internal/userfile"
)

func TestTextReadsTheSameHoweverItWasSaved(t *testing.T) {
	const messy = " cafe\u0301\u00a0\r\n\r\n\tёж \r"
	saved := []string{messy, "\ufeff" + messy, messy + "\x1a"}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			encoded, err := unicode.UTF16(order, mark).NewEncoder().String(messy)
			require.NoError(t, err)
			saved = append(saved, encoded)
		}
	}
	for _, data := range saved {
		text, err := userfile.DecodeText([]byte(data))
		require.NoError(t, err)
		assert.Equal(t, []userfile.Line{{Number: 1, Text: "café"}, {Number: 3, Text: "ёж"}}, userfile.Lines(text), "%q", data)
	}
}

func TestErrorsNameTheFileAndTheCause(t *testing.T) {
	fsys := fstest.MapFS{"latin1.txt": {Data: []byte("tea\ncaf\xe9\n")}, "big": {Data: make([]byte, 1<<20+1)}}
	_, err := userfile.ReadText(fsys, "latin1.txt")
	assert.ErrorContains(t, err, `"latin1.txt": line 2 is not UTF-8`)
	_, err = userfile.Read(fsys, "big", 1)
	assert.EqualError(t, err, `"big": larger than the limit of 1 MiB`)
	_, err = namesRead(fsys, ".png")
	assert.EqualError(t, err, `found no .png file ("latin1.txt" is plain text)`)
	_, err = namesRead(os.DirFS(filepath.Join(t.TempDir(), "absent")), ".png")
	assert.ErrorContains(t, err, "the folder is missing")
}

func FuzzDecodeText(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00\n\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := userfile.DecodeText(data); err == nil {
			require.True(t, utf8.ValidString(text))
			require.NotContains(t, text, "\r")
		}
	})
}

func ExampleSurvey() {
	listing, _ := userfile.Survey(fstest.MapFS{"b/2.PNG": {}, "1.png": {}, "._1.png": {}, "__MACOSX/1.png": {}, "notes.txt": {}}, ".png")
	fmt.Println(listing.Names, listing.Faults().Err())
	// Output: [1.png b/2.PNG] <nil>
}

package userfile_test

import (
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/userfile"
)

func folder(namesAndData ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for i := 0; i < len(namesAndData); i += 2 {
		fsys[namesAndData[i]] = &fstest.MapFile{Data: []byte(namesAndData[i+1])}
	}
	return fsys
}

func TestUnreadFormatsAreNamed(t *testing.T) {
	heic, err := os.ReadFile("testdata/arrow.heic")
	require.NoError(t, err)
	office := "PK\x03\x04" + strings.Repeat("\x00", 26) + "[Content_Types].xml"
	advice := map[string]string{".png": "PNG or JPEG", ".wav": "WAV", ".ttf": "TTF or OTF", ".txt": "UTF-8 text"}
	for _, c := range []struct{ wanted, extension, data, called string }{
		{".png", ".heic", string(heic), "HEIC"},
		{".png", ".avif", "\x00\x00\x00\x1cftypavif", "AVIF"},
		{".png", ".jxl", "\xff\x0a\x00", "JPEG XL"},
		{".png", ".svg", "\ufeff<?xml version=\"1.0\"?>\n<!-- mine -->\n<svg>", "SVG"},
		{".png", ".pdf", "%PDF-1.7", "PDF"},
		{".png", ".cr2", "II*\x00\x10\x00\x00\x00CR", "raw photo"},
		{".wav", ".mp3", "\xff\xfb\x90", "MP3"},
		{".wav", ".opus", "OggS\x00", "Ogg"},
		{".wav", ".m4a", "\x00\x00\x00\x20ftypM4A ", "M4A"},
		{".wav", ".flac", "fLaC", "FLAC"},
		{".ttf", ".eot", strings.Repeat("\x00", 34) + "LP", "EOT"},
		{".ttf", ".pfb", "\x80\x01\x10\x00\x00\x00%!PS-AdobeFont", "Type 1"},
		{".txt", ".docx", office, "document"},
		{".txt", ".rtf", `{\rtf1`, "RTF"},
	} {
		for _, name := range []string{"x" + c.extension, "sub/X" + strings.ToUpper(c.extension), "x" + c.wanted, "x.dat", "x"} {
			for _, fsys := range []fstest.MapFS{folder(name, c.data), folder(name, c.data, "good"+c.wanted, "")} {
				_, err := namesRead(fsys, c.wanted)
				require.Error(t, err, name)
				assert.Regexp(t, fmt.Sprintf(`^%q: it is .*%s.*; save it as %s`, name, c.called, advice[c.wanted]), err.Error())
			}
		}
	}
}

func TestAContainerIsCalledByItsExtension(t *testing.T) {
	_, err := namesRead(folder("a.dng", "II*\x00"), ".png", ".tif")
	assert.ErrorContains(t, err, "raw photo", "as a TIFF it would give its thumbnail")
	_, err = namesRead(folder("a.xlsx", "PK\x03\x04"), ".txt")
	assert.ErrorContains(t, err, "Excel")
	_, err = namesRead(folder("a.zip", "PK\x03\x04"), ".ttf")
	assert.EqualError(t, err, `found no .ttf file ("a.zip" is an archive)`)
}

func TestCompanionsAndOtherMaterialAreIgnored(t *testing.T) {
	fsys := folder("a.png", "", "a.ttf", "", "a.wav", "", "a.txt", "", "README.pdf", "%PDF-", "LICENSE", "MIT", "Licence-en.rtf", `{\rtf`,
		"Thumbs.db", "\xd0\xcf\x11\xe0", "desktop.ini", "", "a.png.bak", "\x89PNG", "~$a.docx", "", "demo.html", "<html><svg>",
		"kit/A.woff2", "wOF2", "kit/a.eot", "", "all.zip", "PK\x03\x04")
	for _, extension := range []string{".png", ".ttf", ".wav", ".txt"} {
		names, err := namesRead(fsys, extension)
		require.NoError(t, err)
		assert.Equal(t, []string{"a" + extension}, names)
	}
}

func TestAReadFormatIsFoundUnderAnyName(t *testing.T) {
	const jpeg = "\xff\xd8\xff\xe0"
	names, err := namesRead(folder("a.JFIF", jpeg, "b.jpe", "", "c.heic", jpeg, "d", jpeg, "e.jpeg", jpeg), ".png", ".jpg")
	require.NoError(t, err)
	assert.Equal(t, []string{"a.JFIF", "b.jpe", "c.heic", "d", "e.jpeg"}, names)
}

func TestReadEachReportsEveryFault(t *testing.T) {
	err := userfile.ReadEach(folder("a.png", "", "b.png", "", "c.svg", ""), []string{".png"}, func(name string) error { return fmt.Errorf("%s is bad", name) })
	assert.EqualError(t, err, "3 faults:\n  \"c.svg\": it is an SVG drawing, which is not read here; save it as PNG or JPEG\n  a.png is bad\n  b.png is bad")
}

func FuzzCheckFormat(f *testing.F) {
	f.Add("a.png", []byte("\x00\x00\x00\x1cftypavif"))
	f.Fuzz(func(t *testing.T, name string, data []byte) {
		if err := userfile.CheckFormat(name, data, ".png"); err != nil {
			require.ErrorContains(t, err, fmt.Sprintf("%q", name))
		}
	})
}

func TestAnOriginalBesideItsConvertedCopyIsPassedOver(t *testing.T) {
	folder := fstest.MapFS{"anna/7.wav": {Data: []byte("RIFF....WAVE")}, "anna/7.MP3": {Data: []byte("ID3\x04")}}
	names, err := namesRead(folder, ".wav")
	require.NoError(t, err)
	assert.Equal(t, []string{"anna/7.wav"}, names)

	folder["bo/7.mp3"] = folder["anna/7.MP3"]
	_, err = namesRead(folder, ".wav")
	assert.ErrorContains(t, err, `"bo/7.mp3": it is an MP3`)
}

// namesRead returns the files that ReadEach hands on.
func namesRead(fsys fs.FS, extensions ...string) (names []string, err error) {
	err = userfile.ReadEach(fsys, extensions, func(name string) error {
		names = append(names, name)
		return nil
	})
	return names, err
}

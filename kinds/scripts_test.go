package kinds_test

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/vro"
)

// A seed has the same letters with any noise, so the bare picture says where their ink is.
func TestNoNoiseCoversTheDotOfALetter(t *testing.T) {
	fonts := testkit.DejaVu(t)
	for _, alphabet := range []string{"بتثجخذزشضظغفقني", "אבדהוזחיךןר", "aäoöuüeé"} {
		for name, build := range map[string]func(lines int) challenge.Kind{
			"classic": func(lines int) challenge.Kind {
				return testkit.Must(classic.New(&classic.Options{Alphabet: alphabet, Fonts: fonts, Lines: lines, BackgroundColor: "#fff"}))(t)
			},
			"vro": func(lines int) challenge.Kind {
				return testkit.Must(vro.New(&vro.Options{Alphabet: alphabet, Fonts: fonts, Lines: lines, Curves: lines}))(t)
			},
		} {
			noisy, bare := build(0), build(challenge.Off)
			for i := range 20 {
				got, want := testkit.Picture(noisy, testkit.Seed(i)), testkit.Picture(bare, testkit.Seed(i))
				require.NotEqual(t, want.Pix, got.Pix, "there is noise")
				solid, covered := coveredInk(got, want)
				require.Greater(t, solid, 30)
				require.Zero(t, covered, "%s of %s, seed %d", name, alphabet, i)
			}
		}
	}
}

// coveredInk counts the dark pixels of bare that are not on an edge, and those of them that differ in noisy.
func coveredInk(noisy, bare *image.Paletted) (solid, covered int) {
	for i := bare.Stride; i < len(bare.Pix)-bare.Stride; i++ {
		entry := bare.Pix[i]
		r, g, b, _ := bare.Palette[entry].RGBA()
		isInside := entry == bare.Pix[i-1] && entry == bare.Pix[i+1] && entry == bare.Pix[i-bare.Stride] && entry == bare.Pix[i+bare.Stride]
		if !isInside || min(r, g, b) > 0x6000 {
			continue
		}
		if solid++; noisy.Pix[i] != entry {
			covered++
		}
	}
	return solid, covered
}

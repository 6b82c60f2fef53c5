package kinds_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/kinds"
	"github.com/captcha/captcha/raster"
)

var coloredKinds = []string{"classic", "vro", "handwritten"}

// colorsOf counts the pixels of each colour in the PNG of a look.
func colorsOf(t *testing.T, name, options string, look challenge.Look) map[color.NRGBA]int {
	kind := testkit.Must(kinds.Builtin().New(name, options))(t)
	var file bytes.Buffer
	require.NoError(t, kind.Generate(testkit.Seed(1)).(challenge.Adaptable).Adapt(look).Render(&file))
	picture, err := png.Decode(&file)
	require.NoError(t, err)
	counts, paletted := map[color.NRGBA]int{}, picture.(*image.Paletted)
	for _, entry := range paletted.Pix {
		counts[color.NRGBAModel.Convert(paletted.Palette[entry]).(color.NRGBA)]++
	}
	return counts
}

func TestASitesColorsAreDrawnOnAnyPage(t *testing.T) {
	const options = `{"ink_colors": ["#0a3d62", " A01 "], "background_color": "#FFF3D6"}`
	for _, name := range coloredKinds {
		counts := colorsOf(t, name, options, challenge.Look{})
		for _, want := range []color.NRGBA{{0x0a, 0x3d, 0x62, 255}, {0xaa, 0, 0x11, 255}, {0xff, 0xf3, 0xd6, 255}} {
			assert.Greater(t, counts[want], 100, "%s lacks %v", name, want)
		}
		assert.Equal(t, counts, colorsOf(t, name, options, challenge.Look{Dark: true}), name)
	}
}

func TestATransparentPictureSuitsItsPage(t *testing.T) {
	for _, name := range coloredKinds {
		for _, options := range []string{`{"transparent": true, "ink_colors": ["#036"]}`, `{"background_color": "transparent"}`} {
			for dark, page := range map[bool]color.RGBA{false: {255, 255, 255, 255}, true: {32, 32, 32, 255}} {
				var all, bare, legible int
				for c, count := range colorsOf(t, name, options, challenge.Look{Dark: dark}) {
					if all += count; c.A == 0 {
						bare += count
					} else if c.A == 255 && raster.Contrast(color.RGBA(c), page) >= 3*raster.One {
						legible += count
					}
				}
				assert.Greater(t, bare, all/2, "%s %s", name, options)
				assert.Greater(t, legible, all/40, "%s %s", name, options)
			}
			assert.NoError(t, captchatest.CheckKind(testkit.Must(kinds.Builtin().New(name, options))(t), &captchatest.CheckOptions{Seeds: 8}))
		}
		assert.True(t, testkit.Picture(testkit.Must(kinds.Builtin().New(name, ""))(t), testkit.Seed(0)).Opaque(), name)
	}
}

func TestInksKeepTheirContrastOnEveryPartOfASitesBackground(t *testing.T) {
	for name, firstInk := range map[string]int{"classic": 4, "vro": 2, "handwritten": 2} {
		for _, options := range []string{
			`{"background_color": "#777"}`, `{"background_color": "#f00"}`, `{"background_color": "#008080"}`, `{"background_color": "#ff0", "dark": true}`,
			`{"ink_colors": ["#767676"]}`, `{"ink_colors": ["#fff", "#ff0"], "background_color": "#555"}`,
		} {
			kind := testkit.Must(kinds.Builtin().New(name, options))(t)
			for i := range 10 {
				testkit.RequireContrast(t, testkit.Picture(kind, testkit.Seed(i)).Palette, firstInk)
			}
		}
	}
}

func TestOneInkHasOneSetOfPaletteEntries(t *testing.T) {
	for _, name := range coloredKinds {
		kind := testkit.Must(kinds.Builtin().New(name, `{"ink_colors": ["#036", "#003366"]}`))(t)
		entries := 0
		for _, c := range testkit.Picture(kind, testkit.Seed(0)).Palette {
			if c == (color.RGBA{0, 0x33, 0x66, 255}) {
				entries++
			}
		}
		assert.Equal(t, 1, entries, name)
	}
}

func TestBadColorsAreRefusedWithTheCause(t *testing.T) {
	for _, name := range coloredKinds {
		for options, want := range map[string]string{
			`{"ink_colors": ["#000", "#999"]}`:                     "InkColors: #999999 on #ffffff has a contrast of 2.84:1",
			`{"ink_colors": ["#000"], "dark": true}`:               "InkColors: #000000 on #181818 has a contrast of 1.18:1",
			`{"ink_colors": ["#eee"], "transparent": true}`:        "InkColors: #eeeeee on #ffffff",
			`{"ink_colors": ["#f00"], "background_color": "#0a0"}`: "contrast of 1.28:1",
			`{"ink_colors": [""]}`:                                 `InkColors: "" is not a colour`,
			`{"background_color": "#12345678"}`:                    `BackgroundColor: "#12345678" is not a colour`,
		} {
			_, err := kinds.Builtin().New(name, options)
			assert.ErrorContains(t, err, want, name)
		}
	}
}

package testkit

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"io"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

// Seed returns the i-th of a fixed series of seeds.
func Seed(i int) challenge.Seed { return challenge.SeedOf(fmt.Sprint(i)) }

// Must returns a function that unwraps the result of a New.
func Must[K any](kind K, err error) func(testing.TB) K {
	return func(t testing.TB) K {
		t.Helper()
		require.NoError(t, err)
		return kind
	}
}

// Picture returns the pixels of a seed's puzzle.
func Picture(kind challenge.Generator, seed challenge.Seed) *image.Paletted {
	return kind.Generate(seed).(challenge.Picture).Image().(*image.Paletted)
}

// RandomOptions builds kinds from options whose integer and boolean fields are
// set at random, often out of range. Each must be refused by name, or else pass
// its own solution and go to accepted.
func RandomOptions[O any, K challenge.Kind](t *testing.T, rounds int, construct func(*O) (K, error), accepted func(K, challenge.Seed)) {
	rng := rand.New(rand.NewPCG(1, 2))
	values := []int64{-1 << 31, -2, -1, 1, 2, 3, 4, 8, 10, 12, 15, 20, 32, 35, 40, 72, 99, 100, 200, 224, 500, 2048, 2049, 1<<31 - 1}
	built := 0
	for i := range rounds {
		options := new(O)
		for _, field := range reflect.ValueOf(options).Elem().Fields() {
			if set := rng.IntN(5) == 0; set && field.CanInt() {
				field.SetInt(values[rng.IntN(len(values))])
			} else if set && field.Kind() == reflect.Bool {
				field.SetBool(true)
			}
		}
		kind, err := construct(options)
		if err != nil {
			require.Regexp(t, `^\w+: Options\.\w+: `, err.Error())
			continue
		}
		built++
		require.NoError(t, kind.Verify(Seed(i), kind.Generate(Seed(i)).Solution()), "%+v", options)
		t.Logf("%+v", options)
		accepted(kind, Seed(i))
	}
	assert.Greater(t, built, rounds/10)
}

// RequireBareEdge fails if a pixel on the picture's edge is an entry from firstInk on.
func RequireBareEdge(t *testing.T, picture *image.Paletted, firstInk uint8) {
	t.Helper()
	size := picture.Rect.Size()
	var most uint8
	for x := range size.X {
		most = max(most, picture.ColorIndexAt(x, 0), picture.ColorIndexAt(x, size.Y-1))
	}
	for y := range size.Y {
		most = max(most, picture.ColorIndexAt(0, y), picture.ColorIndexAt(size.X-1, y))
	}
	require.Less(t, most, firstInk, "ink touches the edge")
}

// RequireContrast fails unless each ink is opaque and has 3:1 against every entry
// before firstInk. A clear entry counts as the colour that it holds.
func RequireContrast(t *testing.T, palette color.Palette, firstInk int) {
	t.Helper()
	held := func(c color.Color) color.RGBA { return color.RGBA(color.NRGBAModel.Convert(c).(color.NRGBA)) }
	worst := 21 * raster.One
	for _, paper := range palette[:firstInk] {
		if _, mayBeClear := paper.(color.NRGBA); !mayBeClear {
			require.EqualValues(t, 255, held(paper).A)
		}
		for ink := firstInk + 2; ink < len(palette); ink += 3 {
			require.EqualValues(t, 255, held(palette[ink]).A)
			worst = min(worst, raster.Contrast(held(palette[ink]), held(paper)))
		}
	}
	require.GreaterOrEqual(t, worst, 3*raster.One)
}

// AssertSameAtTwice checks that solid ink in a picture is ink in the same place at scale 2.
func AssertSameAtTwice(t *testing.T, small, large *image.Paletted, firstInk uint8) {
	t.Helper()
	require.Equal(t, small.Rect.Size().Mul(2), large.Rect.Size())
	solid, same := 0, 0
	for i, entry := range small.Pix {
		if entry >= firstInk && (entry-firstInk)%3 == 2 {
			solid++
			if large.ColorIndexAt(2*(i%small.Stride), 2*(i/small.Stride)) >= firstInk {
				same++
			}
		}
	}
	assert.Greater(t, same*100, solid*95)
}

// AssertLanguages checks that each built-in language has its own instruction.
func AssertLanguages(t *testing.T, kind challenge.Generator) {
	t.Helper()
	instructions := map[string]bool{}
	for _, tag := range []string{"en", "es", "fr", "de", "pt", "ru", "zh", "ja"} {
		prompt := kind.Generate(Seed(0)).(challenge.Localized).PromptIn(tag + "-XX")
		assert.Equal(t, tag, prompt.Language)
		instructions[prompt.Instruction] = true
	}
	assert.Len(t, instructions, 8)
}

// AssertCost checks the size of the media, and the allocations from seed to bytes.
func AssertCost(t *testing.T, kind challenge.Generator, fileBytes int, allocations float64) {
	t.Helper()
	var file bytes.Buffer
	for i := range 200 {
		file.Reset()
		require.NoError(t, kind.Generate(Seed(i)).Render(&file))
		require.LessOrEqual(t, file.Len(), fileBytes)
	}
	if seed := Seed(0); !Race {
		assert.LessOrEqual(t, testing.AllocsPerRun(50, func() { _ = kind.Generate(seed).Render(io.Discard) }), allocations)
	}
}

// Benchmark times a kind from a new seed to encoded bytes.
func Benchmark(b *testing.B, kind challenge.Generator) {
	var seed challenge.Seed
	b.ReportAllocs()
	for i := uint64(0); b.Loop(); i++ {
		binary.LittleEndian.PutUint64(seed[:], i)
		if err := kind.Generate(seed).Render(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
